"""A stored portfolio's plain swaps and bonds, laid out once so that a tick costs only the arithmetic.

All of a result but its value, par rate and annuity is the same after any tick. An ordinary valuation gives that once.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ratesmith.arrays import Floats, floats
from ratesmith.calibration.fitting import calibrated_model
from ratesmith.engines.analytic.discounting import NettedCash
from ratesmith.engines.base import Priced
from ratesmith.market.market import Market
from ratesmith.market.readouts import identify
from ratesmith.models.base import ModelSpec
from ratesmith.valuation import totals
from ratesmith.valuation.measures.base import Result
from ratesmith.valuation.measures.first_order import require_finite, sensitivities
from ratesmith.valuation.planning import cash_plan, is_convex, no_records
from ratesmith.valuation.requests import PriceRequest
from ratesmith.valuation.results import NamedBook, Valuation

_MEASURES = {"delta", "vega", "model_risk"}


def can_be_netted(request: PriceRequest) -> bool:
    """Whether the request only discounts plain cash, and wants no risk of it but the book's delta."""
    model = request.model
    discounts = request.method is None and (model is None or (isinstance(model, ModelSpec) and not model.own_curve))
    return discounts and request.detail != "trade" and _MEASURES.issuperset(request.measures)


def _is_plain(request: PriceRequest, book: NamedBook, number: int, today: int) -> bool:
    trade, parts = request.trades[number], book.resolved.trades[number].parts
    if trade.model or trade.method or len(parts) != 1 or parts[0].kind != "linear":
        return False
    return getattr(parts[0], "summary", None) not in ("fra", "future") and not is_convex(parts[0], today)


class _Block(NamedTuple):
    currency: str
    cash: NettedCash
    places: list[int]
    results: list[Result]
    notionals: Floats

    def moved_results(self, coupons: Any, values: Floats) -> list[Result]:
        annuities, fixed_legs = self.cash.annuities_and_fixed_legs(coupons)
        with np.errstate(all="ignore"):
            figures = values, (fixed_legs - values) / annuities, annuities / self.notionals
        return [
            {**result, "pv": pv, "par_rate": rate, "annuity": annuity} if "par_rate" in result else {**result, "pv": pv}
            for result, pv, rate, annuity in zip(self.results, *(column.tolist() for column in figures))
        ]


class NettedTrades:
    """Of the trades with these `numbers`, those that are plain. The others are `left`.

    It serves every market of one `lineage`.
    """

    def __init__(self, request: PriceRequest, book: NamedBook, numbers: Sequence[int], market: Market) -> None:
        self._estimate_fixings = request.estimate_missing_fixings
        plain = [number for number in numbers if _is_plain(request, book, number, market.today)]
        asked = request.priced(detail="total", on_error="skip")
        first = Valuation(asked, book, plain, market, no_records, {}).run(None)
        results = {number: result for number, result in zip(plain, first["trades"]) if "error" not in result}
        self._conventions = first["conventions"]
        self._blocks = list(self._laid_out(results, book, market))
        self.left = [number for number in numbers if number not in results]
        self._warned = [(book.places[number], result) for number, result in results.items() if result["warnings"]]

    def _laid_out(self, results: dict[int, Result], book: NamedBook, market: Market) -> Iterator[_Block]:
        by_currency = defaultdict(list)
        for number, result in results.items():
            by_currency[result["currency"]].append(number)
        for currency, numbers in by_currency.items():
            parts = [book.resolved.trades[number].parts[0] for number in numbers]
            view = market.curves.view(self._estimate_fixings)
            for own, cash in NettedCash.in_blocks(parts, view, with_annuities=True):
                assert cash is not None  # each has just been valued
                places = [book.places[numbers[place]] for place in own]
                notionals = floats([parts[place].legs[0].notional for place in own])
                yield _Block(currency, cash, places, [results[numbers[place]] for place in own], notionals)

    def portion(self, request: PriceRequest, market: Market) -> dict[str, Any]:
        """As `Valuation.run` gives it. For a summary it lists only the trades that have warnings."""
        sums: dict[str, totals.Sums] = defaultdict(dict)
        is_summary = request.detail == "summary"
        places = [place for place, _ in self._warned if is_summary]
        results = [dict(result) for _, result in self._warned if is_summary]
        for block in self._blocks:
            coupons = block.cash.coupons(market.curves.view(self._estimate_fixings))
            require_finite(values := block.cash.values(coupons))
            totals.add(sums[block.currency], {"pv": float(values.sum())})
            if "delta" in request.measures:
                model = calibrated_model(cash_plan(block.currency).calibration, market)[0]
                delta = sensitivities(Priced(block.cash.total(coupons), figures=[]), model, 1).get("delta")
                totals.add(sums[block.currency], {"delta": delta.named(delta.matrix[0]) if delta else {}})
            if not is_summary:
                places += block.places
                results += block.moved_results(coupons, values)
        return {
            "market": identify(market),
            "trades": results,
            "places": places,
            "totals": dict(sums),
            "conventions": self._conventions,
            "warnings": market.curves.warnings(sums),
        }
