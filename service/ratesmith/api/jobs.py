"""Routes for background jobs."""

from typing import Annotated, NotRequired

from fastapi import APIRouter, Header, Query, Request, Response
from typing_extensions import TypedDict

from ratesmith.api.openapi import documented
from ratesmith.api.records import Cursor, Limit, id_from, page
from ratesmith.api.runtime import answer, json_response, read_body, runtime_of
from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.jobs.schemas import LISTED_BY_DEFAULT, Job, JobRequest
from ratesmith.schema import reply

router = APIRouter(prefix="/v1/jobs", tags=["jobs"])

JobId = Annotated[str, id_from("submission")]
AllTypes = Annotated[bool, Query(description="Also lists jobs of the types `solve` and `pnl`, and of any later one.")]
IdempotencyKey = Annotated[
    str | None,
    Header(min_length=1, max_length=200, description="Sending the same key and body again gives the same job."),
]


@reply
class JobPage(TypedDict):
    """Jobs by id, without their results."""

    jobs: list[Job]
    """One page of them."""
    next_cursor: NotRequired[str]
    """Absent on the last page."""


@router.post("", **documented(Job, JobRequest, status=202))
async def submit_job(request: Request, idempotency_key: IdempotencyKey = None) -> Response:
    """Runs a computing request in the background. Its result is the direct call's, on the market as it is now."""
    body, service = await read_body(request), runtime_of(request).jobs

    def work(_: object) -> Response:
        job = service.submit(body, idempotency_key)
        return json_response(job, {"Location": f"/v1/jobs/{job['id']}"}, 202)

    return await answer(request, work)


@router.get("", **documented(JobPage))
async def list_jobs(request: Request, cursor: Cursor = "", limit: Limit = 100, all_types: AllTypes = False) -> Response:
    """Lists the jobs."""
    types = JOB_OPERATIONS if all_types else LISTED_BY_DEFAULT
    return await answer(request, lambda _: page("jobs", *runtime_of(request).jobs.page(cursor, limit, types)))


@router.get("/{id}", **documented(Job))
async def get_job(request: Request, id: JobId) -> Response:
    """Reads a job's progress, and its result once it has succeeded."""
    return await answer(request, lambda _: runtime_of(request).jobs.read(id))


@router.delete("/{id}", **documented(None, status=204))
async def delete_job(request: Request, id: JobId) -> Response:
    """Cancels a job that has not ended, which then reads as `cancelled`. Deletes one that has."""
    return await answer(request, lambda _: runtime_of(request).jobs.cancel_or_delete(id))
