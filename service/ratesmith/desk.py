"""The engine joined to a store: everything that the service does, without HTTP."""

from ratesmith.market import demo
from ratesmith.models.trolle_schwartz_spec import TrolleSchwartz
from ratesmith.settings import Settings
from ratesmith.store import open_store
from ratesmith.store.calibrations import Calibrations
from ratesmith.store.markets import Markets
from ratesmith.store.records import Records
from ratesmith.valuation import calibrations, estimations, implied, pricing, simulations
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.planning import StoredModel
from ratesmith.valuation.replies import PriceReply
from ratesmith.valuation.requests import CalibrationRequest, Earlier, PriceRequest


class Desk:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = open_store(settings)
        self.markets = Markets(self.store, settings)
        self.calibrations = Calibrations(self.store)
        self.estimations = Records(self.store, "estimation", estimations.EstimationSummary.__annotations__)

    def offer_demo(self) -> None:
        """Gives an empty store the synthetic market."""
        if self.settings.demo and not self.markets.latest(None, "", 1)[0]:
            self.markets.put(demo.NAME, demo.DATE, demo.demo_snapshot())

    def stored_model(self, earlier: Earlier) -> StoredModel:
        if earlier.type == "calibration":
            return self.calibrations.recipe(earlier.id)
        model = TrolleSchwartz.model_validate(self.estimations.summary(earlier.id)["model"])
        return StoredModel(model if earlier.curve == "own" else model.on_the_markets_curve())

    def _admit(self, seconds: float, direct: bool) -> None:
        if direct:
            refuse_above(seconds, self.settings.direct_seconds, pricing.USE_A_JOB)

    def price(self, request: PriceRequest) -> PriceReply:
        market = self.markets.open(request.market)
        return pricing.price(request, market, self.stored_model, self.settings.direct_seconds)

    def calibrate(self, request: CalibrationRequest) -> calibrations.CalibrationReply:
        result = calibrations.calibrate(request, self.markets.open(request.market))
        self.calibrations.save(request, result)
        return result

    def simulate(self, request: simulations.SimulationRequest, direct: bool = True) -> simulations.SimulationReply:
        self._admit(request.seconds, direct)
        return simulations.simulate(request, self.markets.open(request.market), self.stored_model)

    def estimate(self, request: estimations.EstimationRequest, direct: bool = True) -> estimations.EstimationReply:
        self._admit(request.seconds, direct)
        self.estimations.save(result := estimations.estimate(request))
        return result

    def implied_vol(self, request: implied.ImpliedVolRequest) -> implied.ImpliedVol:
        return implied.implied_vol(request, self.markets.open(request.market))
