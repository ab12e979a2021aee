"""How many threads a call uses."""

import sys

from partita import _core
from partita._scalars import integer


def thread_count(threads: int | None = None) -> int:
    """`threads`, else PARTITA_THREADS, else OMP_NUM_THREADS, else the usable cores."""
    if threads is not None:
        threads = min(integer(threads, "threads", least=1), sys.maxsize)
    return _core.thread_count(threads)
