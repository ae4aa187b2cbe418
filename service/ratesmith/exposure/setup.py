"""A book under one simulated model: what surrogates, hedges and exposures all start from."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from pydantic import Field

from ratesmith.calibration.fitting import CalibrationPlan, calibrated_model
from ratesmith.conventions.indices import Index
from ratesmith.engines.analytic.convexity import GaussianConvexity, NoConvexity
from ratesmith.engines.simulation.common import simulation_of
from ratesmith.engines.simulation.methods import MonteCarlo
from ratesmith.engines.simulation.paths import Simulation
from ratesmith.errors import RatesmithError
from ratesmith.exposure.model_fit import extrapolation, last_expiry, reaching, to_quotes
from ratesmith.market.market import Market
from ratesmith.market.readouts import identify
from ratesmith.models.base import ModelSpec
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.models.gaussian.hull_white import HullWhite
from ratesmith.models.simulator import InitialDispersion, Stepping
from ratesmith.products.parts import Part
from ratesmith.schema import Count, digest, required_unless
from ratesmith.valuation.book import resolve_trade
from ratesmith.valuation.planning import ModelSource, Planner, plan_for_model
from ratesmith.valuation.requests import ModelChoice, OnBook, OnMarket, PriceRequest, Trade, Trades
from ratesmith.warning_log import Notice

MAX_TRADES = 500


class SimulatedPortfolioRequest(OnBook, Stepping, OnMarket):
    most_trades: ClassVar[int] = MAX_TRADES

    trades: Trades = required_unless("portfolio", min_length=1, max_length=MAX_TRADES)
    """Of one currency, and without a model or a method of their own. They are required, unless `portfolio` is given."""
    model: ModelChoice = HullWhite(type="hull_white")
    """A term-structure model. It is fitted to a single trade's own options, or else to the swaptions of the reply's
    `index`."""
    seed: Count = Field(default=0, ge=0, le=2**53)
    """The same seed gives the same numbers."""


def _terms_key(trade: Trade) -> str:
    return digest(trade.model_dump(mode="json", exclude={"id", "tags"}, exclude_defaults=True))


def options_among(parts: Sequence[Part]) -> list[Part]:
    return [part for part in parts if part.exposure_terms().linear is None]


def _last_payment(part: Part) -> int:
    """About the last day on which the part has a value. An option that is settled in cash ends with its exercise."""
    right = part.exposure_terms().right
    return part.last_fixing if right and not right.is_physical else max(leg.span.end for leg in part.legs)


def _leading_index(parts: Sequence[Part], market: Market) -> Index:
    """Gives the model its quotes, and the dates their calendar.

    Indices with quoted vols come first. Among them it has the most notional x years in options, and then in all.
    """

    def size(part: Part) -> float:
        return max(abs(leg.notional) * max(leg.span.end - max(leg.span.start, market.today), 0) for leg in part.legs)

    def rank(index: Index) -> tuple[bool, bool, float, float, str]:
        own = [part for part in parts if part.index.name == index.name]
        in_options = sum(size(part) for part in options_among(own))
        has_swaptions, has_caps = market.quotes("swaption_vols", index.name), market.quotes("cap_vols", index.name)
        return has_swaptions, has_caps, in_options, sum(map(size, own)), index.name

    return max({part.index.name: part.index for part in parts}.values(), key=rank)


class SimulatedPortfolio:
    """`last_day` tells from the parts and the index until when values are wanted. By default while options run."""

    def __init__(
        self,
        request: SimulatedPortfolioRequest,
        market: Market,
        records: ModelSource,
        last_day: Callable[["SimulatedPortfolio"], int] | None = None,
        **settings: Any,
    ) -> None:
        steps = {name: getattr(request, name) for name in Stepping.model_fields}
        self.method = MonteCarlo(type="monte_carlo", seed=request.seed, **steps, **settings)
        self.market, self._request = market, request
        booked = [(_terms_key(trade), self.parts_of(trade, f"/trades/{n}")) for n, trade in enumerate(request.trades)]
        # In an order of their own, so that neither a tie nor a rounding depends on that of the request.
        self.parts = [part for _, parts in sorted(booked, key=lambda pair: pair[0]) for part in parts]
        self.index = _leading_index(self.parts, market)
        self.discount = market.curves.discount_index(self.index.currency).curve
        calibration = self._calibration(records)
        if last_day:
            end = max(map(_last_payment, self.parts))
            horizon = min(last_day(self), end)
            if isinstance(request.model, ModelSpec):  # a stored calibration keeps its instruments
                calibration = reaching(calibration, end, market)  # the same, whatever dates are asked for
        else:
            has_own_fit = calibration.part is not None and isinstance(request.model, ModelSpec)
            horizon = 0 if has_own_fit else max(part.last_fixing for part in self.parts)
        self.spec, self.calibrated = calibration.spec, calibrated_model(calibration, market)[0]
        self._extrapolation = extrapolation(self.calibrated, horizon)
        view = market.curves.view(request.estimate_missing_fixings)
        self.view, model = calibration.view_of(self.calibrated.model, view), self.calibrated.model
        by_paths = NoConvexity(market, self.index.currency, is_partial=True)
        self.view.convexity = GaussianConvexity(model) if isinstance(model, Gaussian) else by_paths

    def _calibration(self, records: ModelSource) -> CalibrationPlan:
        """To a single trade's own options if any is live, and else to quotes. A stored one has its instruments."""
        request, market, estimate = self._request, self.market, self._request.estimate_missing_fixings
        plan = plan_for_model(request.model, self.index, market, records, estimate)[0]
        spec = plan.spec
        if spec.family == "smile":
            raise RatesmithError("unsupported_model", "give a term-structure model, such as hull_white", "/model")
        if len(request.trades) == 1 and (options := options_among(self.parts)):
            planner = Planner(self.as_priced(request.model, self.method), market, records)
            plan = planner.tasks(0, request.trades[0], options)[0].plan.calibration
        if not spec.needs_fit or not isinstance(request.model, ModelSpec):
            return plan
        if plan.part is not None and last_expiry(calibrated_model(plan, market)[0]) is not None:
            return plan
        return to_quotes(spec, self.index, market, estimate)

    def parts_of(self, trade: Trade, pointer: str) -> Sequence[Part]:
        try:
            curves = self.market.curves
            index, first = trade.main_index(curves), self._request.trades[0].main_index(curves)
            if trade.model or trade.method or index.currency != first.currency:
                detail = f"one model prices all trades, so each must be in {first.currency}, with no model or method"
                raise RatesmithError("invalid_terms", detail)
            parts = resolve_trade(trade, index, self.market)[1]
            if any(part.exposure_terms().obstacle == "quanto" for part in parts):
                raise RatesmithError("unsupported_trade", "a quanto trade cannot be simulated")
            return parts
        except RatesmithError as error:
            raise error.within(pointer, f"trade {trade.id or pointer.rpartition('/')[2]}") from None

    def simulation(self, parts: Sequence[object], spread: InitialDispersion, bank_account: bool = False) -> Simulation:
        return simulation_of(parts, self.calibrated.model, self.method, self.view, spread, bank_account)

    def as_priced(self, model: ModelChoice, method: MonteCarlo | None) -> PriceRequest:
        given = {name: getattr(self._request, name) for name in ("market", "trades", "estimate_missing_fixings")}
        return PriceRequest.model_construct(**given, model=model, method=method)

    def described(self) -> dict[str, Any]:
        """The fields that every reply has."""
        return {
            "market": identify(self.market),
            "currency": self.index.currency,
            "model": self.calibrated.fields,
            "warnings": [*self.calibrated.warnings, *self._extrapolation, *self._warnings()],
            "index": self.index.name,
        }

    def _warnings(self) -> list[Notice]:
        """One of each kind, but every approximation: each has a cause of its own."""
        warnings = self.view.warnings
        every = {
            one["detail"]: one for own in warnings.by_owner.values() for one in own if one["code"] == "approximation"
        }
        return [*(one for one in warnings.merged() if one["code"] != "approximation"), *every.values()]
