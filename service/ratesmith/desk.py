"""What operations work with: the settings, and the store's markets, portfolios and records."""

import datetime
from typing import Any

from ratesmith.estimation import estimate as estimations
from ratesmith.market import demo
from ratesmith.market.market import Market
from ratesmith.models.trolle_schwartz.spec import TrolleSchwartz
from ratesmith.products.demo import demo_trades, todays_trade
from ratesmith.schema import reply
from ratesmith.settings import Settings
from ratesmith.store import open_store
from ratesmith.store.calibrations import Calibrations
from ratesmith.store.markets import Markets
from ratesmith.store.portfolios import Portfolios, PortfolioVersion, as_json
from ratesmith.store.records import Records
from ratesmith.surrogates.schemas import SurrogateSummary
from ratesmith.validation import validate
from ratesmith.valuation.booking import Booked, Portfolio, PortfolioChange, booked
from ratesmith.valuation.planning import StoredModel
from ratesmith.valuation.requests import Earlier, Trade
from ratesmith.warning_log import Notice


@reply
class BookingReply(PortfolioVersion):
    """The portfolio's latest version."""

    booked: list[Trade]
    """The trades that had tenors or strike offsets, as they are stored."""
    warnings: list[Notice]
    """About how the new trades' terms were read: one of each kind, if a market was given."""


class Desk:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = open_store(settings)
        self.markets = Markets(self.store, settings)
        self.portfolios = Portfolios(self.store, settings)
        self.calibrations = Calibrations(self.store)
        self.estimations = Records(self.store, "estimation", estimations.EstimationSummary.__annotations__)
        self.surrogates = Records(self.store, "surrogate", SurrogateSummary.__annotations__)

    def offer_demo(self) -> None:
        """Gives an empty store the synthetic market, with its past dates and a portfolio."""
        if not self.settings.demo or self.store.keys("market/", "", 1):
            return
        for date, snapshot in demo.snapshots():
            self.markets.put_unbuilt(demo.NAME, date, snapshot)
        if not self.store.keys("portfolio/", "", 1):
            self.put_portfolio(demo.NAME, validate(Portfolio, {"trades": demo_trades()}))
            change = {"upsert": [todays_trade()], "market": {"name": demo.NAME}}
            self.change_portfolio(demo.NAME, validate(PortfolioChange, change))

    def put_portfolio(self, name: str, whole: Portfolio, if_match: list[str] | None = None) -> BookingReply:
        market = self.markets.open(whole.market) if whole.market else None
        new = booked(whole.trades, market, "/trades")
        return _booking_reply(self.portfolios.put(name, new.trades, market.date if market else None, if_match), new)

    def change_portfolio(self, name: str, change: PortfolioChange, if_match: list[str] | None = None) -> BookingReply:
        market = self.markets.open(change.market) if change.market else None
        new = booked(change.upsert, market, "/upsert")
        version = self.portfolios.patch(name, new.trades, change.remove, market.date if market else None, if_match)
        return _booking_reply(version, new)

    def stored_model(self, earlier: Earlier) -> StoredModel:
        if earlier.type == "calibration":
            return self.calibrations.stored_model(earlier.id)
        model = TrolleSchwartz.model_validate(self.estimations.summary(earlier.id)["model"])
        return StoredModel(model if earlier.curve == "own" else model.on_the_markets_curve())

    def past_markets(self, name: str, until: datetime.date, count: int) -> list[Market]:
        """The last `count` dates of a stored market, up to `until`."""
        dates = [date for date in self.markets.dates(name) if date <= until]
        return [self.markets.get(name, date) for date in dates[-count:]]


def _booking_reply(version: PortfolioVersion, new: Booked) -> Any:
    return {**version, "booked": as_json(new.trades[name] for name in new.rewritten), "warnings": new.warnings}
