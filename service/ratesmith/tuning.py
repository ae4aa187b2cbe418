"""Settings of the whole process that suit the engine. A program that only imports Ratesmith keeps its own."""

import ctypes
import gc
import os
import platform

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3  # the numbers of glibc's options
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def tune_process() -> None:
    """Call this before NumPy is imported."""
    # The matrices are small, and paths have threads of their own, which BLAS's spinning ones would starve.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # For the same reason XLA gets one thread, the caller's. Splitting so small a kernel would double its time.
    os.environ.setdefault("PJRT_NPROC", "1")
    # A book makes dictionaries by the hundred thousand and hardly a cycle, so Python's usual 700 only costs time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if platform.libc_ver()[0] == "glibc":
        # Otherwise each block of paths is mapped afresh, and faulting its pages in costs a third of a simulation.
        for option, megabytes in ((_MMAP_THRESHOLD, 32), (_TRIM_THRESHOLD, 128), (_TOP_PAD, 16)):
            ctypes.CDLL(None).mallopt(option, megabytes << 20)
