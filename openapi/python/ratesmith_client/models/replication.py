from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from attrs import define as _attrs_define

from ..models.replication_copula import ReplicationCopula, check_replication_copula
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Replication")


@_attrs_define(repr=False)
class Replication:
    """Each coupon as options on its rate, under the linear terminal swap rate model. A spread takes a copula.

    Attributes:
        type_ (Literal['replication']):  Default: 'replication'.
        mean_reversion (float | Unset): Sets how the payment's discount factor moves with the rate. More of it raises a
            CMS rate's convexity.
        deviations (float | Unset): How far from the forward the strikes reach, in standard deviations at the money.
        lower_strike (float | Unset): In place of `deviations`. Strikes never go below what the smile allows.
        upper_strike (float | Unset): In place of `deviations`.
        copula (ReplicationCopula | Unset): The power-Gaussian copula gives a spread a skew of its own.
        correlation (float | Unset): Of a spread's two rates. By default it is fitted, for each expiry, to the market's
            `spread_vols`.
        powers (list[float] | Unset): Of the power-Gaussian copula, for `rate` and for `minus`. By default fitted along
            with the correlation.
    """

    type_: Literal["replication"] = "replication"
    mean_reversion: float | Unset = UNSET
    deviations: float | Unset = UNSET
    lower_strike: float | Unset = UNSET
    upper_strike: float | Unset = UNSET
    copula: ReplicationCopula | Unset = UNSET
    correlation: float | Unset = UNSET
    powers: list[float] | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_ = self.type_

        mean_reversion = self.mean_reversion

        deviations = self.deviations

        lower_strike = self.lower_strike

        upper_strike = self.upper_strike

        copula: str | Unset = UNSET
        if not isinstance(self.copula, Unset):
            copula = self.copula

        correlation = self.correlation

        powers: list[float] | Unset = UNSET
        if not isinstance(self.powers, Unset):
            powers = self.powers

        field_dict: dict[str, Any] = {}

        field_dict.update({"type": type_})
        if mean_reversion is not UNSET:
            field_dict["mean_reversion"] = mean_reversion
        if deviations is not UNSET:
            field_dict["deviations"] = deviations
        if lower_strike is not UNSET:
            field_dict["lower_strike"] = lower_strike
        if upper_strike is not UNSET:
            field_dict["upper_strike"] = upper_strike
        if copula is not UNSET:
            field_dict["copula"] = copula
        if correlation is not UNSET:
            field_dict["correlation"] = correlation
        if powers is not UNSET:
            field_dict["powers"] = powers

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = cast(Literal["replication"], d.pop("type"))
        if type_ != "replication":
            raise ValueError(f"type must match const 'replication', got '{type_}'")

        mean_reversion = d.pop("mean_reversion", UNSET)

        deviations = d.pop("deviations", UNSET)

        lower_strike = d.pop("lower_strike", UNSET)

        upper_strike = d.pop("upper_strike", UNSET)

        _copula = d.pop("copula", UNSET)
        copula: ReplicationCopula | Unset
        if isinstance(_copula, Unset):
            copula = UNSET
        else:
            copula = check_replication_copula(_copula)

        correlation = d.pop("correlation", UNSET)

        powers = cast(list[float], d.pop("powers", UNSET))

        replication = cls(
            type_=type_,
            mean_reversion=mean_reversion,
            deviations=deviations,
            lower_strike=lower_strike,
            upper_strike=upper_strike,
            copula=copula,
            correlation=correlation,
            powers=powers,
        )

        return replication

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
