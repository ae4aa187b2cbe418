from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="SwapQuote")


@_attrs_define(repr=False)
class SwapQuote:
    """The par rate of the index's standard swap. Id: `<index>/swap/<tenor>`, or `<start>x<tenor or end>`.

    Attributes:
        type_ (Literal['swap']):  Default: 'swap'.
        value (float): The fixed rate.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
        tenor (str | Unset): The swap's length. Give this or `end`.
        start (str | Unset): For a forward-starting swap, such as one between two central bank meetings. By default
            spot.
        end (str | Unset): The swap's last day.
    """

    value: float
    type_: Literal["swap"] = "swap"
    id: str | Unset = UNSET
    tenor: str | Unset = UNSET
    start: str | Unset = UNSET
    end: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        value = self.value

        id = self.id

        tenor = self.tenor

        start = self.start

        end = self.end

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "value": value})
        if id is not UNSET:
            field_dict["id"] = id
        if tenor is not UNSET:
            field_dict["tenor"] = tenor
        if start is not UNSET:
            field_dict["start"] = start
        if end is not UNSET:
            field_dict["end"] = end

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["swap"], d.pop("type"))
        if type_ != "swap":
            raise ValueError(f"type must match const 'swap', got '{type_}'")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        tenor = d.pop("tenor", UNSET)

        start = d.pop("start", UNSET)

        end = d.pop("end", UNSET)

        swap_quote = cls(type_=type_, value=value, id=id, tenor=tenor, start=start, end=end)

        return swap_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
