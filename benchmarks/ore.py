"""ORE's own example jobs, beside the same two as requests."""

from collections.abc import Iterator

import orjson

from benchmarks.harness import Client, Row, peer, rounds, timed
from tests.support import markets
from tests.support.processes import Server

JOBS = markets.SHARED.parent / "peers" / "ore"


def bermudan_and_exposure(server: Server) -> Iterator[Row]:
    """Both sides build the market from its quotes in every round: ours is sent inline, with a quote moved by a hair."""
    if not JOBS.exists():
        return
    client = Client(server.port)

    def measured(job: str, path: str, count: int) -> list[tuple]:
        request = orjson.loads((JOBS / f"ratesmith_{job}.json").read_bytes())

        def one_round(_: int) -> tuple:
            request["market"]["snapshot"]["curves"][0]["quotes"][0]["value"] += 1e-12
            ours, reply = timed(client, "POST", path, request)
            theirs = ore({"folder": str(JOBS), "job": job})
            return ours, theirs["ms"], reply, theirs

        return rounds(count, one_round)

    with peer("ore_jobs") as ore:
        ours, theirs, replies, results = measured("bermudan", "/v1/price", 7)
        gap = replies[-1]["trades"][0]["pv"] / results[-1]["npv"] - 1
        work = "A market from its quotes, and a calibrated Bermudan with par delta and vega"
        yield Row(work, ours, "ORE", theirs, f"prices differ by {abs(gap):.1%}")
        ours, theirs, _, _ = measured("exposure", "/v1/exposure", 1)
        yield Row("The exposure of 20 swaps on 4,096 paths and 40 dates", ours, "ORE, its classic engine", theirs)
