"""The results as Markdown, and their place in the manual."""

import datetime
import os
import platform
import re
import statistics
from importlib.metadata import version
from pathlib import Path

from benchmarks.harness import Row
from tests.support.processes import ROOT

PAGE = ROOT / "docs" / "benchmarks.md"
START, END = "<!-- written by scripts/benchmark -->", "<!-- end of the results -->"
HEAD = "| work | warm | cold | memory | peer | ratio | accuracy |\n|---|---|---|---|---|---|---|"


def machine() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ", ".join(f"{name} {version(name)}" for name in ("JAX", "NumPy", "QuantLib"))
    return (
        f"Measured on {datetime.date.today()}, on {os.cpu_count()} cores of {processor[1] if processor else 'a CPU'}, "
        f"with Python {platform.python_version()}, {packages}."
    )


def _rounded(value: float) -> str:
    return f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f}"


def _figure(value: float, unit: str) -> str:
    return f"{_rounded(value / 1e3)} s" if unit == "ms" and value >= 1e3 else f"{_rounded(value)} {unit}"


def line(row: Row) -> str:
    ours, peer, ratio = row.warm(statistics.median)
    fastest, repeated = row.warm(min)[2], len(row.ours) > 1
    if row.is_cost:
        stated = f"costs {_rounded(ratio)}x"
    elif ratio >= 1:
        stated = f"{_rounded(ratio)}x faster"
    else:
        stated, fastest = f"{_rounded(1 / ratio)}x slower", 1 / fastest
    cells = (
        row.work,
        _figure(ours, row.unit),
        _figure(row.ours[0], row.unit) if repeated else "",
        f"{row.megabytes:,.0f} MB",
        f"{row.peer_name}: {_figure(peer, row.unit)}",
        f"{stated} ({_rounded(fastest)})" if repeated else stated,
        row.accuracy,
    )
    return f"| {' | '.join(cells)} |"


def write(results: str) -> None:
    before, _, rest = PAGE.read_text().partition(START)
    PAGE.write_text(f"{before}{START}\n{results}\n{END}{rest.partition(END)[2]}")
