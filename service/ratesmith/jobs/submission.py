"""Takes jobs in, and answers for them."""

import secrets
import time
from collections.abc import Container
from typing import Any

from ratesmith.desk import Desk
from ratesmith.dispatch.table import JOB_OPERATIONS
from ratesmith.errors import RatesmithError
from ratesmith.jobs import splitting
from ratesmith.jobs.bulk import in_bulk
from ratesmith.jobs.job_store import JobStore
from ratesmith.jobs.queues import open_queue
from ratesmith.jobs.schemas import Job, JobRequest
from ratesmith.schema import digest
from ratesmith.store.protocol import page_of
from ratesmith.validation import load_json, validate


class TooManyJobsError(RatesmithError):
    status = 429


class JobService:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._jobs, self._queue = desk, JobStore(desk.store), open_queue(desk)

    @in_bulk()
    def submit(self, body: bytes, key: str | None) -> Job:
        """The same `key` with the same body gives the first job again, whatever the market has done since."""
        document, settings = load_json(body), self._desk.settings
        job, fingerprint = validate(JobRequest, document).root, digest(document) if key else ""
        # Without a key, ids sort by time.
        job_id = digest(key) if key else f"{time.time_ns() // 1000:014x}{secrets.token_hex(9)}"
        if self._jobs.find(job_id) is None:
            if self.depth() >= settings.max_open_jobs:
                raise TooManyJobsError(
                    "too_many_jobs", f"{settings.max_open_jobs} jobs are waiting; send this one later"
                )
            operation = JOB_OPERATIONS[job.type]
            try:
                cut, about = splitting.cut(operation, job.request, document["request"], self._desk)
            except RatesmithError as error:
                raise error.within("/request") from None
            operation.admit_job(cut, self._desk)
            if self._jobs.create(job_id, {"type": job.type, **about, "fingerprint": fingerprint}, cut):
                self._queue.summon(job_id, sum(not piece.after for piece in cut))
        state = self._jobs.state(job_id)
        if state["fingerprint"] != fingerprint:
            raise RatesmithError(
                "idempotency_key_reused", "this Idempotency-Key was sent with another body; use a new key"
            )
        return self._jobs.describe(state, with_result=False)

    def read(self, job_id: str) -> Job:
        return self._jobs.describe(self._jobs.state(job_id), with_result=True)

    def page(self, cursor: str, limit: int, types: Container[str]) -> tuple[list[Any], str | None]:
        states: list[Any] = []
        following: str | None = cursor
        while following is not None and len(states) < limit:
            more, following = page_of(self._desk.store, "job/", following, limit - len(states))
            states += [state for state in more if state["type"] in types]
        return [self._jobs.describe(state, with_result=False) for state in states], following

    def cancel_or_delete(self, job_id: str) -> None:
        state = self._jobs.state(job_id)
        if "finished_at" in state:
            self._jobs.delete(state)
        else:
            self._jobs.end(job_id, "cancelled")

    def depth(self) -> int:
        """Jobs that are queued or running, across all replicas."""
        return len(self._jobs.open_ids())

    def close(self) -> None:
        self._queue.close()
