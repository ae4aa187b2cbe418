"""Steps a state down a list of rows inside one kernel, where a call for each step would cost more than the step."""

import functools
from collections.abc import Callable

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.arrays import Floats, Mask
from ratesmith.autodiff.kernels import Blocked, traced_name
from ratesmith.autodiff.tape import Operand, Tracked


class Recurrence:
    """state_k = step(added_k + state_(k-1), *rows_k), on the tape. A row that does not `continue` starts from zero.

    So many independent sequences may be laid end to end. The loop stops at a block's last row, and padding is free.
    """

    def __init__(self, step: Callable[..., jax.Array], block: int) -> None:
        functools.update_wrapper(self, step)
        self.function, self._block = step, block
        self._seen: set[tuple[tuple[int, ...], ...]] = set()
        self.forward = Blocked(self._states, (block,), traced_name(step))
        self.backward = Blocked(self._cotangents, (block,), f"{traced_name(step)}.backward")

    def _states(self, count: jax.Array, before: jax.Array, continues: jax.Array, *rows: jax.Array) -> tuple[jax.Array]:
        def advance(k: jax.Array, carried: tuple[jax.Array, jax.Array]) -> tuple[jax.Array, jax.Array]:
            (state, states), (added, *own) = carried, (array[k] for array in rows)
            state = self.function(added + jnp.where(continues[k], state, 0.0), *own)
            return state, states.at[k].set(state)

        return (jax.lax.fori_loop(0, count.astype(int), advance, (before, jnp.zeros_like(rows[0])))[1],)

    def _cotangents(
        self, count: jax.Array, later: jax.Array, continues: jax.Array, bars: jax.Array, *rows: jax.Array
    ) -> list[jax.Array]:
        """`rows` are the arguments that each step had. `later` is what the next block hands back to the last state."""

        def retreat(taken: jax.Array, carried: tuple[jax.Array, list[jax.Array]]) -> tuple[jax.Array, list[jax.Array]]:
            (bar, found), k = carried, count.astype(int) - 1 - taken
            own = jax.vjp(self.function, *(array[k] for array in rows))[1](bar + bars[k])
            return jnp.where(continues[k], own[0], 0.0), [whole.at[k].set(row) for whole, row in zip(found, own)]

        return jax.lax.fori_loop(0, count.astype(int), retreat, (later, list(map(jnp.zeros_like, rows))))[1]

    def __call__(self, added: Operand, *others: Operand, continues: Mask) -> Tracked:
        """Every row's state, in the shape of `added`."""
        given = (added, *others)
        addends, *rows = (own.value if isinstance(own, Tracked) else np.asarray(own) for own in given)
        flags, nothing = continues.astype(np.float64), np.zeros(addends.shape[1:])
        blocks = [slice(first, first + self._block) for first in range(0, len(flags), self._block)]
        states = np.zeros((1 + len(flags), *nothing.shape))  # row k is the state before step k
        for own in blocks:
            shared = np.array(float(len(flags[own]))), states[own.start]
            (states[1:][own],) = self.forward([flags[own], addends[own], *(array[own] for array in rows)], shared)
        if (shapes := tuple(array.shape[1:] for array in (addends, *rows))) not in self._seen:
            self._seen.add(shapes)
            self.backward.finish_later([flags, addends, addends, *rows], (np.zeros(()), nothing))
        tracked = {place: own for place, own in enumerate(given) if isinstance(own, Tracked)}

        def pullback(bar: Floats, _: int) -> list[Floats]:
            cotangents, later = [np.empty(own.value.shape) for own in tracked.values()], nothing
            for own in reversed(blocks):
                starts = addends[own] + np.where(continues[own], states[:-1][own].T, 0.0).T
                arguments = [flags[own], bar[own], starts, *(array[own] for array in rows)]
                found = self.backward(arguments, (np.array(float(len(starts))), later))
                later = found[0][0] if continues[own.start] else nothing
                for whole, place in zip(cotangents, tracked):
                    whole[own] = found[place]
            return cotangents

        return Tracked(states[1:], list(tracked.values()), pullback)


def recurrence(block: int) -> Callable[..., Recurrence]:
    """Decorates one step. A call takes `block` rows at most, which bounds its memory and its time."""
    return lambda step: Recurrence(step, block)
