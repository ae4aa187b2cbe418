"""Replies as dictionaries whose fields are also attributes, which print briefly and turn into pandas' tables."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from .errors import RatesmithError

_MOST_FIELDS, _MOST_CHARACTERS = 10, 60
_BUCKETED = ("delta", "vega", "model_risk")
_FIGURES = ("pv", "pnl", "theta", "parallel_gamma", "std_error")  # that a reply has for each currency
_ROWS = ("scenarios", "points", "instruments", "trades")  # the lists that a table is made of, by preference


def brief(value: Any, depth: int = 2) -> str:
    """One line, however large the value is."""
    if isinstance(value, float):
        return f"{value:,.2f}" if abs(value) >= 100 else f"{value:.6g}"
    if isinstance(value, list):
        is_short = len(value) <= 3 and not any(isinstance(item, list | Mapping) or _is_model(item) for item in value)
        return f"[{', '.join(map(brief, value))}]" if is_short else f"[{len(value):,} item{'s' * (len(value) > 1)}]"
    if _is_model(value):
        value = fields_of(value)
    if not isinstance(value, Mapping):
        text = repr(value)
        return text if len(text) <= _MOST_CHARACTERS else text[: _MOST_CHARACTERS - 4] + "..." + text[-1]
    if value and (not depth or len(value) > _MOST_FIELDS or any("/" in name for name in value)):
        return f"{{{len(value):,} entr{'ies' if len(value) > 1 else 'y'}}}"
    return "{" + ", ".join(f"{name}: {brief(item, depth - 1)}" for name, item in value.items()) + "}"


def _is_model(value: object) -> bool:
    return hasattr(value, "__attrs_attrs__") and not isinstance(value, Mapping)


def fields_of(model: Any) -> dict[str, Any]:
    """Those of one of the client's models that are set."""
    values = {field.name: getattr(model, field.name) for field in model.__attrs_attrs__}
    return {name: value for name, value in values.items() if type(value).__name__ != "Unset"}


def described(name: str, fields: Mapping[str, Any]) -> str:
    return f"{name}({', '.join(f'{field}={brief(value)}' for field, value in fields.items())})"


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("tables need pandas; install it, or this package's extra [pandas]") from None
    return pandas


def _wrapped(value: Any) -> Any:
    if isinstance(value, list):
        return [_wrapped(item) for item in value]
    return Fields(value) if isinstance(value, dict) else value


class Fields(dict[str, Any]):
    """`fields.pv` is `fields["pv"]`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no {name} here; there are {', '.join(self)}")
        return _wrapped(self[name])

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *filter(str.isidentifier, self)]

    def __repr__(self) -> str:
        if "code" in self and "detail" in self:  # a warning or an error is meant to be read
            return f"{self['code']}: {self['detail']}"
        is_record = all(name.isidentifier() and name.islower() for name in self)
        return described(type(self).__name__, self) if is_record else dict.__repr__(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))  # IPython would otherwise spell out a dictionary


def _flat(row: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Buckets are added up, and lists are left out."""
    cells: dict[str, Any] = {}
    for name, value in row.items():
        if name in _BUCKETED and isinstance(value, dict):
            cells[name] = sum(value.values())
        elif name in ("model", "method", "gamma", "error") and isinstance(value, dict):
            cells[name] = value.get("type") or value.get("detail") or value.get("parallel")
        elif name == "warnings":
            cells[name] = ", ".join(dict.fromkeys(warning["code"] for warning in value))
        elif isinstance(value, dict) and not name.endswith("_std_error"):
            cells |= _flat(value, f"{prefix}{name}.")
        elif not isinstance(value, list | dict):
            cells[prefix + name] = value
    return cells


def _table(rows: Iterable[Mapping[str, Any]], *index: str) -> Any:
    frame = _pandas().DataFrame(rows)
    return frame.set_index(list(index)) if index and all(name in frame for name in index) else frame


class Reply(Fields):
    """A whole reply. A total is its attribute too: `pv` and `pnl` as numbers, and `delta` and `vega` by quote."""

    def __getattr__(self, name: str) -> Any:
        totals = {currency: own[name] for currency, own in self.get("totals", {}).items() if name in own}
        if name in self or not totals:
            if name not in self and name in (*_BUCKETED, *_FIGURES[2:], "gamma") and "totals" in self:
                raise AttributeError(f'the reply has no {name}; ask for it with measures=["{name}"]')
            return super().__getattr__(name)
        if name in _BUCKETED:
            return self._by_quote(name, totals)
        return _wrapped(next(iter(totals.values())) if len(totals) == 1 else totals)

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *(name for own in self.get("totals", {}).values() for name in own)]

    @staticmethod
    def _by_quote(name: str, totals: Mapping[str, Mapping[str, float]]) -> Any:
        """A Series, or without pandas a dictionary. A quote that two currencies have goes by currency too."""
        amounts: dict[Any, float] = {quote: amount for own in totals.values() for quote, amount in own.items()}
        if len(amounts) < sum(map(len, totals.values())):
            amounts = {(currency, quote): own[quote] for currency, own in totals.items() for quote in own}
        with suppress(ImportError):
            return _pandas().Series(amounts, name=name, dtype=float)
        return amounts

    def to_frame(self, of: str | None = None) -> Any:
        """A row for each trade, scenario or date. `of` may name another list, `totals`, `groups`, or a measure.

        `delta`, `vega` and `model_risk` give trades by quotes, and `cashflows` gives every trade's payments.
        """
        of = of or next((name for name in (*_ROWS, "groups", "totals") if self.get(name)), "trades")
        trades = self.get("trades", ())
        if of in ("totals", "groups") and "scenarios" in self:
            return _by_scenario(self["scenarios"], of)
        if of == "pnl" and "dates" in self:
            return _table(({"date": date, "pnl": pnl} for date, pnl in zip(self["dates"], self["pnl"])), "date")
        if of == "totals" and of in self:
            return _table(({"currency": currency, **_flat(own)} for currency, own in self[of].items()), "currency")
        if of == "groups" and isinstance(self.get(of), dict):
            totals = ((group, *one) for group, own in self[of].items() for one in own.items())
            cells = ({"group": group, "currency": currency, **_flat(own)} for group, currency, own in totals)
            return _table(cells, "group", "currency")
        if of in _BUCKETED and any(of in trade for trade in trades):
            return _table(({"id": trade["id"], **trade.get(of, {})} for trade in trades), "id").fillna(0.0)
        if of == "cashflows" and any(of in trade for trade in trades):
            return _table({"id": trade["id"], **flow} for trade in trades for flow in trade.get(of, ()))
        if not isinstance(rows := self.get(of), list) or not all(isinstance(row, dict) for row in rows):
            raise RatesmithError("invalid_request", f"the reply has no table of {of}; its fields are {', '.join(self)}")
        is_terms = any("type" in row for row in rows)
        label = next((name for name in ("id", "name", "date") if rows and name in rows[0]), "id")
        return _table(map(_columns if is_terms else _flat, rows), label)


def _by_scenario(scenarios: list[dict[str, Any]], of: str) -> Any:
    """Their P&L, with a column for each currency, or for each group and currency."""
    if of == "groups" and not all(of in one for one in scenarios):
        raise RatesmithError("invalid_request", "the reply has no groups; ask for them with group_by")
    return _table(({"name": one["name"], **_flat(one["pnl" if of == "totals" else of])} for one in scenarios), "name")


def _columns(terms: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """A trade's terms, under the column names that are also read."""
    cells: dict[str, Any] = {}
    for name, value in terms.items():
        cells |= _columns(value, f"{prefix}{name}.") if isinstance(value, dict) and value else {prefix + name: value}
    return cells
