"""The one middleware: gives each request an id, checks it, admits it, and records how it ended."""

import logging
import os
import re
import time

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ratesmith import logs
from ratesmith.api.access import PROBES, Headers
from ratesmith.api.problems import problem
from ratesmith.api.runtime import Runtime
from ratesmith.counters import LATENCY
from ratesmith.errors import RatesmithError

log = logging.getLogger("ratesmith.requests")

_SANE_ID = re.compile(rb"[A-Za-z0-9._:=+/-]{1,128}")
_MONITORING = {*PROBES, "/metrics"}
_METHODS = {"GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"}
_CALLER_LEFT = 499  # nginx's status for a request that got no reply


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        start, status = time.perf_counter(), _CALLER_LEFT
        runtime, headers = scope["app"].state.runtime, dict(scope["headers"])
        if not _SANE_ID.fullmatch(request_id := headers.get(b"x-request-id", b"")):
            request_id = os.urandom(12).hex().encode()

        async def reply(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                added = [(b"x-request-id", request_id), *runtime.access.cors_headers(headers)]
                if runtime.draining:
                    added.append((b"connection", b"close"))
                message["headers"] = [*message["headers"], *added]
            await send(message)

        token = logs.request_id.set(request_id.decode())
        try:
            await self._serve(runtime, headers, scope, receive, reply)
        except ClientDisconnect:
            pass
        except Exception:
            if status != _CALLER_LEFT:
                raise  # the reply has begun, so the server can only drop the connection
            log.exception("the request failed")
            detail = f"the service failed on this request; its log has the cause under the id {request_id.decode()}"
            await problem(500, "internal_error", detail)(scope, receive, reply)
        finally:
            _record(scope, status, time.perf_counter() - start)
            logs.request_id.reset(token)

    async def _serve(self, runtime: Runtime, headers: Headers, scope: Scope, receive: Receive, send: Send) -> None:
        method, path, ticket = scope["method"], scope["path"], None
        response = runtime.access.intercept(method, path, headers)
        if response is None and path not in _MONITORING:
            try:
                ticket = runtime.admission.enter(_is_quick(method, path), int(headers.get(b"content-length", 0)))
            except RatesmithError as error:
                response = problem(error.status, error.code, error.detail)
        scope["ticket"] = ticket
        try:
            await (response or self._app)(scope, receive, send)
        finally:
            if ticket is not None:
                runtime.admission.leave(ticket)


def _is_quick(method: str, path: str) -> bool:
    """Whether it only reads or deletes records. Reading a curve or a vol may have to fit it first."""
    return method in ("GET", "DELETE") and "/curves/" not in path and "/vols/" not in path


def _record(scope: Scope, status: int, seconds: float) -> None:
    # Labels take only values of our own, or callers could fill the memory with series.
    method = scope["method"] if scope["method"] in _METHODS else "other"
    route = getattr(scope.get("route"), "path", "none")
    LATENCY.labels(method, route, status).observe(seconds)
    if log.isEnabledFor(level := logging.DEBUG if route in _MONITORING else logging.INFO):
        facts = {"method": method, "path": scope["path"][:300], "status": status, "ms": round(1e3 * seconds, 2)}
        log.log(level, "request", extra=facts)
