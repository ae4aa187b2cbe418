"""A small invented book of euro trades, for trying the service on the synthetic market."""

from typing import Any

Document = dict[str, Any]


def _terms(notional: float, start: str, years: int, index: str = "EUR-EURIBOR-6M") -> Document:
    return {"index": index, "notional": notional, "start": start, "end": f"{int(start[:4]) + years}{start[4:]}"}


def _swap(side: str, rate: float, *terms: Any) -> Document:
    return {"side": side, "fixed_rate": rate, **_terms(*terms)}


def _trade(name: str, kind: str, desk: str, counterparty: str, terms: Document) -> Document:
    return {"id": name, "type": kind, **terms, "tags": {"desk": desk, "counterparty": counterparty}}


def demo_trades() -> list[Document]:
    """They were all traded before the market's first date."""
    bermudan = {"exercise": {"style": "bermudan"}, "underlying": _swap("receiver", 0.026, 2e7, "2027-02-17", 10)}
    written = {"position": "short", "underlying": _swap("payer", 0.029, 3e7, "2028-01-19", 5)}
    bond = {**_terms(1e7, "2025-12-15", 8), "fixed_rate": 0.029, "call": {"first_date": "2028-12-15"}}
    return [
        _trade("swap-2y", "swap", "flow", "north", _swap("receiver", 0.0238, 1e8, "2025-12-15", 2)),
        _trade("swap-5y", "swap", "flow", "south", _swap("payer", 0.0255, 5e7, "2026-01-14", 5)),
        _trade("swap-10y", "swap", "flow", "north", _swap("receiver", 0.028, 4e7, "2025-11-05", 10)),
        _trade("swap-30y", "swap", "flow", "south", _swap("payer", 0.0287, 1e7, "2026-02-11", 30)),
        _trade("estr-3y", "swap", "flow", "north", _swap("payer", 0.022, 6e7, "2026-01-21", 3, "EUR-ESTR")),
        _trade("european-2y5y", "swaption", "options", "south", written),
        _trade("bermudan-1y10y", "swaption", "options", "north", bermudan),
        _trade("cap-5y", "cap", "options", "south", {**_terms(2.5e7, "2026-02-04", 5), "strike": 0.03}),
        _trade("callable-8y", "callable_bond", "options", "north", bond),
    ]


def todays_trade() -> Document:
    """Booked on the market's latest date, so that its P&L has a new trade."""
    return _trade("swap-7y", "swap", "flow", "south", _swap("payer", 0.0267, 2e7, "2026-06-17", 7))
