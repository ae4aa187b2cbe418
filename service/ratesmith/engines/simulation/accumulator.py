"""Sums values and pathwise gradients block by block, so that memory does not grow with the paths."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ratesmith.arrays import Floats, floats
from ratesmith.autodiff.tape import Node, Tracked, constant, sweep
from ratesmith.engines.base import PricingNeeds
from ratesmith.engines.simulation.methods import BATCHES
from ratesmith.engines.simulation.paths import CompiledPayoff, Paths, Simulation

# A program's value on a block of states: rows of paths, each with the constant weight that it is summed with.
Estimate = Callable[[int, CompiledPayoff, Paths], Sequence[tuple[Tracked, Floats]]]


class PathAccumulator:
    def __init__(self, simulation: Simulation, needs: PricingNeeds) -> None:
        self._simulation, self._needs = simulation, needs
        self.paths = np.zeros(BATCHES)
        self.sums = np.zeros((BATCHES, len(simulation.programs)))
        self._gradients: list[dict[tuple[int, int], Floats]] = [{} for _ in range(BATCHES)]

    def add(self, batch: int, normals: Floats, estimate: Estimate) -> None:
        simulation, count = self._simulation, len(self._simulation.programs)
        paths = simulation.paths(normals)
        states, cut, pulled = paths.states, constant(paths.states.value), 0.0
        self.paths[batch] += normals.shape[2]
        for number, program in enumerate(simulation.programs):
            weighted = estimate(number, program, paths._replace(states=cut))
            self.sums[batch, number] += sum(np.vdot(rows.value, weights) for rows, weights in weighted)
            if not self._needs.risk:
                continue
            found = sweep(weighted, 1)
            self._keep(batch, number, found, enumerate(program.copies))
            # A book's total goes back through the model once, in the name of its last trade.
            pulled = pulled + found.get(cut, 0.0)  # type: ignore[assignment]
            if (self._needs.per_trade or number == count - 1) and isinstance(pulled, np.ndarray):
                self._keep(
                    batch,
                    number,
                    sweep([(states, pulled)], 1),
                    enumerate((simulation.coefficients, simulation.initial)),
                )
                pulled = 0.0

    def _keep(self, batch: int, number: int, found: dict[Node, Floats], copies: "enumerate[Tracked]") -> None:
        kept = self._gradients[batch]
        for place, copy in copies:
            if copy in found:
                kept[number, place] = kept.get((number, place), 0.0) + found[copy]

    def export(self, batch: int) -> dict[str, Any]:
        gradients = [[*key, gradient.ravel().tolist()] for key, gradient in self._gradients[batch].items()]
        return {"paths": float(self.paths[batch]), "sums": self.sums[batch].tolist(), "gradients": gradients}

    def adopt(self, batch: int, exported: dict[str, Any]) -> None:
        self.paths[batch], self.sums[batch] = exported["paths"], exported["sums"]
        for number, place, gradient in exported["gradients"]:
            shape = self._simulation.programs[number].inputs[place].value.shape
            self._gradients[batch][number, place] = floats(gradient).reshape(shape)

    @property
    def means(self) -> Floats:
        return self.sums / np.maximum(self.paths[:, None], 1)

    def replicates(self) -> list[Tracked]:
        """Each batch's values, on the tape."""
        return [self._replicate(batch) for batch in range(BATCHES)]

    def _replicate(self, batch: int) -> Tracked:
        kept, paths = self._gradients[batch], self.paths[batch]
        parents = [self._simulation.programs[number].inputs[place] for number, place in kept]
        # By hand, for memory: the paths are gone, and only the sums of their gradients are kept.
        return Tracked(
            self.means[batch], parents, lambda bar, _: [bar[n] / paths * sum_ for (n, _), sum_ in kept.items()]
        )
