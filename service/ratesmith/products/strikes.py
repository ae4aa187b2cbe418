"""Strikes that are given relative to the money, and how a market turns them into rates."""

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

import numpy as np
from pydantic import model_validator

from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.legs import Leg
from ratesmith.errors import RatesmithError
from ratesmith.market.curves import Curves
from ratesmith.schema import HIGHEST_RATE, LOWEST_RATE, Rate, Schema, added_field, require_one

Path = tuple[str | int, ...]
Terms = TypeVar("Terms", bound=Schema)


class WithStrike(Schema):
    """Terms whose `strike_field` may be given as an offset from the money. Each subclass describes both fields."""

    strike_field: ClassVar[str]

    strike_offset: Rate | None = added_field()

    @model_validator(mode="after")
    def _has_one_strike(self) -> Self:
        require_one(self, self.strike_field, "strike_offset")
        return self

    @property
    def has_strike_offset(self) -> bool:
        return self.strike_offset is not None


class RelativeStrike(NamedTuple):
    """At the money is the value of `floating` over that of `annuity`, a leg that pays a rate of 1 on the same side.

    `path` leads from the trade to the rate that the offset stands in for.
    """

    path: Path
    offset: float
    floating: Leg
    annuity: Leg

    @classmethod
    def on_own_periods(cls, path: Path, offset: float, floating: Leg) -> "RelativeStrike":
        """At the money is then the mean forward rate, at which a cap and a floor are worth the same."""
        return cls(path, offset, floating._replace(rate=0.0), floating._replace(rate=1.0, gearing=0.0))

    def within(self, *path: str | int) -> "RelativeStrike":
        return self._replace(path=(*path, *self.path))

    def delivered(self, from_day: int, until: int) -> "RelativeStrike":
        """Of the periods that an exercise delivers."""
        floating, annuity = (leg._replace(from_day=from_day, until=until) for leg in (self.floating, self.annuity))
        return self._replace(floating=floating, annuity=annuity)


def strike_rates(strikes: Sequence[RelativeStrike], curves: Curves) -> list[float]:
    """At forward rates, so that no model moves a strike."""
    legs = [leg for strike in strikes for leg in (strike.floating, strike.annuity)]
    view = curves.view(estimate_fixings=True)  # the valuation refuses a missing fixing, if it should
    coupons = Coupons(legs, np.arange(len(legs)), view)
    values = np.bincount(coupons.owner, coupons.value(view).present_values().value, len(legs))
    floating, annuity = values[0::2], values[1::2]
    if not annuity.all():
        raise RatesmithError("invalid_terms", "no period is left, so nothing is at the money; give the rate itself")
    rates = floating / annuity + [strike.offset for strike in strikes]
    if not ((rates > LOWEST_RATE) & (rates < HIGHEST_RATE)).all():
        raise RatesmithError("implausible_unit", "strike_offset leads to no plausible rate; 0.0025 is 25 basis points")
    return rates.tolist()


def with_strike(terms: Terms, path: Path, rate: float) -> Terms:
    """A copy that has the rate in place of its offset."""
    step, *rest = path
    if not rest:
        return terms.model_copy(update={str(step): rate, "strike_offset": None})
    inner: Any = getattr(terms, str(step))
    if isinstance(place := rest[0], int):
        inner = [*inner[:place], with_strike(inner[place], tuple(rest[1:]), rate), *inner[place + 1 :]]
    else:
        inner = with_strike(inner, tuple(rest), rate)
    return terms.model_copy(update={str(step): inner})
