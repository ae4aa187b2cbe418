from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="Pnl")


@_attrs_define(repr=False)
class Pnl:
    """A P&L, which is `pv` less `from_pv` plus `cash`. It is also the sum of the six causes.

    Attributes:
        from_pv (float): The value on the first date.
        pv (float): The value on the last date.
        cash (float): Received after the first date and up to the last, less what was paid.
        pnl (float): The whole.
        carry (float): From the days that passed with the first date's quotes held, with the cash that those foretold.
        rates (float): From the moves of the curves' quotes, and from fixings.
        vols (float): From the moves of the vols' quotes, after those of the rates.
        new_trades (float): The value of the trades that were added, with any cash that they have paid.
        removed_trades (float): Less the value on the last date of the trades that were taken out.
        rest (float): As from quotes or conventions that only one market has, or from an exercise that a model would not
            make.
    """

    from_pv: float
    pv: float
    cash: float
    pnl: float
    carry: float
    rates: float
    vols: float
    new_trades: float
    removed_trades: float
    rest: float

    def to_dict(self) -> dict[str, Any]:
        from_pv = self.from_pv

        pv = self.pv

        cash = self.cash

        pnl = self.pnl

        carry = self.carry

        rates = self.rates

        vols = self.vols

        new_trades = self.new_trades

        removed_trades = self.removed_trades

        rest = self.rest

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "from_pv": from_pv,
                "pv": pv,
                "cash": cash,
                "pnl": pnl,
                "carry": carry,
                "rates": rates,
                "vols": vols,
                "new_trades": new_trades,
                "removed_trades": removed_trades,
                "rest": rest,
            }
        )

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        from_pv = d.pop("from_pv")

        pv = d.pop("pv")

        cash = d.pop("cash")

        pnl = d.pop("pnl")

        carry = d.pop("carry")

        rates = d.pop("rates")

        vols = d.pop("vols")

        new_trades = d.pop("new_trades")

        removed_trades = d.pop("removed_trades")

        rest = d.pop("rest")

        pnl = cls(
            from_pv=from_pv,
            pv=pv,
            cash=cash,
            pnl=pnl,
            carry=carry,
            rates=rates,
            vols=vols,
            new_trades=new_trades,
            removed_trades=removed_trades,
            rest=rest,
        )

        return pnl

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
