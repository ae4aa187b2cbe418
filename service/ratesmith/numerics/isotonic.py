"""Least squares under the condition that values never fall, for many short series at once.

The method is to pool adjacent violators: Ayer, Brunk, Ewing, Reid and Silverman (1955).
"""

from collections.abc import Callable

import numpy as np

from ratesmith.arrays import Floats, Ints

_MOST_STEPS, _TOLERANCE, _DIFFERENCE = 40, 1e-9, 1e-4


def rising(values: Floats, weights: Floats, series: Ints) -> Floats:
    """The nearest values, by weighted squares, that never fall within a series. Its rows are together and in order."""
    opens_series = np.diff(series, prepend=-1) != 0
    opens_pool = np.ones(len(values), dtype=bool)
    while True:
        pool = opens_pool.cumsum() - 1
        means = (np.bincount(pool, weights * values) / np.bincount(pool, weights))[pool]
        falls = (np.diff(means, prepend=0) < 0) & ~opens_series
        if not falls.any():
            return means
        opens_pool &= ~falls


def rising_image(
    function: Callable[[Ints, Floats], Floats], given: Floats, values: Floats, slopes: Floats, series: Ints
) -> Floats:
    """f(x) at the x nearest to `given` for which f(x) never falls within a series; NaN where none is found.

    function        each of these rows' own f, at these positive x
    values, slopes  f(given), and a guess at f' there. Only rows that must move are evaluated again.
    """
    x, values, slopes = given.copy(), values.copy(), slopes.copy()
    for _ in range(_MOST_STEPS):
        bend = given / x  # turns Gauss-Newton's steps into Newton's, where f is near a square
        fitted = rising(values + slopes * (given - x) / bend, bend / slopes**2, series)
        move = (fitted - values) / slopes
        if not len(rows := np.flatnonzero(np.abs(move) > _TOLERANCE * given)):
            return fitted
        x[rows] += move[rows]
        around = np.outer([1 - _DIFFERENCE, 1, 1 + _DIFFERENCE], x[rows])
        below, values[rows], above = function(np.tile(rows, 3), around.ravel()).reshape(3, -1)
        slopes[rows] = (above - below) / (around[2] - around[0])
    return np.where(np.isin(series, series[rows]), np.nan, fitted)
