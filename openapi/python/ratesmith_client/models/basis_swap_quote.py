from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.basis_swap_quote_quoted_as import BasisSwapQuoteQuotedAs, check_basis_swap_quote_quoted_as
from ..models.basis_swap_quote_spread_on import BasisSwapQuoteSpreadOn, check_basis_swap_quote_spread_on
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="BasisSwapQuote")


@_attrs_define(repr=False)
class BasisSwapQuote:
    """The spread between this curve's index and another. Id: `<index>/basis_swap/<tenor>`.

    Attributes:
        type_ (Literal['basis_swap']):  Default: 'basis_swap'.
        tenor (str): The swap's length from spot.
        other_index (str): An index of the same currency that has a curve in the snapshot.
        value (float): The spread.
        id (str | Unset): Names the quote in ticks and risk. By default it is made from the index and the quote's terms.
        spread_on (BasisSwapQuoteSpreadOn | Unset): The index that the spread is added to. By default the one with the
            shorter tenor; on a tie, the other.
        quoted_as (BasisSwapQuoteQuotedAs | Unset): The difference between the two standard swaps' rates, or a spread
            paid on the floating leg itself.
    """

    tenor: str
    other_index: str
    value: float
    type_: Literal["basis_swap"] = "basis_swap"
    id: str | Unset = UNSET
    spread_on: BasisSwapQuoteSpreadOn | Unset = UNSET
    quoted_as: BasisSwapQuoteQuotedAs | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        tenor = self.tenor

        other_index = self.other_index

        value = self.value

        id = self.id

        spread_on: str | Unset = UNSET
        if not isinstance(self.spread_on, Unset):
            spread_on = self.spread_on

        quoted_as: str | Unset = UNSET
        if not isinstance(self.quoted_as, Unset):
            quoted_as = self.quoted_as

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "tenor": tenor, "other_index": other_index, "value": value})
        if id is not UNSET:
            field_dict["id"] = id
        if spread_on is not UNSET:
            field_dict["spread_on"] = spread_on
        if quoted_as is not UNSET:
            field_dict["quoted_as"] = quoted_as

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["basis_swap"], d.pop("type"))
        if type_ != "basis_swap":
            raise ValueError(f"type must match const 'basis_swap', got '{type_}'")

        tenor = d.pop("tenor")

        other_index = d.pop("other_index")

        value = d.pop("value")

        id = d.pop("id", UNSET)

        _spread_on = d.pop("spread_on", UNSET)
        spread_on: BasisSwapQuoteSpreadOn | Unset
        if isinstance(_spread_on, Unset):
            spread_on = UNSET
        else:
            spread_on = check_basis_swap_quote_spread_on(_spread_on)

        _quoted_as = d.pop("quoted_as", UNSET)
        quoted_as: BasisSwapQuoteQuotedAs | Unset
        if isinstance(_quoted_as, Unset):
            quoted_as = UNSET
        else:
            quoted_as = check_basis_swap_quote_quoted_as(_quoted_as)

        basis_swap_quote = cls(
            type_=type_,
            tenor=tenor,
            other_index=other_index,
            value=value,
            id=id,
            spread_on=spread_on,
            quoted_as=quoted_as,
        )

        return basis_swap_quote

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
