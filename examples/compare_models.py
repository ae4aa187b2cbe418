"""Prices one Bermudan under several models, each calibrated to its co-terminal swaptions. Takes the server's URL."""

from connection import DEMO, connect, expect
from ratesmith_client.api.pricing import price
from ratesmith_client.models import (
    Exercise,
    GaussianFactor,
    GaussianFactors,
    HullWhite,
    PriceRequest,
    SwapTerms,
    Swaption,
)

models = {
    "Hull-White, reversion 0.01": HullWhite(mean_reversion=0.01),
    "Hull-White, reversion 0.10": HullWhite(mean_reversion=0.1),
    "Gaussian, two factors": GaussianFactors(
        factors=[GaussianFactor(mean_reversion=0.01), GaussianFactor(mean_reversion=0.5, volatility=0.005)],
        correlation=[[1, -0.5], [-0.5, 1]],
    ),
}
underlying = SwapTerms(index="EUR-EURIBOR-6M", side="payer", notional=1e7, fixed_rate=0.026, start="1Y", end="5Y")
trades = [
    Swaption(id=name, underlying=underlying, exercise=Exercise(style="bermudan"), model=model)
    for name, model in models.items()
]

with connect() as client:
    reply = expect(price.sync(client=client, body=PriceRequest(market=DEMO, trades=trades)))

for trade in reply.trades:
    misfit = max(abs(instrument.residual) for instrument in trade.calibration)
    print(f"{trade.id:<28}{trade.pv:>10,.0f}  worst fit {misfit * 1e4:.1f} bp")
