from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from attrs import define as _attrs_define

from ..models.cashflow_type import CashflowType, check_cashflow_type
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

T = TypeVar("T", bound="Cashflow")


@_attrs_define(repr=False)
class Cashflow:
    """One payment that is still to come. Receipts are positive.

    Attributes:
        type_ (CashflowType): `option` is the expected payoff of a period of a cap or a floor. The amounts of a
            structured trade are
            expected too, allowing for a target or a knock-out, but not for a call.
        payment_date (str): When it is paid.
        amount (float): Known, or projected.
        discount_factor (float): To the payment date.
        pv (float): The amount times the discount factor.
        start (str | Unset): Of the accrual period.
        end (str | Unset): Of the accrual period.
        notional (float | Unset): Negative on a leg that is paid.
        accrual (float | Unset): The period's year fraction.
        rate (float | Unset): The amount over notional and accrual: gearing and spread included.
        index_rate (float | Unset): The floating rate itself.
        fixing_date (str | Unset): Of a term rate, or of an overnight period's last fixing.
        projected (bool | Unset): Whether the floating rate still depends on the curve.
    """

    type_: CashflowType
    payment_date: str
    amount: float
    discount_factor: float
    pv: float
    start: str | Unset = UNSET
    end: str | Unset = UNSET
    notional: float | Unset = UNSET
    accrual: float | Unset = UNSET
    rate: float | Unset = UNSET
    index_rate: float | Unset = UNSET
    fixing_date: str | Unset = UNSET
    projected: bool | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        type_: str = self.type_

        payment_date = self.payment_date

        amount = self.amount

        discount_factor = self.discount_factor

        pv = self.pv

        start = self.start

        end = self.end

        notional = self.notional

        accrual = self.accrual

        rate = self.rate

        index_rate = self.index_rate

        fixing_date = self.fixing_date

        projected = self.projected

        field_dict: dict[str, Any] = {}

        field_dict.update(
            {
                "type": type_,
                "payment_date": payment_date,
                "amount": amount,
                "discount_factor": discount_factor,
                "pv": pv,
            }
        )
        if start is not UNSET:
            field_dict["start"] = start
        if end is not UNSET:
            field_dict["end"] = end
        if notional is not UNSET:
            field_dict["notional"] = notional
        if accrual is not UNSET:
            field_dict["accrual"] = accrual
        if rate is not UNSET:
            field_dict["rate"] = rate
        if index_rate is not UNSET:
            field_dict["index_rate"] = index_rate
        if fixing_date is not UNSET:
            field_dict["fixing_date"] = fixing_date
        if projected is not UNSET:
            field_dict["projected"] = projected

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        d = dict(src_dict)
        type_ = check_cashflow_type(d.pop("type"))

        payment_date = d.pop("payment_date")

        amount = d.pop("amount")

        discount_factor = d.pop("discount_factor")

        pv = d.pop("pv")

        start = d.pop("start", UNSET)

        end = d.pop("end", UNSET)

        notional = d.pop("notional", UNSET)

        accrual = d.pop("accrual", UNSET)

        rate = d.pop("rate", UNSET)

        index_rate = d.pop("index_rate", UNSET)

        fixing_date = d.pop("fixing_date", UNSET)

        projected = d.pop("projected", UNSET)

        cashflow = cls(
            type_=type_,
            payment_date=payment_date,
            amount=amount,
            discount_factor=discount_factor,
            pv=pv,
            start=start,
            end=end,
            notional=notional,
            accrual=accrual,
            rate=rate,
            index_rate=index_rate,
            fixing_date=fixing_date,
            projected=projected,
        )

        return cashflow

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
