"""The correlation of forward rates by their time to start: parametric, given, or estimated from a history.

    rho(s, t) = long_correlation + (1 - long_correlation) exp(-correlation_decay |s - t|)

Each matrix is reduced to the factors by its principal components. Source: Watson (2016), 7.2.
"""

from typing import Self

import jax
import jax.numpy as jnp
import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Floats, floats, padded
from ratesmith.autodiff.tape import Shared, Solved
from ratesmith.errors import RatesmithError
from ratesmith.market.history import History
from ratesmith.models.base import Range
from ratesmith.models.correlations import check_correlation
from ratesmith.schema import Number, Schema, refuse

PILLARS = floats([0, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 8.5, 10, 12.5, 15, 20, 30])  # years to a rate's start
RANGES = {
    "long_correlation": Range((0, 1), (0, 0.98), 0.5),
    "correlation_decay": Range((0, 5), (0.005, 3), 0.2),
}
DEFAULTS = {"long_correlation": 0.4, "correlation_decay": 0.15}
_FEWEST_MOVES = 30


def _reduced(matrix: jax.Array, factors: int) -> jax.Array:
    """Each row's loadings on the principal components, with signs that do not flip as the matrix moves."""
    # Distinct eigenvalues keep the derivative finite where the matrix is singular.
    values, vectors = jnp.linalg.eigh(matrix + 1e-11 * np.diag(np.arange(1, len(matrix) + 1)))
    kept = (vectors * jnp.sqrt(jnp.abs(values)))[:, ::-1][:, :factors]
    return kept * jnp.where(np.exp(-np.arange(len(matrix))) @ kept < 0, -1, 1)


def _parametric(pair: jax.Array, factors: int) -> tuple[jax.Array, jax.Array]:
    matrix = pair[0] + (1 - pair[0]) * jnp.exp(-pair[1] * np.abs(PILLARS[:, None] - PILLARS))
    return (_reduced(matrix, factors).ravel(),) * 2


_with_slopes = jax.jit(jax.jacfwd(_parametric, has_aux=True), static_argnums=1)
_of_matrix = jax.jit(_reduced, static_argnums=1)


def parametric_loadings(vector: Shared, first: int, factors: int) -> Shared:
    """Flat, by pillar and factor. The long correlation is at `first` in the vector, and the decay next."""
    slopes, value = _with_slopes(vector.value[first : first + 2], factors)
    jacobian = np.zeros((len(value), len(vector)))
    jacobian[:, first : first + 2] = slopes
    return Solved(np.asarray(value), lambda: {vector: jacobian})


def given_loadings(tenors: Floats, matrix: Floats, factors: int) -> Floats:
    """The same for a matrix on its own tenors. Between them, loadings are linear."""
    size = len(PILLARS)
    kept = np.asarray(_of_matrix(padded(padded(matrix, 4 * size).T, 4 * size), factors))[: len(tenors)]
    return np.column_stack([np.interp(PILLARS, tenors, column) for column in kept.T]).ravel()


def from_history(history: History) -> tuple[Floats, Floats]:
    """The forward rates between neighbouring tenors, by their middles; and the correlation of their moves.

    Rates are read as par yields, on a curve that is flat between the tenors. Only series that are complete on nine
    dates in ten take part.
    """
    series = sorted({one.tenor_years: one for one in history.of_kind("rate")}.items())
    table = history.table([one for _, one in series])
    kept = np.isfinite(table).mean(0) >= 0.9
    tenors, table = floats([tenor for tenor, _ in series])[kept], table[:, kept]
    with np.errstate(all="ignore"):
        # A par yield is the mean of the forward rates, weighted by the annuity.
        annuity = tenors * np.where(table == 0, 1, -np.expm1(-table * tenors) / (table * tenors))
        forwards = np.diff(table * annuity, prepend=0) / np.diff(annuity, prepend=0)
        moves = np.diff(forwards, axis=0) / np.sqrt(np.diff(history.days))[:, None]
    moves = moves[np.isfinite(moves).all(1)]
    if len(tenors) < 2 or len(moves) < _FEWEST_MOVES or not (moves.std(0) > 1e-12).all():
        detail = f"a correlation needs two rates that both move, and {_FEWEST_MOVES} moves on which none is missing"
        raise RatesmithError("invalid_terms", f"{detail}; give a longer history")
    return tenors - np.diff(tenors, prepend=0) / 2, np.corrcoef(moves.T)


class RateCorrelation(Schema):
    long_correlation: Number | None = RANGES["long_correlation"].field()
    """Rates that start `d` years apart have the correlation long + (1 - long) exp(-decay d). By default 0.4."""
    correlation_decay: Number | None = RANGES["correlation_decay"].field()
    """By default 0.15."""
    correlation: list[list[Number]] | None = Field(default=None, min_length=1, max_length=4 * len(PILLARS))
    """In place of those two: a row for each of `correlation_years`."""
    correlation_years: list[Number] | None = Field(default=None, max_length=4 * len(PILLARS))
    """How far ahead those rates start, rising."""
    history: History | None = None
    """In place of either: past par yields, to estimate the correlation from."""

    @model_validator(mode="after")
    def _one_correlation(self) -> Self:
        parametric = self.long_correlation is not None or self.correlation_decay is not None
        if parametric + (self.correlation is not None) + (self.history is not None) > 1:
            raise refuse("invalid_terms", "give the correlation by its two parameters, as a matrix, or by a history")
        years = self.correlation_years or ()
        if (self.correlation is None) != (not years) or (np.diff(years) <= 0).any():
            raise refuse("invalid_terms", "give correlation with correlation_years, and those in rising order")
        if self.correlation is not None:
            check_correlation(self.correlation, len(years), "of correlation_years")
        return self

    def correlation_table(self) -> tuple[Floats, Floats] | None:
        if self.history is not None:
            return from_history(self.history)
        return None if self.correlation is None else (floats(self.correlation_years), floats(self.correlation))
