"""Checks of sensitivities against bumping the quotes and recalibrating."""

import random

import pytest

from tests.support import markets


def assert_risk_matches_bumps(service, market, trades, most=None, size=0.05, tolerance=1e-3, times=None, **choices):
    """Every quote, or the `most` that matter most and a few others, within `tolerance` of the largest bucket.

    A random move of all quotes together then covers those that were not bumped singly.
    """
    results = service.book(market, trades, ["delta", "vega"], **choices)["trades"]
    quotes, draw = markets.quotes_by_id(market), random.Random(0)

    def change(sizes):
        up, down = (
            service.pvs(
                markets.bumped(market, {name: sign * size * weight for name, weight in sizes.items()}, times),
                trades,
                **choices,
            )
            for sign in (1, -1)
        )
        return [(high - low) / (2 * size) for high, low in zip(up, down)]

    for measure in ("delta", "vega"):
        names = [name for name, (quote, _) in quotes.items() if ("type" in quote) == (measure == "delta")]
        largest = [max(map(abs, result[measure].values()), default=1e-3) for result in results]
        ranked = sorted(
            names, key=lambda name: -max(abs(r[measure].get(name, 0)) / top for r, top in zip(results, largest))
        )
        chosen = ranked if most is None else ranked[:most] + draw.sample(ranked[most:], min(2, len(ranked[most:])))
        for sizes in [*({name: 1} for name in chosen), {name: draw.uniform(-1, 1) for name in names}] if names else ():
            for place, (result, top, bump) in enumerate(zip(results, largest, change(sizes))):
                adjoint = sum(result[measure].get(name, 0) * weight for name, weight in sizes.items())
                assert adjoint == pytest.approx(bump, abs=tolerance * top), (place, measure, list(sizes)[:2])
    return results
