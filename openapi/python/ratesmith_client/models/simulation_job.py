from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

if TYPE_CHECKING:
    from ..models.simulation_request import SimulationRequest


T = TypeVar("T", bound="SimulationJob")


@_attrs_define(repr=False)
class SimulationJob:
    """`POST /v1/simulations` in the background.

    Attributes:
        type_ (Literal['simulation']):  Default: 'simulation'.
        request (SimulationRequest): What to simulate. A model that is not fully given is fitted to the index's
            swaptions at the money.
    """

    request: SimulationRequest
    type_: Literal["simulation"] = "simulation"

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        request = self.request.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "request": request})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.simulation_request import SimulationRequest

        d = dict(src_dict)
        type_ = cast(Literal["simulation"], d.pop("type"))
        if type_ != "simulation":
            raise ValueError(f"type must match const 'simulation', got '{type_}'")

        request = SimulationRequest.from_dict(d.pop("request"))

        simulation_job = cls(type_=type_, request=request)

        return simulation_job

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
