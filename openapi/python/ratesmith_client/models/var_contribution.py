from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="VarContribution")


@_attrs_define(repr=False)
class VarContribution:
    """A trade's part of each figure. The parts add up to the whole.

    Attributes:
        id (str): As given, or the trade's place in the list.
        var (float): Its loss in the move that sets the value at risk; or in the Gaussian form, its marginal share.
        expected_shortfall (float): Its mean loss in the tail.
    """

    id: str
    var: float
    expected_shortfall: float

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        var = self.var

        expected_shortfall = self.expected_shortfall

        field_dict: dict[str, Any] = {}

        field_dict.update({"id": id, "var": var, "expected_shortfall": expected_shortfall})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        id = d.pop("id")

        var = d.pop("var")

        expected_shortfall = d.pop("expected_shortfall")

        var_contribution = cls(id=id, var=var, expected_shortfall=expected_shortfall)

        return var_contribution

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
