"""The variance of one Gaussian factor at which a swaption has a given price.

Tests: `tests/calibration/test_hull_white_bootstrap.py`, against the least-squares fit.
"""

from functools import partial

import jax
import jax.numpy as jnp

from ratesmith.autodiff.kernels import kernel
from ratesmith.models.gaussian.dynamics import jamshidian_value, loadings
from ratesmith.numerics.functions import newton


def _price_gap(weight: jax.Array, exposure: jax.Array, value: jax.Array, log_deviation: jax.Array) -> jax.Array:
    return jnp.log(jamshidian_value(weight, exposure * jnp.exp(log_deviation)) / value)


@kernel((16,), differentiable=False)
def implied_variance(
    weight: jax.Array,
    kappa: jax.Array,
    value: jax.Array,
    *,
    normal_deviation: jax.Array,
    time: jax.Array,
    start: jax.Array,
    end: jax.Array,
    payment: jax.Array,
) -> jax.Array:
    """The y at which one factor's `jamshidian_value`, with a_i = G_i sqrt(y), is `value`; and the log of their ratio.

    Newton's method runs on the logs of the value and of sqrt(y), from the y that a normal swap rate would need.
    weight               (terms,)  w: a swap that is out of the money, per unit of annuity
    kappa                ()        per year
    value                ()        the option's, per unit of annuity
    normal_deviation     ()        its normal vol times the root of its time
    time                 ()        years to the expiry
    start, end, payment  (terms,)  years from today, which give G by `loadings`
    """
    exposure = loadings(kappa[None], time, start, end, payment)[:, 0]
    gap = partial(_price_gap, weight, exposure, value)
    root = newton(gap, jnp.log(normal_deviation / jnp.abs(weight @ exposure)), steps=4, reach=0.5)
    return jnp.stack([jnp.exp(2 * root), gap(root)])


@kernel((16,))
def variance_found(
    weight: jax.Array,
    kappa: jax.Array,
    value: jax.Array,
    *,
    found: jax.Array,
    time: jax.Array,
    start: jax.Array,
    end: jax.Array,
    payment: jax.Array,
) -> jax.Array:
    """One more of `implied_variance`'s steps, with its slope held. This carries the risk.

    found  ()  the y that it found
    weight, kappa, value, time, start, end, payment: as there
    """
    gap = partial(_price_gap, weight, loadings(kappa[None], time, start, end, payment)[:, 0], value)
    return jnp.exp(2 * newton(gap, jnp.log(found) / 2, steps=0, reach=0.5))
