"""What a model's schema and its bound form must offer."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Annotated, Any, ClassVar, NamedTuple, Protocol

import numpy as np
from pydantic import AfterValidator, Field

from ratesmith.arrays import Floats, Ints, floats
from ratesmith.autodiff.tape import Shared, Tracked
from ratesmith.cashflows.caplets import Caplets
from ratesmith.cashflows.swap_rates import SwapOptions
from ratesmith.conventions.indices import Index
from ratesmith.market.market import Market
from ratesmith.market.quote_vectors import BASIS_POINT
from ratesmith.schema import Count, Label, Number, Schema, example, refuse
from ratesmith.warning_log import WarningLog


def _check_bounds(pair: list[float]) -> list[float]:
    if pair[0] >= pair[1]:
        raise refuse("invalid_terms", "give bounds as [lower, upper], with the lower below the upper")
    return pair


Bounds = Annotated[list[Number], Field(min_length=2, max_length=2), AfterValidator(_check_bounds)]


class UsualQuotes(Enum):
    """Sets of an index's swaptions that a model may be fitted to, whatever the trade."""

    WHOLE_SURFACE = auto()  # every one at the money
    MAIN_SMILES = auto()  # the smiles nearest to the main expiries and tenors
    MAIN_GRID = auto()  # those up to ten years at the money, and the innermost strikes of the main smiles


WHOLE_SURFACE, MAIN_SMILES, MAIN_GRID = UsualQuotes
# Patterns of ids, or a usual set. With none, a model is fitted to the trade's own options.
ChosenQuotes = Sequence[str] | UsualQuotes | None


class Range(NamedTuple):
    """What a parameter may be, where a fit keeps it by default, and its typical size."""

    limits: tuple[float, float]
    bounds: tuple[float, float]
    scale: float

    def field(self) -> Any:
        return Field(default=None, ge=self.limits[0], le=self.limits[1])


def check_bounds(bounds: Mapping[Any, Sequence[float]] | None, ranges: Mapping[str, Range]) -> None:
    for name, (lower, upper) in (bounds or {}).items():
        if lower < (limits := ranges[name].limits)[0] or upper > limits[1]:
            raise refuse("invalid_terms", f"the bounds of {name} must lie within {list(limits)}")


# The log discount factors at some times: see `CurveView.log_discounts_at`.
DiscountCurve = Callable[[Floats, Ints], Tracked]


class Model(Protocol):
    """A model with numbers for its parameters, which it reads on behalf of owners."""

    def caplet_time_value(self, index: Index, caplets: Caplets, warnings: WarningLog) -> Tracked:
        """Per unit of annuity."""

    def swaption_time_value(self, swaptions: SwapOptions, warnings: WarningLog) -> Tracked:
        """Per unit of annuity."""


class Parameter(NamedTuple):
    """One element of a model's vector. Without `bounds` it is held. Risk is the derivative times `unit`.

    With `squared`, the vector holds the square of what users see, since prices are nearly linear in it.
    """

    name: str
    value: float
    bounds: tuple[float, float] | None = None
    scale: float = 1.0
    unit: float = BASIS_POINT
    squared: bool = False


class Penalty(NamedTuple):
    """A small residual that settles what the quotes leave open: weight x (a parameter - another, or - `anchor`).

    The anchor is by default the parameter's start. It must not depend on the quotes, as risk takes it for a constant.
    """

    weight: float
    parameter: int
    other: int | None = None
    anchor: float | None = None


class Annealing(Schema):
    """A random search for one more start. The fit goes on from whichever start leads lowest."""

    model_config = example({"steps": 500, "seed": 1})

    steps: Annotated[Count, Field(ge=1, le=5000)] = 500
    """Each prices all the instruments once."""
    seed: Annotated[Count, Field(ge=0, lt=1 << 32)] = 0
    """The same seed gives the same fit."""


@dataclass
class ParameterLayout:
    """A model's parameters as one vector. `describe` turns their values back into the fields of a held model.

    The rest helps a fit. `sketch` binds a quick approximation, and each of `other_starts` changes some of the vector.
    `constraints` gives more residuals, with owners from the given one on. For `rugged`, see `least_squares.Problem`.
    """

    parameters: list[Parameter]
    bind: Callable[..., Any]
    describe: Callable[[list[float]], dict[str, Any]]
    penalties: list[Penalty] = field(default_factory=list)
    sketch: Callable[[Shared], Any] | None = None
    other_starts: Sequence[dict[int, float]] = ()
    annealing: Annealing | None = None
    constraints: Callable[[Shared, int], Tracked] | None = None
    rugged: bool = False

    def vector(self, pick: Callable[[Parameter], float]) -> Floats:
        return floats([pick(p) ** 2 if p.squared else pick(p) for p in self.parameters])

    def values(self, vector: Floats) -> list[float]:
        return [
            p.value if p.bounds is None else float(np.sqrt(x) if p.squared else x)
            for p, x in zip(self.parameters, vector)
        ]


class Targets(NamedTuple):
    """What a layout may know of the instruments it will be fitted to: each one's expiry day, normal vol and strike."""

    days: Ints
    vols: Floats
    strikes: Floats


class DealShape(NamedTuple):
    """What to add to a trade's own options: their smiles, and a strip of one-year swaptions at the money."""

    smiles: bool = False
    second_strip: bool = False


class Effort(NamedTuple):
    """What a model costs, in units of one Gaussian factor: a simulated step, a bond on a path, and a closed form."""

    step: float = 1.0
    bond: float = 1.0
    option: float = 1.0
    is_stepped: bool = False  # whether a simulation steps between its events


class ModelSpec(Schema):
    """A new model subclasses this, implements `layout`, and joins the list in `models/__init__.py`."""

    family: ClassVar[str]  # picks the engines that can use it
    formula: ClassVar[str] = "analytic"  # the method of a model of the family `smile`
    reads_curve: ClassVar[bool] = False  # whether its vols depend on the level of the discount curve

    @property
    def own_curve(self) -> bool:
        """Then its model has `own_view(view)`, and values linear trades too."""
        return False

    @property
    def effort(self) -> Effort:
        return Effort()

    @property
    def rate_factors(self) -> int:
        """How many ways the curve can move."""
        return 1

    @property
    def fits_correlation(self) -> bool:
        """Then spread quotes join the instruments, unless those are chosen."""
        return False

    def supports(self, method: str) -> bool:
        """Whether these particular parameters suit a method that the family has."""
        return True

    @property
    def needs_fit(self) -> bool:
        return False

    @property
    def fits_vols(self) -> bool:
        """A model with its own curve may be fitted to the market's curve alone."""
        return True

    @property
    def chosen_quotes(self) -> ChosenQuotes:
        return None

    @property
    def deal_shape(self) -> DealShape:
        return DealShape()

    @abstractmethod
    def layout(self, market: Market, targets: Targets | None) -> ParameterLayout:
        """If the model `reads_curve`, the layout's `bind` takes a `DiscountCurve` after the vector."""


class FittedSpec(ModelSpec):
    calibrate_to: list[Label] | None = Field(default=None, min_length=1, max_length=2000)
    """Ids of swaption, cap or spread quotes, in which `*` matches anything. By default the trade's own options."""

    @property
    @abstractmethod
    def needs_fit(self) -> bool:
        """Whether the request leaves any parameter to calibrate."""

    @property
    def chosen_quotes(self) -> ChosenQuotes:
        return self.calibrate_to
