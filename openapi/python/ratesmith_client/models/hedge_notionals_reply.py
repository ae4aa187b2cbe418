from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.hedge_instrument import HedgeInstrument
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.number_map import NumberMap
    from ..models.portfolio_id import PortfolioId


T = TypeVar("T", bound="HedgeNotionalsReply")


@_attrs_define(repr=False)
class HedgeNotionalsReply:
    """The hedge with the least sum of squares of delta and vega. Each currency is hedged on its own.

    Attributes:
        market (MarketId): One version of a market.
        instruments (list[HedgeInstrument]): Those that are needed.
        delta (NumberMap):
        vega (NumberMap):
        warnings (list[Notice]): About the book's trades.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
    """

    market: MarketId
    instruments: list[HedgeInstrument]
    delta: NumberMap
    vega: NumberMap
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        instruments = []
        for instruments_item_data in self.instruments:
            instruments_item = instruments_item_data.to_dict()
            instruments.append(instruments_item)

        delta = self.delta.to_dict()

        vega = self.vega.to_dict()

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {"market": market, "instruments": instruments, "delta": delta, "vega": vega, "warnings": warnings}
        )
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.hedge_instrument import HedgeInstrument
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.number_map import NumberMap
        from ..models.portfolio_id import PortfolioId

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        instruments = []
        _instruments = d.pop("instruments")
        for instruments_item_data in _instruments:
            instruments_item = HedgeInstrument.from_dict(instruments_item_data)

            instruments.append(instruments_item)

        delta = NumberMap.from_dict(d.pop("delta"))

        vega = NumberMap.from_dict(d.pop("vega"))

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        _portfolio = d.pop("portfolio", UNSET)
        portfolio: PortfolioId | Unset
        if isinstance(_portfolio, Unset):
            portfolio = UNSET
        else:
            portfolio = PortfolioId.from_dict(_portfolio)

        hedge_notionals_reply = cls(
            market=market, instruments=instruments, delta=delta, vega=vega, warnings=warnings, portfolio=portfolio
        )

        return hedge_notionals_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
