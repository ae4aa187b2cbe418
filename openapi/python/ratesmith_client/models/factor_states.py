from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="FactorStates")


@_attrs_define(repr=False)
class FactorStates:
    """One factor on each date, given the history up to then. Errors are standard deviations.

    Attributes:
        x (list[float]): The state of the curve.
        x_error (list[float]): Of `x`.
        phi (list[list[float]]): The six auxiliary states.
        phi_error (list[list[float]]): Of `phi`.
        v (list[float]): The variance.
        v_error (list[float]): Of `v`.
    """

    x: list[float]
    x_error: list[float]
    phi: list[list[float]]
    phi_error: list[list[float]]
    v: list[float]
    v_error: list[float]

    def to_dict(self) -> dict[str, Any]:
        x = self.x

        x_error = self.x_error

        phi = []
        for phi_item_data in self.phi:
            phi_item = phi_item_data

            phi.append(phi_item)

        phi_error = []
        for phi_error_item_data in self.phi_error:
            phi_error_item = phi_error_item_data

            phi_error.append(phi_error_item)

        v = self.v

        v_error = self.v_error

        field_dict: dict[str, Any] = {}

        field_dict.update({"x": x, "x_error": x_error, "phi": phi, "phi_error": phi_error, "v": v, "v_error": v_error})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        x = cast(list[float], d.pop("x"))

        x_error = cast(list[float], d.pop("x_error"))

        phi = []
        _phi = d.pop("phi")
        for phi_item_data in _phi:
            phi_item = cast(list[float], phi_item_data)

            phi.append(phi_item)

        phi_error = []
        _phi_error = d.pop("phi_error")
        for phi_error_item_data in _phi_error:
            phi_error_item = cast(list[float], phi_error_item_data)

            phi_error.append(phi_error_item)

        v = cast(list[float], d.pop("v"))

        v_error = cast(list[float], d.pop("v_error"))

        factor_states = cls(x=x, x_error=x_error, phi=phi, phi_error=phi_error, v=v, v_error=v_error)

        return factor_states

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
