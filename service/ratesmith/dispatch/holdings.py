"""Which version of a portfolio was held on each date of a market."""

import datetime
import itertools
from typing import NamedTuple

from ratesmith.desk import Desk
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.risk.cash_paid import settling_dates
from ratesmith.risk.daily_pnl import Holding
from ratesmith.risk.pnl_schemas import PnlRequest
from ratesmith.store.portfolios import HeldPortfolio, PortfolioVersion
from ratesmith.valuation.requests import PortfolioRef


class Day(NamedTuple):
    market: Market
    portfolio: HeldPortfolio | None

    @property
    def holding(self) -> Holding:
        return Holding(self.market, self.portfolio.trades if self.portfolio else [])

    @property
    def version(self) -> str | None:
        return self.portfolio.version if self.portfolio else None


class _History:
    """A change belongs to the date of the market that it named, or to that of the change before, if that is later.

    One that named none belongs to the latest date that the market had then. A first version without one has no date.
    """

    def __init__(self, portfolio: str, market: str | None, desk: Desk) -> None:
        self._portfolio, self._market, self._desk = portfolio, market, desk
        self._entries = desk.portfolios.all_versions(portfolio)
        self.dates = desk.markets.dates(market) if market else []

    def version_on(self, date: datetime.date) -> str | None:
        following = next((own for own in self.dates if own > date), None)
        day_ended = self._desk.markets.first_stored(self._market, following) if self._market and following else None

        def is_by_then(entry: PortfolioVersion) -> bool:
            if "market_date" in entry:
                return entry["market_date"] <= str(date)
            return entry["sequence"] == 1 or day_ended is None or entry["stored_at"] < day_ended

        held = list(itertools.takewhile(is_by_then, self._entries))
        return held[-1]["version"] if held else None

    def day(self, market: Market, pinned: str | None = None) -> Day:
        if (version := pinned or self.version_on(market.date)) is None:
            return Day(market, None)
        return Day(market, self._desk.portfolios.open(PortfolioRef(name=self._portfolio, version=version)))

    def dates_to_stop_on(self, first: Day, last: Day) -> list[datetime.date]:
        """Strictly between the two days: on either side of each change, and where a market settles an option.

        There are none unless the two days hold what this history says.
        """
        span = [first.market.date, *(date for date in self.dates if first.market.date < date < last.market.date)]
        versions = {date: self.version_on(date) for date in [*span, last.market.date]}
        if (versions[first.market.date], versions[last.market.date]) != (first.version, last.version):
            return []
        changes = (pair for pair in itertools.pairwise(versions) if versions[pair[0]] != versions[pair[1]])
        settling = (settling_dates(day.holding.trades, first.market) for day in (first, last))
        return sorted(set(span[1:]).intersection(itertools.chain(*changes, *settling)))


def _day_before(market: Market, dates: list[datetime.date], desk: Desk) -> Market:
    earlier = [date for date in dates if date < market.date]
    if not market.name or not earlier:
        detail = f"no date before {market.date} is stored for this market; store one, or give from_market"
        raise RatesmithError("invalid_request", detail, "/from_market")
    return desk.markets.get(market.name, earlier[-1])


def days_of(request: PnlRequest, desk: Desk) -> list[Day]:
    """The first, the last, and those in between at which the span is cut."""
    market, named = desk.markets.open(request.market), request.portfolio
    history = _History(named.name, market.name, desk)
    if request.from_market is None:
        from_market = _day_before(market, history.dates, desk)
    else:
        from_market = desk.markets.open(request.from_market, "/from_market")
    from_named = request.from_portfolio or PortfolioRef(name=named.name)
    is_one_history = (from_named.name, from_market.name) == (named.name, market.name)
    from_history = history if is_one_history else _History(from_named.name, from_market.name, desk)
    first, last = from_history.day(from_market, from_named.version), history.day(market, named.version)
    between = history.dates_to_stop_on(first, last) if is_one_history else []
    return [first, *(history.day(desk.markets.get(str(market.name), date)) for date in between), last]
