from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.barrier_knock import BarrierKnock, check_barrier_knock
from ..models.barrier_monitoring import BarrierMonitoring, check_barrier_monitoring
from ..models.barrier_on import BarrierOn, check_barrier_on
from ..models.direction import Direction, check_direction
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Barrier")


@_attrs_define(repr=False)
class Barrier:
    """A level that is watched from the market date, or from `first_date`, until each option's expiry.

    Attributes:
        direction (Direction):
        knock (BarrierKnock): Whether a hit starts the option or cancels it.
        level (float): A rate; or, on the swap's value, an amount.
        on (BarrierOn | Unset): A swaption watches its forward swap rate or its swap's value. A cap watches its index.
        monitoring (BarrierMonitoring | Unset): By default `dates` if `dates` or `count` is given, else `expiry`: there
            each caplet sees only its own rate.
        dates (list[str] | Unset): The days on which it is watched. Tenors count from the market date, in time for that
            anniversary's option.
        count (int | Unset): In place of `dates`: this many evenly spaced times, the last of them at the last expiry.
        first_date (str | Unset): The barrier is not watched before this day. A tenor counts as in `dates`.
        rebate (float | Unset): An amount paid in place of each option that is cancelled or never starts, when that
            option would pay.
        triggered (bool | Unset): Whether it has been hit since the last fixing. By default not, with a warning if it
            could have been.
        triggered_on (str | Unset): The day of an earlier hit, which also applies to a period that has fixed since and
            is not yet paid.
    """

    direction: Direction
    knock: BarrierKnock
    level: float
    on: BarrierOn | Unset = UNSET
    monitoring: BarrierMonitoring | Unset = UNSET
    dates: list[str] | Unset = UNSET
    count: int | Unset = UNSET
    first_date: str | Unset = UNSET
    rebate: float | Unset = UNSET
    triggered: bool | Unset = UNSET
    triggered_on: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        direction: str = self.direction

        knock: str = self.knock

        level = self.level

        on: str | Unset = UNSET
        if not isinstance(self.on, Unset):
            on = self.on

        monitoring: str | Unset = UNSET
        if not isinstance(self.monitoring, Unset):
            monitoring = self.monitoring

        dates: list[str] | Unset = UNSET
        if not isinstance(self.dates, Unset):
            dates = self.dates

        count = self.count

        first_date = self.first_date

        rebate = self.rebate

        triggered = self.triggered

        triggered_on = self.triggered_on

        field_dict: dict[str, Any] = {}

        field_dict.update({"direction": direction, "knock": knock, "level": level})
        if on is not UNSET:
            field_dict["on"] = on
        if monitoring is not UNSET:
            field_dict["monitoring"] = monitoring
        if dates is not UNSET:
            field_dict["dates"] = dates
        if count is not UNSET:
            field_dict["count"] = count
        if first_date is not UNSET:
            field_dict["first_date"] = first_date
        if rebate is not UNSET:
            field_dict["rebate"] = rebate
        if triggered is not UNSET:
            field_dict["triggered"] = triggered
        if triggered_on is not UNSET:
            field_dict["triggered_on"] = triggered_on

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        direction = check_direction(d.pop("direction"))

        knock = check_barrier_knock(d.pop("knock"))

        level = d.pop("level")

        _on = d.pop("on", UNSET)
        on: BarrierOn | Unset
        if isinstance(_on, Unset):
            on = UNSET
        else:
            on = check_barrier_on(_on)

        _monitoring = d.pop("monitoring", UNSET)
        monitoring: BarrierMonitoring | Unset
        if isinstance(_monitoring, Unset):
            monitoring = UNSET
        else:
            monitoring = check_barrier_monitoring(_monitoring)

        dates = cast(list[str], d.pop("dates", UNSET))

        count = d.pop("count", UNSET)

        first_date = d.pop("first_date", UNSET)

        rebate = d.pop("rebate", UNSET)

        triggered = d.pop("triggered", UNSET)

        triggered_on = d.pop("triggered_on", UNSET)

        barrier = cls(
            direction=direction,
            knock=knock,
            level=level,
            on=on,
            monitoring=monitoring,
            dates=dates,
            count=count,
            first_date=first_date,
            rebate=rebate,
            triggered=triggered,
            triggered_on=triggered_on,
        )

        return barrier

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
