from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.market_ref import MarketRef


T = TypeVar("T", bound="MarketScenario")


@_attrs_define(repr=False)
class MarketScenario:
    """The move to another market, of the same date or a later one. Its P&L is explained by today's risk.

    Attributes:
        type_ (Literal['market']):  Default: 'market'.
        market (MarketRef): A stored market by its name, or an inline one by its date and snapshot.
        name (str | Unset): Names it in the reply. By default its place in the list.
    """

    market: MarketRef
    type_: Literal["market"] = "market"
    name: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        market = self.market.to_dict()

        name = self.name

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "market": market})
        if name is not UNSET:
            field_dict["name"] = name

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_ref import MarketRef

        d = dict(src_dict)
        type_ = cast(Literal["market"], d.pop("type"))
        if type_ != "market":
            raise ValueError(f"type must match const 'market', got '{type_}'")

        market = MarketRef.from_dict(d.pop("market"))

        name = d.pop("name", UNSET)

        market_scenario = cls(type_=type_, market=market, name=name)

        return market_scenario

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
