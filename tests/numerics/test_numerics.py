import jax.numpy as jnp
import numpy as np
import pytest
from scipy import integrate, optimize, stats

from ratesmith.autodiff.kernels import kernel
from ratesmith.autodiff.tape import Shared, concatenate, constant, sweep
from ratesmith.numerics import least_squares, rollback
from ratesmith.numerics.linear_interpolation import Mesh


@kernel((4, 16))
def _decay(level, rate, *, time):
    return level * jnp.exp(-rate * time)


@pytest.mark.parametrize("rows", [1, 5, 17, 100])
def test_one_sweep_gives_each_owner_its_own_gradient(rows):
    draw = np.random.default_rng(rows)
    index, owner, time = draw.integers(0, 6, (2, rows)), draw.integers(0, 3, rows), draw.random(rows)

    def totals(vector):
        a, b = vector.take(index[0], owner), vector.take(index[1], owner)
        both = concatenate([_decay(a, b, time=time) / (b + 2.0), a * b - a])
        return both.sum_by(np.tile(owner, 2), 3)

    vector = Shared(draw.random(6))
    bumps = [
        (totals(Shared(vector.value + h)).value - totals(Shared(vector.value - h)).value) / 2e-6
        for h in 1e-6 * np.eye(6)
    ]
    assert sweep([(totals(vector), np.ones(3))], 3)[vector] == pytest.approx(np.transpose(bumps), abs=1e-7)
    assert sweep([(totals(vector), np.ones(3))], 1)[vector][0] == pytest.approx(np.sum(bumps, axis=1), abs=1e-7)


@pytest.mark.parametrize("highest_rate", [5.0, 0.3])
def test_a_poor_fit_and_its_derivative(highest_rate):
    time, rows = np.linspace(0, 4, 9), np.arange(9)
    observed = np.exp(-0.6 * time) + 0.3 * np.cos(3 * time)

    def fit(values):
        data = Shared(values)

        def residuals(x):
            return _decay(x.take(0 * rows, rows), x.take(0 * rows + 1, rows), time=time) - data.take(rows, rows)

        problem = least_squares.Problem(
            residuals, *np.array([[[2, 0.1]], [[0, 0]], [[5, highest_rate]], [[1, 1]]], dtype=float)
        )
        return data, least_squares.Fit(problem, least_squares.solve(problem)).parameters

    data, solution = fit(observed)
    reference = optimize.least_squares(
        lambda x: x[0] * np.exp(-x[1] * time) - observed,
        [2, 0.1],
        bounds=(0, [5, highest_rate]),
        xtol=1e-15,
        ftol=1e-15,
        gtol=1e-15,
    )
    assert solution.value == pytest.approx(reference.x, abs=1e-7)
    bumps = [(fit(observed + h)[1].value - fit(observed - h)[1].value) / 2e-3 for h in 1e-3 * np.eye(9)]
    both = np.arange(2)
    assert sweep([(solution.take(both, both), np.ones(2))], 2)[data] == pytest.approx(np.transpose(bumps), abs=2e-5)


def test_a_mesh_with_a_gap_is_linear_along_its_rows():
    rows, columns = np.array([1.0, 1, 1, 3, 3]), np.array([1.0, 2, 5, 1, 5])
    values = constant([10, 20, 80, 30, 70])
    corners = Mesh(rows, columns).corners(np.array([2.0, 0, 3, 1]), constant([2.0, 9, 3, 2]))
    assert corners.blend(values[corners.points]).value.tolist() == [30, 80, 50, 20]
    assert corners.outside.tolist() == [False, True, False, False]


def test_the_expected_maximum_converges_at_high_order_with_two_crossings():
    def hold(z):
        return 0.3 * np.exp(0.5 * z)

    def exercise(z):
        return 1 - 0.2 * (z - 0.3) ** 2

    crossings = [optimize.brentq(lambda z: hold(z) - exercise(z), *side) for side in ((-5, 0), (0, 5))]
    exact = integrate.quad(
        lambda z: max(hold(z), exercise(z)) * stats.norm.pdf(z, 0.6 * 0.875, 0.8), -9, 9, points=crossings, epsabs=1e-14
    )[0]
    errors = []
    for count in (33, 65):
        z = rollback.nodes(count)
        (expected,) = rollback.expected_maximum(hold(z), exercise(z), jnp.array(0.6))[z == 0.875]
        errors.append(abs(expected - exact))
    assert errors[1] < 1e-8 and errors[1] < errors[0] / 12
