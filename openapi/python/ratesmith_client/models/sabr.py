from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Sabr")


@_attrs_define(repr=False)
class Sabr:
    """Shifted SABR with given parameters, by Hagan's expansion of the normal vol.

    Attributes:
        type_ (Literal['sabr']):  Default: 'sabr'.
        alpha (float): The level of the vol.
        rho (float): The correlation of rate and vol.
        nu (float): The vol of the vol.
        beta (float | Unset): The exponent of the shifted rate.
        shift (float | Unset): Added to the forward and the strike.
    """

    alpha: float
    rho: float
    nu: float
    type_: Literal["sabr"] = "sabr"
    beta: float | Unset = UNSET
    shift: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        alpha = self.alpha

        rho = self.rho

        nu = self.nu

        beta = self.beta

        shift = self.shift

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_, "alpha": alpha, "rho": rho, "nu": nu})
        if beta is not UNSET:
            field_dict["beta"] = beta
        if shift is not UNSET:
            field_dict["shift"] = shift

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["sabr"], d.pop("type"))
        if type_ != "sabr":
            raise ValueError(f"type must match const 'sabr', got '{type_}'")

        alpha = d.pop("alpha")

        rho = d.pop("rho")

        nu = d.pop("nu")

        beta = d.pop("beta", UNSET)

        shift = d.pop("shift", UNSET)

        sabr = cls(type_=type_, alpha=alpha, rho=rho, nu=nu, beta=beta, shift=shift)

        return sabr

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
