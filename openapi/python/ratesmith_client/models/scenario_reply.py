from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.number_map import NumberMap
    from ..models.portfolio_id import PortfolioId
    from ..models.scenario_result import ScenarioResult


T = TypeVar("T", bound="ScenarioReply")


@_attrs_define(repr=False)
class ScenarioReply:
    """P&L by scenario.

    Attributes:
        market (MarketId): One version of a market.
        pv (NumberMap):
        scenarios (list[ScenarioResult]): In the order of the request.
        warnings (list[Notice]): About the values before any shift, and what is assumed on the way to another market.
        portfolio (PortfolioId | Unset): A version of a stored portfolio.
    """

    market: MarketId
    pv: NumberMap
    scenarios: list[ScenarioResult]
    warnings: list[Notice]
    portfolio: PortfolioId | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        market = self.market.to_dict()

        pv = self.pv.to_dict()

        scenarios = []
        for scenarios_item_data in self.scenarios:
            scenarios_item = scenarios_item_data.to_dict()
            scenarios.append(scenarios_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        portfolio: dict[str, Any] | Unset = UNSET
        if not isinstance(self.portfolio, Unset):
            portfolio = self.portfolio.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "pv": pv, "scenarios": scenarios, "warnings": warnings})
        if portfolio is not UNSET:
            field_dict["portfolio"] = portfolio

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.number_map import NumberMap
        from ..models.portfolio_id import PortfolioId
        from ..models.scenario_result import ScenarioResult

        d = dict(src_dict)
        market = MarketId.from_dict(d.pop("market"))

        pv = NumberMap.from_dict(d.pop("pv"))

        scenarios = []
        _scenarios = d.pop("scenarios")
        for scenarios_item_data in _scenarios:
            scenarios_item = ScenarioResult.from_dict(scenarios_item_data)

            scenarios.append(scenarios_item)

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

        scenario_reply = cls(market=market, pv=pv, scenarios=scenarios, warnings=warnings, portfolio=portfolio)

        return scenario_reply

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
