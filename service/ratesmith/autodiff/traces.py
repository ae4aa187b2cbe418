"""Keeps traced kernels on disk. JAX's cache spares only their compilation, and tracing is most of a restart."""

import hashlib
import tempfile
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jax

from ratesmith.arrays import Array
from ratesmith.autodiff.compilation import cache_directory, compiled


def _sources() -> str:
    found = hashlib.sha256(repr([version(name) for name in ("jax", "jaxlib", "numpy", "scipy")]).encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        found.update(source.read_bytes())
    return found.hexdigest()[:16]


# All that a trace depends on. It is read at once, as the files may be replaced under a running process.
_BUILD = _sources()


def _read(path: Path) -> bytes | None:
    with suppress(OSError):
        stored = path.read_bytes()
        return stored[32:] if stored[:32] == hashlib.sha256(stored[32:]).digest() else None
    return None


def _write(path: Path, trace: bytes) -> None:
    """Another process never sees half a file."""
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(hashlib.sha256(trace).digest() + trace)
        Path(file.name).replace(path)


class Traced:
    """Stands in for a compiled function."""

    def __init__(self, function: Any, name: str) -> None:
        self._function, self._name = function, name
        self._by_shapes: dict[tuple[Any, ...], Any] = {}

    def __call__(self, *arguments: Array) -> Any:
        if (shapes := tuple(argument.shape for argument in arguments)) not in self._by_shapes:
            self._by_shapes.setdefault(shapes, self._loaded(shapes, arguments))
        return self._by_shapes[shapes](*arguments)

    def _loaded(self, shapes: tuple[Any, ...], arguments: tuple[Array, ...]) -> Any:
        if (directory := cache_directory()) is None:
            return compiled(self._function)
        variant = hashlib.sha256(repr([jax.default_backend(), shapes]).encode()).hexdigest()[:16]
        path = directory / "traces" / _BUILD / f"{self._name}-{variant}"
        if (trace := _read(path)) is None:
            _write(path, trace := bytes(jax.export.export(jax.jit(self._function))(*arguments).serialize()))
        # Even a new trace is read back, so that JAX's cache sees the same program at every start.
        return compiled(jax.export.deserialize(bytearray(trace)).call)
