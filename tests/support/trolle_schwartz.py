"""The Trolle-Schwartz parameters of Schumann (2016), and the paper's own pricing recipe in plain NumPy."""

import numpy as np

from tests.support import markets
from tests.support.service import cap, swap_terms, swaption

NAMES = ("kappa", "sigma", "alpha0", "alpha1", "gamma", "rho")
TABLE_3_1 = {
    1: [(0.0553, 0.3325, 0.0045, 0.0131, 0.3341, 0.4615)],
    3: [
        (0.5509, 1.0497, 0.0, 0.0046, 0.1777, 0.3270),
        (1.0187, 1.4274, 0.0020, 0.0265, 1.1623, 0.2268),
        (0.1330, 0.5157, -0.0097, 0.0323, 0.8282, 0.1777),
    ],
}
LONG_RATE = {1: 0.0832, 3: 0.0680}
# Table 4.1: each factor's x, phi 1 to 6, and v.
STATES = {
    (1, "historical"): [(-1.325143, -3.575916, 1.739020, 1.260232, 1.764088, 1.151111, 1.432192, 0.804407)],
    (1, "simulated"): [(22.839642, 14.117994, 1.126711, 0.844322, 1.032915, 0.684835, 0.816412, 0.759818)],
    (3, "historical"): [
        (-2.177431, -2.499880, 1.768812, 1.429598, 2.157690, 1.682523, 2.333830, 0.378429),
        (0.273416, -0.735175, 0.157256, 0.074260, 0.110386, 0.042562, 0.035133, 0.146628),
        (-0.176194, -0.189152, 1.032486, 0.547722, 0.923794, 0.352524, 0.375247, 0.623278),
    ],
    (3, "simulated"): [
        (1.938370, 1.853301, 3.393962, 2.944533, 2.790457, 2.287188, 2.518307, 2.473681),
        (8.760007, 4.090686, 0.450992, 0.232744, 0.318436, 0.105238, 0.086694, 0.663182),
        (8.813625, 4.359235, 0.552160, 0.320707, 0.435114, 0.172332, 0.173249, 0.661061),
    ],
}
QUARTERLY = "GENERIC-3M"


def paper_model(size, state=None, **changes):
    """On the market's curve; or on its own, in the `basic` state or one of STATES."""
    factors = [{**dict(zip(NAMES, row)), "theta": 1, "v0": 1, **changes} for row in TABLE_3_1[size]]
    for factor, (x, *phi, v0) in zip(factors, STATES.get((size, state), ())):
        factor.update(x=x, phi=phi, v0=v0)
    return {"type": "trolle_schwartz", "factors": factors} | ({"long_rate": LONG_RATE[size]} if state else {})


def paper_market(size):
    return markets.flat(LONG_RATE[size])


def hump(factor, life):
    """The paper's -B_x, (2.21)."""
    alpha0, alpha1, gamma = (factor[name] for name in ("alpha0", "alpha1", "gamma"))
    if gamma == 0:
        return alpha0 * life + alpha1 * life**2 / 2
    return (alpha0 + alpha1 / gamma) / gamma * -np.expm1(-gamma * life) - alpha1 / gamma * life * np.exp(-gamma * life)


def state_loadings(factor, life):
    """Of a log bond price on x and phi 1 to 6: (2.21) to (2.27), multiplied out."""
    a0, a1, g = (factor[name] for name in ("alpha0", "alpha1", "gamma"))
    one, two, whole = np.expm1(-g * life), np.expm1(-2 * g * life), a1 / g + a0
    third = (a1**2 / (2 * g**2) + a0 * a1 / g + a0**2 / 2) * two + a1 * life * (whole + a1 * life / 2) * (two + 1)
    return np.stack(
        [
            -hump(factor, life),
            a1 / g * one,
            -whole / g * hump(factor, life),
            -third / g**2,
            a1 * whole / g**2 * one,
            -a1 / g**2 * (whole * two + a1 * life * (two + 1)),
            -((a1 / g) ** 2) / 2 * two,
        ]
    )


def discounts(model, life):
    logs = sum(
        np.tensordot([f.get("x", 0), *f.get("phi", [0] * 6)], state_loadings(f, life), 1) for f in model["factors"]
    )
    return np.exp(logs - model["long_rate"] * life)


def par_rate(discount, start, end):
    """Of a quarterly swap."""
    factors = discount(np.arange(start, end + 0.1, 0.25))
    return float((factors[0] - factors[-1]) / (factors[1:].sum() / 4))


def months(years):
    return f"{round(12 * years)}M"


def paper_cap(discount, end):
    return cap(QUARTERLY, par_rate(discount, 0.25, end), "3M", months(end - 0.25), notional=1)


def paper_swaption(discount, expiry, tenor, offset=0.0):
    rate, side = par_rate(discount, expiry, expiry + tenor) + offset, "payer" if offset >= 0 else "receiver"
    return swaption(swap_terms(QUARTERLY, side, rate, months(expiry), months(tenor), 1))


def gauss(edges, count):
    """Gauss-Legendre nodes and weights on each interval. The edges may have a row per option."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    edges = np.atleast_2d(edges)
    half = np.diff(edges)[..., None] / 2
    return (edges[:, :-1, None] + half * (1 + nodes)).reshape(len(edges), -1), (half * weights).reshape(len(edges), -1)


PAPER_RULE = gauss([0.0, 1000, 8000], 20)


def bond_puts(model, discount, expiry, maturity, strike, rule=PAPER_RULE, steps=300):
    """(2.36) to (2.40) by Runge-Kutta, for all options, factors and nodes at once."""
    nodes, weights = rule
    u = np.arange(2)[:, None, None] + 1j * nodes * np.ones((len(expiry), 1))
    factors, step = model["factors"], (expiry / steps)[:, None]
    kappa, theta, sigma, rho, v0 = (
        np.array([f[name] for f in factors])[:, None, None, None] for name in ("kappa", "theta", "sigma", "rho", "v0")
    )
    waits = np.arange(2 * steps + 1)[:, None, None] * step / 2
    near, far = (
        np.stack([-hump(f, waits + life) for f in factors], 1)[:, :, None] for life in (0, (maturity - expiry)[:, None])
    )
    source, bend, tied, gap = (u**2 - u) / 2, sigma**2 / 2 * np.ones_like(u), sigma * rho * u, far - near

    def coefficients(at):
        return sigma * rho * near[at] - kappa + tied * gap[at], source * gap[at] ** 2

    def slope(n, given):
        return (bend * n + given[0]) * n + given[1]

    n, area, end = np.zeros_like(bend), np.zeros_like(bend), coefficients(0)
    with np.errstate(all="ignore"):
        for at in range(0, 2 * steps, 2):
            start, middle, end = end, coefficients(at + 1), coefficients(at + 2)
            k1 = slope(n, start)
            k2 = slope(n + step / 2 * k1, middle)
            k3 = slope(n + step / 2 * k2, middle)
            k4 = slope(n + step * k3, end)
            area += step * (n + step / 6 * (k1 + k2 + k3))
            n = n + step / 6 * (k1 + 2 * (k2 + k3) + k4)
        first, second = (discount(time)[:, None] for time in (expiry, maturity))
        logs = (
            (kappa * theta * area + v0 * n).sum(0) + u * np.log(second / first) - 1j * nodes * np.log(strike)[:, None]
        )
        # Runge-Kutta overflows at some nodes far out, where the transform has long vanished.
        transform = np.where(np.isfinite(logs) & (logs.real < 1), np.exp(logs), 0) * first
    chances = np.stack([first[:, 0], second[:, 0]]) / 2 - (transform.imag / nodes * weights).sum(2) / np.pi
    return strike * chances[0] - chances[1]


def fine_rule(model, expiry, maturity, reach=60, panels=30):
    """Nodes in units of each option's own deviation, for a converged reference."""
    waits = np.linspace(0, 1, 51)[:, None] * expiry
    variance = sum(
        (hump(f, waits + maturity - expiry) - hump(f, waits)) ** 2
        * (f["theta"] + (f["v0"] - f["theta"]) * np.exp(-f["kappa"] * (expiry - waits)))
        for f in model["factors"]
    )
    return gauss(np.linspace(0, reach, panels + 1) / np.sqrt(variance.mean(0) * expiry)[:, None], 12)


def duration_option(model, discount, expiry, tenor, rate):
    """A payer swaption as a number of bond puts, with their maturity and strike: (2.49) and (2.50)."""
    from scipy.optimize import brentq

    times = expiry + np.arange(1, 4 * tenor + 1) / 4
    worth = discount(times) * (rate / 4 + (times == times[-1]))
    target = sum(f["v0"] * (worth @ hump(f, times) / worth.sum()) ** 2 for f in model["factors"])
    life = brentq(lambda life: sum(f["v0"] * hump(f, life) ** 2 for f in model["factors"]) - target, expiry, times[-1])
    count = worth.sum() / discount(np.array(life))
    return count, life, 1 / count
