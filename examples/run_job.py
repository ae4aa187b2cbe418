"""Prices a book of 2,000 swaps as a background job. Takes the server's URL."""

import sys
import time

from connection import DEMO, connect, expect
from ratesmith_client.api.jobs import delete_job, get_job, submit_job
from ratesmith_client.models import PriceJob, PriceRequest, Swap

swaps = [
    Swap(index="USD-SOFR", side="payer", notional=1e6, fixed_rate=0.03 + place * 1e-5, end=f"{1 + place % 30}Y")
    for place in range(2000)
]
request = PriceRequest(market=DEMO, trades=swaps, measures=["delta"], detail="total")

with connect() as client:
    job = expect(submit_job.sync(client=client, body=PriceJob(request=request)))
    deadline = time.monotonic() + 600
    while job.status in ("queued", "running") and time.monotonic() < deadline:
        time.sleep(0.25)
        job = expect(get_job.sync(job.id, client=client))
        print(f"{job.status} {job.progress:.0%}", file=sys.stderr)
    delete_job.sync(job.id, client=client)  # cancels it, if it has not ended

if not job.result:
    sys.exit(job.error.detail if job.error else f"the job is {job.status}")
total = job.result.totals["USD"]
print(f"{len(job.result.trades)} swaps: value {total.pv:,.0f}, delta {sum(total.delta.to_dict().values()):,.0f}")
