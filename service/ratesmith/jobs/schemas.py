"""What a job is asked to do, and what it says about itself."""

import functools
import operator
from typing import TYPE_CHECKING, Annotated, Any, Literal, NotRequired

from pydantic import Field, RootModel, create_model
from pydantic.alias_generators import to_pascal
from typing_extensions import TypedDict

from ratesmith.dispatch.operation import Operation
from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.market.readouts import MarketId
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.schema import Schema, example, reply
from ratesmith.valuation.replies import OfBook
from ratesmith.valuation.requests import DEMO_MARKET

JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]

# A client of 0.1.0 cannot read a list that holds any other type of job, so those are listed only on request.
LISTED_BY_DEFAULT = {"price", "calibration", "simulation", "implied_vol", "estimation", "scenario", "var", "exposure"}
LISTED_BY_DEFAULT |= {"surrogate", "hedge", "hedge_notionals"}


def _job_schema(operation: Operation[Any, Any]) -> type[Schema]:
    """Such as `HedgeNotionalsJob`, for the operation `hedge_notionals`."""
    kind: Any = Literal[operation.name]
    shared = " Workers split it between them." if operation.split else ""
    return create_model(
        f"{to_pascal(operation.name)}Job",
        __base__=Schema,
        __doc__=f"`POST {operation.path}` in the background.{shared}",
        __module__=__name__,
        __cls_kwargs__={"use_attribute_docstrings": False},
        type=(kind, ...),
        request=(operation.request, Field(description="The body of the direct call.")),
    )


if TYPE_CHECKING:
    JobType = str
    JobResult = Any

    class AnyJob(Schema):
        type: str
        request: Schema

else:
    JobType = Literal[tuple(JOB_OPERATIONS)]
    JobResult = functools.reduce(operator.or_, (operation.reply for operation in JOB_OPERATIONS.values()))
    AnyJob = functools.reduce(operator.or_, map(_job_schema, JOB_OPERATIONS.values()))


class JobRequest(RootModel[Annotated[AnyJob, Field(discriminator="type")]]):
    """A computing request to run in the background, on the market's version at this moment."""

    model_config = example(
        {"type": "price", "request": {"market": DEMO_MARKET, "trades": [{"type": "swap", **SWAP_EXAMPLE}]}}
    )


@reply
class JobError(TypedDict):
    """Why a job failed: what the direct call would have replied."""

    status: int
    """The HTTP status of the direct call."""
    code: str
    """Stable name of the kind of error."""
    detail: str
    """The cause and the remedy."""
    pointer: NotRequired[str]
    """JSON pointer into the job's `request`."""


@reply
class Job(OfBook):
    """A job and how far it has come."""

    id: str
    """For `/v1/jobs/{id}`."""
    type: JobType
    """The kind of request."""
    status: JobStatus
    """`succeeded`, `failed` and `cancelled` are final."""
    progress: float
    """From 0 to 1, by the estimated work of the finished pieces, or by what a single piece reports."""
    market: NotRequired[MarketId]
    """The version that was pinned on submission, if the request has a market."""
    submitted_at: str
    """In UTC."""
    finished_at: NotRequired[str]
    """In UTC."""
    result: NotRequired[JobResult]
    """The direct call's reply, once the job has succeeded. Lists and submissions leave it out."""
    error: NotRequired[JobError]
    """If the job has failed."""
