"""The market's own swaps, which quoted swaptions and swap rates refer to."""

from collections.abc import Sequence

import numpy as np

from ratesmith.arrays import Ints
from ratesmith.cashflows.coupons import Coupons
from ratesmith.cashflows.legs import Leg, standard_span, standard_swap
from ratesmith.cashflows.swap_rates import Swaps
from ratesmith.conventions.curve_ids import CurveId
from ratesmith.conventions.dates import parse_tenor
from ratesmith.conventions.indices import SHORT_SWAP_INDEX, SHORT_SWAP_YEARS, Index
from ratesmith.market.curves import Curves
from ratesmith.market.view import CurveView


def payer_swaps(pairs: Sequence[tuple[Leg, Leg]], owner: Ints, view: CurveView) -> Swaps:
    """From each one's fixed and floating leg."""
    return valued_pairs(Coupons([leg for pair in pairs for leg in pair], owner.repeat(2), view), len(pairs), view)


def valued_pairs(coupons: Coupons, count: int, view: CurveView) -> Swaps:
    """The same, from the coupons of `count` such swaps."""
    return Swaps(coupons.value(view), coupons.terms.leg // 2, np.arange(len(coupons)), np.ones(count))


def swap_at(index: Index, expiry: int, tenor: str, discount: CurveId) -> tuple[Leg, Leg]:
    """The standard swap whose rate fixes on a day."""
    return standard_swap(index, standard_span(index, index.spot(expiry), tenor), discount)


def quoted_swaps(
    curves: Curves, index: Index, expiry: Ints, tenors: list[str], view: CurveView, first: int = 0
) -> Swaps:
    """The standard payer swaps on the index itself, at quoted expiries. Their owners count up from `first`."""
    discount = curves.discount_index(index.currency).curve
    pairs = [swap_at(index, day, tenor, discount) for day, tenor in zip(expiry.tolist(), tenors)]
    return payer_swaps(pairs, first + np.arange(len(pairs)), view)


def _benchmark_name(index: Index, tenor: str) -> str:
    is_short = parse_tenor(tenor).years <= SHORT_SWAP_YEARS
    return SHORT_SWAP_INDEX.get(index.name, index.name) if is_short else index.name


def benchmark_index(curves: Curves, index: Index, tenor: str) -> Index:
    """The floating rate behind an index's published swap rate. If that has no curve, the index stands in."""
    name = _benchmark_name(index, tenor)
    return curves.conventions.index(name) if curves.has(name) else index


def note_stand_in(index: Index, tenor: str, floating: Index, owner: Ints, view: CurveView) -> None:
    """Warns the owners if a published swap rate is projected on another `floating` rate than its own."""
    if (name := _benchmark_name(index, tenor)) != floating.name:
        detail = f"the {tenor} swap rate is against {name}, but is taken against {floating.name}; add a {name} curve"
        view.warnings.add_where(np.ones(len(owner), dtype=bool), owner, "approximation", detail)


def benchmark_coupons(curves: Curves, index: Index, expiry: Ints, tenors: list[str], view: CurveView) -> Coupons:
    """Of the payer swaps behind an index's published swap rates and swaption quotes. Each swap is its own owner."""
    discount, owner = curves.discount_index(index.currency).curve, np.arange(len(tenors))
    floating = {tenor: benchmark_index(curves, index, tenor) for tenor in dict.fromkeys(tenors)}
    for tenor, used in floating.items():
        note_stand_in(index, tenor, used, owner[np.array(tenors) == tenor], view)
    pairs = [swap_at(floating[tenor], day, tenor, discount) for day, tenor in zip(expiry.tolist(), tenors)]
    return Coupons([leg for pair in pairs for leg in pair], owner.repeat(2), view)


def benchmark_swaps(curves: Curves, index: Index, expiry: Ints, tenors: list[str], view: CurveView) -> Swaps:
    return valued_pairs(benchmark_coupons(curves, index, expiry, tenors, view), len(tenors), view)
