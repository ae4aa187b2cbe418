"""Least squares on polynomials of standardised variables, by singular value decomposition."""

import itertools
from functools import cache

import numpy as np

from ratesmith.numerics.arrays import Floats

_FURTHEST = 5.0  # standard deviations; a polynomial says nothing beyond its data


@cache
def _monomials(count: int) -> list[tuple[int, ...]]:
    """Of all variables but the last, to the degree that their number allows; and of the last alone, to the third."""
    degree = 3 if count <= 3 else 2 if count <= 7 else 1
    mixed = (itertools.combinations_with_replacement(range(count - 1), power) for power in range(degree + 1))
    return [*itertools.chain(*mixed), *((count - 1,) * power for power in (1, 2, 3))]


class Regression:
    """`variables` has a row per variable and a column per sample."""

    def __init__(self, variables: Floats, target: Floats) -> None:
        self._centre = variables.mean(1, keepdims=True)
        spread = variables.std(1, keepdims=True)
        self._scale = np.divide(
            1, spread, out=np.zeros_like(spread), where=spread > 1e-12 * np.abs(self._centre) + 1e-100
        )
        basis = self._basis(variables)
        # The decomposition drops the directions that are collinear, as a swap's value nearly is with the states.
        self._weights = np.linalg.lstsq(basis @ basis.T, basis @ target, rcond=1e-12)[0]

    @staticmethod
    def size(variables: int) -> int:
        return len(_monomials(variables))

    def _basis(self, variables: Floats) -> Floats:
        x = ((variables - self._centre) * self._scale).clip(-_FURTHEST, _FURTHEST)
        rows = {powers: place for place, powers in enumerate(_monomials(len(x)))}
        basis = np.ones((len(rows), x.shape[1]))
        for powers, place in rows.items():
            if powers:
                np.multiply(basis[rows[powers[:-1]]], x[powers[-1]], out=basis[place])
        return basis

    def __call__(self, variables: Floats) -> Floats:
        return self._weights @ self._basis(variables)
