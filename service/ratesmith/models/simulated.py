"""What a term-structure model supplies in order to be simulated. The engine knows nothing else of it."""

from collections.abc import Callable, Mapping
from functools import singledispatch
from typing import Annotated

import jax
import numpy as np
from pydantic import Field

from ratesmith.models.variance import VarianceScheme
from ratesmith.numerics.arrays import Floats
from ratesmith.numerics.tape import Tracked
from ratesmith.schema import Count, Schema

STEPS_PER_YEAR = 12

# Takes a row of coefficients, the states (state, paths) and the step's normals (noises, paths) to the next states.
Step = Callable[[jax.Array, jax.Array, jax.Array], jax.Array]


class Stepping(Schema):
    """The settings of a simulation that are the model's to use, or to ignore."""

    steps_per_year: Annotated[Count, Field(ge=1, le=365)] | None = None
    """At least this many, for a model that is not simulated exactly. By default 12."""
    variance_scheme: VarianceScheme | None = None
    """For a stochastic variance: Andersen's quadratic-exponential scheme, which is the default, or full truncation."""


class Simulator:
    """A model under one numeraire, reading its parameters on behalf of one owner.

    The state includes whatever the log of a bond over the numeraire is linear in.
    """

    noises: int
    step: Step  # must be the same function every time, as it keys the compiled kernel
    longest_step = np.inf
    settings: Mapping[str, object] = {}  # those of `Stepping` that it uses
    risk_doubt: str | None = None

    def initial(self) -> Tracked:
        """The state today."""
        raise NotImplementedError

    def coefficients(self, times: Floats) -> Tracked:
        """A row for each step between these times, which start at zero."""
        raise NotImplementedError

    def loadings(self, time: Floats, maturity: Floats) -> Tracked:
        """Rows (a, b) such that P(time, maturity) / numeraire(time) = P(0, maturity) exp(a + b . state)."""
        raise NotImplementedError

    def regressors(self, time: Floats, last: float) -> Floats:
        """For each time, the matrix that takes the state to what an exercise rule should look at.

        `last` is the trade's last payment.
        """
        raise NotImplementedError


@singledispatch
def simulator(model: object, horizon: float | None, owner: int, stepping: Stepping) -> Simulator:
    """The numeraire is the bond that matures at `horizon`; or, if that is None, bonds rolled over at each step."""
    raise NotImplementedError(type(model))
