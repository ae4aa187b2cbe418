from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="QuoteFit")


@_attrs_define(repr=False)
class QuoteFit:
    """How the built market gives back one quote.

    Attributes:
        id (str): The quote's id.
        value (float): As quoted.
        fitted (float | Unset): What the built market implies, in the quote's own unit. Absent if the quote was left
            out.
        residual (float | Unset): `fitted` less `value`.
    """

    id: str
    value: float
    fitted: float | Unset = UNSET
    residual: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        value = self.value

        fitted = self.fitted

        residual = self.residual

        field_dict: dict[str, Any] = {}

        field_dict.update({"id": id, "value": value})
        if fitted is not UNSET:
            field_dict["fitted"] = fitted
        if residual is not UNSET:
            field_dict["residual"] = residual

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        id = d.pop("id")

        value = d.pop("value")

        fitted = d.pop("fitted", UNSET)

        residual = d.pop("residual", UNSET)

        quote_fit = cls(id=id, value=value, fitted=fitted, residual=residual)

        return quote_fit

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
