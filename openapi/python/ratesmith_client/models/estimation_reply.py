from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.estimated_parameter import EstimatedParameter
    from ..models.factor_states import FactorStates
    from ..models.notice import Notice
    from ..models.real_world import RealWorld
    from ..models.series_fit import SeriesFit
    from ..models.trolle_schwartz import TrolleSchwartz


T = TypeVar("T", bound="EstimationReply")


@_attrs_define(repr=False)
class EstimationReply:
    """Filtered states, and the parameters behind them.

    Attributes:
        id (str): For `{"type": "estimation", "id": ...}` as a model. The same request gives the same id.
        first_date (str): Of the history.
        last_date (str): Of the history.
        log_likelihood (float): Gaussian, of all the observations.
        model (TrolleSchwartz): A Heath-Jarrow-Morton model with humped vols and unspanned stochastic volatility.

            What a factor leaves out is calibrated, by default to the smiles of 1, 2, 5 and 10 years in expiry and tenor.
        real_world (list[RealWorld]): As given, estimated or defaulted.
        rate_error (float): As given or estimated.
        vol_error (float): As given or estimated.
        estimated (list[EstimatedParameter]): Empty if every parameter was held.
        dates (list[str]): Those that were used.
        states (list[FactorStates]): By factor.
        fit (list[SeriesFit]): The rates, and then the vols.
        warnings (list[Notice]): Poor fits, and parameters that the history does not pin down.
    """

    id: str
    first_date: str
    last_date: str
    log_likelihood: float
    model: TrolleSchwartz
    real_world: list[RealWorld]
    rate_error: float
    vol_error: float
    estimated: list[EstimatedParameter]
    dates: list[str]
    states: list[FactorStates]
    fit: list[SeriesFit]
    warnings: list[Notice]

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        first_date = self.first_date

        last_date = self.last_date

        log_likelihood = self.log_likelihood

        model = self.model.to_dict()

        real_world = []
        for real_world_item_data in self.real_world:
            real_world_item = real_world_item_data.to_dict()
            real_world.append(real_world_item)

        rate_error = self.rate_error

        vol_error = self.vol_error

        estimated = []
        for estimated_item_data in self.estimated:
            estimated_item = estimated_item_data.to_dict()
            estimated.append(estimated_item)

        dates = self.dates

        states = []
        for states_item_data in self.states:
            states_item = states_item_data.to_dict()
            states.append(states_item)

        fit = []
        for fit_item_data in self.fit:
            fit_item = fit_item_data.to_dict()
            fit.append(fit_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "id": id,
                "first_date": first_date,
                "last_date": last_date,
                "log_likelihood": log_likelihood,
                "model": model,
                "real_world": real_world,
                "rate_error": rate_error,
                "vol_error": vol_error,
                "estimated": estimated,
                "dates": dates,
                "states": states,
                "fit": fit,
                "warnings": warnings,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.estimated_parameter import EstimatedParameter
        from ..models.factor_states import FactorStates
        from ..models.notice import Notice
        from ..models.real_world import RealWorld
        from ..models.series_fit import SeriesFit
        from ..models.trolle_schwartz import TrolleSchwartz

        d = dict(src_dict)
        id = d.pop("id")

        first_date = d.pop("first_date")

        last_date = d.pop("last_date")

        log_likelihood = d.pop("log_likelihood")

        model = TrolleSchwartz.from_dict(d.pop("model"))

        real_world = []
        _real_world = d.pop("real_world")
        for real_world_item_data in _real_world:
            real_world_item = RealWorld.from_dict(real_world_item_data)

            real_world.append(real_world_item)

        rate_error = d.pop("rate_error")

        vol_error = d.pop("vol_error")

        estimated = []
        _estimated = d.pop("estimated")
        for estimated_item_data in _estimated:
            estimated_item = EstimatedParameter.from_dict(estimated_item_data)

            estimated.append(estimated_item)

        dates = cast(list[str], d.pop("dates"))

        states = []
        _states = d.pop("states")
        for states_item_data in _states:
            states_item = FactorStates.from_dict(states_item_data)

            states.append(states_item)

        fit = []
        _fit = d.pop("fit")
        for fit_item_data in _fit:
            fit_item = SeriesFit.from_dict(fit_item_data)

            fit.append(fit_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        estimation_reply = cls(
            id=id,
            first_date=first_date,
            last_date=last_date,
            log_likelihood=log_likelihood,
            model=model,
            real_world=real_world,
            rate_error=rate_error,
            vol_error=vol_error,
            estimated=estimated,
            dates=dates,
            states=states,
            fit=fit,
            warnings=warnings,
        )

        return estimation_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
