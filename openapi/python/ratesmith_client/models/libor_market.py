from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.libor_market_parameter import LiborMarketParameter, check_libor_market_parameter
from ..models.libor_market_period import LiborMarketPeriod, check_libor_market_period
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.history import History
    from ..models.libor_market_bounds import LiborMarketBounds
    from ..models.parameter_grid import ParameterGrid
    from ..models.parameter_step import ParameterStep


T = TypeVar("T", bound="LiborMarket")


@_attrs_define(repr=False)
class LiborMarket:
    """Forward rates with dL = volatility (L(0) + shift + skew (L - L(0))) dW, on correlated factors.

    Without a volatility, grids of vols and skews are fitted to the swaptions up to 10 years in expiry and tenor.

        Attributes:
            type_ (Literal['libor_market']):  Default: 'libor_market'.
            calibrate_to (list[str] | Unset): Ids of swaption, cap or spread quotes, in which `*` matches anything. By
                default the trade's own options.
            vol_of_variance (float | Unset): Vols are scaled by sqrt(z), where dz = variance_reversion (1 - z) dt +
                vol_of_variance sqrt(z) dZ from z = 1.
            vol_of_variance_steps (list[ParameterStep] | Unset): Piecewise constant, in place of `vol_of_variance`.
            variance_reversion (float | Unset): Per year. By default 0.3; a term-structure model fits it along with the vol
                of variance.
            long_correlation (float | Unset): Rates that start `d` years apart have the correlation long + (1 - long)
                exp(-decay d). By default 0.4.
            correlation_decay (float | Unset): By default 0.15.
            correlation (list[list[float]] | Unset): In place of those two: a row for each of `correlation_years`.
            correlation_years (list[float] | Unset): How far ahead those rates start, rising.
            history (History | Unset): Series on common dates: the `dates` and `series` of an imported history.
            factor_count (int | Unset): The principal components of the correlation that are kept.
            period (LiborMarketPeriod | Unset): Of the rates, which follow each other from the market date. A trade may span
                252 of them.
            volatility (float | Unset): Of every rate, relative to today's forward plus the shift: 0.2 is 20% a year.
            volatility_grid (ParameterGrid | Unset): A parameter of each rate through time. It is flat beyond the grid.
            skew (float | Unset): 1 is lognormal in the rate plus the shift, and 0 is normal. By default fitted with the
                vols, or else 1.
            skew_grid (ParameterGrid | Unset): A parameter of each rate through time. It is flat beyond the grid.
            shift (float | Unset): Today's forwards plus it must be positive. By default 0.03 where the vols are left out,
                and otherwise 0.
            calibrate (list[LiborMarketParameter] | Unset): More parameters to fit, starting from their given values. There
                is no stochastic variance unless it is given,
                or named here. Naming a correlation adds the market's spread quotes to the instruments.
            bounds (LiborMarketBounds | Unset): [lower, upper] for what is fitted. The manual lists the defaults.
            smoothness (float | Unset): A jump of 0.15 between all neighbouring fitted vols weighs like a residual of this
                on every quote.
            keep_feller (bool | Unset): Whether a fit keeps 2 variance_reversion at or above vol_of_variance^2. Simulated
                risk needs that.
    """

    type_: Literal["libor_market"] = "libor_market"
    calibrate_to: list[str] | Unset = UNSET
    vol_of_variance: float | Unset = UNSET
    vol_of_variance_steps: list[ParameterStep] | Unset = UNSET
    variance_reversion: float | Unset = UNSET
    long_correlation: float | Unset = UNSET
    correlation_decay: float | Unset = UNSET
    correlation: list[list[float]] | Unset = UNSET
    correlation_years: list[float] | Unset = UNSET
    history: History | Unset = UNSET
    factor_count: int | Unset = UNSET
    period: LiborMarketPeriod | Unset = UNSET
    volatility: float | Unset = UNSET
    volatility_grid: ParameterGrid | Unset = UNSET
    skew: float | Unset = UNSET
    skew_grid: ParameterGrid | Unset = UNSET
    shift: float | Unset = UNSET
    calibrate: list[LiborMarketParameter] | Unset = UNSET
    bounds: LiborMarketBounds | Unset = UNSET
    smoothness: float | Unset = UNSET
    keep_feller: bool | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        calibrate_to: list[str] | Unset = UNSET
        if not isinstance(self.calibrate_to, Unset):
            calibrate_to = self.calibrate_to

        vol_of_variance = self.vol_of_variance

        vol_of_variance_steps: list[dict[str, Any]] | Unset = UNSET
        if not isinstance(self.vol_of_variance_steps, Unset):
            vol_of_variance_steps = []
            for vol_of_variance_steps_item_data in self.vol_of_variance_steps:
                vol_of_variance_steps_item = vol_of_variance_steps_item_data.to_dict()
                vol_of_variance_steps.append(vol_of_variance_steps_item)

        variance_reversion = self.variance_reversion

        long_correlation = self.long_correlation

        correlation_decay = self.correlation_decay

        correlation: list[list[float]] | Unset = UNSET
        if not isinstance(self.correlation, Unset):
            correlation = []
            for correlation_item_data in self.correlation:
                correlation_item = correlation_item_data

                correlation.append(correlation_item)

        correlation_years: list[float] | Unset = UNSET
        if not isinstance(self.correlation_years, Unset):
            correlation_years = self.correlation_years

        history: dict[str, Any] | Unset = UNSET
        if not isinstance(self.history, Unset):
            history = self.history.to_dict()

        factor_count = self.factor_count

        period: str | Unset = UNSET
        if not isinstance(self.period, Unset):
            period = self.period

        volatility = self.volatility

        volatility_grid: dict[str, Any] | Unset = UNSET
        if not isinstance(self.volatility_grid, Unset):
            volatility_grid = self.volatility_grid.to_dict()

        skew = self.skew

        skew_grid: dict[str, Any] | Unset = UNSET
        if not isinstance(self.skew_grid, Unset):
            skew_grid = self.skew_grid.to_dict()

        shift = self.shift

        calibrate: list[str] | Unset = UNSET
        if not isinstance(self.calibrate, Unset):
            calibrate = []
            for calibrate_item_data in self.calibrate:
                calibrate_item: str = calibrate_item_data
                calibrate.append(calibrate_item)

        bounds: dict[str, Any] | Unset = UNSET
        if not isinstance(self.bounds, Unset):
            bounds = self.bounds.to_dict()

        smoothness = self.smoothness

        keep_feller = self.keep_feller

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if calibrate_to is not UNSET:
            field_dict["calibrate_to"] = calibrate_to
        if vol_of_variance is not UNSET:
            field_dict["vol_of_variance"] = vol_of_variance
        if vol_of_variance_steps is not UNSET:
            field_dict["vol_of_variance_steps"] = vol_of_variance_steps
        if variance_reversion is not UNSET:
            field_dict["variance_reversion"] = variance_reversion
        if long_correlation is not UNSET:
            field_dict["long_correlation"] = long_correlation
        if correlation_decay is not UNSET:
            field_dict["correlation_decay"] = correlation_decay
        if correlation is not UNSET:
            field_dict["correlation"] = correlation
        if correlation_years is not UNSET:
            field_dict["correlation_years"] = correlation_years
        if history is not UNSET:
            field_dict["history"] = history
        if factor_count is not UNSET:
            field_dict["factor_count"] = factor_count
        if period is not UNSET:
            field_dict["period"] = period
        if volatility is not UNSET:
            field_dict["volatility"] = volatility
        if volatility_grid is not UNSET:
            field_dict["volatility_grid"] = volatility_grid
        if skew is not UNSET:
            field_dict["skew"] = skew
        if skew_grid is not UNSET:
            field_dict["skew_grid"] = skew_grid
        if shift is not UNSET:
            field_dict["shift"] = shift
        if calibrate is not UNSET:
            field_dict["calibrate"] = calibrate
        if bounds is not UNSET:
            field_dict["bounds"] = bounds
        if smoothness is not UNSET:
            field_dict["smoothness"] = smoothness
        if keep_feller is not UNSET:
            field_dict["keep_feller"] = keep_feller

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.history import History
        from ..models.libor_market_bounds import LiborMarketBounds
        from ..models.parameter_grid import ParameterGrid
        from ..models.parameter_step import ParameterStep

        d = dict(src_dict)
        type_ = cast(Literal["libor_market"], d.pop("type"))
        if type_ != "libor_market":
            raise ValueError(f"type must match const 'libor_market', got '{type_}'")

        calibrate_to = cast(list[str], d.pop("calibrate_to", UNSET))

        vol_of_variance = d.pop("vol_of_variance", UNSET)

        _vol_of_variance_steps = d.pop("vol_of_variance_steps", UNSET)
        vol_of_variance_steps: list[ParameterStep] | Unset = UNSET
        if _vol_of_variance_steps is not UNSET:
            vol_of_variance_steps = []
            for vol_of_variance_steps_item_data in _vol_of_variance_steps:
                vol_of_variance_steps_item = ParameterStep.from_dict(vol_of_variance_steps_item_data)

                vol_of_variance_steps.append(vol_of_variance_steps_item)

        variance_reversion = d.pop("variance_reversion", UNSET)

        long_correlation = d.pop("long_correlation", UNSET)

        correlation_decay = d.pop("correlation_decay", UNSET)

        _correlation = d.pop("correlation", UNSET)
        correlation: list[list[float]] | Unset = UNSET
        if _correlation is not UNSET:
            correlation = []
            for correlation_item_data in _correlation:
                correlation_item = cast(list[float], correlation_item_data)

                correlation.append(correlation_item)

        correlation_years = cast(list[float], d.pop("correlation_years", UNSET))

        _history = d.pop("history", UNSET)
        history: History | Unset
        if isinstance(_history, Unset):
            history = UNSET
        else:
            history = History.from_dict(_history)

        factor_count = d.pop("factor_count", UNSET)

        _period = d.pop("period", UNSET)
        period: LiborMarketPeriod | Unset
        if isinstance(_period, Unset):
            period = UNSET
        else:
            period = check_libor_market_period(_period)

        volatility = d.pop("volatility", UNSET)

        _volatility_grid = d.pop("volatility_grid", UNSET)
        volatility_grid: ParameterGrid | Unset
        if isinstance(_volatility_grid, Unset):
            volatility_grid = UNSET
        else:
            volatility_grid = ParameterGrid.from_dict(_volatility_grid)

        skew = d.pop("skew", UNSET)

        _skew_grid = d.pop("skew_grid", UNSET)
        skew_grid: ParameterGrid | Unset
        if isinstance(_skew_grid, Unset):
            skew_grid = UNSET
        else:
            skew_grid = ParameterGrid.from_dict(_skew_grid)

        shift = d.pop("shift", UNSET)

        _calibrate = d.pop("calibrate", UNSET)
        calibrate: list[LiborMarketParameter] | Unset = UNSET
        if _calibrate is not UNSET:
            calibrate = []
            for calibrate_item_data in _calibrate:
                calibrate_item = check_libor_market_parameter(calibrate_item_data)

                calibrate.append(calibrate_item)

        _bounds = d.pop("bounds", UNSET)
        bounds: LiborMarketBounds | Unset
        if isinstance(_bounds, Unset):
            bounds = UNSET
        else:
            bounds = LiborMarketBounds.from_dict(_bounds)

        smoothness = d.pop("smoothness", UNSET)

        keep_feller = d.pop("keep_feller", UNSET)

        libor_market = cls(
            type_=type_,
            calibrate_to=calibrate_to,
            vol_of_variance=vol_of_variance,
            vol_of_variance_steps=vol_of_variance_steps,
            variance_reversion=variance_reversion,
            long_correlation=long_correlation,
            correlation_decay=correlation_decay,
            correlation=correlation,
            correlation_years=correlation_years,
            history=history,
            factor_count=factor_count,
            period=period,
            volatility=volatility,
            volatility_grid=volatility_grid,
            skew=skew,
            skew_grid=skew_grid,
            shift=shift,
            calibrate=calibrate,
            bounds=bounds,
            smoothness=smoothness,
            keep_feller=keep_feller,
        )

        return libor_market

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
