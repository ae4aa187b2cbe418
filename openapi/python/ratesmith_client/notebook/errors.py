"""Failures that a caller can act on. Each has a stable code and says what to change."""


class RatesmithError(Exception):
    """Input that is invalid or cannot be priced.

    Its public attributes are `code`, `detail`, the HTTP `status`, and `pointer`, a JSON pointer into the request.
    """

    status = 422

    def __init__(self, code: str, detail: str, pointer: str | None = None) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.pointer = pointer

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.code, self.detail, self.pointer)

    def within(self, pointer: str, subject: str = "") -> "RatesmithError":
        """The same failure seen from the enclosing document, which `pointer` leads into."""
        detail = f"{subject}: {self.detail}" if subject else self.detail
        return type(self)(self.code, detail, pointer + (self.pointer or ""))


class NotFoundError(RatesmithError):
    status = 404


class StaleVersionError(RatesmithError):
    status = 412


class TooLargeError(RatesmithError):
    status = 413


class UnavailableError(RatesmithError):
    status = 503
