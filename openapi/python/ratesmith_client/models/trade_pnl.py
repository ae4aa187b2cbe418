from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.trade_pnl_status import TradePnlStatus, check_trade_pnl_status
from ..notebook.replies import described, fields_of

T = TypeVar("T", bound="TradePnl")


@_attrs_define(repr=False)
class TradePnl:
    """One trade's P&L.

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
        id (str): The trade's.
        currency (str): Of every amount.
        status (TradePnlStatus): An amended trade counts as removed in its old terms, and as new in its new ones. One
            that came and went
            in between is `removed`.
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
    id: str
    currency: str
    status: TradePnlStatus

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

        id = self.id

        currency = self.currency

        status: str = self.status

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
                "id": id,
                "currency": currency,
                "status": status,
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

        id = d.pop("id")

        currency = d.pop("currency")

        status = check_trade_pnl_status(d.pop("status"))

        trade_pnl = cls(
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
            id=id,
            currency=currency,
            status=status,
        )

        return trade_pnl

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
