"""Delta, vega and model risk of a priced batch, from one reverse sweep per replicate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ratesmith.arrays import Floats
from ratesmith.autodiff.tape import Tracked, sweep
from ratesmith.calibration.fitting import CalibratedModel
from ratesmith.calibration.hull_white_bootstrap import BootstrappedModels
from ratesmith.engines.base import Priced
from ratesmith.errors import RatesmithError
from ratesmith.market.quote_vectors import QuoteVector
from ratesmith.memo import cached_property
from ratesmith.numerics.statistics import standard_error
from ratesmith.numerics.threads import in_parallel

# Relative to a trade's largest sensitivity, anything smaller is the rounding error of an exact zero.
_NOISE = 1e-11

Calibrated = CalibratedModel | BootstrappedModels


@dataclass
class Sensitivities:
    """One measure. `matrix` has a row per owner and a column per name; a simulation's is the mean of `replicates`."""

    names: Sequence[str]
    matrix: Floats
    replicates: Floats | None = None

    @cached_property
    def errors(self) -> Floats:
        assert self.replicates is not None
        return standard_error(self.replicates) * (self.matrix != 0)

    def named(self, values: Floats) -> dict[str, float]:
        kept = values.nonzero()[0]
        return dict(zip(map(self.names.__getitem__, kept.tolist()), values[kept].tolist()))


def sensitivities(priced: Priced, calibrated: Calibrated, owners: int) -> dict[str, Sensitivities]:
    if not priced.replicates:
        risk = _of(priced.value, calibrated, owners)
    else:
        each, risk = in_parallel(lambda value: _of(value, calibrated, owners), priced.replicates), {}
        for measure, first in each[0].items():
            replicates = np.stack([one[measure].matrix for one in each])
            risk[measure] = Sensitivities(first.names, replicates.mean(0), replicates)
    for measure, one in risk.items():
        require_finite(one.matrix)
        if measure != "model_risk":
            one.matrix[np.abs(one.matrix) < _NOISE * np.abs(one.matrix).max(1, keepdims=True)] = 0
    return risk


def _of(value: Tracked, calibrated: Calibrated, owners: int) -> dict[str, Sensitivities]:
    try:
        with np.errstate(all="ignore"):
            cotangents = sweep([(value, np.ones(len(value)))], owners)
    except np.linalg.LinAlgError:
        detail = "the quotes do not determine the fit, so it has no risk; hold more parameters or choose other quotes"
        raise RatesmithError("not_calibrated", detail) from None
    risk = {}
    for measure in ("delta", "vega"):
        if vectors := [node for node in cotangents if isinstance(node, QuoteVector) and node.measure == measure]:
            vectors.sort(key=lambda vector: vector.ids[0])
            matrix = np.hstack([cotangents[vector] * vector.unit for vector in vectors])
            risk[measure] = Sensitivities([name for vector in vectors for name in vector.ids], matrix)
    if (found := calibrated.risk(cotangents)) is not None:
        risk["model_risk"] = Sensitivities(*found)
    return risk


def require_finite(values: Floats) -> None:
    if not np.isfinite(values).all():
        raise RatesmithError("not_finite", "the result overflows; check the trade's rates and the model's parameters")
