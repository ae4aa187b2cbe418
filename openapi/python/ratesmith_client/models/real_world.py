from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="RealWorld")


@_attrs_define(repr=False)
class RealWorld:
    """One factor's drifts: dx = (eta + kappa_x x + kappa_xv v) dt + ..., and dv = kappa_v (theta_v - v) dt + ....

    What is left out is as in the pricing model, which means no premium for risk.

        Attributes:
            eta (float | Unset): By default 0.
            kappa_x (float | Unset): Negative for an x that reverts. By default -gamma.
            kappa_xv (float | Unset): By default 0.
            kappa_v (float | Unset): By default kappa.
            theta_v (float | Unset): By default theta.
    """

    eta: float | Unset = UNSET
    kappa_x: float | Unset = UNSET
    kappa_xv: float | Unset = UNSET
    kappa_v: float | Unset = UNSET
    theta_v: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        eta = self.eta

        kappa_x = self.kappa_x

        kappa_xv = self.kappa_xv

        kappa_v = self.kappa_v

        theta_v = self.theta_v

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if eta is not UNSET:
            field_dict["eta"] = eta
        if kappa_x is not UNSET:
            field_dict["kappa_x"] = kappa_x
        if kappa_xv is not UNSET:
            field_dict["kappa_xv"] = kappa_xv
        if kappa_v is not UNSET:
            field_dict["kappa_v"] = kappa_v
        if theta_v is not UNSET:
            field_dict["theta_v"] = theta_v

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        eta = d.pop("eta", UNSET)

        kappa_x = d.pop("kappa_x", UNSET)

        kappa_xv = d.pop("kappa_xv", UNSET)

        kappa_v = d.pop("kappa_v", UNSET)

        theta_v = d.pop("theta_v", UNSET)

        real_world = cls(eta=eta, kappa_x=kappa_x, kappa_xv=kappa_xv, kappa_v=kappa_v, theta_v=theta_v)

        return real_world

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
