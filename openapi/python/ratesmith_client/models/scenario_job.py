from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.scenario_request import ScenarioRequest


T = TypeVar("T", bound="ScenarioJob")


@_attrs_define(repr=False)
class ScenarioJob:
    """`POST /v1/scenarios` in the background. Workers split it between them.

    Attributes:
        type_ (Literal['scenario']):  Default: 'scenario'.
        request (ScenarioRequest): Trades to value again under each scenario, with curves, vols and models all fitted
            again.
    """

    request: ScenarioRequest
    type_: Literal["scenario"] = "scenario"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.scenario_request import ScenarioRequest

        d = dict(src_dict)
        type_ = cast(Literal["scenario"], d.pop("type"))
        if type_ != "scenario":
            raise ValueError(f"type must match const 'scenario', got '{type_}'")

        request = ScenarioRequest.from_dict(d.pop("request"))

        scenario_job = cls(type_=type_, request=request)

        return scenario_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
