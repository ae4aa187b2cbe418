"""A swaption under constant Gaussian factors on a flat curve, by other means than the service's."""

import itertools

import numpy as np
from scipy.special import ndtr


def decay(rate, time):
    return np.where(rate == 0, time, -np.expm1(-rate * time) / np.where(rate == 0, 1, rate))


def payer_swaption(model, rate, strike, expiry, tenor, nodes, period=0.5):
    """Along the bonds' first principal component every root is found by a scan; across it, `nodes` a dimension."""
    kappa, vols = (np.array([f[name] for f in model["factors"]]) for name in ("mean_reversion", "volatility"))
    state = np.array(model["correlation"]) * np.outer(vols, vols) * decay(kappa[:, None] + kappa, expiry)
    maturity = np.arange(round(tenor / period) + 1) * period
    amount = np.where(maturity > 0, -strike * period, 1.0) - (maturity == maturity[-1])
    weight = amount * np.exp(-rate * (expiry + maturity))
    values, vectors = np.linalg.eigh(state)
    exposure = decay(kappa, maturity[:, None]) @ (vectors * np.sqrt(values.clip(0)))
    exposure = exposure @ np.linalg.svd(exposure * np.sqrt(np.abs(weight))[:, None])[2].T
    along, across = exposure[:, 0], exposure[:, 1:]

    if len(kappa) == 2:  # a fine even grid also copes with a kink
        points, spacing = np.linspace(-9, 9, nodes, retstep=True)
        chances = spacing * np.exp(-(points**2) / 2)
    else:
        points, chances = np.polynomial.hermite_e.hermegauss(nodes)
    picks = np.array(list(itertools.product(range(nodes), repeat=len(kappa) - 1)))
    chance = (chances[picks] / np.sqrt(2 * np.pi)).prod(1)
    weights = weight * np.exp(-points[picks] @ across.T - (across**2).sum(1) / 2)

    def growth(z):
        return np.exp(-z[:, None] * along - along**2 / 2)

    scan = np.linspace(-12, 12, 241)
    positive = weights @ growth(scan).T > 0
    row, cell = (positive[:, 1:] != positive[:, :-1]).nonzero()
    low, high, rising = scan[cell], scan[cell + 1], positive[row, cell + 1]
    for _ in range(30):
        middle = (low + high) / 2
        past = ((weights[row] * growth(middle)).sum(1) > 0) == rising
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    beyond = (weights[row] * ndtr(-low[:, None] - along)).sum(1) * np.where(rising, 1, -1)
    return chance @ (positive[:, 0] * weights.sum(1) + np.bincount(row, beyond, len(weights)))
