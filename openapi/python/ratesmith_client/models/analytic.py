from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.analytic_swaption_formula import AnalyticSwaptionFormula, check_analytic_swaption_formula
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Analytic")


@_attrs_define(repr=False)
class Analytic:
    """Discounting and closed forms.

    Attributes:
        type_ (Literal['analytic']):  Default: 'analytic'.
        swaption_formula (AnalyticSwaptionFormula | Unset): For a European swaption under a Gaussian model. By default
            `quadrature`; `swap_rate` approximates the swap
            rate as normal.
    """

    type_: Literal["analytic"] = "analytic"
    swaption_formula: AnalyticSwaptionFormula | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        swaption_formula: str | Unset = UNSET
        if not isinstance(self.swaption_formula, Unset):
            swaption_formula = self.swaption_formula

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if swaption_formula is not UNSET:
            field_dict["swaption_formula"] = swaption_formula

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["analytic"], d.pop("type"))
        if type_ != "analytic":
            raise ValueError(f"type must match const 'analytic', got '{type_}'")

        _swaption_formula = d.pop("swaption_formula", UNSET)
        swaption_formula: AnalyticSwaptionFormula | Unset
        if isinstance(_swaption_formula, Unset):
            swaption_formula = UNSET
        else:
            swaption_formula = check_analytic_swaption_formula(_swaption_formula)

        analytic = cls(type_=type_, swaption_formula=swaption_formula)

        return analytic

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
