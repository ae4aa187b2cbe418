from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.estimation_summary import EstimationSummary


T = TypeVar("T", bound="EstimationPage")


@_attrs_define(repr=False)
class EstimationPage:
    """Estimations by id.

    Attributes:
        estimations (list[EstimationSummary]): One page of them.
        next_cursor (str | Unset): Absent on the last page.
    """

    estimations: list[EstimationSummary]
    next_cursor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        estimations = []
        for estimations_item_data in self.estimations:
            estimations_item = estimations_item_data.to_dict()
            estimations.append(estimations_item)

        next_cursor = self.next_cursor

        field_dict: dict[str, Any] = {}

        field_dict.update({"estimations": estimations})
        if next_cursor is not UNSET:
            field_dict["next_cursor"] = next_cursor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.estimation_summary import EstimationSummary

        d = dict(src_dict)
        estimations = []
        _estimations = d.pop("estimations")
        for estimations_item_data in _estimations:
            estimations_item = EstimationSummary.from_dict(estimations_item_data)

            estimations.append(estimations_item)

        next_cursor = d.pop("next_cursor", UNSET)

        estimation_page = cls(estimations=estimations, next_cursor=next_cursor)

        return estimation_page

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
