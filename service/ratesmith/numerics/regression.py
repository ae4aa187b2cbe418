"""Least squares on polynomials of standardised variables, by singular value decomposition."""

import itertools
from functools import cache

import numpy as np

from ratesmith.arrays import Floats


@cache
def _monomials(count: int) -> list[tuple[int, ...]]:
    """Of all variables but the last, to the degree that their number allows; and of the last alone, to the third."""
    degree = 3 if count <= 3 else 2 if count <= 7 else 1
    mixed = (itertools.combinations_with_replacement(range(count - 1), power) for power in range(degree + 1))
    return [*itertools.chain(*mixed), *((count - 1,) * power for power in (1, 2, 3))]


class Regression:
    """Fits `target` to a polynomial, plus further polynomials that each multiply one of `factors`.

    `variables` and `factors` have a row each and a column per sample. `weight` multiplies each one's residual.
    """

    def __init__(self, variables: Floats, target: Floats, weight: Floats, factors: Floats | None = None) -> None:
        self._centre = variables.mean(1, keepdims=True)
        spread = variables.std(1, keepdims=True)
        varies = spread > 1e-12 * np.abs(self._centre) + 1e-100
        self._scale = np.divide(1, spread, out=np.zeros_like(spread), where=varies)
        basis = self._basis(variables) * weight
        design = basis if factors is None else np.vstack([basis, *(basis * factor for factor in factors)])
        # The decomposition drops the directions that are collinear, as a swap's value nearly is with the states.
        self._weights = np.linalg.lstsq(design @ design.T, design @ (target * weight), rcond=1e-9)[0].reshape(
            -1, len(basis)
        )

    @staticmethod
    def size(variables: int) -> int:
        return len(_monomials(variables))

    def _basis(self, variables: Floats) -> Floats:
        x = (variables - self._centre) * self._scale
        rows = {powers: place for place, powers in enumerate(_monomials(len(x)))}
        basis = np.ones((len(rows), x.shape[1]))
        for powers, place in rows.items():
            if powers:
                np.multiply(basis[rows[powers[:-1]]], x[powers[-1]], out=basis[place])
        return basis

    def __call__(self, variables: Floats) -> Floats:
        return self._weights[0] @ self._basis(variables)

    def slopes(self, variables: Floats) -> Floats:
        """What multiplies each factor."""
        return self._weights[1:] @ self._basis(variables)


class HingedRegression(Regression):
    """For targets with kinks and humps: quadratic near the centre, plus a broken line in each variable."""

    _KNOTS = np.array([-2, -1.3, -0.8, -0.4, 0, 0.4, 0.8, 1.3, 2])[:, None]

    @staticmethod
    def size(variables: int) -> int:
        return variables * (variables + 19) // 2 + variables + 1

    def _basis(self, variables: Floats) -> Floats:
        x = (variables - self._centre) * self._scale
        near = x.clip(-3, 3)
        products = [a * b for a, b in itertools.combinations_with_replacement(near, 2)]
        return np.vstack([np.ones(x.shape[1]), x, *products, *(np.maximum(row - self._KNOTS, 0) for row in x)])
