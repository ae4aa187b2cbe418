from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.monte_carlo_sequence import MonteCarloSequence, check_monte_carlo_sequence
from ..models.monte_carlo_smoothing import MonteCarloSmoothing, check_monte_carlo_smoothing
from ..models.numeraire import Numeraire, check_numeraire
from ..models.rate_scheme import RateScheme, check_rate_scheme
from ..models.variance_scheme import VarianceScheme, check_variance_scheme
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="MonteCarlo")


@_attrs_define(repr=False)
class MonteCarlo:
    """Simulation, with pathwise risk. Trades that share a model and these settings share their paths.

    Attributes:
        type_ (Literal['monte_carlo']):  Default: 'monte_carlo'.
        steps_per_year (int | Unset): At least this many, for a model that is not simulated exactly. By default 12, or
            one for each period of a
            market model.
        variance_scheme (VarianceScheme | Unset):
        rate_scheme (RateScheme | Unset):
        seed (int | Unset): The same seed gives the same numbers.
        numeraire (Numeraire | Unset):
        paths (int | Unset): Rounded up to a multiple of 4,096. By default 32,768. With `target_error`, the limit.
        target_error (float | Unset): Paths are doubled until every trade's `std_error` is at most this amount, by
            default up to 4,194,304.
        sequence (MonteCarloSequence | Unset): Scrambled Sobol points on a Brownian bridge, or pseudo-random numbers.
        antithetic (bool | Unset): Whether pseudo-random paths come in mirrored pairs.
        control_variates (bool | Unset): By default a callable is hedged, and other options use their underlyings only
            with pseudo-random numbers.
        control_model (bool | Unset): Also controls a trade by its European payoffs under a like Hull-White model, on
            the same random numbers.
        importance_sampling (bool | Unset): Drifts the paths toward those that pay, for a trade far out of the money.
            Each trade then has its own paths.
        smoothing (MonteCarloSmoothing | Unset): How digitals and barriers on dates are smoothed. With `none`, no jump
            is, and risk misses them all.
        smoothing_width (float | Unset): As a rate, or a value per unit of notional. By default a fifth of the standard
            deviation since the last look,
            and for a smoothing kernel 0.8 standard deviations in the price and 2 in its risk.
        training_paths (int | Unset): For the separate simulation that fits an exercise rule.
        dual_bound (bool | Unset): Whether a callable gets a dual upper bound, by nested simulation. By default up to 24
            exercise dates.
    """

    type_: Literal["monte_carlo"] = "monte_carlo"
    steps_per_year: int | Unset = UNSET
    variance_scheme: VarianceScheme | Unset = UNSET
    rate_scheme: RateScheme | Unset = UNSET
    seed: int | Unset = UNSET
    numeraire: Numeraire | Unset = UNSET
    paths: int | Unset = UNSET
    target_error: float | Unset = UNSET
    sequence: MonteCarloSequence | Unset = UNSET
    antithetic: bool | Unset = UNSET
    control_variates: bool | Unset = UNSET
    control_model: bool | Unset = UNSET
    importance_sampling: bool | Unset = UNSET
    smoothing: MonteCarloSmoothing | Unset = UNSET
    smoothing_width: float | Unset = UNSET
    training_paths: int | Unset = UNSET
    dual_bound: bool | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        steps_per_year = self.steps_per_year

        variance_scheme: str | Unset = UNSET
        if not isinstance(self.variance_scheme, Unset):
            variance_scheme = self.variance_scheme

        rate_scheme: str | Unset = UNSET
        if not isinstance(self.rate_scheme, Unset):
            rate_scheme = self.rate_scheme

        seed = self.seed

        numeraire: str | Unset = UNSET
        if not isinstance(self.numeraire, Unset):
            numeraire = self.numeraire

        paths = self.paths

        target_error = self.target_error

        sequence: str | Unset = UNSET
        if not isinstance(self.sequence, Unset):
            sequence = self.sequence

        antithetic = self.antithetic

        control_variates = self.control_variates

        control_model = self.control_model

        importance_sampling = self.importance_sampling

        smoothing: str | Unset = UNSET
        if not isinstance(self.smoothing, Unset):
            smoothing = self.smoothing

        smoothing_width = self.smoothing_width

        training_paths = self.training_paths

        dual_bound = self.dual_bound

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if steps_per_year is not UNSET:
            field_dict["steps_per_year"] = steps_per_year
        if variance_scheme is not UNSET:
            field_dict["variance_scheme"] = variance_scheme
        if rate_scheme is not UNSET:
            field_dict["rate_scheme"] = rate_scheme
        if seed is not UNSET:
            field_dict["seed"] = seed
        if numeraire is not UNSET:
            field_dict["numeraire"] = numeraire
        if paths is not UNSET:
            field_dict["paths"] = paths
        if target_error is not UNSET:
            field_dict["target_error"] = target_error
        if sequence is not UNSET:
            field_dict["sequence"] = sequence
        if antithetic is not UNSET:
            field_dict["antithetic"] = antithetic
        if control_variates is not UNSET:
            field_dict["control_variates"] = control_variates
        if control_model is not UNSET:
            field_dict["control_model"] = control_model
        if importance_sampling is not UNSET:
            field_dict["importance_sampling"] = importance_sampling
        if smoothing is not UNSET:
            field_dict["smoothing"] = smoothing
        if smoothing_width is not UNSET:
            field_dict["smoothing_width"] = smoothing_width
        if training_paths is not UNSET:
            field_dict["training_paths"] = training_paths
        if dual_bound is not UNSET:
            field_dict["dual_bound"] = dual_bound

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["monte_carlo"], d.pop("type"))
        if type_ != "monte_carlo":
            raise ValueError(f"type must match const 'monte_carlo', got '{type_}'")

        steps_per_year = d.pop("steps_per_year", UNSET)

        _variance_scheme = d.pop("variance_scheme", UNSET)
        variance_scheme: VarianceScheme | Unset
        if isinstance(_variance_scheme, Unset):
            variance_scheme = UNSET
        else:
            variance_scheme = check_variance_scheme(_variance_scheme)

        _rate_scheme = d.pop("rate_scheme", UNSET)
        rate_scheme: RateScheme | Unset
        if isinstance(_rate_scheme, Unset):
            rate_scheme = UNSET
        else:
            rate_scheme = check_rate_scheme(_rate_scheme)

        seed = d.pop("seed", UNSET)

        _numeraire = d.pop("numeraire", UNSET)
        numeraire: Numeraire | Unset
        if isinstance(_numeraire, Unset):
            numeraire = UNSET
        else:
            numeraire = check_numeraire(_numeraire)

        paths = d.pop("paths", UNSET)

        target_error = d.pop("target_error", UNSET)

        _sequence = d.pop("sequence", UNSET)
        sequence: MonteCarloSequence | Unset
        if isinstance(_sequence, Unset):
            sequence = UNSET
        else:
            sequence = check_monte_carlo_sequence(_sequence)

        antithetic = d.pop("antithetic", UNSET)

        control_variates = d.pop("control_variates", UNSET)

        control_model = d.pop("control_model", UNSET)

        importance_sampling = d.pop("importance_sampling", UNSET)

        _smoothing = d.pop("smoothing", UNSET)
        smoothing: MonteCarloSmoothing | Unset
        if isinstance(_smoothing, Unset):
            smoothing = UNSET
        else:
            smoothing = check_monte_carlo_smoothing(_smoothing)

        smoothing_width = d.pop("smoothing_width", UNSET)

        training_paths = d.pop("training_paths", UNSET)

        dual_bound = d.pop("dual_bound", UNSET)

        monte_carlo = cls(
            type_=type_,
            steps_per_year=steps_per_year,
            variance_scheme=variance_scheme,
            rate_scheme=rate_scheme,
            seed=seed,
            numeraire=numeraire,
            paths=paths,
            target_error=target_error,
            sequence=sequence,
            antithetic=antithetic,
            control_variates=control_variates,
            control_model=control_model,
            importance_sampling=importance_sampling,
            smoothing=smoothing,
            smoothing_width=smoothing_width,
            training_paths=training_paths,
            dual_bound=dual_bound,
        )

        return monte_carlo

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
