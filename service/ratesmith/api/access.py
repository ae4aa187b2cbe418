"""Who may ask: the Host header, the origins of browsers, and keys."""

import hashlib
import hmac
import ipaddress
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from fastapi import Response

from ratesmith.api.problems import problem
from ratesmith.settings import Settings, listed

Headers = Mapping[bytes, bytes]

PROBES = ("/health/live", "/health/ready")
_OPEN = {*PROBES, "/", "/docs", "/openapi.json"}
_SAFE = ("GET", "HEAD", "OPTIONS")
_READING = (*_SAFE, "POST")  # a POST computes, and changes nothing that is stored already
_EXPOSED = b"ETag, Location, Retry-After, X-Request-Id, Content-Disposition"
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST, PUT, PATCH, DELETE",
    "Access-Control-Allow-Headers": (
        "Accept, Authorization, Content-Type, Idempotency-Key, If-Match, If-None-Match, X-Request-Id"
    ),
    "Access-Control-Max-Age": "600",
}


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _digest(key: bytes) -> bytes:
    return hashlib.sha256(key).digest()  # of one length, so that a comparison does not tell the key's


class Access:
    def __init__(self, settings: Settings) -> None:
        self._keys = [(_digest(key.encode()), scope) for key, scope in settings.key_scopes.items()]
        self._origins = {origin.lower().rstrip("/").encode() for origin in listed(settings.cors_origins)}
        # A public service has names that it cannot know, and there its keys keep a foreign page out.
        unlisted = ["*"] if self._keys and not settings.on_loopback else []
        self._hosts = {"localhost", *(listed(settings.allowed_hosts.lower()) or unlisted)}
        self._knows = lru_cache(maxsize=32)(self._is_own_host)

    def _is_own_host(self, header: bytes) -> bool:
        """A foreign page reaches a private service by pointing its own name at it. An address is safe from that."""
        host = header.decode("latin-1").lower()
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        return "*" in self._hosts or name.removesuffix(".") in self._hosts or _is_address(name)

    def _allows(self, origin: bytes) -> bool:
        return origin in self._origins or b"*" in self._origins

    def cors_headers(self, headers: Headers) -> list[tuple[bytes, bytes]]:
        added = [(b"vary", b"Origin")] if self._origins else []
        if (origin := headers.get(b"origin")) and self._allows(origin):
            added += [(b"access-control-allow-origin", origin), (b"access-control-expose-headers", _EXPOSED)]
        return added

    def intercept(self, method: str, path: str, headers: Headers) -> Response | None:
        """The reply to a request that goes no further: a refusal, or the answer to a browser's preflight."""
        host = headers.get(b"host", b"localhost")  # a browser always sends one
        if not self._knows(host[:300]):
            return problem(400, "unknown_host", "the Host header is not known; add the name to RATESMITH_ALLOWED_HOSTS")
        if (origin := headers.get(b"origin")) is not None:
            preflight = method == "OPTIONS" and b"access-control-request-method" in headers
            own = origin.partition(b"://")[2] == host or headers.get(b"sec-fetch-site") == b"same-origin"
            # A form is posted without a preflight, so leaving out the CORS headers would not stop it.
            if (preflight or method not in _SAFE) and not (own or self._allows(origin)):
                return problem(403, "forbidden_origin", "this origin is not allowed; add it to RATESMITH_CORS_ORIGINS")
            if preflight:
                return Response(status_code=204, headers=_PREFLIGHT)
        if not self._keys or path in _OPEN or path.startswith(("/docs/", "/console/")):
            return None
        if (scope := self._scope(headers.get(b"authorization", b""))) is None:
            detail = "send a valid key as `Authorization: Bearer <key>`"
            return problem(401, "unauthenticated", detail, headers={"WWW-Authenticate": "Bearer"})
        if scope != "write" and method not in _READING:
            return problem(403, "read_only_key", "this key cannot change or delete; use one with the write scope")
        return None

    def _scope(self, authorization: bytes) -> str | None:
        scheme, _, token = authorization.partition(b" ")
        given = _digest(token.strip())
        matches = [scope for key, scope in self._keys if hmac.compare_digest(key, given)]
        return matches[0] if matches and scheme.lower() == b"bearer" else None


def with_bearer_scheme(schema: dict[str, Any]) -> dict[str, Any]:
    description = "Needed where the service has keys. PUT, PATCH and DELETE need one with the write scope."
    schema["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer", "description": description}}
    schema["security"] = [{"key": []}, {}]
    for path in PROBES:
        schema["paths"][path]["get"]["security"] = []
    return schema
