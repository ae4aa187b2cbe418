"""A pricing reply as tables for a terminal."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

Figures = Mapping[str, Any]

_MOST_BUCKETS, _MOST_WARNINGS = 12, 10


def _text(text: str) -> Text:
    """Users' text is never read as markup, or as a terminal's commands."""
    return Text("".join(letter if letter.isprintable() else " " for letter in text))


def _money(amount: float) -> str:
    return f"{round(amount) + 0:,}" if abs(amount) >= 100 or not round(amount, 2) else f"{amount:,.2f}"


def _rate(figures: Figures, *names: str) -> str:
    return next((f"{figures[name]:.4%}" for name in names if name in figures), "")


def _vol(figures: Figures) -> str:
    if "implied_vol" not in figures:
        return ""
    vol = figures["implied_vol"]
    return f"{1e4 * vol:.1f} bp" if figures["vol_unit"] == "normal" else f"{vol:.2%}"


def _amount(figures: Figures, name: str) -> str:
    value = figures.get(name)
    if isinstance(value, dict):
        value = value["parallel"] if name == "gamma" else sum(value.values())
    return "" if value is None else _money(value)


_COLUMNS: dict[str, Callable[[Figures], str]] = {
    "pv": lambda figures: "skipped" if "error" in figures else _amount(figures, "pv"),
    "error": lambda figures: _amount(figures, "std_error"),
    "strike": lambda figures: _rate(figures, "strike"),
    "par/fwd": lambda figures: _rate(figures, "forward", "par_rate"),
    "vol": _vol,
    "delta": lambda figures: _amount(figures, "delta"),
    "vega": lambda figures: _amount(figures, "vega"),
    "gamma": lambda figures: _amount(figures, "gamma") or _amount(figures, "parallel_gamma"),
    "theta": lambda figures: _amount(figures, "theta"),
}


def _table(*labels: str, figures: Iterable[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for label in labels:
        table.add_column(label, overflow="fold")
    for name in figures:
        table.add_column(name, justify="right", no_wrap=True)
    return table


def _values(priced: Figures) -> Table:
    trades = [(trade["id"], trade["currency"], trade) for trade in priced["trades"]]
    named = [(name or "(untagged)", own) for name, own in priced.get("groups", {}).items()]
    groups = [(name, currency, own[currency]) for name, own in named for currency in own]
    totals = [("total", currency, figures) for currency, figures in priced["totals"].items()]
    every = [figures for _, _, figures in (*trades, *groups, *totals)]
    used = {name: cell for name, cell in _COLUMNS.items() if any(map(cell, every))}
    table = _table("trade", "ccy", figures=used)
    for rows, style in ((trades, ""), (groups, "italic"), (totals, "bold")):
        for name, currency, figures in rows:
            table.add_row(_text(name), currency, *(cell(figures) for cell in used.values()), style=style)
        table.add_section()
    return table


def _buckets(currency: str, measure: str, amounts: Mapping[str, float]) -> Table:
    """The largest, in the market's order."""
    largest = set(sorted(amounts, key=lambda name: -abs(amounts[name]))[:_MOST_BUCKETS])
    table = _table("quote", figures=[f"{measure}, {currency}"])
    for name in (name for name in amounts if name in largest):
        table.add_row(_text(name), _money(amounts[name]))
    if rest := [amount for name, amount in amounts.items() if name not in largest]:
        table.add_row(f"{len(rest)} smaller", _money(sum(rest)), style="dim")
    return table


def print_table(priced: Figures, console: Console) -> None:
    console.print(f"Market of {priced['market']['date']}. Risk is per basis point.\n", highlight=False)
    console.print(_values(priced))
    for currency, total in priced["totals"].items():
        for measure in ("delta", "vega", "model_risk"):
            if total.get(measure):
                console.print("", _buckets(currency, measure, total[measure]))
    said = [f"warning: {warning['detail']}" for warning in priced["warnings"]]
    for trade in priced["trades"]:
        said += [f"skipped: {trade['error']['detail']}"] if "error" in trade else []
        said += [f"warning: trade {trade['id']}: {warning['detail']}" for warning in trade["warnings"]]
    said.sort(key=lambda line: not line.startswith("skipped"))
    if len(said) > _MOST_WARNINGS:
        said[_MOST_WARNINGS:] = [f"and {len(said) - _MOST_WARNINGS:,} more; --format csv or json has them all"]
    if any("cashflows" in trade for trade in priced["trades"]):
        said.append("--format json has the cash flows")
    for line in ["", *said] if said else ():
        console.print(_text(line))
