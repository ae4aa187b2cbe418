"""What an engine is given and what it returns, and the schemas of the methods."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from ratesmith.engines.cashflows import Flows
from ratesmith.market.view import View
from ratesmith.numerics.tape import Tracked
from ratesmith.schema import Count, Schema, example

GRID_NODES = (65, 129, 257, 513)


class Method(Schema):
    type: str


class Analytic(Method):
    """Discounting and closed forms."""

    model_config = example({"type": "analytic"})

    type: Literal["analytic"]


class Grid(Method):
    """Backward induction from one exercise date to the next, on a grid of the model's state."""

    model_config = example({"type": "grid", "nodes": 129})

    type: Literal["grid"]
    nodes: Annotated[Count, Field(ge=1, le=GRID_NODES[-1])] | None = None
    """Rounded up to 65, 129, 257 or 513. By default enough to resolve the shortest step, up to 257."""
    exercises_per_year: Annotated[Count, Field(ge=1, le=365)] | None = None
    """How finely American exercise is sampled. By default weekly, thinned to about 500 dates in all."""


METHODS: tuple[type[Method], ...] = (Analytic, Grid)


@dataclass
class Priced:
    """A batch of parts, each its own owner. `details` are the reply's further fields for each.

    `flows` are the parts' own payments, and `underlying` those that exercise would bring.
    """

    value: Tracked
    details: list[dict[str, Any]]
    flows: Flows | None = None
    underlying: Flows | None = None
    exercised_today: set[int] = field(default_factory=set)


Pricer = Callable[[Sequence[Any], Any, Any, View], Priced]  # parts, model, method, view
