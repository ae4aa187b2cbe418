from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="CapQuote")


@_attrs_define(repr=False)
class CapQuote:
    """The flat vol of a cap from spot. Id: `<index>/cap/<tenor>/<strike>%`.

    Attributes:
        tenor (str): A whole number of caplet periods: the index's tenor, or quarters on an overnight rate.
        strike (float): The cap rate.
        value (float): The one vol that prices all the cap's caplets.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
    """

    tenor: str
    strike: float
    value: float
    id: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        tenor = self.tenor

        strike = self.strike

        value = self.value

        id = self.id

        field_dict: dict[str, Any] = {}

        field_dict.update({"tenor": tenor, "strike": strike, "value": value})
        if id is not UNSET:
            field_dict["id"] = id

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        tenor = d.pop("tenor")

        strike = d.pop("strike")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        cap_quote = cls(tenor=tenor, strike=strike, value=value, id=id)

        return cap_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
