"""What a term-structure model supplies in order to be simulated. The engine knows nothing else of it."""

from collections.abc import Callable
from functools import singledispatch
from typing import Protocol

import jax

from ratesmith.numerics.arrays import Floats
from ratesmith.numerics.tape import Tracked

# Takes a row of coefficients, the states (state, paths) and the step's normals (noises, paths) to the next states.
Step = Callable[[jax.Array, jax.Array, jax.Array], jax.Array]


class Simulator(Protocol):
    """A model under one numeraire, reading its parameters on behalf of one owner.

    The state includes whatever the log of a bond over the numeraire is linear in. Its first `regressors` elements
    are those that an exercise rule should look at.
    """

    noises: int
    regressors: int
    longest_step: float

    @property
    def step(self) -> Step:
        """Must be the same function every time, as it keys the compiled kernel."""

    def initial(self) -> Tracked:
        """The state today."""

    def coefficients(self, times: Floats) -> Tracked:
        """A row for each step between these times, which start at zero."""

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        """Rows (a, b) such that P(time, maturity) / numeraire(time) = P(0, maturity) exp(a + b . state)."""


@singledispatch
def simulator(model: object, horizon: float | None, owner: int) -> Simulator:
    """The numeraire is the bond that matures at `horizon`; or, if that is None, bonds rolled over at each step."""
    raise NotImplementedError(type(model))
