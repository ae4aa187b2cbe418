"""Turns the files that a command is given into the parts of a request."""

import codecs
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import orjson
import typer

from ratesmith.cli.output import with_flags
from ratesmith.errors import RatesmithError
from ratesmith.validation import load_json, validate

if TYPE_CHECKING:
    from ratesmith.imports.options import FileOptions
    from ratesmith.imports.replies import Imported
    from ratesmith.imports.tables.table import Source

Options = TypeVar("Options", bound="FileOptions")


def sources_at(paths: Sequence[Path]) -> list["Source"]:
    from ratesmith.imports.tables.table import Source

    return [Source(path.read_bytes(), path.name.encode(errors="replace").decode()) for path in paths]


def market_source(path: Path, date: str | None) -> "Source":
    """`demo` is the synthetic market, unless a file has that name."""
    from ratesmith.imports.tables.table import Source
    from ratesmith.market import demo

    if str(path) != demo.NAME or path.is_file():
        return sources_at([path])[0]
    for own, snapshot in demo.snapshots():
        if date in (None, str(own)):
            return Source(orjson.dumps({"date": own, "snapshot": snapshot.document()}), "demo.json")
    raise RatesmithError("unknown_market", f"the demo market has the business days from {own} to {demo.DATE}")


def options_from(schema: type[Options], given: Mapping[str, Any]) -> Options:
    return validate(schema, {name: given[name] for name in schema.model_fields if given[name] not in (None, ())})


def _unmarked(content: bytes) -> bytes:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # as PowerShell redirects output
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)


def json_in(content: bytes, name: str) -> Any:
    try:
        return load_json(_unmarked(content))
    except RatesmithError as error:
        raise RatesmithError(error.code, error.detail.replace("the body", name, 1)) from None


def _document(source: "Source") -> Any:
    """A JSON file's content, or None for a table."""
    if source.name.lower().endswith(".json") or _unmarked(source.content).lstrip().startswith((b"{", b"[")):
        return json_in(source.content, source.name) or {}
    return None


def _tell(account: "Imported") -> None:
    """What was left out goes to standard error, as the result has no place for it."""
    for file in account["files"]:
        for one in file["skipped"]:
            if one["code"] not in ("empty", "title"):
                where = f"{one['count']} skipped, from line {one['lines'][0]}"
                typer.echo(f"note: {file.get('name')}: {where}: {one['detail']}", err=True)
    for warning in account["warnings"]:
        typer.echo(f"warning: {with_flags(warning['detail'])}", err=True)


def request_in(sources: Sequence["Source"], given: Mapping[str, Any]) -> dict[str, Any]:
    from ratesmith.imports.options import FileOptions
    from ratesmith.imports.readers import read_trades

    request: dict[str, Any] = {"trades": []}
    for source in sources:
        if (document := _document(source)) is None:
            document = read_trades([source], options_from(FileOptions, given))
            _tell(document)
        document = document if isinstance(document, dict) else {"trades": document}
        if not isinstance(document.get("trades"), list):
            raise RatesmithError("invalid_request", f"{source.name} is neither a list of trades nor has one as trades")
        request |= {name: value for name, value in document.items() if name not in ("trades", "files", "warnings")}
        request["trades"] += document["trades"]
    return request


def market_in(sources: Sequence["Source"], given: Mapping[str, Any]) -> dict[str, Any]:
    """The first JSON file that has curves is the snapshot. Other JSON files and then the tables add to it as ticks."""
    from ratesmith.imports.options import MarketOptions
    from ratesmith.imports.readers import ALL_PARTS, read_parts
    from ratesmith.market.snapshot import Snapshot
    from ratesmith.market.ticks import Tick

    date, parts, tables = given["date"], list[Any](), []
    for source in sources:
        if (document := _document(source)) is None:
            tables.append(source)
            continue
        if not isinstance(document, dict):
            raise RatesmithError("invalid_request", f"{source.name} is not a snapshot, which is an object with curves")
        if (own := document.get("date", date)) != (date := date or own):
            raise RatesmithError("several_dates", f"{source.name} is of {own}, not {date}; use files of one date")
        parts.append(
            document.get("snapshot", {k: v for k, v in document.items() if k not in ("date", "files", "warnings")})
        )
    if tables:
        part, date, account = read_parts(
            tables, options_from(MarketOptions, {**given, "date": date}), ALL_PARTS, "a quote"
        )
        _tell(account)
        parts.append(part)
    if not date:
        raise RatesmithError("invalid_request", "no file gives the market date; add --date YYYY-MM-DD")
    first, *ticks = sorted(parts, key=lambda part: not (isinstance(part, dict) and "curves" in part))
    snapshot = validate(Snapshot, first).in_one_spelling()
    for tick in ticks:
        snapshot = validate(Tick, tick).apply(snapshot)
    return {"date": date, "snapshot": snapshot}
