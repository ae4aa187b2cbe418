"""What operations work with: the settings, and the store's markets and records."""

import datetime

from ratesmith.estimation import estimate as estimations
from ratesmith.market import demo
from ratesmith.market.market import Market
from ratesmith.models.trolle_schwartz.spec import TrolleSchwartz
from ratesmith.settings import Settings
from ratesmith.store import open_store
from ratesmith.store.calibrations import Calibrations
from ratesmith.store.markets import Markets
from ratesmith.store.protocol import all_keys
from ratesmith.store.records import Records
from ratesmith.surrogates.schemas import SurrogateSummary
from ratesmith.valuation.planning import StoredModel
from ratesmith.valuation.requests import Earlier


class Desk:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = open_store(settings)
        self.markets = Markets(self.store, settings)
        self.calibrations = Calibrations(self.store)
        self.estimations = Records(self.store, "estimation", estimations.EstimationSummary.__annotations__)
        self.surrogates = Records(self.store, "surrogate", SurrogateSummary.__annotations__)

    def offer_demo(self) -> None:
        """Gives an empty store the synthetic market."""
        if self.settings.demo and not self.store.keys("market/", "", 1):
            self.markets.put(demo.NAME, demo.DATE, demo.demo_snapshot())

    def stored_model(self, earlier: Earlier) -> StoredModel:
        if earlier.type == "calibration":
            return self.calibrations.stored_model(earlier.id)
        model = TrolleSchwartz.model_validate(self.estimations.summary(earlier.id)["model"])
        return StoredModel(model if earlier.curve == "own" else model.on_the_markets_curve())

    def past_markets(self, name: str, until: datetime.date, count: int) -> list[Market]:
        """The last `count` dates of a stored market, up to `until`."""
        dates = (datetime.date.fromisoformat(key[-10:]) for key in all_keys(self.store, f"market/{name}/"))
        return [self.markets.get(name, date) for date in [date for date in dates if date <= until][-count:]]
