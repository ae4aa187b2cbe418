from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="PnlExplanation")


@_attrs_define(repr=False)
class PnlExplanation:
    """The parts of a P&L.

    Attributes:
        delta (float): Today's delta times the curve quotes' moves.
        gamma (float): Half of today's gamma times their products.
        vega (float): Today's vega times the vol quotes' moves.
        theta (float): The P&L up to the other market's date with today's quotes held, and the cash paid meanwhile.
        unexplained (float): The rest.
    """

    delta: float
    gamma: float
    vega: float
    theta: float
    unexplained: float

    def to_dict(self) -> dict[str, Any]:
        delta = self.delta

        gamma = self.gamma

        vega = self.vega

        theta = self.theta

        unexplained = self.unexplained

        field_dict: dict[str, Any] = {}

        field_dict.update({"delta": delta, "gamma": gamma, "vega": vega, "theta": theta, "unexplained": unexplained})

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        delta = d.pop("delta")

        gamma = d.pop("gamma")

        vega = d.pop("vega")

        theta = d.pop("theta")

        unexplained = d.pop("unexplained")

        pnl_explanation = cls(delta=delta, gamma=gamma, vega=vega, theta=theta, unexplained=unexplained)

        return pnl_explanation

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
