"""Gaussian models for tests, and markets that they fit exactly."""

import math

from tests.support import markets
from tests.support.service import swap_terms, swaption

INDEX, RATE = "GENERIC-6M", 0.03
FLAT = markets.flat(RATE, INDEX)
AT_THE_MONEY = 2 * math.expm1(RATE / 2)
NODES = [(expiry, tenor) for expiry in ("1Y", "3Y", "7Y") for tenor in ("1Y", "2Y", "5Y", "10Y")]


def gaussian(kappas, vols, correlation=None, **more):
    """A number as `correlation` is that of two factors."""
    if correlation is not None:
        more["correlation"] = correlation if isinstance(correlation, list) else [[1, correlation], [correlation, 1]]
    factors = [{"mean_reversion": kappa, "volatility": vol} for kappa, vol in zip(kappas, vols)]
    return {"type": "gaussian", "factors": factors, **more}


def free(factors, **more):
    return {"type": "gaussian", "factors": [{}] * factors, **more}


def european(expiry, tenor, strike=AT_THE_MONEY, side="payer"):
    return swaption(swap_terms(INDEX, side, strike, expiry, tenor, 1))


def market_of(service, model):
    results = service.book(FLAT, [european(*node) for node in NODES], model=model)["trades"]
    quotes = [{"expiry": e, "tenor": t, "value": result["implied_vol"]} for (e, t), result in zip(NODES, results)]
    return markets.changed(FLAT, swaption_vols=[{"index": INDEX, "quotes": quotes}])


G2 = gaussian([0.03, 0.5], [0.008, 0.01], -0.7)
G3 = gaussian([0.02, 0.3, 1.2], [0.012, 0.02, 0.02], [[1, -0.8, 0.4], [-0.8, 1, -0.8], [0.4, -0.8, 1]])
G4 = gaussian(
    [0, 0.15, 0.6, 1.8],
    [0.008, 0.015, 0.025, 0.02],
    [[1, -0.6, 0.2, 0], [-0.6, 1, -0.7, 0.3], [0.2, -0.7, 1, -0.7], [0, 0.3, -0.7, 1]],
)
