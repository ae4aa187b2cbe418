"""Isotonic regression, against SciPy."""

import numpy as np
import pytest
from scipy.optimize import isotonic_regression, minimize

from ratesmith.numerics.isotonic import rising, rising_image

DRAW = np.random.default_rng(0)
SERIES = np.repeat([0, 1, 2, 5], [12, 1, 30, 4])
VALUES, WEIGHTS = DRAW.uniform(1, 2, (2, len(SERIES)))


def test_each_series_is_fitted_alone():
    found = rising(VALUES, WEIGHTS, SERIES)
    for own in (name == SERIES for name in set(SERIES)):
        assert found[own] == pytest.approx(isotonic_regression(VALUES[own], weights=WEIGHTS[own]).x, rel=1e-14)


def test_the_squares_are_of_the_arguments():
    given, scale = VALUES[:12], WEIGHTS[:12]
    found = rising_image(lambda rows, x: scale[rows] * x**2, given, scale * given**2, scale * given, SERIES[:12])
    never_falls = {"type": "ineq", "fun": lambda x: np.diff(scale * x**2)}
    best = minimize(lambda x: ((x - given) ** 2).sum(), given, constraints=never_falls, tol=1e-14).x
    assert found == pytest.approx(scale * best**2, rel=1e-6)


def test_a_series_that_cannot_be_evaluated_spares_the_others():
    found = rising_image(lambda rows, x: np.where(SERIES[rows] == 2, np.nan, x), VALUES, VALUES, 0 * VALUES + 1, SERIES)
    assert np.isnan(found[SERIES == 2]).any()
    assert found[SERIES != 2] == pytest.approx(rising(VALUES, 0 * VALUES + 1, SERIES)[SERIES != 2], rel=1e-9)
