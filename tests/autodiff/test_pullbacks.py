"""Every pullback in the package, against central differences.

The pullbacks are found by reading the source, so a new one fails here until a case below runs it.
"""

import ast
import sys
from pathlib import Path

import numpy as np
import pytest

import ratesmith
from ratesmith.autodiff import ops
from ratesmith.autodiff.tape import Deferred, Node, Shared, concatenate, constant, share, sweep
from ratesmith.engines.simulation.bond_sums import Readings
from ratesmith.numerics import riccati, smoothing
from tests.support import markets
from tests.support.risk import assert_risk_matches_bumps
from tests.support.service import hull_white, swap_terms, swaption

PACKAGE = Path(ratesmith.__file__).parent
DRAW = np.random.default_rng(0)
A, B = DRAW.uniform(0.5, 2, (2, 3, 4))
ROW, COLUMN, TALL = DRAW.uniform(0.5, 2, 4), DRAW.uniform(0.5, 2, (3, 1)), DRAW.uniform(0.5, 2, (20, 2))
PIECES = DRAW.uniform(0.1, 0.3, (2, len(riccati.Pieces._fields), riccati.PIECES))
PIECES[:, riccati.Pieces._fields.index("covariance")] *= -0.3  # keeps the correlation within 1
MASK, TWICE = A > B, np.array([0, 0, 1])


def readings(exponential):
    return Readings(np.array([0, 1, 1]), np.array([1, 0, 1]), 2, exponential)


# A function, and the arrays that it is differentiated at.
CASES = {
    "sums": (lambda a, b: (a + b) * (a - b) + (2.0 + a) * (a - B) * (B - a), A, B),
    "quotients": (lambda a, b: a / b + a / B + B / a + 2.0 / -b, A, B),
    "operands that broadcast": (lambda a, row, column: (a + row) * column / row - column, A, ROW, COLUMN),
    "constants that broadcast": (lambda row: (row + A) * (A - row) + row * COLUMN + A / row, ROW),
    "slices": (lambda a: a[::-1, 1:3] * a[-1, :2] * a[..., 0, None], A),
    "repeated and negative rows": (lambda a: a[np.array([[0, -1], [2, 0]])], A),
    "negative elements": (lambda row: row[np.array([-1, 3, 0])], ROW),
    "many negative rows": (lambda tall: tall[np.arange(-20, 20)], TALL),
    "sum_by": (lambda tall: tall.sum_by(np.arange(20) % 4 - 1, 3), TALL),
    "shapes": (lambda a, b: concatenate([a, b]).cumsum().reshape(4, -1).broadcast(2), A, B),
    "swapped axes": (lambda a: a.swapaxes(0, 1) * B.T, A),
    "weighted sums": (lambda a: ops.weighted_sums(a, np.array([2, 0, 2]), ROW[:3], TWICE, 2), A),
    "a deferred record": (lambda a: Deferred(a.value**2, lambda: a * a) * a, A),
    "elementwise": (lambda a: ops.exp(a) * ops.log(a) + ops.expm1(a, MASK) * ops.normal_cdf(a), A),
    "where": (lambda a, row: ops.where(MASK, a, row) * ops.where(MASK, 2.0, a) * ops.where(MASK, row, B), A, ROW),
    "maximum": (lambda a, b, row: ops.maximum(a, b) * ops.maximum(1.0, a) * ops.maximum(row, B), A, B, ROW),
    "minimum": (lambda a, b, row: ops.minimum(a, b) * ops.minimum(1.0, a) * ops.minimum(row, B), A, B, ROW),
    "kinks": (lambda a, b: ops.clipped(a, b, 1.5) + ops.positive_part(a - b) * ops.absolute(b - 1.0), A, B),
    "extremes": (lambda a: concatenate([ops.largest(a, TWICE), ops.running_maximum(a)]), A),
    "stack": (lambda a, b: ops.stack([a, B, b]) * ops.stack([b, a, a], -1).reshape(3, 3, 4), A, B),
    "hstack": (lambda a, column: ops.hstack([column, B, a]), A, COLUMN),
    "matmul": (lambda a, b: ops.matmul(ops.matmul(A.T, a), ops.matmul(b, B)), A, B.T),
    "matmul of a stack": (ops.matmul, np.stack([A, B]), B.T),
    "a kernel": (smoothing.stays_positive, A, B),
    "logs_of_growth": (lambda a: smoothing.logs_of_growth(a - 1.5, 2, 0.4), A),
    # With a stated width, the slope is the value's own.
    "kernel_indicator": (lambda a: smoothing.Smoothing(width=1.0).kernel_indicator(a - 1.2), A),
    "linear readings": (readings(False), ROW[:3], A[:, :3], np.stack([A[:2], B[:2]])),
    "exponential readings": (readings(True), ROW[:3], A[:, :3] / 4, np.stack([A[:2], B[:2]])),
    "riccati": (lambda *given: riccati.effective_variance(*(x[TWICE] for x in given)), PIECES, ROW[:2], ROW[2:] / 4),
}


def assert_matches_differences(name, function, *arrays, step=1e-6):
    """Along a random direction in each argument, for a random sum of the results."""
    draw, given = np.random.default_rng(1), [constant(array) for array in arrays]
    output = function(*given)
    weights = draw.normal(size=output.value.shape)
    found = sweep([(output, weights)], 1)
    for place, argument in enumerate(given):
        assert found[argument].shape == argument.value.shape, (name, place)
        move = draw.normal(size=argument.value.shape)
        up, down = (
            function(*given[:place], constant(argument.value + sign * step * move), *given[place + 1 :]).value
            for sign in (1, -1)
        )
        difference = np.vdot(up - down, weights) / (2 * step)
        assert np.vdot(found[argument], move) == pytest.approx(difference, rel=1e-6), (name, place)


def assert_shared_vectors_match_differences():
    each = np.arange(3)

    def by_owner(vector):
        x = vector.take(np.array([-1, -2, 0]), each)
        return x * share(x * x).take(np.array([1, -1, 0]), each)

    vector = Shared(ROW)
    differences = [(by_owner(Shared(ROW + h)).value - by_owner(Shared(ROW - h)).value) / 2e-6 for h in 1e-6 * np.eye(4)]
    assert sweep([(by_owner(vector), np.ones(3))], 3)[vector] == pytest.approx(np.transpose(differences), abs=1e-7)


def assert_engines_match_differences(service):
    """The pullbacks of curves, grids and simulations need a market, so its quotes are what is moved."""
    market, terms = markets.synthetic(), swap_terms(end="4Y")
    for trade, choices in (
        (swaption(terms, "bermudan"), {"model": hull_white()}),
        (swaption(terms), {"model": hull_white(), "method": {"type": "monte_carlo", "paths": 4096}}),
        (swaption(terms), {"model": {"type": "black_karasinski", "volatility": 0.2, "shift": 0.01}}),
    ):
        assert_risk_matches_bumps(service, market, [trade], 0, size=1e-3, tolerance=1e-5, **choices)


def node_classes(base=Node):
    """Those that are made as a `Node` is, with a pullback for a third argument."""
    own = {base.__name__} if base.__init__ is Node.__init__ else set()
    return own.union(*map(node_classes, base.__subclasses__()))


def pullbacks_in(source):
    """The lines that give a node a pullback: as it is made, or afterwards."""
    takers = node_classes()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", getattr(node.func, "attr", None))
            is_node = name in takers
            unpacks = any(isinstance(argument, ast.Starred) for argument in node.args)
            if (is_node and (len(node.args) > 2 or unpacks)) or any(word.arg == "pullback" for word in node.keywords):
                yield node.lineno
        elif isinstance(node, ast.Attribute) and node.attr == "pullback" and isinstance(node.ctx, ast.Store):
            yield node.lineno


def record_pullbacks(monkeypatch):
    """Returns a set, which gains the place where a pullback was given whenever a sweep runs it."""
    ran = set()

    def assign(node, name, value):
        if name == "pullback" and value is not None:
            frame, pullback, places = sys._getframe(1), value, set()
            for own in (frame, frame.f_back) if frame.f_code is Node.__init__.__code__ else (frame,):
                places.add((Path(own.f_code.co_filename), own.f_lineno))

            def value(bar, owners):
                ran.update(places)
                return pullback(bar, owners)

        object.__setattr__(node, name, value)

    monkeypatch.setattr(Node, "__setattr__", assign)
    return ran


def test_every_pullback_matches_differences(service, monkeypatch):
    ran = record_pullbacks(monkeypatch)
    for name, case in CASES.items():
        assert_matches_differences(name, *case)
    assert_shared_vectors_match_differences()
    assert_engines_match_differences(service)
    written = {(path, line) for path in PACKAGE.rglob("*.py") for line in pullbacks_in(path.read_text())}
    assert ran <= written, "the search of the source misses these"
    assert written <= ran, f"add a case for each of {sorted(written - ran)}"


def test_a_wrong_pullback_is_caught():
    def square(x):
        return type(x)(x.value**2, (x,), lambda bar, _: (bar * x.value,))

    with pytest.raises(AssertionError):
        assert_matches_differences("square", square, A)


def test_values_are_numpys():
    a, b = constant(A), constant(B)
    for found, expected in (
        (1.0 - a, 1 - A),
        (B / a, B / A),
        (ops.where(MASK, a, 0.0), A * MASK),
        (ops.maximum(a, b), np.maximum(A, B)),
        (ops.clipped(a, 1.0, 1.5), A.clip(1, 1.5)),
        (ops.stack([a, B], 1), np.stack([A, B], 1)),
        (ops.matmul(a, B.T), A @ B.T),
    ):
        assert found.value == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize("extreme", [ops.maximum, ops.minimum])
def test_a_tie_goes_to_the_first_operand(extreme):
    first, second = constant([1.0]), constant([1.0])
    found = sweep([(extreme(first, second), np.ones(1))], 1)
    assert (found[first], found[second]) == (1, 0)


ROWS = np.array([True, False, True])
REFUSED = {
    "a mask": (TypeError, lambda a: a[ROWS]),
    "a mask of columns": (TypeError, lambda a: a[:, MASK[0]]),
    "a flag": (TypeError, lambda a: a[True]),
    "a list": (TypeError, lambda a: a[[0, 0]]),
    "an array of columns": (TypeError, lambda a: a[:, TWICE]),
    "a mask as groups": (TypeError, lambda a: a.sum_by(ROWS, 2)),
    "a mask of a shared vector": (TypeError, lambda _: Shared(ROW).take(MASK[0], np.arange(4))),
    "too few groups": (ValueError, lambda a: a.sum_by(TWICE[:2], 2)),
    "a group too many": (IndexError, lambda a: a[:, 0].sum_by(TWICE, 1)),
    "a group too many, of many rows": (IndexError, lambda _: constant(TALL).sum_by(np.arange(20), 3)),
    "a kernel's missing rows": (ValueError, lambda a: smoothing.stays_positive(a, a[:1])),
    "a vector in matmul": (ValueError, lambda a: ops.matmul(a, ROW)),
}


@pytest.mark.parametrize(("error", "use"), REFUSED.values(), ids=REFUSED)
def test_what_would_give_a_wrong_gradient_is_refused(error, use):
    with pytest.raises(error):
        use(constant(A))
