from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="ParameterGrid")


@_attrs_define(repr=False)
class ParameterGrid:
    """A parameter of each rate through time. It is flat beyond the grid.

    Attributes:
        until (list[str]): Each row holds from the previous one's end to this date.
        years_ahead (list[float]): How long after the current period a column's rate starts, rising. Values are linear
            between the columns.
        values (list[list[float]]): A row for each of `until`, and a column for each of `years_ahead`.
    """

    until: list[str]
    years_ahead: list[float]
    values: list[list[float]]

    def to_dict(self) -> dict[str, Any]:
        until = self.until

        years_ahead = self.years_ahead

        values = []
        for values_item_data in self.values:
            values_item = values_item_data

            values.append(values_item)

        field_dict: dict[str, Any] = {}

        field_dict.update({"until": until, "years_ahead": years_ahead, "values": values})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        until = cast(list[str], d.pop("until"))

        years_ahead = cast(list[float], d.pop("years_ahead"))

        values = []
        _values = d.pop("values")
        for values_item_data in _values:
            values_item = cast(list[float], values_item_data)

            values.append(values_item)

        parameter_grid = cls(until=until, years_ahead=years_ahead, values=values)

        return parameter_grid

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
