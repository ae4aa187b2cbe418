"""Past rates and vols, in the form that `/v1/imports/history` gives them."""

import itertools
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ratesmith.arrays import Floats, Ints, ints
from ratesmith.conventions.dates import TenorText, day_number, parse_tenor
from ratesmith.market.snapshot import HIGHEST_VOL
from ratesmith.schema import Date, Label, Number, Schema, check_rate, check_vol, example, refuse

MAX_DATES, MAX_SERIES, LONGEST_YEARS = 20_000, 64, 60


class HistorySeries(Schema):
    """One rate or vol through time."""

    model_config = example({"name": "10 Yr", "tenor": "10Y", "values": [0.0388, None, 0.0391]})

    name: Label | None = None
    """Names it in the reply. By default its expiry and tenor."""
    kind: Literal["rate", "level", "swaption_vol"] = "rate"
    """A `swaption_vol` is normal and at the money; with one period, it is a caplet's. A `level` is not used."""
    tenor: TenorText | None = None
    """The rate's maturity, or the swap's length."""
    expiry: TenorText | None = None
    """Of a `swaption_vol`."""
    values: list[Number | None] = Field(max_length=MAX_DATES)
    """Decimals, one for each date, and null where there is none."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind == "level":
            return self
        if self.tenor is None or (self.expiry is None) != (self.kind == "rate"):
            series = f"the series {self.name}: " if self.name else ""
            raise refuse("invalid_terms", f"{series}a rate needs a tenor, and a swaption_vol an expiry and a tenor")
        if not 0 < self.tenor_years <= LONGEST_YEARS - self.expiry_years or (self.expiry and not self.expiry_years):
            raise refuse(
                "limit_exceeded", f"the expiry and tenor must be positive, and end within {LONGEST_YEARS} years"
            )
        given = [value for value in self.values if value is not None]
        for value in (min(given), max(given)) if given else ():
            if self.kind == "rate":
                check_rate(value)
            elif check_vol(value, HIGHEST_VOL["normal"]) <= 0:
                raise refuse("invalid_terms", "a vol must be positive; write null where there is none")
        return self

    @property
    def tenor_years(self) -> float:
        return parse_tenor(self.tenor).years if self.tenor else 0.0

    @property
    def expiry_years(self) -> float:
        return parse_tenor(self.expiry).years if self.expiry else 0.0

    @property
    def label(self) -> str:
        return self.name or "x".join(filter(None, (self.expiry, self.tenor)))


class History(Schema):
    """Series on common dates: the `dates` and `series` of an imported history."""

    model_config = example(
        {"dates": ["2026-06-01", "2026-06-08"], "series": [{"tenor": "10Y", "values": [0.0388, 0.0391]}]}
    )

    dates: list[Date] = Field(min_length=1, max_length=MAX_DATES)
    """The oldest first."""
    series: list[HistorySeries] = Field(min_length=1, max_length=MAX_SERIES)
    """At least one must be a rate."""
    every: int = Field(default=1, ge=1, le=MAX_DATES, strict=True)
    """Uses only every so many dates, counted back from the last: 5 makes daily data weekly."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if wrong := next((late for early, late in itertools.pairwise(self.dates) if late <= early), None):
            raise refuse("malformed_date", f"{wrong} is out of order; list each date once, the oldest first")
        if short := next((one for one in self.series if len(one.values) != len(self.dates)), None):
            raise refuse("invalid_terms", f"{short.label} has {len(short.values)} values for {len(self.dates)} dates")
        if not self.of_kind("rate"):
            raise refuse("invalid_terms", "the history has no rate on the dates that are used")
        return self

    @property
    def _used(self) -> slice:
        return slice((len(self.dates) - 1) % self.every, None, self.every)

    @property
    def days(self) -> Ints:
        return ints([day_number(date) for date in self.dates[self._used]])

    def of_kind(self, kind: str) -> list[HistorySeries]:
        """Those that have a value on some date."""
        return [one for one in self.series if one.kind == kind and self._has_values(one)]

    def empty_series(self) -> list[HistorySeries]:
        return [one for one in self.series if one.kind != "level" and not self._has_values(one)]

    def _has_values(self, series: HistorySeries) -> bool:
        return any(value is not None for value in series.values[self._used])

    def table(self, series: list[HistorySeries]) -> Floats:
        """A row per date and a column per series, with NaN for what is missing."""
        return np.array([one.values[self._used] for one in series], dtype=float).reshape(-1, len(self.days)).T
