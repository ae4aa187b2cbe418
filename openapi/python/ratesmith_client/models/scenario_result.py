from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.number_map import NumberMap
    from ..models.scenario_result_explained import ScenarioResultExplained


T = TypeVar("T", bound="ScenarioResult")


@_attrs_define
class ScenarioResult:
    """One scenario.

    Attributes:
        name (str): As given; or its place in the list, or its quote's id.
        pnl (NumberMap):
        trade_pnl (list[float] | Unset): The same for each trade, in the order of the request.
        explained (ScenarioResultExplained | Unset): For another market, by currency.
    """

    name: str
    pnl: NumberMap
    trade_pnl: list[float] | Unset = UNSET
    explained: ScenarioResultExplained | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        pnl = self.pnl.to_dict()

        trade_pnl: list[float] | Unset = UNSET
        if not isinstance(self.trade_pnl, Unset):
            trade_pnl = self.trade_pnl

        explained: dict[str, Any] | Unset = UNSET
        if not isinstance(self.explained, Unset):
            explained = self.explained.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "pnl": pnl})
        if trade_pnl is not UNSET:
            field_dict["trade_pnl"] = trade_pnl
        if explained is not UNSET:
            field_dict["explained"] = explained

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.number_map import NumberMap
        from ..models.scenario_result_explained import ScenarioResultExplained

        d = dict(src_dict)
        name = d.pop("name")

        pnl = NumberMap.from_dict(d.pop("pnl"))

        trade_pnl = cast(list[float], d.pop("trade_pnl", UNSET))

        _explained = d.pop("explained", UNSET)
        explained: ScenarioResultExplained | Unset
        if isinstance(_explained, Unset):
            explained = UNSET
        else:
            explained = ScenarioResultExplained.from_dict(_explained)

        scenario_result = cls(name=name, pnl=pnl, trade_pnl=trade_pnl, explained=explained)

        return scenario_result
