from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.calibration_summary import CalibrationSummary


T = TypeVar("T", bound="CalibrationPage")


@_attrs_define(repr=False)
class CalibrationPage:
    """Calibrations by id.

    Attributes:
        calibrations (list[CalibrationSummary]): One page of them.
        next_cursor (str | Unset): Absent on the last page.
    """

    calibrations: list[CalibrationSummary]
    next_cursor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        calibrations = []
        for calibrations_item_data in self.calibrations:
            calibrations_item = calibrations_item_data.to_dict()
            calibrations.append(calibrations_item)

        next_cursor = self.next_cursor

        field_dict: dict[str, Any] = {}

        field_dict.update({"calibrations": calibrations})
        if next_cursor is not UNSET:
            field_dict["next_cursor"] = next_cursor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.calibration_summary import CalibrationSummary

        d = dict(src_dict)
        calibrations = []
        _calibrations = d.pop("calibrations")
        for calibrations_item_data in _calibrations:
            calibrations_item = CalibrationSummary.from_dict(calibrations_item_data)

            calibrations.append(calibrations_item)

        next_cursor = d.pop("next_cursor", UNSET)

        calibration_page = cls(calibrations=calibrations, next_cursor=next_cursor)

        return calibration_page

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
