from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

from attrs import define as _attrs_define

from ..models.curve_interpolation import CurveInterpolation, check_curve_interpolation
from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset
from ..unions import read_union, write_union

if TYPE_CHECKING:
    from ..models.basis_swap_quote import BasisSwapQuote
    from ..models.convexity import Convexity
    from ..models.deposit_quote import DepositQuote
    from ..models.discount_factor_quote import DiscountFactorQuote
    from ..models.fra_quote import FraQuote
    from ..models.future_quote import FutureQuote
    from ..models.swap_quote import SwapQuote
    from ..models.zero_rate_quote import ZeroRateQuote


T = TypeVar("T", bound="Curve")


@_attrs_define(repr=False)
class Curve:
    """The quotes that one index's curve is built from.

    Attributes:
        index (str): The index that the curve projects.
        quotes (list[BasisSwapQuote | DepositQuote | DiscountFactorQuote | FraQuote | FutureQuote | SwapQuote |
            ZeroRateQuote]): In any order. Each puts a node on the last date that it depends on, or on its maturity if no
            curve fits so.
        interpolation (CurveInterpolation | Unset): How the curve runs between its nodes. `nelson_siegel` and `svensson`
            are fits, and miss the quotes a little.
        meeting_dates (list[str] | Unset): For `meeting_steps`: the days on which central bank decisions take effect.
        futures_convexity (Convexity | Unset): The Hull-White parameters behind the gap between futures rates and
            forward rates.
    """

    index: str
    quotes: list[
        BasisSwapQuote | DepositQuote | DiscountFactorQuote | FraQuote | FutureQuote | SwapQuote | ZeroRateQuote
    ]
    interpolation: CurveInterpolation | Unset = UNSET
    meeting_dates: list[str] | Unset = UNSET
    futures_convexity: Convexity | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        index = self.index

        quotes = []
        for quotes_item_data in self.quotes:
            quotes_item = write_union(quotes_item_data)

            quotes.append(quotes_item)

        interpolation: str | Unset = UNSET
        if not isinstance(self.interpolation, Unset):
            interpolation = self.interpolation

        meeting_dates: list[str] | Unset = UNSET
        if not isinstance(self.meeting_dates, Unset):
            meeting_dates = self.meeting_dates

        futures_convexity: dict[str, Any] | Unset = UNSET
        if not isinstance(self.futures_convexity, Unset):
            futures_convexity = self.futures_convexity.to_dict()

        field_dict: dict[str, Any] = {}

        field_dict.update({"index": index, "quotes": quotes})
        if interpolation is not UNSET:
            field_dict["interpolation"] = interpolation
        if meeting_dates is not UNSET:
            field_dict["meeting_dates"] = meeting_dates
        if futures_convexity is not UNSET:
            field_dict["futures_convexity"] = futures_convexity

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.basis_swap_quote import BasisSwapQuote
        from ..models.convexity import Convexity
        from ..models.deposit_quote import DepositQuote
        from ..models.discount_factor_quote import DiscountFactorQuote
        from ..models.fra_quote import FraQuote
        from ..models.future_quote import FutureQuote
        from ..models.swap_quote import SwapQuote
        from ..models.zero_rate_quote import ZeroRateQuote

        d = dict(src_dict)
        index = d.pop("index")

        quotes = []
        _quotes = d.pop("quotes")
        for quotes_item_data in _quotes:
            quotes_item = read_union(
                quotes_item_data,
                DepositQuote,
                FraQuote,
                SwapQuote,
                FutureQuote,
                BasisSwapQuote,
                DiscountFactorQuote,
                ZeroRateQuote,
            )

            quotes.append(quotes_item)

        _interpolation = d.pop("interpolation", UNSET)
        interpolation: CurveInterpolation | Unset
        if isinstance(_interpolation, Unset):
            interpolation = UNSET
        else:
            interpolation = check_curve_interpolation(_interpolation)

        meeting_dates = cast(list[str], d.pop("meeting_dates", UNSET))

        _futures_convexity = d.pop("futures_convexity", UNSET)
        futures_convexity: Convexity | Unset
        if isinstance(_futures_convexity, Unset):
            futures_convexity = UNSET
        else:
            futures_convexity = Convexity.from_dict(_futures_convexity)

        curve = cls(
            index=index,
            quotes=quotes,
            interpolation=interpolation,
            meeting_dates=meeting_dates,
            futures_convexity=futures_convexity,
        )

        return curve

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
