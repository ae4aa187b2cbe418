"""Serves the browser console's files. They hold no data, so they need no key."""

from importlib.resources import files
from pathlib import Path

from fastapi import APIRouter, Response
from fastapi.responses import FileResponse

from ratesmith.errors import NotFoundError

router = APIRouter(include_in_schema=False)

_FOLDER = Path(str(files("ratesmith") / "console"))
_FILES = {path.relative_to(_FOLDER).as_posix(): path for path in _FOLDER.rglob("*.*")}
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)
_HEADERS = {"Content-Security-Policy": _POLICY, "X-Content-Type-Options": "nosniff", "Cache-Control": "no-cache"}


@router.get("/")
async def home() -> Response:
    return await console_file("index.html")


@router.get("/console/{name:path}")
async def console_file(name: str) -> Response:
    if (path := _FILES.get(name)) is None:
        raise NotFoundError("unknown_route", "the console has no such file")
    return FileResponse(path, headers=_HEADERS, media_type=_TYPES.get(path.suffix, "text/plain"))
