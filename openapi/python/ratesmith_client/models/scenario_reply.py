from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

if TYPE_CHECKING:
    from ..models.market_id import MarketId
    from ..models.notice import Notice
    from ..models.number_map import NumberMap
    from ..models.scenario_result import ScenarioResult


T = TypeVar("T", bound="ScenarioReply")


@_attrs_define
class ScenarioReply:
    """P&L by scenario.

    Attributes:
        market (MarketId): One version of a market.
        pv (NumberMap):
        scenarios (list[ScenarioResult]): In the order of the request.
        warnings (list[Notice]): About the values before any shift, and what is assumed on the way to another market.
    """

    market: MarketId
    pv: NumberMap
    scenarios: list[ScenarioResult]
    warnings: list[Notice]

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

        field_dict: dict[str, Any] = {}

        field_dict.update({"market": market, "pv": pv, "scenarios": scenarios, "warnings": warnings})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.market_id import MarketId
        from ..models.notice import Notice
        from ..models.number_map import NumberMap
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

        scenario_reply = cls(market=market, pv=pv, scenarios=scenarios, warnings=warnings)

        return scenario_reply
