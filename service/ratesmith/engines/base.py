"""What an engine is given and what it returns, and the schemas of the methods."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from ratesmith.arrays import Floats, Ints
from ratesmith.autodiff.tape import Tracked
from ratesmith.engines.cashflows import Flows
from ratesmith.formulas.black_bachelier import VolUnit
from ratesmith.models.trolle_schwartz.dynamics import SwaptionFormula
from ratesmith.schema import Count, Schema, example

GRID_NODES = (65, 129, 257, 513)


class Method(Schema):
    type: str

    def setting(self, name: str) -> Any:
        """None if it has no such field. Pydantic is slow to find that out, which a book's estimate would feel."""
        return vars(self).get(name)


class Analytic(Method):
    """Discounting and closed forms."""

    model_config = example({"type": "analytic"})

    type: Literal["analytic"]
    swaption_formula: Literal["quadrature", "swap_rate"] | None = None
    """For a European swaption under a Gaussian model. By default `quadrature`; `swap_rate` approximates the swap
    rate as normal."""


class Fourier(Method):
    """Inversion of a rate's characteristic function. Without stochastic volatility that is a closed form."""

    model_config = example({"type": "fourier", "swaption_formula": "stochastic_duration"})

    type: Literal["fourier"]
    swaption_formula: SwaptionFormula | None = None
    """Under `trolle_schwartz`. By default `frozen_weights`, the most accurate, which inverts the swap rate's own
    transform. `stochastic_duration` prices an option on one zero-coupon bond, and `normal_vol` has no smile."""


class Grid(Method):
    """Backward induction from one exercise date to the next, on a grid of the model's state."""

    model_config = example({"type": "grid", "nodes": 129})

    type: Literal["grid"]
    nodes: Annotated[Count, Field(ge=1, le=GRID_NODES[-1])] | None = None
    """Rounded up to 65, 129, 257 or 513. By default enough to resolve the shortest step, up to 257, which structured
    coupons always take. Only Gaussian models use this. A second factor gets half as many. Its default also doubles, up
    to 257, until the price is within 1e-5 of notional of that on half the nodes; any that is not has a warning."""
    exercises_per_year: Annotated[Count, Field(ge=1, le=365)] | None = None
    """How finely American exercise is sampled. By default weekly, thinned to about 500 dates in all.

    Two factors take at most 600 dates, or 150 on 513 nodes."""


class PathShards:
    """Batches of paths as JSON, by simulation and batch, so that workers can split a simulation between them.

    With `batches`, a simulation runs only those and leaves them in `done`; its own result is then meaningless.
    Without, it takes what it finds there.
    """

    def __init__(self, done: dict[str, Any] | None = None, batches: Sequence[int] | None = None) -> None:
        self.done, self.batches = done or {}, batches


class PricingNeeds(NamedTuple):
    """What will be asked of a result. A simulation must know in advance, as it keeps no paths."""

    risk: bool = False
    per_trade: bool = True
    details: bool = True
    shards: PathShards | None = None
    name: str = ""  # tells this simulation from the request's others


class ImpliedVol(NamedTuple):
    value: float
    unit: VolUnit
    shift: float  # of a lognormal vol


class ExerciseProbabilities(NamedTuple):
    days: Ints  # (dates,)
    probabilities: Floats  # (dates,) that exercise happens on that day


class Bounds(NamedTuple):
    """A 95% interval of a simulated callable's value, in currency.

    The ends are distances from the part's value, to which the trade's other parts are still to be added. Without a
    high estimator there is one end only, and no gap.
    """

    lower: float | None
    upper: float | None
    duality_gap: float | None


class CopulaParameters(NamedTuple):
    """What joins a spread's two rates."""

    days: Ints  # (fixings,)
    correlations: Floats  # (fixings,)
    powers: Floats  # (fixings, 2)


@dataclass(slots=True)
class Figures:
    """What an engine finds out about one part besides its value. Days are day numbers."""

    expired: bool = False  # nothing is left to pay or to exercise
    par_rate: float | None = None
    annuity: float | None = None  # per unit of the first notional
    futures_price: float | None = None
    accrued_interest: float | None = None
    expiry: int | None = None
    forward: float | None = None
    implied_vol: ImpliedVol | None = None
    exercise: ExerciseProbabilities | None = None
    bounds: Bounds | None = None
    copula: CopulaParameters | None = None
    method: Method | None = None  # as it was used, if the engine settled any of its settings


@dataclass
class Priced:
    """A batch of parts, each its own owner.

    `flows` are the parts' own payments, and `underlying` those that exercise would bring. A simulation's `value` is
    the mean of its independent `replicates`, whose spread gives the errors.
    """

    value: Tracked
    figures: list[Figures]
    flows: Sequence[Flows] = ()
    underlying: Sequence[Flows] = ()
    replicates: Sequence[Tracked] = ()
    exercised_today: set[int] = field(default_factory=set)


Pricer = Callable[..., Priced]  # of parts, model, method and view; a simulation also takes a `PricingNeeds`
