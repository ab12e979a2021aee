"""The core's check that a step fits the memory, for the steps that Python takes."""

import sys

from partita import _core


def require(need: float, what: str, threads: int = 1, per_thread: float = 0) -> int:
    """Raises `MemoryError` unless `need` more bytes fit. `what` is the subject of its message.

    Returns how many of `threads` fit too, at `per_thread` bytes for each after the first.
    """
    return _core.require_memory(min(need, sys.float_info.max), what, threads, per_thread)


def for_scipy() -> int:
    """The buffers of its BLAS, which ends the process if it cannot have them, and its libraries."""
    return 80 << 20 if "scipy.sparse.linalg" in sys.modules else 256 << 20
