"""Compiles a JAX function of one row, and runs it on any number of rows without compiling again."""

import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import jax
import numpy as np

from ratesmith.arrays import Array, Floats, aligned, padded
from ratesmith.autodiff.compilation import compiled
from ratesmith.autodiff.tape import Operand, Tracked
from ratesmith.autodiff.traces import Traced
from ratesmith.interruption import checkpoint

FEW_ROWS = (32, 1024)
MANY_ROWS = (512, 8192)

_unfinished: list[Callable[[], None]] = []
_collector = ContextVar("unfinished", default=_unfinished)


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
        while own:
            checkpoint()
            own.pop()()
    finally:
        _collector.reset(token)
        _unfinished.extend(own)


class Blocked:
    """Runs `function(*shared, *rows)` on blocks of a few fixed sizes. Rows must not depend on each other.

    With a `name`, which must be the function's alone, its traces are kept on disk. Its arguments are then all doubles.
    """

    def __init__(self, function: Callable[..., Sequence[jax.Array]], sizes: Sequence[int], name: str = "") -> None:
        self.compiled = compiled(function)
        self._call = Traced(function, name) if name else self.compiled
        self.sizes = sizes

    def __call__(self, rows: Sequence[Array], shared: Sequence[Any] = ()) -> list[Array]:
        checkpoint()
        count, start = len(rows[0]), 0
        blocks: list[list[Array]] = []
        while start < count or not blocks:
            # A few calls on a small block beat one on a large block that is mostly padding.
            size = next((size for size in self.sizes if count - start <= 4 * size), self.sizes[-1])
            outputs = self._call(*shared, *[aligned(array[start : start + size], size) for array in rows])
            blocks.append([np.asarray(output)[: count - start] for output in outputs])
            start += size
        return blocks[0] if len(blocks) == 1 else [np.concatenate(pieces) for pieces in zip(*blocks)]

    def finish_later(self, rows: Sequence[Array], shared: Sequence[Any] = ()) -> None:
        """Leaves these shapes, at every block size, for `finish_compiling`."""
        empty = [array[:0].copy() for array in rows]

        def finish() -> None:
            for size in self.sizes:
                self._call(*shared, *(padded(array, size) for array in empty))

        _collector.get().append(finish)


def traced_name(function: Callable[..., Any]) -> str:
    name = f"{function.__module__}.{function.__qualname__}"
    assert "<" not in name, "a kernel's traces are kept under its name, so define it at the top of a module"
    return name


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
        name = traced_name(function)
        self.forward = Blocked(lambda *rows: (self._mapped(*rows),), sizes, name)
        self.backward = Blocked(self._cotangents, sizes, f"{name}.backward")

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
        return self.recorded(None, first, *others, **constants)

    def recorded(
        self, known: Floats | None, first: Tracked | Array, *others: Operand, **constants: Array | float
    ) -> Tracked:
        """A call whose result may be `known` already, as a root's is to the last step that carries its risk."""
        given = (first, *others, *(constants[name] for name in self._constants))
        rows = [_as_rows(argument, len(first)) for argument in given]
        value = self.forward(rows)[0] if known is None else known
        shapes = (known is None, *(array.shape[1:] for array in rows))
        if shapes not in self._seen:
            self._seen.add(shapes)
            if known is None:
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
        rows = argument.value
    elif isinstance(argument, np.ndarray):
        rows = argument.astype(np.float64, copy=False)
    else:
        return np.full(count, argument, dtype=np.float64)
    if len(rows) != count:  # a block would pad the missing rows with zeros
        raise ValueError(f"a kernel's arguments must all have {count} rows, and one has {len(rows)}")
    return rows
