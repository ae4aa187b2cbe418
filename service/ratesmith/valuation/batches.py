"""Runs tasks through their engines in batches, and finds the trade to blame when one fails."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ratesmith.calibration.fitting import Bound, bind
from ratesmith.engines.base import Priced
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.inputs import QuoteVector
from ratesmith.market.market import Market
from ratesmith.numerics.arrays import Floats
from ratesmith.numerics.tape import sweep
from ratesmith.valuation.planning import Task
from ratesmith.vanilla.context import Notes

# Relative to a trade's largest sensitivity, anything smaller is the rounding error of an exact zero.
_NOISE = 1e-11


@dataclass
class Sensitivities:
    """One measure, with a row per task or a single one for the batch, and a column per name."""

    names: Sequence[str]
    matrix: Floats

    def row(self, row: int) -> dict[str, float]:
        return self.named(self.matrix[row])

    def named(self, values: Floats) -> dict[str, float]:
        kept = values.nonzero()[0]
        return dict(zip(map(self.names.__getitem__, kept.tolist()), values[kept].tolist()))


@dataclass
class Batch:
    tasks: Sequence[Task]
    bound: Bound
    priced: Priced
    notes: Notes
    per_trade: bool

    @cached_property
    def risk(self) -> dict[str, Sensitivities]:
        """Delta, vega and model risk, from one reverse sweep."""
        value, owners = self.priced.value, len(self.tasks) if self.per_trade else 1
        with np.errstate(all="ignore"):
            cotangents = sweep([(value, np.ones(len(value)))], owners)
        risk = {}
        for measure in ("delta", "vega"):
            if vectors := [node for node in cotangents if isinstance(node, QuoteVector) and node.measure == measure]:
                vectors.sort(key=lambda vector: vector.ids[0])
                matrix = np.hstack([cotangents[vector] * vector.unit for vector in vectors])
                matrix[np.abs(matrix) < _NOISE * np.abs(matrix).max(1, keepdims=True)] = 0
                risk[measure] = Sensitivities([name for vector in vectors for name in vector.ids], matrix)
        if (found := self.bound.risk(cotangents)) is not None:
            risk["model_risk"] = Sensitivities(*found)
        for one in risk.values():
            _require_finite(one.matrix)
        return risk


@dataclass
class Runner:
    """Failures are kept by trade. Unless `skip` is set, the first one ends the run."""

    estimate_fixings: bool
    per_trade: bool
    skip: bool
    failures: dict[int, RatesmithError]

    def run(self, tasks: Iterable[Task], market: Market, with_risk: bool) -> Iterator[Batch]:
        groups: dict[int, list[Task]] = {}
        for task in tasks:
            groups.setdefault(id(task.plan), []).append(task)
        for group in groups.values():
            size = group[0].plan.engine.batch
            for start in range(0, len(group), size):
                yield from self._bisected(group[start : start + size], market, with_risk)

    def _bisected(self, tasks: Sequence[Task], market: Market, with_risk: bool) -> Iterator[Batch]:
        if self.failures and not self.skip:
            return
        try:
            batch = self._price(tasks, market, with_risk)
        except UnavailableError:
            raise
        except RatesmithError as error:
            if len(tasks) == 1:
                self.failures.setdefault(tasks[0].trade, error)
            else:
                yield from self._bisected(tasks[: len(tasks) // 2], market, with_risk)
                yield from self._bisected(tasks[len(tasks) // 2 :], market, with_risk)
        else:
            yield batch

    def _price(self, tasks: Sequence[Task], market: Market, with_risk: bool) -> Batch:
        plan, view = tasks[0].plan, market.curves.view(self.estimate_fixings)
        with np.errstate(all="ignore"):
            bound, _ = bind(plan.recipe, market)
            view = bound.model.own_view(view) if plan.recipe.spec.own_curve else view
            priced = plan.engine.price([task.part for task in tasks], bound.model, plan.method, view)
        _require_finite(priced.value.value)
        batch = Batch(tasks, bound, priced, view.notes, self.per_trade)
        if with_risk:
            _ = batch.risk
        return batch


def _require_finite(values: Floats) -> None:
    if not np.isfinite(values).all():
        raise RatesmithError("not_finite", "the result overflows; check the trade's rates and the model's parameters")
