from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="TrolleSchwartzFactor")


@_attrs_define(repr=False)
class TrolleSchwartzFactor:
    """Forward rates `t` years ahead have the normal vol (alpha0 + alpha1 t) exp(-gamma t) sqrt(v), where
    dv = kappa (theta - v) dt + sigma sqrt(v) dZ.

        Attributes:
            kappa (float | Unset): The variance's mean reversion, per year.
            theta (float | Unset): The variance's long-run level. By default 1, since the alphas already set the scale.
            sigma (float | Unset): The vol of the variance.
            alpha0 (float | Unset): The short rate's vol at a variance of 1.
            alpha1 (float | Unset): The hump. It may be zero.
            gamma (float | Unset): The decay of the vol with maturity, per year. It may be zero.
            rho (float | Unset): The correlation of the factor with its variance.
            v0 (float | Unset): Today's variance.
            x (float | Unset): With `long_rate`: today's state of the curve. By default 0.
            phi (list[float] | Unset): With `long_rate`: the six auxiliary states of Trolle and Schwartz. By default zeros.
    """

    kappa: float | Unset = UNSET
    theta: float | Unset = UNSET
    sigma: float | Unset = UNSET
    alpha0: float | Unset = UNSET
    alpha1: float | Unset = UNSET
    gamma: float | Unset = UNSET
    rho: float | Unset = UNSET
    v0: float | Unset = UNSET
    x: float | Unset = UNSET
    phi: list[float] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        kappa = self.kappa

        theta = self.theta

        sigma = self.sigma

        alpha0 = self.alpha0

        alpha1 = self.alpha1

        gamma = self.gamma

        rho = self.rho

        v0 = self.v0

        x = self.x

        phi: list[float] | Unset = UNSET
        if not isinstance(self.phi, Unset):
            phi = self.phi

        field_dict: dict[str, Any] = {}

        field_dict.update({})
        if kappa is not UNSET:
            field_dict["kappa"] = kappa
        if theta is not UNSET:
            field_dict["theta"] = theta
        if sigma is not UNSET:
            field_dict["sigma"] = sigma
        if alpha0 is not UNSET:
            field_dict["alpha0"] = alpha0
        if alpha1 is not UNSET:
            field_dict["alpha1"] = alpha1
        if gamma is not UNSET:
            field_dict["gamma"] = gamma
        if rho is not UNSET:
            field_dict["rho"] = rho
        if v0 is not UNSET:
            field_dict["v0"] = v0
        if x is not UNSET:
            field_dict["x"] = x
        if phi is not UNSET:
            field_dict["phi"] = phi

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        kappa = d.pop("kappa", UNSET)

        theta = d.pop("theta", UNSET)

        sigma = d.pop("sigma", UNSET)

        alpha0 = d.pop("alpha0", UNSET)

        alpha1 = d.pop("alpha1", UNSET)

        gamma = d.pop("gamma", UNSET)

        rho = d.pop("rho", UNSET)

        v0 = d.pop("v0", UNSET)

        x = d.pop("x", UNSET)

        phi = cast(list[float], d.pop("phi", UNSET))

        trolle_schwartz_factor = cls(
            kappa=kappa,
            theta=theta,
            sigma=sigma,
            alpha0=alpha0,
            alpha1=alpha1,
            gamma=gamma,
            rho=rho,
            v0=v0,
            x=x,
            phi=phi,
        )

        return trolle_schwartz_factor

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
