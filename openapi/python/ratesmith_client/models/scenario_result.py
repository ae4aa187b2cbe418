from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.number_map import NumberMap
    from ..models.scenario_result_explained import ScenarioResultExplained
    from ..models.scenario_result_groups import ScenarioResultGroups


T = TypeVar("T", bound="ScenarioResult")


@_attrs_define(repr=False)
class ScenarioResult:
    """One scenario.

    Attributes:
        name (str): As given; or its place in the list, or its quote's id.
        pnl (NumberMap):
        trade_pnl (list[float] | Unset): The same for each trade, in the order of the request.
        explained (ScenarioResultExplained | Unset): For another market, by currency.
        groups (ScenarioResultGroups | Unset): With `group_by`: `pnl` by the tag's value, and then by currency.
    """

    name: str
    pnl: NumberMap
    trade_pnl: list[float] | Unset = UNSET
    explained: ScenarioResultExplained | Unset = UNSET
    groups: ScenarioResultGroups | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        name = self.name

        pnl = self.pnl.to_dict()

        trade_pnl: list[float] | Unset = UNSET
        if not isinstance(self.trade_pnl, Unset):
            trade_pnl = self.trade_pnl

        explained: dict[str, Any] | Unset = UNSET
        if not isinstance(self.explained, Unset):
            explained = self.explained.to_dict()

        groups: dict[str, Any] | Unset = UNSET
        if not isinstance(self.groups, Unset):
            groups = self.groups.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"name": name, "pnl": pnl})
        if trade_pnl is not UNSET:
            field_dict["trade_pnl"] = trade_pnl
        if explained is not UNSET:
            field_dict["explained"] = explained
        if groups is not UNSET:
            field_dict["groups"] = groups

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.number_map import NumberMap
        from ..models.scenario_result_explained import ScenarioResultExplained
        from ..models.scenario_result_groups import ScenarioResultGroups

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

        _groups = d.pop("groups", UNSET)
        groups: ScenarioResultGroups | Unset
        if isinstance(_groups, Unset):
            groups = UNSET
        else:
            groups = ScenarioResultGroups.from_dict(_groups)

        scenario_result = cls(name=name, pnl=pnl, trade_pnl=trade_pnl, explained=explained, groups=groups)

        return scenario_result

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
