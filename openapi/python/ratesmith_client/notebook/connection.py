"""Calls to a server, with its problems raised, and the wait for a job."""

import json
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import httpx

from .errors import RatesmithError

PASSING = (429, 502, 503, 504)  # statuses of failures that may pass


class UnreachableError(RatesmithError):
    status = 503


class RefusedError(RatesmithError):
    """A problem that a server replied with."""

    @classmethod
    def of(cls, status: int, problem: Mapping[str, Any]) -> "RefusedError":
        detail = problem.get("detail", "this is not Ratesmith's reply; check the URL")
        error = cls(problem.get("code", "unexpected_reply"), detail, problem.get("pointer"))
        error.status = status
        return error


def content_of(response: httpx.Response) -> Any:
    content = None
    with suppress(ValueError):
        content = json.loads(response.read())
    if response.status_code == 204 or (response.is_success and isinstance(content, dict)):
        return content
    raise RefusedError.of(response.status_code, content if isinstance(content, dict) else {})


class Connection:
    def __init__(self, url: str, key: str | None) -> None:
        headers = {"Content-Type": "application/json"}
        if key := (key or "").strip():
            if not (key.isascii() and key.isprintable()):  # httpx would quote the key in its error
                raise RatesmithError("invalid_key", "the key has characters that no key has")
            headers["Authorization"] = f"Bearer {key}"
        try:
            if httpx.URL(url).scheme not in ("http", "https"):
                raise httpx.InvalidURL(url)
        except httpx.InvalidURL:
            raise RatesmithError("invalid_url", "the URL is not one such as http://127.0.0.1:8000") from None
        # A direct request may run until the server's own deadline, which is five minutes by default.
        self.client = httpx.Client(base_url=url, headers=headers, timeout=httpx.Timeout(600, connect=10))
        self.server = self.client.base_url.netloc.decode()

    def unreachable(self, cause: object) -> UnreachableError:
        return UnreachableError("unreachable", f"no reply from {self.server}: {cause}")

    def call(self, method: str, path: str, body: Any = None, **more: Any) -> Any:
        try:
            content = None if body is None else json.dumps(body, separators=(",", ":"))
            return content_of(self.client.request(method, path, content=content, **more))
        except httpx.RequestError as error:
            raise self.unreachable(error) from None

    def submit(self, job: Mapping[str, Any]) -> dict[str, Any]:
        submitted = self.call("POST", "/v1/jobs", job)
        if not {"id", "status", "progress"} <= (submitted or {}).keys():
            raise RefusedError.of(200, {})
        return submitted

    def follow(self, job: dict[str, Any], retry_seconds: float = 60) -> dict[str, Any]:
        """The job once it has ended. A terminal or a notebook shows its progress, and an interrupt cancels it."""
        from rich.console import Console
        from rich.progress import Progress, TimeElapsedColumn

        console, path = Console(stderr=True), f"/v1/jobs/{job['id']}"
        columns = *Progress.get_default_columns()[:-1], TimeElapsedColumn()
        is_seen = console.is_terminal or console.is_jupyter
        try:
            with Progress(*columns, console=console, transient=True, disable=not is_seen) as bar:
                task, pause = bar.add_task(f"job {job['id']}", total=1), 0.05
                while "finished_at" not in (job := self._polled(path, retry_seconds)):
                    bar.update(task, completed=job["progress"], description=f"job {job['id']} {job['status']}")
                    time.sleep(pause := min(1.5 * pause, 1.0))
        except KeyboardInterrupt:
            self.call("DELETE", path)
            raise
        return job

    def _polled(self, path: str, retry_seconds: float) -> dict[str, Any]:
        """A job outlives a restart of the server, so the wait does too."""
        deadline = time.monotonic() + retry_seconds
        while True:
            try:
                return self.call("GET", path)
            except RatesmithError as error:
                if error.status not in PASSING:
                    raise
                if time.monotonic() >= deadline:
                    raise UnreachableError(error.code, f"{error.detail}; the job may still end, at {path}") from None
            time.sleep(0.25)
