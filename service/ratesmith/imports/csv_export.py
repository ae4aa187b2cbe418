"""A pricing reply as CSV that is safe to open in a spreadsheet."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ratesmith.imports.limits import check_size
from ratesmith.valuation.replies import PriceReply
from ratesmith.warning_log import Notice

MAX_RESULT_CELLS = 50_000_000

_FIRST = ("id", "currency", "pv")
_LAST = ("market_date", "market_version", "warnings", "error")
_BUCKETED = ("delta", "vega", "model_risk")
_PIECE = re.compile(r"(.*?)(?:((?:(?<=/)[-+])?[0-9]+(?:\.[0-9]+)?)([DWMY]?)|\Z)", re.DOTALL)
_YEARS = {"D": 1 / 365, "W": 7 / 365, "M": 1 / 12}
# A spreadsheet that expects another separator starts a cell after it, whatever the quotation marks say.
_FORMULA = re.compile(r"""(^|[,;\t\r\n])(?=[\s\0"]{0,200}[-=+@\uff0d\uff1d\uff0b\uff20])|^(?=[\t\r])""")


def _cell(value: object) -> str:
    if isinstance(value, str):
        return '"' + _FORMULA.sub(lambda match: match[0] + "'", value).replace('"', '""') + '"' if value else ""
    return "" if value is None else str(value).lower()


def _row(result: Mapping[str, Any], market_warnings: Sequence[Notice]) -> dict[str, object]:
    """The single figures and the buckets. Lists, such as cash flows, have no place in a row."""
    row: dict[str, object] = {name: value for name, value in result.items() if not isinstance(value, dict | list)}
    row |= {name: result[name]["type"] for name in ("model", "method") if name in result}
    if "gamma" in result:
        row["gamma"] = result["gamma"]["parallel"]
    for measure in _BUCKETED:
        row |= {f"{measure}:{name}": value for name, value in result.get(measure, {}).items()}
    row["warnings"] = " | ".join(map(_said, [*result.get("warnings", ()), *market_warnings]))
    row["error"] = _said(result["error"]) if "error" in result else ""
    return row


def _said(warning: Mapping[str, Any]) -> str:
    return f"{warning['code']}: {warning['detail']}"


def _along_curve(name: str) -> list[tuple[str, float]]:
    """Sorts quote ids by their text, but tenors by length and strikes by size."""
    return [(text, float(size or 0) * _YEARS.get(unit, 1)) for text, size, unit in _PIECE.findall(name)]


def to_csv(priced: PriceReply, with_totals: bool = False) -> bytes:
    """One row per trade. `with_totals` adds one per currency with no id, for risk that was asked for in total.

    It then adds those of each group too.
    """
    totals = [{"currency": currency, **figures} for currency, figures in priced["totals"].items() if with_totals]
    for group, own in priced.get("groups", {}).items() if with_totals else ():
        totals += [{"group": group or "(untagged)", "currency": currency, **own[currency]} for currency in own]
    market = {"market_date": priced["market"]["date"], "market_version": priced["market"]["version"]}
    rows = [_row(result, priced["warnings"]) | market for result in (*priced["trades"], *totals)]
    names = dict.fromkeys(name for row in rows for name in row)
    figures = [name for name in names if ":" not in name and name not in _FIRST + _LAST]
    risk = [name for measure in _BUCKETED for name in sorted(names, key=_along_curve) if name.startswith(f"{measure}:")]
    columns = [*_FIRST, *figures, *_LAST, *risk]
    check_size(len(rows) * len(columns), MAX_RESULT_CELLS, "cells in the CSV", "ask for JSON, or price fewer trades")
    lines = [map(_cell, columns), *(map(_cell, map(row.get, columns)) for row in rows)]
    text = "".join(",".join(line) + "\r\n" for line in lines)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark to read UTF-8
