"""How many threads a call uses."""

import functools
import os

from partita import _core
from partita._scalars import integer

# More threads than this could only exhaust the system; the labels are the same with fewer.
MOST_THREADS = 1024


def thread_count(threads: int | None = None) -> int:
    """`threads`, else PARTITA_THREADS, else OMP_NUM_THREADS, else the usable cores."""
    if threads is not None:
        return min(integer(threads, "threads", least=1), MOST_THREADS)
    if own := os.environ.get("PARTITA_THREADS", "").strip():
        if count := _parse(own):
            return count
        raise ValueError(f"PARTITA_THREADS must be a whole number of at least 1, not {own!r}")
    # OpenMP takes one count per level of nesting. A bad value there is not Partita's to report.
    if count := _parse(os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()):
        return count
    return _usable_cores(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 0)


def _parse(text: str) -> int:
    return min(int(text), MOST_THREADS) if text.isdecimal() else 0


@functools.lru_cache(maxsize=1)
def _usable_cores(_affinity: int) -> int:
    """Finding a container's quota reads files, so it is repeated only if the affinity changes."""
    return _core.available_threads()
