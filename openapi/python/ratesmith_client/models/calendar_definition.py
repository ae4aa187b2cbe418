from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.weekday import Weekday, check_weekday
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="CalendarDefinition")


@_attrs_define(repr=False)
class CalendarDefinition:
    """A calendar of the snapshot's own.

    Attributes:
        name (str): How indices and trades refer to it.
        base (str | Unset): Calendars whose closed days it inherits: built-in ones, or others of the snapshot.
        weekend (list[Weekday] | Unset): Days of the week on which it is closed.
        holidays (list[str] | Unset): Further closed days.
    """

    name: str
    base: str | Unset = UNSET
    weekend: list[Weekday] | Unset = UNSET
    holidays: list[str] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        base = self.base

        weekend: list[str] | Unset = UNSET
        if not isinstance(self.weekend, Unset):
            weekend = []
            for weekend_item_data in self.weekend:
                weekend_item: str = weekend_item_data
                weekend.append(weekend_item)

        holidays: list[str] | Unset = UNSET
        if not isinstance(self.holidays, Unset):
            holidays = self.holidays

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name})
        if base is not UNSET:
            field_dict["base"] = base
        if weekend is not UNSET:
            field_dict["weekend"] = weekend
        if holidays is not UNSET:
            field_dict["holidays"] = holidays

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        name = d.pop("name")

        base = d.pop("base", UNSET)

        _weekend = d.pop("weekend", UNSET)
        weekend: list[Weekday] | Unset = UNSET
        if _weekend is not UNSET:
            weekend = []
            for weekend_item_data in _weekend:
                weekend_item = check_weekday(weekend_item_data)

                weekend.append(weekend_item)

        holidays = cast(list[str], d.pop("holidays", UNSET))

        calendar_definition = cls(name=name, base=base, weekend=weekend, holidays=holidays)

        return calendar_definition

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
