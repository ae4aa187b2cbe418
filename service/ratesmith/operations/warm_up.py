"""Compiles every kernel that ordinary trades need, by pricing one trade of each shape."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

from ratesmith.autodiff.kernels import finish_compiling
from ratesmith.market import demo
from ratesmith.market.market import Market
from ratesmith.market.readouts import market_fit, read_vols
from ratesmith.valuation.pricing import price
from ratesmith.valuation.requests import DEMO_MARKET, PriceRequest

_EUR = {"index": "EUR-EURIBOR-6M", "notional": 1e6}
_HULL_WHITE = {"type": "hull_white", "volatility": 0.007}


_TWO_FACTORS = {"type": "gaussian", "factors": [{"mean_reversion": k, "volatility": 0.005} for k in (0.02, 0.5)]}
_BARRIER = {"direction": "up", "knock": "out", "level": 0.05, "monitoring": "continuous"}


def _swaption(style: str, end: str, more: dict[str, Any] | None = None, **choices: Any) -> dict[str, Any]:
    underlying = {**_EUR, "side": "payer", "fixed_rate": 0.03, "start": "1Y", "end": end, **(more or {})}
    return {"type": "swaption", "exercise": {"style": style}, "underlying": underlying, **choices}


def _trades() -> Iterator[dict[str, Any]]:
    lookback = {"index": "USD-SOFR", "float_leg": {"lookback": 2}}
    yield {"type": "swap", "notional": 1, "side": "payer", "fixed_rate": 0, "end": "1Y", **lookback}

    cap = {"type": "cap", **_EUR, "strike": 0.03, "end": "5Y"}
    many_steps = [{"until": f"{months}M", "value": 0.007} for months in range(1, 131)]
    for model in (None, _HULL_WHITE, {"type": "hull_white"}, {"type": "black", "volatility": 0.2}):
        yield {**cap, "model": model}
    yield {**cap, "end": "12Y", "model": {"type": "hull_white"}}
    yield {**cap, "model": {"type": "hull_white", "volatility_steps": many_steps}}

    yield _swaption("european", "5Y", settlement="cash")
    yield _swaption("bermudan", "20Y")
    yield _swaption("bermudan", "10Y", {"float_leg": {"frequency": "1M"}})
    yield _swaption("bermudan", "5Y", {"notional_steps": [{"date": "2Y", "value": 5e5}]})
    yield _swaption("bermudan", "3Y", model=_TWO_FACTORS)
    for nodes in (129, 257):
        yield _swaption("bermudan", "2Y", model=_HULL_WHITE, method={"type": "grid", "nodes": nodes})
    for end, way in itertools.product(("5Y", "25Y"), ("analytic", "grid")):  # longer rows of terms
        yield _swaption("european", end, {"frequency": "1M"}, method={"type": way}, model=_HULL_WHITE)

    yield {**cap, "type": "barrier_cap", "barrier": _BARRIER, "model": _HULL_WHITE, "end": "2Y"}
    for paths in (4096, 16384):  # blocks of both sizes
        yield _swaption("european", "5Y", model=_HULL_WHITE, method={"type": "monte_carlo", "paths": paths})


def warm_up(cancelled: Callable[[], bool] = lambda: False) -> None:
    snapshot = demo.demo_snapshot()
    market = Market(demo.DATE, snapshot)
    market_fit(market, with_vols=True)
    read_vols(market, "USD-SOFR", unit="lognormal")

    # Lognormal quotes, on a curve with more nodes.
    curve = {
        "index": "EUR-EURIBOR-6M",
        "quotes": [{"type": "zero_rate", "tenor": f"{n}Y", "value": 0.03} for n in range(1, 41)],
    }
    vols = {"index": "EUR-EURIBOR-6M", "unit": "lognormal", "quotes": [{"expiry": "1Y", "tenor": "1Y", "value": 0.2}]}
    other = Market(demo.DATE, snapshot.model_validate({"curves": [curve], "swaption_vols": [vols]}))

    for on, trade in [*((market, trade) for trade in _trades()), (other, _swaption("bermudan", "2Y"))]:
        if not cancelled():
            request = {"market": DEMO_MARKET, "trades": [trade], "measures": ["delta", "vega"]}
            price(PriceRequest.model_validate(request), on)
    on_a_stack = {"market": DEMO_MARKET, "trades": [_swaption("european", "5Y")], "measures": ["parallel_gamma"]}
    if not cancelled():
        price(PriceRequest.model_validate(on_a_stack), market)
    finish_compiling(cancelled)
