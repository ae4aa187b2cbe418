"""How JAX is set up. Importing this turns on double precision for the whole process."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jax

from ratesmith.counters import COMPILATIONS

jax.config.update("jax_enable_x64", True)
# Kernels take microseconds and their results are read at once, so a hand-over to another thread only adds delay.
# JAX reads this when it first runs anything.
jax.config.update("jax_cpu_enable_async_dispatch", False)

_PROCESS = os.getpid()
_directory: list[Path] = []


def compiled(function: Callable[..., Any]) -> Any:
    """Scheduled as one sequence. XLA would hand parallel branches to its one thread, where all callers then queue."""
    return jax.jit(function, compiler_options={"xla_cpu_scheduler_type": "CPU_SCHEDULER_TYPE_MEMORY_OPTIMIZED"})


def require_usable() -> None:
    """For a program that uses JAX or processes in its own way."""
    if not jax.config.jax_enable_x64:  # type: ignore[attr-defined]
        raise RuntimeError("Ratesmith needs JAX's double precision, and jax_enable_x64 has been turned off")
    if os.getpid() != _PROCESS:
        raise RuntimeError("JAX would hang in a process that was forked after a price; use the start method spawn")


def _count_compilation(event: str, duration_secs: float, **_: Any) -> None:
    if event == "/jax/core/compile/backend_compile_duration":
        COMPILATIONS.inc()


jax.monitoring.register_event_duration_secs_listener(_count_compilation)


def keep_compilations_in(directory: Path) -> None:
    """Turns on JAX's persistent cache for every kernel, however quick to compile."""
    _directory[:] = [directory]
    jax.config.update("jax_compilation_cache_dir", str(directory))
    jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)


def cache_directory() -> Path | None:
    return _directory[-1] if _directory else None
