"""Runs the named benchmarks and prints their rows; or runs them all, and also writes docs/benchmarks.md."""

import sys
import tempfile
from collections.abc import Callable, Iterator

from ratesmith.tuning import tune_process

tune_process()

from benchmarks import (
    desk,
    jobs,
    market_model,
    ore,
    portfolios,
    serving,
    simulation,
    surrogates,
    table,
    trolle_schwartz,
    two_factor,
    vanilla,
)
from benchmarks.harness import Row, peak_megabytes
from tests.support.processes import Server

Benchmark = Callable[[Server], Iterator[Row]]

SECTIONS: dict[str, tuple[Benchmark, ...]] = {
    "A book on a moving market": (
        desk.bermudan_book,
        desk.one_bermudan,
        desk.option_scenarios,
        desk.whole_book_scenarios,
        desk.swap_scenarios,
        desk.largest_book,
        vanilla.swap_book,
        vanilla.curve_tick,
        portfolios.stored_swaps,
        portfolios.live_risk,
    ),
    "Other work against peers": (
        ore.bermudan_and_exposure,
        two_factor.g2_bermudan,
        vanilla.full_market,
        market_model.simulation_speed,
        trolle_schwartz.fourier_book,
    ),
    "Monte Carlo": (simulation.simulated_risk, simulation.path_scaling, surrogates.surrogate),
    "Serving and jobs": (
        serving.single_swap,
        serving.concurrent_clients,
        serving.restart,
        jobs.large_books,
        jobs.two_workers,
    ),
}


def measured(benchmark: Benchmark) -> Iterator[str]:
    """On a server of its own that has compiled nothing, so that the first round is cold and the memory is its own."""
    with tempfile.TemporaryDirectory() as folder, Server(folder, compile_cache_dir=None) as server:
        for row in benchmark(server):
            yield table.line(row._replace(megabytes=row.megabytes or peak_megabytes(server.process.pid)))


def report(names: list[str]) -> Iterator[str]:
    yield table.machine()
    for title, benchmarks in SECTIONS.items():
        if chosen := [one for one in benchmarks if not names or one.__name__ in names]:
            yield f"\n### {title}\n\n{table.HEAD}"
            for benchmark in chosen:
                yield from measured(benchmark)


def main(names: list[str]) -> None:
    known = [benchmark.__name__ for benchmarks in SECTIONS.values() for benchmark in benchmarks]
    if unknown := set(names) - set(known):
        sys.exit(f"unknown benchmark {min(unknown)}; there are {', '.join(known)}")
    lines = []
    for line in report(names):
        print(line, flush=True)
        lines.append(line)
    if not names:
        table.write("\n".join(lines))


main(sys.argv[1:])
