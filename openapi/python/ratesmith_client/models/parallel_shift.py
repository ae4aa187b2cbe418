from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="ParallelShift")


@_attrs_define(repr=False)
class ParallelShift:
    """One scenario, in which the quotes move together.

    Attributes:
        shift (float): Added to each quote's rate, or to its vol: 0.0001 is a basis point. A future's price falls by as
            much.
        type_ (Literal['parallel']):  Default: 'parallel'.
        name (str | Unset): Names it in the reply. By default its place in the list.
        quotes (list[str] | Unset): Ids, in which `*` matches anything. By default every curve quote, but no basis
            spread if parallel.
    """

    shift: float
    type_: Literal["parallel"] = "parallel"
    name: str | Unset = UNSET
    quotes: list[str] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        shift = self.shift

        type_ = self.type_

        name = self.name

        quotes: list[str] | Unset = UNSET
        if not isinstance(self.quotes, Unset):
            quotes = self.quotes

        field_dict: dict[str, Any] = {}

        field_dict.update({"shift": shift, "type": type_})
        if name is not UNSET:
            field_dict["name"] = name
        if quotes is not UNSET:
            field_dict["quotes"] = quotes

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        shift = d.pop("shift")

        type_ = cast(Literal["parallel"], d.pop("type"))
        if type_ != "parallel":
            raise ValueError(f"type must match const 'parallel', got '{type_}'")

        name = d.pop("name", UNSET)

        quotes = cast(list[str], d.pop("quotes", UNSET))

        parallel_shift = cls(shift=shift, type_=type_, name=name, quotes=quotes)

        return parallel_shift

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
