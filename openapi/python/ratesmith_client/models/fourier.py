from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.fourier_swaption_formula import FourierSwaptionFormula, check_fourier_swaption_formula
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Fourier")


@_attrs_define(repr=False)
class Fourier:
    """Inversion of a rate's characteristic function. Without stochastic volatility that is a closed form.

    Attributes:
        type_ (Literal['fourier']):  Default: 'fourier'.
        swaption_formula (FourierSwaptionFormula | Unset): Under `trolle_schwartz`. By default `frozen_weights`, the
            most accurate, which inverts the swap rate's own
            transform. `stochastic_duration` prices an option on one zero-coupon bond, and `normal_vol` has no smile.
    """

    type_: Literal["fourier"] = "fourier"
    swaption_formula: FourierSwaptionFormula | Unset = UNSET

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
        type_ = cast(Literal["fourier"], d.pop("type"))
        if type_ != "fourier":
            raise ValueError(f"type must match const 'fourier', got '{type_}'")

        _swaption_formula = d.pop("swaption_formula", UNSET)
        swaption_formula: FourierSwaptionFormula | Unset
        if isinstance(_swaption_formula, Unset):
            swaption_formula = UNSET
        else:
            swaption_formula = check_fourier_swaption_formula(_swaption_formula)

        fourier = cls(type_=type_, swaption_formula=swaption_formula)

        return fourier

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
