from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..models.job_status import JobStatus, check_job_status
from ..models.job_type import JobType, check_job_type
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.calibration_reply import CalibrationReply
    from ..models.estimation_reply import EstimationReply
    from ..models.exposure_reply import ExposureReply
    from ..models.hedge_notionals_reply import HedgeNotionalsReply
    from ..models.hedge_reply import HedgeReply
    from ..models.implied_vol_reply import ImpliedVolReply
    from ..models.job_error import JobError
    from ..models.market_id import MarketId
    from ..models.pnl_reply import PnlReply
    from ..models.portfolio_id import PortfolioId
    from ..models.price_reply import PriceReply
    from ..models.scenario_reply import ScenarioReply
    from ..models.simulation_reply import SimulationReply
    from ..models.solve_reply import SolveReply
    from ..models.surrogate import Surrogate
    from ..models.var_reply import VarReply


T = TypeVar("T", bound="Job")


@_attrs_define(repr=False)
class Job:
    """A job and how far it has come.

    Attributes:
        id (str): For `/v1/jobs/{id}`.
        type_ (JobType): The kind of request.
        status (JobStatus): `succeeded`, `failed` and `cancelled` are final.
        progress (float): From 0 to 1, by the estimated work of the finished pieces, or by what a single piece reports.
        submitted_at (str): In UTC.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
        market (MarketId | Unset): One version of a market.
        finished_at (str | Unset): In UTC.
        result (CalibrationReply | EstimationReply | ExposureReply | HedgeNotionalsReply | HedgeReply | ImpliedVolReply
            | PnlReply | PriceReply | ScenarioReply | SimulationReply | SolveReply | Surrogate | Unset | VarReply): The
            direct call's reply, once the job has succeeded. Lists and submissions leave it out.
        error (JobError | Unset): Why a job failed: what the direct call would have replied.
    """

    id: str
    type_: JobType
    status: JobStatus
    progress: float
    submitted_at: str
    market: MarketId | Unset = UNSET
    finished_at: str | Unset = UNSET
    result: (
        CalibrationReply
        | EstimationReply
        | ExposureReply
        | HedgeNotionalsReply
        | HedgeReply
        | ImpliedVolReply
        | PnlReply
        | PriceReply
        | ScenarioReply
        | SimulationReply
        | SolveReply
        | Surrogate
        | Unset
        | VarReply
    ) = UNSET
    error: JobError | Unset = UNSET
    portfolio: PortfolioId | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        type_: str = self.type_

        status: str = self.status

        progress = self.progress

        submitted_at = self.submitted_at

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        market: dict[str, Any] | Unset = UNSET
        if not isinstance(self.market, Unset):
            market = self.market.to_dict()

        finished_at = self.finished_at

        result = write_union(self.result)

        error: dict[str, Any] | Unset = UNSET
        if not isinstance(self.error, Unset):
            error = self.error.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"id": id, "type": type_, "status": status, "progress": progress, "submitted_at": submitted_at}
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio
        if market is not UNSET:
            field_dict["market"] = market
        if finished_at is not UNSET:
            field_dict["finished_at"] = finished_at
        if result is not UNSET:
            field_dict["result"] = result
        if error is not UNSET:
            field_dict["error"] = error

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.calibration_reply import CalibrationReply
        from ..models.estimation_reply import EstimationReply
        from ..models.exposure_reply import ExposureReply
        from ..models.hedge_notionals_reply import HedgeNotionalsReply
        from ..models.hedge_reply import HedgeReply
        from ..models.implied_vol_reply import ImpliedVolReply
        from ..models.job_error import JobError
        from ..models.market_id import MarketId
        from ..models.pnl_reply import PnlReply
        from ..models.portfolio_id import PortfolioId
        from ..models.price_reply import PriceReply
        from ..models.scenario_reply import ScenarioReply
        from ..models.simulation_reply import SimulationReply
        from ..models.solve_reply import SolveReply
        from ..models.surrogate import Surrogate
        from ..models.var_reply import VarReply

        d = dict(src_dict)
        id = d.pop("id")

        type_ = check_job_type(d.pop("type"))

        status = check_job_status(d.pop("status"))

        progress = d.pop("progress")

        submitted_at = d.pop("submitted_at")

        _portfolio = d.pop("portfolio", UNSET)
        portfolio: PortfolioId | Unset
        if isinstance(_portfolio, Unset):
            portfolio = UNSET
        else:
            portfolio = PortfolioId.from_dict(_portfolio)

        _market = d.pop("market", UNSET)
        market: MarketId | Unset
        if isinstance(_market, Unset):
            market = UNSET
        else:
            market = MarketId.from_dict(_market)

        finished_at = d.pop("finished_at", UNSET)

        result = read_union(
            d.pop("result", UNSET),
            PriceReply,
            CalibrationReply,
            SimulationReply,
            ImpliedVolReply,
            EstimationReply,
            ScenarioReply,
            VarReply,
            ExposureReply,
            Surrogate,
            HedgeReply,
            HedgeNotionalsReply,
            SolveReply,
            PnlReply,
        )

        _error = d.pop("error", UNSET)
        error: JobError | Unset
        if isinstance(_error, Unset):
            error = UNSET
        else:
            error = JobError.from_dict(_error)

        job = cls(
            id=id,
            type_=type_,
            status=status,
            progress=progress,
            submitted_at=submitted_at,
            portfolio=portfolio,
            market=market,
            finished_at=finished_at,
            result=result,
            error=error,
        )

        return job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
