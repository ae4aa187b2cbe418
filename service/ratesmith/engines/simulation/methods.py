"""The schemas of the simulation methods."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ratesmith.engines.base import Method
from ratesmith.models.simulator import Stepping
from ratesmith.numerics.smoothing import SmoothingShape
from ratesmith.schema import Count, Flag, Number, example

# Paths come in this many independent batches, whose spread gives the errors. Each is whole blocks of paths.
BATCHES, SMALL_BLOCK, BLOCK = 16, 256, 1024
MAX_PATHS = 1 << 24

WHOLE_BLOCKS = AfterValidator(lambda paths: paths + -paths % BLOCK)


class Sampling(Stepping, Method):
    seed: Count = Field(default=0, ge=0, le=2**53)
    """The same seed gives the same numbers."""
    numeraire: Literal["spot", "terminal"] = "spot"
    """The bank account, or the bond to the last payment. Prices are the same under both."""


class MonteCarlo(Sampling):
    """Simulation, with pathwise risk. Trades that share a model and these settings share their paths."""

    model_config = example({"type": "monte_carlo", "paths": 65536, "seed": 1})

    type: Literal["monte_carlo"]
    paths: Annotated[Count, Field(ge=1, le=MAX_PATHS)] | None = None
    """Rounded up to a multiple of 4,096. By default 32,768. With `target_error`, the limit."""
    target_error: Annotated[Number, Field(gt=0)] | None = None
    """Paths are doubled until every trade's `std_error` is at most this amount, by default up to 4,194,304."""
    sequence: Literal["sobol", "pseudo_random"] = "sobol"
    """Scrambled Sobol points on a Brownian bridge, or pseudo-random numbers."""
    antithetic: Flag = True
    """Whether pseudo-random paths come in mirrored pairs."""
    control_variates: Flag | None = None
    """By default a callable is hedged, and other options use their underlyings only with pseudo-random numbers."""
    control_model: Flag | None = None
    """Also controls a trade by its European payoffs under a like Hull-White model, on the same random numbers."""
    importance_sampling: Flag | None = None
    """Drifts the paths toward those that pay, for a trade far out of the money. Each trade then has its own paths."""
    smoothing: SmoothingShape = "linear"
    """How digitals and barriers on dates are smoothed. With `none`, no jump is, and risk misses them all."""
    smoothing_width: Annotated[Number, Field(gt=0, le=1)] | None = None
    """As a rate, or a value per unit of notional. By default a fifth of the standard deviation since the last look,
    and for a smoothing kernel 0.8 standard deviations in the price and 2 in its risk."""
    training_paths: Count = Field(default=8192, ge=BLOCK, le=1 << 20)
    """For the separate simulation that fits an exercise rule."""
    dual_bound: Flag | None = None
    """Whether a callable gets a dual upper bound, by nested simulation. By default up to 24 exercise dates."""


class RandomTree(Sampling):
    """Broadie and Glasserman's tree, for up to five exercise dates. Its value is the mean of its two estimators."""

    model_config = example({"type": "random_tree", "branches": 32})

    type: Literal["random_tree"]
    branches: Literal[4, 8, 16, 32, 64, 128, 256] | None = None
    """From each node. By default the most that keep a tree within 32,768 leaves; the limit is 1,048,576."""
