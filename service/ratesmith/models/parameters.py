"""Collects a model's parameters into one vector: constants, and curves of steps in time."""

from collections.abc import Collection, Mapping, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.autodiff.tape import Shared, Tracked
from ratesmith.conventions.calendars import built_in
from ratesmith.conventions.dates import When, iso
from ratesmith.errors import RatesmithError
from ratesmith.market.market import Market
from ratesmith.models.base import Parameter, Penalty, Range, Targets
from ratesmith.schema import Number, Schema, example

MAX_STEPS = 100


class ParameterStep(Schema):
    """A value that holds from the previous step's end. The last one also holds after its own."""

    model_config = example({"until": "5Y", "value": 0.1})

    until: When
    """A tenor counts from the market date."""
    value: Number
    """In the unit of the constant that the steps replace."""


ParameterSteps = Annotated[list[ParameterStep], Field(min_length=1, max_length=MAX_STEPS)]


def step_days(ends: Sequence[Any], today: int, name: str) -> Ints:
    days = ints([built_in("ALL-DAYS").locate(end, today) for end in ends])
    if (np.diff(days) <= 0).any():
        raise RatesmithError("invalid_dates", f"list {name} in order of their dates, each date once")
    return days


class Stepped(NamedTuple):
    """The places in the vector of a parameter's steps, and their ends. A constant has one place and no end."""

    places: Ints
    days: Ints
    knots: Floats  # between the steps, in years

    def at(self, vector: Shared, time: Floats, owner: Ints) -> Tracked:
        """`time` has a row or an element for each owner."""
        return vector.take(self.places[self.knots.searchsorted(time)], owner.reshape(-1, *[1] * (time.ndim - 1)))

    def described(self, name: str, values: Sequence[float]) -> dict[str, Any]:
        """The schema's field: the steps, or without any a constant."""
        if not len(self.days):
            return {name: values[self.places[0]]}
        steps = zip(self.days.tolist(), self.places)
        return {f"{name}_steps": [{"until": iso(day), "value": values[place]} for day, place in steps]}


class LayoutBuilder:
    """`fitted` names what to calibrate. Penalties are residuals on every instrument, for a move of one typical size."""

    def __init__(
        self,
        market: Market,
        targets: Targets | None,
        ranges: Mapping[str, Range],
        bounds: Mapping[Any, Sequence[float]] | None,
        fitted: Collection[str],
    ) -> None:
        self.market, self.targets, self._ranges, self._bounds = market, targets, ranges, bounds or {}
        self.fitted: Collection[str] = fitted if targets else ()
        self.firmness: float = len(targets.days) ** 0.5 if targets else 0.0
        self.parameters: list[Parameter] = []
        self.penalties: list[Penalty] = []

    def append(self, parameter: Parameter) -> int:
        """Its place in the vector."""
        self.parameters.append(parameter)
        return len(self.parameters) - 1

    def append_steps(self, like: Parameter, days: Ints, values: Sequence[float]) -> Stepped:
        """A copy of `like` for the step that ends on each day. Without days there is one value, a constant."""
        names = [f"{like.name}_steps/{iso(day)}" for day in days.tolist()] or [like.name]
        places = [self.append(like._replace(name=name, value=value)) for name, value in zip(names, values)]
        return Stepped(ints(places), days, self.market.curves.view().time(days[:-1]))

    def given_steps(self, steps: Sequence[Any], name: str) -> tuple[Ints, list[float]]:
        """The last day and the value of each step of the schema's field `name`."""
        return step_days([step.until for step in steps], self.market.today, name), [step.value for step in steps]

    def penalise_differences(self, places: Ints, weight: float) -> None:
        """Between neighbours along the first axis."""
        pairs = zip(places[:-1].flat, places[1:].flat)
        self.penalties += [Penalty(weight, int(later), int(earlier)) for earlier, later in pairs]

    def _of_kind(self, kind: str, value: float, free: bool) -> Parameter:
        lower, upper = self._bounds.get(kind, self._ranges[kind].bounds)
        return Parameter(kind, value, (lower, upper) if free else None, self._ranges[kind].scale)

    def _pull(self, place: int, pull: float) -> None:
        if pull and self.parameters[place].bounds:
            self.penalties.append(Penalty(pull * self.firmness / self.parameters[place].scale, place))

    def add(self, kind: str, value: float, pull: float = 0.0, name: str = "", free: bool | None = None) -> int:
        """`pull` draws a fitted parameter to `value`, which must then not depend on the quotes."""
        free = kind in self.fitted if free is None else free
        place = self.append(self._of_kind(kind, value, free)._replace(name=name or kind))
        self._pull(place, pull)
        return place

    def smooth(self, places: Ints, weight: float) -> None:
        """Penalises the differences of a fitted parameter, in units of its typical size."""
        if weight and self.parameters[places.flat[0]].bounds:
            weight *= self.firmness / self.parameters[places.flat[0]].scale / np.sqrt(places.size)
            self.penalise_differences(places, weight)

    def add_grid(
        self, kind: str, name: str, values: Sequence[Sequence[float]], smoothness: float, pull: float = 0.0
    ) -> Ints:
        """A table that is kept smooth along both axes. It is fitted if `kind` or `name` is."""
        free, pull = kind in self.fitted or name in self.fitted, pull / np.size(values) ** 0.5
        cells = np.ndenumerate(values)
        places = ints([self.add(kind, float(value), pull, f"{name}/{i}/{j}", free) for (i, j), value in cells])
        places = places.reshape(len(values), -1)
        self.smooth(places, smoothness)
        self.smooth(places.T, smoothness)
        return places

    def add_steps(
        self, kind: str, value: float, steps: Sequence[Any] | None, pull: float = 0.0, smoothness: float = 0.0
    ) -> Stepped:
        """A constant `value`, or the given `steps`. Fitting `<kind>_steps` without them makes one for each expiry."""
        name = f"{kind}_steps"
        free = kind in self.fitted or name in self.fitted
        days, values = self.given_steps(steps or (), name)
        if not steps and self.targets and name in self.fitted and len(expiries := np.unique(self.targets.days)) > 1:
            days = expiries[:: -int(np.ceil(len(expiries) / MAX_STEPS))][::-1]
            values = [value] * len(days)
        stepped = self.append_steps(self._of_kind(kind, value, free), days, values or [value])
        for place in stepped.places.tolist():
            self._pull(place, pull / len(stepped.places) ** 0.5)
        self.smooth(stepped.places, smoothness)
        return stepped
