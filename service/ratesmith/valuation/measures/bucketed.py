"""Delta, vega and model risk, as a reply has them. One reverse sweep gives all three: see `first_order.py`."""

import itertools
from typing import Any

import numpy as np

from ratesmith.market.market import Market
from ratesmith.schema import type_of
from ratesmith.valuation import totals
from ratesmith.valuation.batches import Batch
from ratesmith.valuation.cost import MeasureCost
from ratesmith.valuation.measures.base import Measure, Recorder
from ratesmith.valuation.measures.first_order import Sensitivities
from ratesmith.valuation.requests import PriceRequest


def named_rows(risk: Sensitivities) -> list[dict[str, float]]:
    """Each owner's buckets that are not zero. A large book cannot afford NumPy calls for each."""
    if len(risk.matrix) == 1:
        return [risk.named(risk.matrix[0])]
    rows, columns = risk.matrix.nonzero()
    names, values = np.array(risk.names, dtype=object)[columns].tolist(), risk.matrix[rows, columns].tolist()
    edges = rows.searchsorted(np.arange(len(risk.matrix) + 1)).tolist()
    return [dict(zip(names[first:last], values[first:last])) for first, last in itertools.pairwise(edges)]


class _Buckets(Recorder):
    def record(self, batch: Batch) -> None:
        if (risk := batch.risk.get(self.name)) is None:
            return
        self._add_to_total(batch, risk)
        if self.ledger.per_trade:
            self._add_to_trades(batch, risk)

    def _as_summed(self, batch: Batch, by_name: dict[str, Any]) -> totals.Sums:
        return {self.name: by_name}

    def _add_to_total(self, batch: Batch, risk: Sensitivities) -> None:
        sums = self._as_summed(batch, risk.named(risk.matrix.sum(0)))
        if risk.replicates is not None:
            columns = zip(risk.names, risk.replicates.sum(1).T.tolist(), np.abs(risk.matrix).max(0))
            sums["replicates"] = self._as_summed(batch, {name: column for name, column, used in columns if used})
        totals.add(self.ledger.sums[batch.tasks[0].plan.currency], sums)

    def _add_to_trades(self, batch: Batch, risk: Sensitivities) -> None:
        name, results = self.name, self.ledger.results
        for row, (task, named) in enumerate(zip(batch.tasks, named_rows(risk))):
            result = results[task.trade]
            if result[name]:
                totals.add(result[name], named)
            else:
                result[name] = named
            if risk.replicates is not None:
                totals.add(result, {f"{name}_std_error": risk.named(risk.errors[row])})


class _BucketsByModel(_Buckets):
    """Summed by type of model, since two types may each have a parameter of the same name."""

    def _as_summed(self, batch: Batch, by_name: dict[str, Any]) -> totals.Sums:
        return {self.name: {type_of(type(batch.tasks[0].plan.calibration.spec)): by_name}}


def _flatten_models(sums: totals.Sums) -> None:
    """If the trades use several types of model, each name starts with its type."""
    is_mixed = len(sums.get("model_risk", ())) > 1
    for holder in (sums, sums.get("replicates", {})):
        if "model_risk" in holder:
            holder["model_risk"] = {
                f"{model}/{name}" if is_mixed else name: value
                for model, risk in holder["model_risk"].items()
                for name, value in risk.items()
            }


def _one_sweep(request: PriceRequest, market: Market) -> MeasureCost:
    return MeasureCost(needs_risk=True)


DELTA = Measure("delta", recorder=_Buckets, cost=_one_sweep, is_bucketed=True)
VEGA = Measure("vega", recorder=_Buckets, cost=_one_sweep, is_bucketed=True)
MODEL_RISK = Measure(
    "model_risk", recorder=_BucketsByModel, cost=_one_sweep, is_bucketed=True, finish_total=_flatten_models
)
