"""A recurrence against a plain loop, and its pullback against differences."""

import jax.numpy as jnp
import numpy as np
import pytest

from ratesmith.autodiff.recurrences import recurrence
from ratesmith.autodiff.tape import constant, sweep

DRAW = np.random.default_rng(0)
# Sequences that end within a block of four, on its edge, and two blocks later.
CONTINUES = np.array([0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 0], dtype=bool)
ADDED, SCALE = DRAW.normal(size=(14, 3)), DRAW.normal(size=14)


@recurrence(4)
def _step(state, scale):
    return jnp.sin(state[::-1]) * scale + state


def looped(added, scale):
    states = [np.zeros(3)]
    for continues, own, factor in zip(CONTINUES, added, scale):
        state = own + states[-1] * continues
        states.append(np.sin(state[::-1]) * factor + state)
    return np.array(states[1:])


def test_it_equals_the_loop():
    assert _step(ADDED, SCALE, continues=CONTINUES).value == pytest.approx(looped(ADDED, SCALE), rel=1e-12)


def test_its_pullback_matches_differences():
    added, scale, weights = constant(ADDED), constant(SCALE), DRAW.normal(size=ADDED.shape)
    slopes = sweep([(_step(added, scale, continues=CONTINUES), weights)], 1)
    for moves in ((1e-7 * DRAW.normal(size=ADDED.shape), 0 * SCALE), (0 * ADDED, 1e-7 * DRAW.normal(size=14))):
        up, down = (looped(ADDED + side * moves[0], SCALE + side * moves[1]) for side in (1, -1))
        found = (slopes[added] * moves[0]).sum() + slopes[scale] @ moves[1]
        assert found == pytest.approx(((up - down) * weights).sum() / 2, rel=1e-6)


def test_a_sequence_that_fails_spares_its_neighbours():
    scale = constant(np.where(np.arange(14) == 3, np.nan, SCALE))
    states = _step(ADDED, scale, continues=CONTINUES)
    assert np.isnan(states.value).any(1).nonzero()[0].tolist() == [3]
    assert np.isfinite(np.delete(sweep([(states, np.ones(ADDED.shape))], 1)[scale], 3)).all()
