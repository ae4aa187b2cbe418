"""States to start paths from: the ends of a burn-in, which is widened so that it also covers the unlikely."""

from collections.abc import Iterator

import numpy as np

from ratesmith.arrays import Floats, floats
from ratesmith.autodiff.tape import constant
from ratesmith.engines.simulation.methods import BLOCK
from ratesmith.engines.simulation.paths import Simulation, advanced, time_grid
from ratesmith.numerics.normals import Normals

STILL = 1e-10  # the standard deviation up to which a state is taken not to move


class BurnIn:
    """The model runs for `years`, and its state is then taken for today's."""

    def __init__(self, simulation: Simulation, years: float, seed: int) -> None:
        times = time_grid(floats([0, years]), simulation.model)
        self._simulation, self._steps, self._years, self._seed = simulation, np.diff(times), years, seed
        self._coefficients = simulation.model.coefficients(times).value

    def blocks(self, count: int, widening: float, stream: int) -> Iterator[tuple[Floats, Floats]]:
        """Starting states, and the normals of the paths from them. One Sobol set covers both."""
        simulation, first = self._simulation, len(self._steps)
        normals = Normals(
            np.append(self._steps, simulation.steps), simulation.model.noises, (self._seed, stream), sobol=True
        )
        today = constant(simulation.initial.value[None, :, None].repeat(BLOCK, 2))
        for _ in range(count):
            block = normals.next_block(BLOCK)(0)
            end = advanced(simulation.model, self._coefficients, today, block[:first] * widening).value[0]
            starts = simulation.model.as_today(end, self._years)
            # A state that all paths share, such as an accumulated variance, is no input. So it must be today's.
            is_still = starts.std(1, keepdims=True) <= STILL
            yield np.where(is_still, today.value[0], starts), block[first:]
