from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.smile_type import SmileType, check_smile_type
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Smile")


@_attrs_define(repr=False)
class Smile:
    """How swaption vols run across strikes.

    Attributes:
        type_ (SmileType | Unset): Shifted SABR, exact at the money and fitted elsewhere; or straight lines through
            every quote.
        beta (float | Unset): SABR's exponent, which is held.
        shift (float | Unset): SABR's shift. Quotes whose strike is below minus the shift are left out and reported.
    """

    type_: SmileType | Unset = UNSET
    beta: float | Unset = UNSET
    shift: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_: str | Unset = UNSET
        if not isinstance(self.type_, Unset):
            type_ = self.type_

        beta = self.beta

        shift = self.shift

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if type_ is not UNSET:
            field_dict["type"] = type_
        if beta is not UNSET:
            field_dict["beta"] = beta
        if shift is not UNSET:
            field_dict["shift"] = shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        _type_ = d.pop("type", UNSET)
        type_: SmileType | Unset
        if isinstance(_type_, Unset):
            type_ = UNSET
        else:
            type_ = check_smile_type(_type_)

        beta = d.pop("beta", UNSET)

        shift = d.pop("shift", UNSET)

        smile = cls(type_=type_, beta=beta, shift=shift)

        return smile

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
