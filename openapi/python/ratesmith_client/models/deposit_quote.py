from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="DepositQuote")


@_attrs_define(repr=False)
class DepositQuote:
    """A simple rate from spot: the index's own rate, unless `tenor` says otherwise. Id: `<index>/deposit`.

    Attributes:
        type_ (Literal['deposit']):  Default: 'deposit'.
        value (float): The rate, in the index's day count.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
        start (str | Unset): Counted from the market date. By default spot, and the market date for an overnight index.
        tenor (str | Unset): By default the index's tenor, and one business day for an overnight index.
    """

    value: float
    type_: Literal["deposit"] = "deposit"
    id: str | Unset = UNSET
    start: str | Unset = UNSET
    tenor: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        value = self.value

        id = self.id

        start = self.start

        tenor = self.tenor

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "value": value})
        if id is not UNSET:
            field_dict["id"] = id
        if start is not UNSET:
            field_dict["start"] = start
        if tenor is not UNSET:
            field_dict["tenor"] = tenor

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["deposit"], d.pop("type"))
        if type_ != "deposit":
            raise ValueError(f"type must match const 'deposit', got '{type_}'")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        start = d.pop("start", UNSET)

        tenor = d.pop("tenor", UNSET)

        deposit_quote = cls(type_=type_, value=value, id=id, start=start, tenor=tenor)

        return deposit_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
