from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="InstrumentFit")


@_attrs_define(repr=False)
class InstrumentFit:
    """How a model prices one calibration instrument. Vols are normal, and flat for a cap.

    A model with its own curve also lists the discount curve's nodes, which have rates in place of a strike and vols.

        Attributes:
            id (str): A quote's id, or the dates of one of the trade's own options.
            expiry (str): The last day whose model vol matters to it, or the node's date.
            residual (float): The model's vol or rate less the market's.
            strike (float | Unset): At most six standard deviations from the forward.
            market_vol (float | Unset): The target.
            model_vol (float | Unset): Implied by the model's price.
            market_rate (float | Unset): The node's continuous zero rate.
            model_rate (float | Unset): The same on the model's own curve.
    """

    id: str
    expiry: str
    residual: float
    strike: float | Unset = UNSET
    market_vol: float | Unset = UNSET
    model_vol: float | Unset = UNSET
    market_rate: float | Unset = UNSET
    model_rate: float | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        id = self.id

        expiry = self.expiry

        residual = self.residual

        strike = self.strike

        market_vol = self.market_vol

        model_vol = self.model_vol

        market_rate = self.market_rate

        model_rate = self.model_rate

        field_dict: dict[str, Any] = {}

        field_dict.update({"id": id, "expiry": expiry, "residual": residual})
        if strike is not UNSET:
            field_dict["strike"] = strike
        if market_vol is not UNSET:
            field_dict["market_vol"] = market_vol
        if model_vol is not UNSET:
            field_dict["model_vol"] = model_vol
        if market_rate is not UNSET:
            field_dict["market_rate"] = market_rate
        if model_rate is not UNSET:
            field_dict["model_rate"] = model_rate

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        id = d.pop("id")

        expiry = d.pop("expiry")

        residual = d.pop("residual")

        strike = d.pop("strike", UNSET)

        market_vol = d.pop("market_vol", UNSET)

        model_vol = d.pop("model_vol", UNSET)

        market_rate = d.pop("market_rate", UNSET)

        model_rate = d.pop("model_rate", UNSET)

        instrument_fit = cls(
            id=id,
            expiry=expiry,
            residual=residual,
            strike=strike,
            market_vol=market_vol,
            model_vol=model_vol,
            market_rate=market_rate,
            model_rate=model_rate,
        )

        return instrument_fit

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
