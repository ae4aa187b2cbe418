"""Runs the named benchmarks, or all of them, and prints the table of docs/benchmarks.md."""

import os
import platform
import sys
import tempfile
from importlib.metadata import version

from benchmarks import jobs, market_model, portfolio, serving, simulation, trolle_schwartz, two_factor, vanilla
from tests.support.processes import Server

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        vanilla.swap_book,
        vanilla.bermudan,
        vanilla.full_market,
        two_factor.g2_bermudan,
        trolle_schwartz.fourier_book,
        market_model.simulation_speed,
        market_model.bermudan_risk,
        portfolio.surrogate,
        portfolio.scenarios,
        simulation.simulated_risk,
        simulation.path_scaling,
        serving.single_swap,
        serving.concurrent_clients,
        jobs.large_books,
        jobs.two_workers,
    )
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown benchmark {min(unknown)}; there are {', '.join(BENCHMARKS)}")
    versions = ", ".join(f"{name} {version(name)}" for name in ("jax", "QuantLib"))
    print(f"{os.cpu_count()} cores ({platform.machine()}), Python {platform.python_version()}, {versions}\n")
    print("| work | Ratesmith | peer | ratio | note |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, Server(folder, warm_up=True) as server:
        for name in names or BENCHMARKS:
            for row in BENCHMARKS[name](server):
                print(row.line(), flush=True)


main(sys.argv[1:])
