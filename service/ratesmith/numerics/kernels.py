"""Compiles a JAX function of one row, and runs it on any number of rows without compiling again."""

import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from ratesmith.counters import COMPILATIONS
from ratesmith.interruption import checkpoint
from ratesmith.numerics.arrays import Array, Floats, padded
from ratesmith.numerics.tape import Operand, Tracked

jax.config.update("jax_enable_x64", True)
# Kernels take microseconds and their results are read at once, so a hand-over to another thread only adds delay.
jax.config.update("jax_cpu_enable_async_dispatch", False)

FEW_ROWS = (32, 1024)
MANY_ROWS = (512, 8192)

_unfinished: list[Callable[[], None]] = []
_collector = ContextVar("unfinished", default=_unfinished)


def _count_compilation(event: str, duration_secs: float, **_: Any) -> None:
    if event == "/jax/core/compile/backend_compile_duration":
        COMPILATIONS.inc()


jax.monitoring.register_event_duration_secs_listener(_count_compilation)


def keep_compilations_in(directory: Path) -> None:
    """Turns on JAX's persistent cache for every kernel, however quick to compile."""
    jax.config.update("jax_compilation_cache_dir", str(directory))
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)


def finish_compiling(cancelled: Callable[[], bool] = lambda: False) -> None:
    """Compiles the remaining block sizes and the derivatives of every kernel that has run so far."""
    while _unfinished and not cancelled():
        _unfinished.pop()()


@contextmanager
def compiling_fully() -> Iterator[None]:
    """Does the same on leaving, but only for the kernels that first run within."""
    own: list[Callable[[], None]] = []
    token = _collector.set(own)
    try:
        yield
    finally:
        _collector.reset(token)
        for finish in own:
            finish()


class Blocked:
    """Runs `function(*shared, *rows)` on blocks of a few fixed sizes. Rows must not depend on each other."""

    def __init__(self, function: Callable[..., Sequence[jax.Array]], sizes: Sequence[int]) -> None:
        self.compiled = jax.jit(function)
        self.sizes = sizes

    def __call__(self, rows: Sequence[Array], shared: Sequence[Any] = ()) -> list[Array]:
        checkpoint()
        count, start = len(rows[0]), 0
        blocks: list[list[Array]] = []
        while start < count or not blocks:
            # A few calls on a small block beat one on a large block that is mostly padding.
            size = next((size for size in self.sizes if count - start <= 4 * size), self.sizes[-1])
            outputs = self.compiled(*shared, *(padded(array[start : start + size], size) for array in rows))
            blocks.append([np.asarray(output)[: count - start] for output in outputs])
            start += size
        return blocks[0] if len(blocks) == 1 else [np.concatenate(pieces) for pieces in zip(*blocks)]

    def finish_later(self, rows: Sequence[Array], shared: Sequence[Any] = ()) -> None:
        """Leaves these shapes, at every block size, for `finish_compiling`."""
        empty = [array[:0].copy() for array in rows]

        def finish() -> None:
            for size in self.sizes:
                self.compiled(*shared, *(padded(array, size) for array in empty))

        _collector.get().append(finish)


class Kernel:
    """A function of one row, mapped over rows and put on the tape.

    Positional arguments are differentiated; keyword arguments are constants. Every argument is an array with a row
    per item, or a number for all of them. `function` itself stays available for other kernels to call.
    """

    def __init__(self, function: Callable[..., jax.Array], sizes: Sequence[int], differentiable: bool) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self._differentiable = differentiable
        self._seen: set[tuple[Any, ...]] = set()
        code = function.__code__
        self._arity = code.co_argcount
        self._constants = code.co_varnames[self._arity : self._arity + code.co_kwonlyargcount]
        self.forward = Blocked(lambda *rows: (self._mapped(*rows),), sizes)
        self.backward = Blocked(self._cotangents, sizes)

    def _mapped(self, *rows: jax.Array) -> jax.Array:
        if len(rows[0]) == 1:  # unmapped, a branch stays a branch
            return self._of_row(*(array[0] for array in rows))[None]
        return jax.vmap(self._of_row)(*rows)

    def _of_row(self, *row: jax.Array) -> jax.Array:
        return self.function(*row[: self._arity], **dict(zip(self._constants, row[self._arity :])))

    def _cotangents(self, bar: jax.Array, *rows: jax.Array) -> tuple[jax.Array, ...]:
        fixed = rows[self._arity :]
        return jax.vjp(lambda *free: self._mapped(*free, *fixed), *rows[: self._arity])[1](bar)

    def __call__(self, first: Tracked | Array, *others: Operand, **constants: Array | float) -> Tracked:
        given = (first, *others, *(constants[name] for name in self._constants))
        rows = [_as_rows(argument, len(first)) for argument in given]
        (value,) = self.forward(rows)
        shapes = tuple(array.shape[1:] for array in rows)
        if shapes not in self._seen:
            self._seen.add(shapes)
            self.forward.finish_later(rows)
            if self._differentiable:
                self.backward.finish_later([value, *rows])
        tracked = [(place, argument) for place, argument in enumerate(given) if isinstance(argument, Tracked)]

        def pullback(bar: Floats, _: int) -> list[Floats]:
            cotangents = self.backward([bar, *rows])
            return [cotangents[place] for place, _ in tracked]

        return Tracked(value, [argument for _, argument in tracked], pullback)


def kernel(sizes: Sequence[int] = FEW_ROWS, differentiable: bool = True) -> Callable[..., Kernel]:
    """Decorates a function of one row. Checks that never carry risk pass `differentiable=False`."""
    return lambda function: Kernel(function, sizes, differentiable)


def _as_rows(argument: Operand, count: int) -> Floats:
    # Everything travels as float64, so that an integer or a flag never becomes another compiled variant.
    if isinstance(argument, Tracked):
        return argument.value
    if isinstance(argument, np.ndarray):
        return argument.astype(np.float64, copy=False)
    return np.full(count, argument, dtype=np.float64)


def normal_cdf(x: jax.Array) -> jax.Array:
    """Keeps its relative accuracy in the left tail, at a third of the cost of `ndtr`."""
    return 0.5 * jax.lax.erfc(-x * np.sqrt(0.5))


def normal_pdf(x: jax.Array) -> jax.Array:
    return jnp.exp(-0.5 * x * x) / np.sqrt(2 * np.pi)


def decay_integral(rate: jax.Array, time: jax.Array) -> jax.Array:
    """(1 - exp(-rate time)) / rate, with the right value and gradient at and around a rate of zero."""
    x = rate * time
    small = jnp.abs(x) < 1e-3
    safe = jnp.where(small, 1.0, x)
    return time * jnp.where(small, 1 - x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5))), -jnp.expm1(-safe) / safe)


def growth_integral(x: jax.Array) -> jax.Array:
    """The integral of `decay_integral(x, t)` for t from 0 to 1."""
    small = jnp.abs(x) < 1e-2
    safe = jnp.where(small, 1.0, x)
    series = (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6 * (1 - x / 7))))) / 2
    return jnp.where(small, series, (safe + jnp.expm1(-safe)) / safe**2)


def newton(function: Callable[[jax.Array], jax.Array], start: jax.Array, steps: int, reach: float) -> jax.Array:
    """The root of a scalar function inside a kernel, by steps of at most `reach`.

    Only the last step is differentiated, with its slope held: that is the implicit function theorem.
    """

    def step(x: jax.Array) -> jax.Array:
        value, slope = jax.jvp(function, (x,), (jnp.ones_like(x),))
        slope = jax.lax.stop_gradient(jnp.where(jnp.abs(slope) < 1e-150, 1e-150, slope))
        return x - jnp.clip(value / slope, -reach, reach)

    root = jax.lax.fori_loop(0, steps, lambda _, x: jax.lax.stop_gradient(step(x)), jax.lax.stop_gradient(start))
    return step(jax.lax.stop_gradient(root))
