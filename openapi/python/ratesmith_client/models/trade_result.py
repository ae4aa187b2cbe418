from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.vol_unit import VolUnit, check_vol_unit
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.analytic import Analytic
    from ..models.bachelier import Bachelier
    from ..models.black import Black
    from ..models.black_karasinski import BlackKarasinski
    from ..models.cashflow import Cashflow
    from ..models.cev import Cev
    from ..models.cir import Cir
    from ..models.copula_point import CopulaPoint
    from ..models.displaced import Displaced
    from ..models.exercise_probability import ExerciseProbability
    from ..models.fourier import Fourier
    from ..models.gamma import Gamma
    from ..models.gaussian_factors import GaussianFactors
    from ..models.grid import Grid
    from ..models.hull_white import HullWhite
    from ..models.instrument_fit import InstrumentFit
    from ..models.libor_market import LiborMarket
    from ..models.local_volatility import LocalVolatility
    from ..models.market_vols import MarketVols
    from ..models.monte_carlo import MonteCarlo
    from ..models.notice import Notice
    from ..models.number_map import NumberMap
    from ..models.quasi_gaussian import QuasiGaussian
    from ..models.random_tree import RandomTree
    from ..models.replication import Replication
    from ..models.sabr import Sabr
    from ..models.stochastic_volatility import StochasticVolatility
    from ..models.trade_error import TradeError
    from ..models.trolle_schwartz import TrolleSchwartz
    from ..models.vasicek import Vasicek


T = TypeVar("T", bound="TradeResult")


@_attrs_define(repr=False)
class TradeResult:
    """One trade's value and risk, and what they were computed with.

    Attributes:
        id (str): As given, or the trade's place in the list.
        currency (str): Of every amount here. `XXX` for the generic indices, and for a skipped trade whose index is
            unknown.
        warnings (list[Notice]): Approximations, extrapolations and poor fits behind this value.
        delta (NumberMap | Unset):
        vega (NumberMap | Unset):
        model_risk (NumberMap | Unset):
        std_error (float | Unset): Of a simulated `pv`. The true value lies within 1.96 of these 95% of the time.
        delta_std_error (NumberMap | Unset):
        vega_std_error (NumberMap | Unset):
        model_risk_std_error (NumberMap | Unset):
        gamma_std_error (float | Unset): Of a simulated parallel `gamma`.
        theta_std_error (float | Unset): Of a simulated `theta`.
        gamma (Gamma | Unset): Second derivatives to the curves' quotes, times one basis point squared.
        theta (float | Unset): The change to the next business day with quotes held, plus the cash paid meanwhile.
        parallel_gamma (float | Unset): The second derivative to a move of all rates together, times one basis point
            squared.
        parallel_gamma_std_error (float | Unset): Of a simulated `parallel_gamma`.
        pv (float | Unset): The present value. A payment on the market date is not part of it.
        error (TradeError | Unset): Why a trade was skipped.
        expired (bool | Unset): Present if nothing is left to pay or to exercise.
        par_rate (float | Unset): The level fixed rate at which a swap or an FRA is worth nothing, fees aside.
        annuity (float | Unset): The value of a fixed rate of 1, per unit of the first notional. The cash annuity under
            cash settlement.
        price (float | Unset): Of a future.
        accrued_interest (float | Unset): Of a bond, up to the market date.
        expiry (str | Unset): Of a European.
        forward (float | Unset): A European's swap rate.
        implied_vol (float | Unset): A European's vol, in `vol_unit`.
        vol_unit (VolUnit | Unset):
        vol_shift (float | Unset): Of a lognormal `implied_vol`.
        exercise_probabilities (list[ExerciseProbability] | Unset): Of a callable, by date.
        lower_bound (float | Unset): Of a simulated callable's value: the low estimator less 1.96 of its errors.
        upper_bound (float | Unset): Of a simulated callable's value: the high estimator plus 1.96 of its errors.
        duality_gap (float | Unset): The high estimator less the low one.
        copula (list[CopulaPoint] | Unset): Of a replicated spread, for each fixing that is still to come.
        cashflows (list[Cashflow] | Unset): The trade's own payments, in order.
        underlying_cashflows (list[Cashflow] | Unset): With `cashflows`: the payments that exercise could bring to an
            option's holder.
        start (str | Unset): The first leg's adjusted start.
        end (str | Unset): The first leg's adjusted end.
        discount_curve (str | Unset): The index whose curve discounted the trade.
        conventions (list[int] | Unset): For each coupon leg, its place in the reply's `conventions`.
        model (Bachelier | Black | BlackKarasinski | Cev | Cir | Displaced | GaussianFactors | HullWhite | LiborMarket |
            LocalVolatility | MarketVols | QuasiGaussian | Sabr | StochasticVolatility | TrolleSchwartz | Unset | Vasicek):
        method (Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset):
        calibration (list[InstrumentFit] | Unset): The instruments that the model was fitted to.
        strike (float | Unset): The rate that a `strike_offset` came to. Risk holds it fixed.
        group (str | Unset): With `group_by`: the trade's value of that tag.
    """

    id: str
    currency: str
    warnings: list[Notice]
    delta: NumberMap | Unset = UNSET
    vega: NumberMap | Unset = UNSET
    model_risk: NumberMap | Unset = UNSET
    std_error: float | Unset = UNSET
    delta_std_error: NumberMap | Unset = UNSET
    vega_std_error: NumberMap | Unset = UNSET
    model_risk_std_error: NumberMap | Unset = UNSET
    gamma_std_error: float | Unset = UNSET
    theta_std_error: float | Unset = UNSET
    gamma: Gamma | Unset = UNSET
    theta: float | Unset = UNSET
    pv: float | Unset = UNSET
    error: TradeError | Unset = UNSET
    expired: bool | Unset = UNSET
    par_rate: float | Unset = UNSET
    annuity: float | Unset = UNSET
    price: float | Unset = UNSET
    accrued_interest: float | Unset = UNSET
    expiry: str | Unset = UNSET
    forward: float | Unset = UNSET
    implied_vol: float | Unset = UNSET
    vol_unit: VolUnit | Unset = UNSET
    vol_shift: float | Unset = UNSET
    exercise_probabilities: list[ExerciseProbability] | Unset = UNSET
    lower_bound: float | Unset = UNSET
    upper_bound: float | Unset = UNSET
    duality_gap: float | Unset = UNSET
    copula: list[CopulaPoint] | Unset = UNSET
    cashflows: list[Cashflow] | Unset = UNSET
    underlying_cashflows: list[Cashflow] | Unset = UNSET
    start: str | Unset = UNSET
    end: str | Unset = UNSET
    discount_curve: str | Unset = UNSET
    conventions: list[int] | Unset = UNSET
    model: (
        Bachelier
        | Black
        | BlackKarasinski
        | Cev
        | Cir
        | Displaced
        | GaussianFactors
        | HullWhite
        | LiborMarket
        | LocalVolatility
        | MarketVols
        | QuasiGaussian
        | Sabr
        | StochasticVolatility
        | TrolleSchwartz
        | Unset
        | Vasicek
    ) = UNSET
    method: Analytic | Fourier | Grid | MonteCarlo | RandomTree | Replication | Unset = UNSET
    calibration: list[InstrumentFit] | Unset = UNSET
    parallel_gamma: float | Unset = UNSET
    parallel_gamma_std_error: float | Unset = UNSET
    strike: float | Unset = UNSET
    group: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        currency = self.currency

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        delta: dict[str, Any] | Unset = UNSET
        if not isinstance(self.delta, Unset):
            delta = self.delta.to_dict()

        vega: dict[str, Any] | Unset = UNSET
        if not isinstance(self.vega, Unset):
            vega = self.vega.to_dict()

        model_risk: dict[str, Any] | Unset = UNSET
        if not isinstance(self.model_risk, Unset):
            model_risk = self.model_risk.to_dict()

        std_error = self.std_error

        delta_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.delta_std_error, Unset):
            delta_std_error = self.delta_std_error.to_dict()

        vega_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.vega_std_error, Unset):
            vega_std_error = self.vega_std_error.to_dict()

        model_risk_std_error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.model_risk_std_error, Unset):
            model_risk_std_error = self.model_risk_std_error.to_dict()

        gamma_std_error = self.gamma_std_error

        theta_std_error = self.theta_std_error

        gamma: dict[str, Any] | Unset = UNSET
        if not isinstance(self.gamma, Unset):
            gamma = self.gamma.to_dict()

        theta = self.theta

        parallel_gamma = self.parallel_gamma

        parallel_gamma_std_error = self.parallel_gamma_std_error

        pv = self.pv

        error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.error, Unset):
            error = self.error.to_dict()

        expired = self.expired

        par_rate = self.par_rate

        annuity = self.annuity

        price = self.price

        accrued_interest = self.accrued_interest

        expiry = self.expiry

        forward = self.forward

        implied_vol = self.implied_vol

        vol_unit: str | Unset = UNSET
        if not isinstance(self.vol_unit, Unset):
            vol_unit = self.vol_unit

        vol_shift = self.vol_shift

        exercise_probabilities: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.exercise_probabilities, Unset):
            exercise_probabilities = []
            for exercise_probabilities_item_data in self.exercise_probabilities:
                exercise_probabilities_item = exercise_probabilities_item_data.to_dict()
                exercise_probabilities.append(exercise_probabilities_item)

        lower_bound = self.lower_bound

        upper_bound = self.upper_bound

        duality_gap = self.duality_gap

        copula: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.copula, Unset):
            copula = []
            for copula_item_data in self.copula:
                copula_item = copula_item_data.to_dict()
                copula.append(copula_item)

        cashflows: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.cashflows, Unset):
            cashflows = []
            for cashflows_item_data in self.cashflows:
                cashflows_item = cashflows_item_data.to_dict()
                cashflows.append(cashflows_item)

        underlying_cashflows: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.underlying_cashflows, Unset):
            underlying_cashflows = []
            for underlying_cashflows_item_data in self.underlying_cashflows:
                underlying_cashflows_item = underlying_cashflows_item_data.to_dict()
                underlying_cashflows.append(underlying_cashflows_item)

        start = self.start

        end = self.end

        discount_curve = self.discount_curve

        conventions: list[int] | Unset = UNSET
        if not isinstance(self.conventions, Unset):
            conventions = self.conventions

        model = write_union(self.model)

        method = write_union(self.method)

        calibration: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.calibration, Unset):
            calibration = []
            for calibration_item_data in self.calibration:
                calibration_item = calibration_item_data.to_dict()
                calibration.append(calibration_item)

        strike = self.strike

        group = self.group

        field_dict: dict[str, Any] = {}

        field_dict.update({"id": id, "currency": currency, "warnings": warnings})
        if delta is not UNSET:
            field_dict["delta"] = delta
        if vega is not UNSET:
            field_dict["vega"] = vega
        if model_risk is not UNSET:
            field_dict["model_risk"] = model_risk
        if std_error is not UNSET:
            field_dict["std_error"] = std_error
        if delta_std_error is not UNSET:
            field_dict["delta_std_error"] = delta_std_error
        if vega_std_error is not UNSET:
            field_dict["vega_std_error"] = vega_std_error
        if model_risk_std_error is not UNSET:
            field_dict["model_risk_std_error"] = model_risk_std_error
        if gamma_std_error is not UNSET:
            field_dict["gamma_std_error"] = gamma_std_error
        if theta_std_error is not UNSET:
            field_dict["theta_std_error"] = theta_std_error
        if gamma is not UNSET:
            field_dict["gamma"] = gamma
        if theta is not UNSET:
            field_dict["theta"] = theta
        if parallel_gamma is not UNSET:
            field_dict["parallel_gamma"] = parallel_gamma
        if parallel_gamma_std_error is not UNSET:
            field_dict["parallel_gamma_std_error"] = parallel_gamma_std_error
        if pv is not UNSET:
            field_dict["pv"] = pv
        if error is not UNSET:
            field_dict["error"] = error
        if expired is not UNSET:
            field_dict["expired"] = expired
        if par_rate is not UNSET:
            field_dict["par_rate"] = par_rate
        if annuity is not UNSET:
            field_dict["annuity"] = annuity
        if price is not UNSET:
            field_dict["price"] = price
        if accrued_interest is not UNSET:
            field_dict["accrued_interest"] = accrued_interest
        if expiry is not UNSET:
            field_dict["expiry"] = expiry
        if forward is not UNSET:
            field_dict["forward"] = forward
        if implied_vol is not UNSET:
            field_dict["implied_vol"] = implied_vol
        if vol_unit is not UNSET:
            field_dict["vol_unit"] = vol_unit
        if vol_shift is not UNSET:
            field_dict["vol_shift"] = vol_shift
        if exercise_probabilities is not UNSET:
            field_dict["exercise_probabilities"] = exercise_probabilities
        if lower_bound is not UNSET:
            field_dict["lower_bound"] = lower_bound
        if upper_bound is not UNSET:
            field_dict["upper_bound"] = upper_bound
        if duality_gap is not UNSET:
            field_dict["duality_gap"] = duality_gap
        if copula is not UNSET:
            field_dict["copula"] = copula
        if cashflows is not UNSET:
            field_dict["cashflows"] = cashflows
        if underlying_cashflows is not UNSET:
            field_dict["underlying_cashflows"] = underlying_cashflows
        if start is not UNSET:
            field_dict["start"] = start
        if end is not UNSET:
            field_dict["end"] = end
        if discount_curve is not UNSET:
            field_dict["discount_curve"] = discount_curve
        if conventions is not UNSET:
            field_dict["conventions"] = conventions
        if model is not UNSET:
            field_dict["model"] = model
        if method is not UNSET:
            field_dict["method"] = method
        if calibration is not UNSET:
            field_dict["calibration"] = calibration
        if strike is not UNSET:
            field_dict["strike"] = strike
        if group is not UNSET:
            field_dict["group"] = group

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.analytic import Analytic
        from ..models.bachelier import Bachelier
        from ..models.black import Black
        from ..models.black_karasinski import BlackKarasinski
        from ..models.cashflow import Cashflow
        from ..models.cev import Cev
        from ..models.cir import Cir
        from ..models.copula_point import CopulaPoint
        from ..models.displaced import Displaced
        from ..models.exercise_probability import ExerciseProbability
        from ..models.fourier import Fourier
        from ..models.gamma import Gamma
        from ..models.gaussian_factors import GaussianFactors
        from ..models.grid import Grid
        from ..models.hull_white import HullWhite
        from ..models.instrument_fit import InstrumentFit
        from ..models.libor_market import LiborMarket
        from ..models.local_volatility import LocalVolatility
        from ..models.market_vols import MarketVols
        from ..models.monte_carlo import MonteCarlo
        from ..models.notice import Notice
        from ..models.number_map import NumberMap
        from ..models.quasi_gaussian import QuasiGaussian
        from ..models.random_tree import RandomTree
        from ..models.replication import Replication
        from ..models.sabr import Sabr
        from ..models.stochastic_volatility import StochasticVolatility
        from ..models.trade_error import TradeError
        from ..models.trolle_schwartz import TrolleSchwartz
        from ..models.vasicek import Vasicek

        d = dict(src_dict)
        id = d.pop("id")

        currency = d.pop("currency")

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        _delta = d.pop("delta", UNSET)
        delta: NumberMap | Unset
        if isinstance(_delta, Unset):
            delta = UNSET
        else:
            delta = NumberMap.from_dict(_delta)

        _vega = d.pop("vega", UNSET)
        vega: NumberMap | Unset
        if isinstance(_vega, Unset):
            vega = UNSET
        else:
            vega = NumberMap.from_dict(_vega)

        _model_risk = d.pop("model_risk", UNSET)
        model_risk: NumberMap | Unset
        if isinstance(_model_risk, Unset):
            model_risk = UNSET
        else:
            model_risk = NumberMap.from_dict(_model_risk)

        std_error = d.pop("std_error", UNSET)

        _delta_std_error = d.pop("delta_std_error", UNSET)
        delta_std_error: NumberMap | Unset
        if isinstance(_delta_std_error, Unset):
            delta_std_error = UNSET
        else:
            delta_std_error = NumberMap.from_dict(_delta_std_error)

        _vega_std_error = d.pop("vega_std_error", UNSET)
        vega_std_error: NumberMap | Unset
        if isinstance(_vega_std_error, Unset):
            vega_std_error = UNSET
        else:
            vega_std_error = NumberMap.from_dict(_vega_std_error)

        _model_risk_std_error = d.pop("model_risk_std_error", UNSET)
        model_risk_std_error: NumberMap | Unset
        if isinstance(_model_risk_std_error, Unset):
            model_risk_std_error = UNSET
        else:
            model_risk_std_error = NumberMap.from_dict(_model_risk_std_error)

        gamma_std_error = d.pop("gamma_std_error", UNSET)

        theta_std_error = d.pop("theta_std_error", UNSET)

        _gamma = d.pop("gamma", UNSET)
        gamma: Gamma | Unset
        if isinstance(_gamma, Unset):
            gamma = UNSET
        else:
            gamma = Gamma.from_dict(_gamma)

        theta = d.pop("theta", UNSET)

        parallel_gamma = d.pop("parallel_gamma", UNSET)

        parallel_gamma_std_error = d.pop("parallel_gamma_std_error", UNSET)

        pv = d.pop("pv", UNSET)

        _error = d.pop("error", UNSET)
        error: TradeError | Unset
        if isinstance(_error, Unset):
            error = UNSET
        else:
            error = TradeError.from_dict(_error)

        expired = d.pop("expired", UNSET)

        par_rate = d.pop("par_rate", UNSET)

        annuity = d.pop("annuity", UNSET)

        price = d.pop("price", UNSET)

        accrued_interest = d.pop("accrued_interest", UNSET)

        expiry = d.pop("expiry", UNSET)

        forward = d.pop("forward", UNSET)

        implied_vol = d.pop("implied_vol", UNSET)

        _vol_unit = d.pop("vol_unit", UNSET)
        vol_unit: VolUnit | Unset
        if isinstance(_vol_unit, Unset):
            vol_unit = UNSET
        else:
            vol_unit = check_vol_unit(_vol_unit)

        vol_shift = d.pop("vol_shift", UNSET)

        _exercise_probabilities = d.pop("exercise_probabilities", UNSET)
        exercise_probabilities: list[ExerciseProbability] | Unset = UNSET
        if _exercise_probabilities is not UNSET:
            exercise_probabilities = []
            for exercise_probabilities_item_data in _exercise_probabilities:
                exercise_probabilities_item = ExerciseProbability.from_dict(exercise_probabilities_item_data)

                exercise_probabilities.append(exercise_probabilities_item)

        lower_bound = d.pop("lower_bound", UNSET)

        upper_bound = d.pop("upper_bound", UNSET)

        duality_gap = d.pop("duality_gap", UNSET)

        _copula = d.pop("copula", UNSET)
        copula: list[CopulaPoint] | Unset = UNSET
        if _copula is not UNSET:
            copula = []
            for copula_item_data in _copula:
                copula_item = CopulaPoint.from_dict(copula_item_data)

                copula.append(copula_item)

        _cashflows = d.pop("cashflows", UNSET)
        cashflows: list[Cashflow] | Unset = UNSET
        if _cashflows is not UNSET:
            cashflows = []
            for cashflows_item_data in _cashflows:
                cashflows_item = Cashflow.from_dict(cashflows_item_data)

                cashflows.append(cashflows_item)

        _underlying_cashflows = d.pop("underlying_cashflows", UNSET)
        underlying_cashflows: list[Cashflow] | Unset = UNSET
        if _underlying_cashflows is not UNSET:
            underlying_cashflows = []
            for underlying_cashflows_item_data in _underlying_cashflows:
                underlying_cashflows_item = Cashflow.from_dict(underlying_cashflows_item_data)

                underlying_cashflows.append(underlying_cashflows_item)

        start = d.pop("start", UNSET)

        end = d.pop("end", UNSET)

        discount_curve = d.pop("discount_curve", UNSET)

        conventions = cast(list[int], d.pop("conventions", UNSET))

        model = read_union(
            d.pop("model", UNSET),
            MarketVols,
            Bachelier,
            Black,
            Sabr,
            Cev,
            Displaced,
            StochasticVolatility,
            LocalVolatility,
            HullWhite,
            GaussianFactors,
            Vasicek,
            TrolleSchwartz,
            QuasiGaussian,
            LiborMarket,
            Cir,
            BlackKarasinski,
        )

        method = read_union(d.pop("method", UNSET), Analytic, Fourier, Grid, MonteCarlo, RandomTree, Replication)

        _calibration = d.pop("calibration", UNSET)
        calibration: list[InstrumentFit] | Unset = UNSET
        if _calibration is not UNSET:
            calibration = []
            for calibration_item_data in _calibration:
                calibration_item = InstrumentFit.from_dict(calibration_item_data)

                calibration.append(calibration_item)

        strike = d.pop("strike", UNSET)

        group = d.pop("group", UNSET)

        trade_result = cls(
            id=id,
            currency=currency,
            warnings=warnings,
            delta=delta,
            vega=vega,
            model_risk=model_risk,
            std_error=std_error,
            delta_std_error=delta_std_error,
            vega_std_error=vega_std_error,
            model_risk_std_error=model_risk_std_error,
            gamma_std_error=gamma_std_error,
            theta_std_error=theta_std_error,
            gamma=gamma,
            theta=theta,
            parallel_gamma=parallel_gamma,
            parallel_gamma_std_error=parallel_gamma_std_error,
            pv=pv,
            error=error,
            expired=expired,
            par_rate=par_rate,
            annuity=annuity,
            price=price,
            accrued_interest=accrued_interest,
            expiry=expiry,
            forward=forward,
            implied_vol=implied_vol,
            vol_unit=vol_unit,
            vol_shift=vol_shift,
            exercise_probabilities=exercise_probabilities,
            lower_bound=lower_bound,
            upper_bound=upper_bound,
            duality_gap=duality_gap,
            copula=copula,
            cashflows=cashflows,
            underlying_cashflows=underlying_cashflows,
            start=start,
            end=end,
            discount_curve=discount_curve,
            conventions=conventions,
            model=model,
            method=method,
            calibration=calibration,
            strike=strike,
            group=group,
        )

        return trade_result

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
