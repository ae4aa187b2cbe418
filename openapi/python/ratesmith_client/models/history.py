from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.history_series import HistorySeries


T = TypeVar("T", bound="History")


@_attrs_define(repr=False)
class History:
    """Series on common dates: the `dates` and `series` of an imported history.

    Attributes:
        dates (list[str]): The oldest first.
        series (list[HistorySeries]): At least one must be a rate.
        every (int | Unset): Uses only every so many dates, counted back from the last: 5 makes daily data weekly.
    """

    dates: list[str]
    series: list[HistorySeries]
    every: int | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        dates = self.dates

        series = []
        for series_item_data in self.series:
            series_item = series_item_data.to_dict()
            series.append(series_item)

        every = self.every

        field_dict: dict[str, Any] = {}

        field_dict.update({"dates": dates, "series": series})
        if every is not UNSET:
            field_dict["every"] = every

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.history_series import HistorySeries

        d = dict(src_dict)
        dates = cast(list[str], d.pop("dates"))

        series = []
        _series = d.pop("series")
        for series_item_data in _series:
            series_item = HistorySeries.from_dict(series_item_data)

            series.append(series_item)

        every = d.pop("every", UNSET)

        history = cls(dates=dates, series=series, every=every)

        return history

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
