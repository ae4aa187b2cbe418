from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="FraQuote")


@_attrs_define(repr=False)
class FraQuote:
    """The term rate that starts later. Id: `<index>/fra/<start>`.

    Attributes:
        type_ (Literal['fra']):  Default: 'fra'.
        start (str): Counted from spot. The rate covers the index's tenor.
        value (float): The forward rate.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
    """

    start: str
    value: float
    type_: Literal["fra"] = "fra"
    id: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        start = self.start

        value = self.value

        id = self.id

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "start": start, "value": value})
        if id is not UNSET:
            field_dict["id"] = id

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["fra"], d.pop("type"))
        if type_ != "fra":
            raise ValueError(f"type must match const 'fra', got '{type_}'")

        start = d.pop("start")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        fra_quote = cls(type_=type_, start=start, value=value, id=id)

        return fra_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
