"""Bounds the requests in flight and the bodies that they hold. Only the event loop calls this, so it has no lock."""

from dataclasses import dataclass

from ratesmith.errors import RatesmithError, TooLargeError, UnavailableError
from ratesmith.settings import Settings

_SMALL_BODY = 64 << 10  # the count of requests bounds these, so large uploads cannot lock them out


class OverloadedError(RatesmithError):
    status = 429


def shutting_down() -> UnavailableError:
    return UnavailableError("shutting_down", "this replica is stopping; send the request again")


@dataclass(slots=True)
class Ticket:
    is_quick: bool
    held: int = 0
    has_left: bool = False


class Admission:
    """Quick requests are counted apart, so that a job can be polled or cancelled while computations are refused."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._counts = settings, {True: 0, False: 0}
        self.held, self.closed = 0, False

    @property
    def in_flight(self) -> int:
        return sum(self._counts.values())

    def enter(self, is_quick: bool, declared_size: int) -> Ticket:
        if self.closed:
            raise shutting_down()
        if self._counts[is_quick] >= self._settings.max_requests:
            raise OverloadedError("overloaded", "too many requests are in flight; send this one again shortly")
        ticket = Ticket(is_quick)
        self.hold(ticket, declared_size)
        self._counts[is_quick] += 1
        return ticket

    def hold(self, ticket: Ticket, size: int) -> None:
        """Makes room for the request's body to be this large."""
        if size <= max(ticket.held, _SMALL_BODY):
            return
        if size > (megabytes := self._settings.max_body_mb) << 20:
            raise TooLargeError("too_large", f"the body is over the limit of {megabytes} MB; split the request")
        others = self.held - ticket.held
        if others and others + size > self._settings.max_held_mb << 20:
            raise OverloadedError("overloaded", "too many large requests are in flight; send this one again shortly")
        self.held, ticket.held = others + size, size

    def leave(self, ticket: Ticket) -> None:
        if not ticket.has_left:
            self._counts[ticket.is_quick] -= 1
            self.held -= ticket.held
            ticket.has_left = True
