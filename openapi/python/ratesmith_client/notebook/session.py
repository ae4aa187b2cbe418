"""The methods that a script calls, whether a server answers them or the engine in its own process."""

import datetime
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Protocol, Self

from .errors import RatesmithError
from .inputs import as_json, as_list
from .replies import Reply

Document = dict[str, Any]
Day = datetime.date | str

_LIVE_SETTINGS = ("detail", "group_by", "on_error", "estimate_missing_fixings")


class Backend(Protocol):
    """Each method stands for a route, and takes and gives its JSON. `operation` is a type of job."""

    def compute(self, operation: str, request: Document) -> Document: ...

    def markets(self, name: str | None) -> list[Document]: ...

    def market(self, name: str, date: str, version: str | None) -> Document: ...

    def put_market(self, name: str, date: str, snapshot: Document) -> Document: ...

    def tick(self, name: str, date: str, tick: Document, if_version: str | None) -> Document: ...

    def portfolios(self) -> list[Document]: ...

    def portfolio(self, name: str, version: str | None) -> Document: ...

    def put_portfolio(self, name: str, whole: Document, if_version: str | None) -> Document: ...

    def change_portfolio(self, name: str, change: Document, if_version: str | None) -> Document: ...

    def delete_portfolio(self, name: str) -> None: ...

    def watch(self, name: str, market: Document, settings: Document) -> Iterator[Document]: ...

    def close(self) -> None: ...


def _reference(value: Any) -> Document:
    """Of a market or a portfolio, which may be given by its name alone."""
    return {"name": value} if isinstance(value, str) else as_json(value)


def _names(names: Iterable[str] | str | None) -> list[str]:
    if isinstance(names, str):
        return [name.strip() for name in names.split(",")]
    return [] if names is None else as_list(names)


def _name(name: Any) -> str:
    """Of a market or a portfolio. It is checked here too, since it becomes a step of a path."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}", name):
        raise RatesmithError("invalid_request", f"{name!r:.80} is not a name of up to 64 letters, digits and . _ -")
    return name


class Session:
    """`market` is the one that a call uses unless it names another: a stored one's name, or a request's `market`.

    `trades` are dictionaries, the client's models, a DataFrame, or the name of a portfolio. Further keywords are
    fields of the request, and `date` picks the market's date. A failure raises `RatesmithError`.
    """

    def __init__(self, backend: Backend, market: Any = None) -> None:
        self._backend, self.market = backend, market

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self._backend.close()

    def _market(self, market: Any, date: Day | None = None) -> Document:
        if (market := self.market if market is None else market) is None:
            raise RatesmithError("invalid_request", 'name a market here or in Ratesmith(...), as in market="demo"')
        reference = _reference(market)
        return reference if date is None else reference | {"date": as_json(date)}

    def compute(self, operation: str, trades: Any = None, **fields: Any) -> Reply:
        """Any computing call, by its type of job. On a server, one that is too long for a request becomes a job."""
        request: Document = {}
        if operation != "estimation":  # which has no market
            request["market"] = self._market(fields.pop("market", None), fields.pop("date", None))
        if isinstance(trades, str):
            fields["portfolio"] = trades
        elif trades is not None:
            fields["trades"] = as_list(trades)
        for name, value in fields.items():
            if name in ("portfolio", "from_portfolio", "from_market") and value is not None:
                request[name] = _reference(value)
            elif name in ("model", "method") and isinstance(value, str):
                request[name] = {"type": value}
            elif value is not None:
                request[name] = value if name == "trades" else as_json(value)
        return Reply(self._backend.compute(operation, request))

    def price(self, trades: Any = None, measures: Iterable[str] | str = (), **fields: Any) -> Reply:
        """Values, and any of delta, vega, gamma, parallel_gamma, theta, model_risk and cashflows."""
        return self.compute("price", trades, measures=_names(measures), **fields)

    def solve(self, trades: Any, solve_for: str, target: float = 0.0, **fields: Any) -> Reply:
        """`solve_for` is a pointer such as `/trades/1/strike`; or for the first trade, `underlying.fixed_rate`."""
        pointer = solve_for if solve_for.startswith("/") else f"/trades/0/{solve_for.replace('.', '/')}"
        return self.compute("solve", trades, solve_for=pointer, target=target, **fields)

    def scenarios(self, trades: Any, scenarios: Any, **fields: Any) -> Reply:
        """A scenario that is a number is that parallel shift of rates: 0.0001 is a basis point."""
        listed = [
            {"type": "parallel", "name": f"{1e4 * one:+g} bp", "shift": one} if isinstance(one, int | float) else one
            for one in as_list(scenarios)
        ]
        return self.compute("scenario", trades, scenarios=listed, **fields)

    def var(self, trades: Any = None, **fields: Any) -> Reply:
        """Value at risk. Without a `history`, it is from the market's own past dates."""
        if fields.get("history") is None:
            fields.setdefault("history_market", self._market(fields.get("market")).get("name"))
        return self.compute("var", trades, **fields)

    def exposure(self, trades: Any = None, **fields: Any) -> Reply:
        return self.compute("exposure", trades, **fields)

    def hedge(self, trades: Any, instruments: Iterable[str] | str, **fields: Any) -> Reply:
        """The notionals of quoted instruments that hedge the trades."""
        return self.compute("hedge_notionals", trades, instruments=_names(instruments), **fields)

    def calibrate(self, model: Any, **fields: Any) -> Reply:
        return self.compute("calibration", model=model, **fields)

    def pnl(self, portfolio: Any, from_date: Day | None = None, **fields: Any) -> Reply:
        """A portfolio's P&L and its causes, by default since the stored date before the market's."""
        if from_date is not None:
            fields["from_market"] = {"name": self._market(fields.get("market")).get("name"), "date": from_date}
        return self.compute("pnl", portfolio=portfolio, **fields)

    def live(self, portfolio: str, measures: Iterable[str] | str = ("delta",), **fields: Any) -> Iterator[Reply]:
        """The portfolio's price now, and again after each change. A slow loop skips to the latest."""
        market = self._market(fields.pop("market", None), fields.pop("date", None))
        if "name" not in market or "version" in market:
            raise RatesmithError("invalid_request", "live risk follows a stored market; give its name, and no version")
        if unknown := fields.keys() - set(_LIVE_SETTINGS):
            detail = f"live risk takes no {min(unknown)}; it takes {', '.join(_LIVE_SETTINGS)}"
            raise RatesmithError("invalid_request", detail)
        for update in self._backend.watch(_name(portfolio), market, {"measures": _names(measures), **as_json(fields)}):
            yield Reply(update)

    def _stored(self, market: Any, date: Day | None) -> tuple[str, str, str | None]:
        """Its name, its date, and any version that is pinned."""
        reference = self._market(market, date)
        if "name" not in reference:
            raise RatesmithError("invalid_request", "an inline market is not stored; store it with put_market")
        name = _name(reference["name"])
        if "date" not in reference and not (dates := self._backend.markets(name)):
            raise RatesmithError("unknown_market", f"there is no market {name}; markets() lists those stored")
        return name, reference.get("date") or dates[-1]["date"], reference.get("version")

    def markets(self, name: str | None = None) -> list[Reply]:
        """The latest version of each stored date."""
        return list(map(Reply, self._backend.markets(name)))

    def snapshot(self, market: Any = None, date: Day | None = None) -> Document:
        """A stored market's quotes and fixings."""
        return self._backend.market(*self._stored(market, date))["snapshot"]

    def put_market(self, name: str, date: Day, snapshot: Any) -> Reply:
        return Reply(self._backend.put_market(_name(name), as_json(date), as_json(snapshot)))

    def tick(
        self, quotes: Mapping[str, float] | None = None, *, market: Any = None, date: Day | None = None, **fields: Any
    ) -> Reply:
        """New values by quote id. Further keywords, such as `fixings`, add to the market.

        If the market names a version, that must still be the latest.
        """
        if hasattr(fields.get("fixings"), "columns"):  # a DataFrame by date, with a column for each index
            fields["fixings"] = {index: column.dropna() for index, column in fields["fixings"].items()}
        tick = as_json({"quotes": {} if quotes is None else quotes, **fields})
        name, day, version = self._stored(market, date)
        return Reply(self._backend.tick(name, day, tick, version))

    def portfolios(self) -> list[Reply]:
        return list(map(Reply, self._backend.portfolios()))

    def portfolio(self, name: str, version: str | None = None) -> Reply:
        return Reply(self._backend.portfolio(_name(name), version))

    def _booked_on(self, market: Any, date: Day | None) -> Document:
        return {} if market is None and self.market is None and date is None else {"market": self._market(market, date)}

    def put_portfolio(
        self, name: str, trades: Any, *, market: Any = None, date: Day | None = None, if_version: str | None = None
    ) -> Reply:
        """Stores these trades as the whole portfolio."""
        whole = {"trades": as_list(trades), **self._booked_on(market, date)}
        return Reply(self._backend.put_portfolio(_name(name), whole, if_version))

    def change_portfolio(
        self,
        name: str,
        upsert: Any = (),
        remove: Iterable[str] | str = (),
        *,
        market: Any = None,
        date: Day | None = None,
        if_version: str | None = None,
    ) -> Reply:
        """Adds or replaces trades, and removes others by their ids."""
        change = {"upsert": as_list(upsert), "remove": as_list(remove), **self._booked_on(market, date)}
        return Reply(self._backend.change_portfolio(_name(name), change, if_version))

    def delete_portfolio(self, name: str) -> None:
        self._backend.delete_portfolio(_name(name))
