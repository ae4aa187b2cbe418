from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.averaging import Averaging, check_averaging
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="FutureQuote")


@_attrs_define(repr=False)
class FutureQuote:
    """The price of a future on the index. Id: `<index>/future/<start>`, with `/averaged` for an averaged contract.

    Attributes:
        type_ (Literal['future']):  Default: 'future'.
        start (str): The first day of the contract's rate. A tenor leads to the next quarterly IMM date; or, for an
            averaged
            contract, to the first day of the calendar month in which it lands.
        value (float): 100 less the rate in percent.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
        end (str | Unset): For an overnight rate. By default three months later (IMM date to IMM date), or one month if
            averaged.
        averaging (Averaging | Unset):
    """

    start: str
    value: float
    type_: Literal["future"] = "future"
    id: str | Unset = UNSET
    end: str | Unset = UNSET
    averaging: Averaging | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        start = self.start

        value = self.value

        id = self.id

        end = self.end

        averaging: str | Unset = UNSET
        if not isinstance(self.averaging, Unset):
            averaging = self.averaging

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "start": start, "value": value})
        if id is not UNSET:
            field_dict["id"] = id
        if end is not UNSET:
            field_dict["end"] = end
        if averaging is not UNSET:
            field_dict["averaging"] = averaging

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["future"], d.pop("type"))
        if type_ != "future":
            raise ValueError(f"type must match const 'future', got '{type_}'")

        start = d.pop("start")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        end = d.pop("end", UNSET)

        _averaging = d.pop("averaging", UNSET)
        averaging: Averaging | Unset
        if isinstance(_averaging, Unset):
            averaging = UNSET
        else:
            averaging = check_averaging(_averaging)

        future_quote = cls(type_=type_, start=start, value=value, id=id, end=end, averaging=averaging)

        return future_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
