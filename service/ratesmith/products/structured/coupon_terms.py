"""The terms of a structured coupon, and of the ways in which a structured trade can end by itself."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Floats
from ratesmith.conventions.dates import TenorText, When, parse_tenor
from ratesmith.conventions.schedules import MAX_PERIODS
from ratesmith.products.terms import FloatLegTerms
from ratesmith.schema import Count, Flag, IndexName, Number, Rate, Schema, Shift, example, refuse

Width = Shift  # a rate that is not negative


class ReferenceRate(Schema):
    """An index, or with a `tenor` the rate of its standard swap: a CMS rate."""

    model_config = example({"tenor": "10Y"})

    index: IndexName | None = None
    """By default the trade's."""
    tenor: TenorText | None = None
    """The swap's length, in months or years. Its past fixings are those of `<index>-CMS-<tenor>`."""

    @model_validator(mode="after")
    def _whole_months(self) -> Self:
        if self.tenor and not parse_tenor(self.tenor).months:
            raise refuse("malformed_tenor", "give a swap rate's tenor in months or years")
        return self


class Observing(Schema):
    rate: ReferenceRate | None = None
    """What is observed. For a coupon, by default the trade's index; for a range or a knock-out, the coupon's."""
    minus: ReferenceRate | None = None
    """A second rate that is taken off the first, for a spread."""


class Digital(Schema):
    """The coupon is its spread, plus `payout` if the rate is beyond the strike."""

    model_config = example({"strike": 0.03, "payout": 0.02})

    strike: Rate
    """A rate that equals it is not beyond it."""
    direction: Literal["above", "below"] = "above"
    """The side of the strike that pays."""
    payout: Rate
    """As a rate."""


class AccrualRange(Observing):
    """The coupon is scaled by the share of the period's days on which the rate is in this range, ends included."""

    model_config = example({"lower": 0.01, "upper": 0.035})

    lower: Rate | None = None
    """By default there is none."""
    upper: Rate | None = None
    """By default there is none."""

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        bounds = [bound for bound in (self.lower, self.upper) if bound is not None]
        if not bounds or bounds != sorted(bounds):
            raise refuse("invalid_terms", "a range needs lower or upper, and lower must not be above upper")
        return self


class Ratchet(Schema):
    """Limits on the change from one coupon to the next."""

    model_config = example({"max_rise": 0.0025, "max_fall": 0})

    max_rise: Width | None = None
    """By default there is no limit."""
    max_fall: Width | None = None
    """By default there is no limit. With 0, the coupon never falls."""


class Quanto(Schema):
    """For a rate of another currency. The exchange rate is the price of that currency in the trade's."""

    model_config = example({"fx_volatility": 0.08, "correlation": -0.2})

    fx_volatility: Number = Field(ge=0, le=2)
    """Lognormal: 0.08 is 8% a year."""
    correlation: Number = Field(ge=-1, le=1)
    """Of the exchange rate with the rate that is observed."""


class Reading(Observing):
    timing: Literal["advance", "arrears"] = "advance"
    """Whether the rate fixes before the period's start or before its end. An overnight index is compounded."""
    quanto: Quanto | None = None
    """Needed if the rate's currency is not the trade's."""


class Coupon(Reading, FloatLegTerms):
    """Pays previous_gearing x the last coupon + gearing x the rate + spread, with its ratchet, floor, cap and range.

    Its schedule is by default that of the index's floating leg. A `gearing` of 0 makes a fixed coupon of the `spread`.
    """

    model_config = example({"gearing": -1, "spread": 0.055, "floor": 0})

    statistic: Literal["level", "change", "high_low"] = "level"
    """The rate itself, its absolute change over the period, or its highest less its lowest fixing in the period."""
    shout: Flag = False
    """For a capped `change`: the cap is locked in if the change reaches it on any day of the period."""
    floor: Rate | None = None
    """The least that the coupon can be."""
    cap: Rate | None = None
    """The most that the coupon can be."""
    digital: Digital | None = None
    """In place of `gearing`."""
    range: AccrualRange | None = None
    """For a range accrual. Each day counts with the rate that starts on it, or on the business day before."""
    observations: Count | None = Field(default=None, ge=1, le=366)
    """A range, `high_low` or `shout` looks at this many evenly spaced days in each period. By default at every day."""
    previous_gearing: Number = Field(default=0.0, ge=-10, le=10)
    """Multiplies the coupon before: 1 for a snowball."""
    ratchet: Ratchet | None = None
    """Keeps the coupon near the one before."""
    first_coupons: list[Rate] | None = Field(default=None, min_length=1, max_length=MAX_PERIODS)
    """Fixed rates that the first periods pay in place of all this."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        bounded = self.floor is not None or self.cap is not None
        for wrong, detail in (
            (self.floor is not None and self.cap is not None and self.floor > self.cap, "the floor is above the cap"),
            (self.digital and self.gearing != 1, "a digital coupon has a payout, and no gearing"),
            (self.digital and bounded and not self.previous_gearing, "a digital coupon needs no floor or cap"),
            (
                self.previous_gearing and not self.first_coupons,
                "a coupon that uses the previous one needs first_coupons",
            ),
            (self.statistic != "level" and self.timing != "advance", f"a {self.statistic} has no timing"),
            (
                self.shout and (self.statistic != "change" or self.cap is None or self.gearing <= 0),
                "a shout needs the statistic change, a cap and a positive gearing",
            ),
            (
                self.shout and (self.digital or self.previous_gearing),
                "a shout cannot be digital or use the previous coupon",
            ),
            (self.observations and not self.looks_daily, "observations belong to a range, high_low or shout"),
            (self.stub_indices, "a structured coupon takes no stub_indices"),
        ):
            if wrong:
                raise refuse("invalid_terms", detail)
        return self

    @property
    def looks_daily(self) -> bool:
        return bool(self.range or self.shout or self.statistic == "high_low")

    @property
    def has_memory(self) -> bool:
        return bool(self.previous_gearing or self.ratchet)

    @property
    def is_fixed(self) -> bool:
        """Whether every period pays just its spread."""
        bounded = self.floor is not None or self.cap is not None
        return not (self.gearing or self.range or self.has_memory or self.first_coupons or bounded)

    def bounded(self, rate: Floats) -> Floats:
        return rate.clip(-np.inf if self.floor is None else self.floor, self.cap)


class KnockOut(Observing):
    """The trade ends after the first period for whose end the rate fixes at or beyond the level."""

    model_config = example({"direction": "up", "level": 0.04})

    direction: Literal["up", "down"]
    """Whether the level is reached from below or from above."""
    level: Rate
    """The rate that ends the trade."""
    first_date: When | None = None
    """No period that ends before this day is watched. A tenor counts from the trade's start."""


class Target(Schema):
    """The trade ends once its coupons, each times its accrual, add up to the `total`."""

    model_config = example({"total": 0.12})

    total: Number = Field(gt=0, le=1000)
    """As a share of the notional: 0.12 is 12%."""
    last_coupon: Literal["capped", "full", "none"] = "capped"
    """The coupon that reaches the total is cut to it, paid in full, or not paid."""
    guaranteed: Flag = False
    """Whether the last period makes up for a total that was not reached."""
