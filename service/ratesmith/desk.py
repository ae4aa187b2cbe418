"""The engine joined to a store: everything that the service does, without HTTP."""

from ratesmith.market import demo
from ratesmith.settings import Settings
from ratesmith.store import open_store
from ratesmith.store.calibrations import Calibrations
from ratesmith.store.markets import Markets
from ratesmith.valuation import calibrations, implied, pricing, simulations
from ratesmith.valuation.cost import refuse_above
from ratesmith.valuation.replies import PriceReply
from ratesmith.valuation.requests import CalibrationRequest, PriceRequest


class Desk:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = open_store(settings)
        self.markets = Markets(self.store, settings)
        self.calibrations = Calibrations(self.store)

    def offer_demo(self) -> None:
        """Gives an empty store the synthetic market."""
        if self.settings.demo and not self.markets.latest(None, "", 1)[0]:
            self.markets.put(demo.NAME, demo.DATE, demo.demo_snapshot())

    def price(self, request: PriceRequest) -> PriceReply:
        market = self.markets.open(request.market)
        return pricing.price(request, market, self.calibrations.recipe, self.settings.direct_seconds)

    def calibrate(self, request: CalibrationRequest) -> calibrations.CalibrationReply:
        result = calibrations.calibrate(request, self.markets.open(request.market))
        self.calibrations.save(request, result)
        return result

    def simulate(self, request: simulations.SimulationRequest, direct: bool = True) -> simulations.SimulationReply:
        if direct:
            refuse_above(request.seconds, self.settings.direct_seconds, pricing.USE_A_JOB)
        return simulations.simulate(request, self.markets.open(request.market), self.calibrations.recipe)

    def implied_vol(self, request: implied.ImpliedVolRequest) -> implied.ImpliedVol:
        return implied.implied_vol(request, self.markets.open(request.market))
