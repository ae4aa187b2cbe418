"""The mathematics stays checkable: engines name their limits and tests, kernels their arguments, and sources exist."""

import importlib
import inspect
import pkgutil
import re

import pytest

import ratesmith
from ratesmith.autodiff.kernels import Kernel
from ratesmith.autodiff.recurrences import Recurrence
from ratesmith.engines.registry import ENGINES
from tests.support.processes import ROOT

ENGINE_MODULES = sorted({engine.price.__module__ for engine in ENGINES})
# The last author and the year, in "Black (1976)", "Munk's (1999)" and "(Curran, 1994)".
CITATION = re.compile(r"([A-Z][a-z]+)(?:'s)?(?: \(|, )((?:19|20)\d\d)[),]")


def kernels():
    names = [found.name for found in pkgutil.walk_packages(ratesmith.__path__, "ratesmith.")]
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    return {
        value.function
        for module in modules
        for value in vars(module).values()
        if isinstance(value, Kernel | Recurrence)
    }


@pytest.mark.parametrize("module", ENGINE_MODULES)
def test_an_engine_says_what_it_prices_where_it_stops_and_which_test_holds_it(module):
    header = importlib.import_module(module).__doc__
    assert re.findall(r"^(Prices|Limits|Tests): \S", header, re.MULTILINE) == ["Prices", "Limits", "Tests"]
    named = re.findall(r"`(tests/[^`:]+)(?:::(\w+))?`", header)
    assert named
    for file, test in named:
        assert (f"def {test}(" if test else "def test_") in (ROOT / file).read_text(), f"{file} has no {test}"


def test_every_kernel_describes_each_of_its_arguments():
    functions, left_out = kernels(), {}
    assert len(functions) > 50
    for function in functions:
        words = re.findall(r"\w+", function.__doc__ or "")
        if missing := [name for name in inspect.signature(function).parameters if name not in words]:
            left_out[f"{function.__module__}.{function.__name__}"] = missing
    assert left_out == {}


def test_every_citation_is_in_the_bibliography():
    entries = (ROOT / "docs/references.md").read_text().splitlines()
    files = [*(ROOT / "service").rglob("*.py"), *(ROOT / "docs").glob("*.md")]
    cited = {pair for file in files for pair in CITATION.findall(file.read_text())}
    assert ("Watson", "2016") in cited
    unlisted = {(name, year) for name, year in cited if not any(name in line and year in line for line in entries)}
    assert unlisted == set()
