"""Implied vols from premiums."""

from collections.abc import Sequence
from functools import singledispatch
from typing import Any

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, floats, ints
from ratesmith.autodiff.tape import Tracked, constant
from ratesmith.cashflows.caplets import Caplets, caplets_on
from ratesmith.cashflows.coupons import Coupons
from ratesmith.conventions.indices import Index
from ratesmith.engines.analytic.convexity import CapletConvexity
from ratesmith.engines.analytic.europeans import live_underlyings, swaption_options
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, Strips, Vols, VolUnit, intrinsic_value
from ratesmith.market.market import Market
from ratesmith.market.readouts import MarketId, identify
from ratesmith.market.snapshot import VolConvention
from ratesmith.market.view import CurveView
from ratesmith.models.smile.basic import SmileModel
from ratesmith.products.parts import CapletStrip, ExerciseRight, Part
from ratesmith.products.swaps import SWAP_EXAMPLE
from ratesmith.schema import Number, example, reply
from ratesmith.valuation.book import resolve_trade
from ratesmith.valuation.planning import is_convex
from ratesmith.valuation.requests import DEMO_MARKET, OnMarket, Trade
from ratesmith.warning_log import Notice, WarningLog

_CONVEXITY_ROUNDS = 50


class ImpliedVolRequest(VolConvention, OnMarket):
    """A premium to turn into a vol."""

    model_config = example(
        {"market": DEMO_MARKET, "trade": {"type": "swaption", "underlying": SWAP_EXAMPLE}, "premium": 4.5e5}
    )

    trade: Trade
    """A European swaption or straddle, a cap or a floor. Its position, fees and model play no part."""
    premium: Number = Field(ge=0, le=1e15)
    """The option's present value to its holder."""


@reply
class ImpliedVolReply(TypedDict):
    """The vol that gives a premium: flat, for a cap or a floor."""

    market: MarketId
    """The version that was used."""
    vol: float
    """In `unit`."""
    unit: VolUnit
    """As asked for."""
    shift: float
    """As asked for."""
    warnings: list[Notice]
    """Approximations and extrapolations."""


class _FlatVol(SmileModel):
    def __init__(self, vol: float, convention: VolConvention) -> None:
        self._vol, self._convention = vol, convention

    def caplet_vols(self, index: Index, caplets: Caplets, warnings: WarningLog) -> Vols:
        return Vols(constant(np.full(len(caplets.owner), self._vol)), self._convention.unit, self._convention.shift)


def _no_implied_vol() -> RatesmithError:
    return RatesmithError("invalid_terms", "only a plain European swaption, a cap or a floor has an implied vol")


@singledispatch
def _options(part: object, view: CurveView, *others: Any) -> tuple[Options, Tracked, Floats]:
    """With their annuities and their signs. `others` are like it. A part that registers none is refused."""
    raise _no_implied_vol()


@_options.register
def _of_swaption(part: ExerciseRight, view: CurveView, *others: ExerciseRight) -> tuple[Options, Tracked, Floats]:
    if part.kind not in ("european", "cash_settled_european"):
        raise _no_implied_vol()
    rights = [part, *others]
    rows = live_underlyings(rights, view)
    options, annuity = swaption_options(rights, rows, view)
    return options, annuity, floats([right.sign for right in rights])[rows.right]


@_options.register
def _of_cap(part: CapletStrip, view: CurveView) -> tuple[Options, Tracked, Floats]:
    if len(part.options) != 1 or part.options[0].digital:
        raise _no_implied_vol()
    values = Coupons([part.legs[0].scaled(np.sign(part.legs[0].notional))], ints([0]), view).value(view)
    each, option = np.arange(len(values.coupons)), part.options[0]
    caplets = caplets_on(view.with_convexity(values), each, constant(np.full(len(each), option.strike)), view)
    return caplets.options, caplets.annuity, np.full(len(each), option.sign)


def _solved(request: ImpliedVolRequest, parts: Sequence[Part], view: CurveView) -> float:
    try:
        options, annuity, sign = _options(parts[0], view, *parts[1:])
        live = (options.time > 0).nonzero()[0]
        if not len(live):
            raise RatesmithError("no_implied_vol", "no time is left, so the value does not depend on a vol")
    except RatesmithError as error:
        raise error.within("/trade", "the trade") from None

    intrinsic = float(intrinsic_value(options.forward, options.strike, sign).value @ annuity.value)
    excess, vol = request.premium - intrinsic, 0.0
    if abs(excess) > 1e-14 * annuity.value.sum():
        guess = Vols(constant([0.01 if request.unit == "normal" else 0.3]), request.unit, request.shift)
        vol = float(Strips(options.take(live), annuity[live], 0 * live, 1).solve(floats([excess]), guess)[0])
    if np.isnan(vol):
        cause = (
            f"below the intrinsic value, {intrinsic:.2f}" if excess < 0 else f"more than any {request.unit} vol gives"
        )
        raise RatesmithError("no_implied_vol", f"the premium is {cause}", "/premium")
    return vol


def implied_vol(request: ImpliedVolRequest, market: Market) -> ImpliedVolReply:
    view = market.curves.view(request.estimate_missing_fixings)
    try:
        part, *rest = resolve_trade(request.trade, request.trade.main_index(market.curves), market)[1]
    except RatesmithError as error:
        raise error.within("/trade", "the trade") from None
    parts = [part, *(other for other in rest if other.kind == part.kind)]  # a straddle has two
    vol = _solved(request, parts, view)
    # The vol also sets the convexity of coupons that are not plain, and so moves their forwards a little.
    for _ in range(_CONVEXITY_ROUNDS if is_convex(part, market.today) else 0):
        view.convexity, previous = CapletConvexity(_FlatVol(vol, request)), vol
        vol = _solved(request, parts, view)
        if abs(vol - previous) <= 1e-10 * vol:
            break
    return {
        "market": identify(market),
        "vol": vol,
        "unit": request.unit,
        "shift": request.shift,
        "warnings": view.warnings.merged(),
    }
