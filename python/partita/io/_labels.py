"""Label files: one label a line, as METIS writes them."""

from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Labels, as_labels
from partita.io._reading import Path, text_blocks
from partita.io._writing import write_whole

_LABELS_PER_BLOCK = 1 << 19


def read_labels(path: Path) -> Labels:
    """Reads one label a line, as an int32 array. -1 marks a vertex that has no part."""
    with text_blocks(path) as blocks:
        return _core.read_labels(blocks)


def write_labels(path: Path, labels: ArrayLike, format: str | None = None) -> None:
    """Writes an array or a `Partition`, one label a line, whole or not at all."""
    if format not in (None, "metis"):
        raise ValueError(f"format must be one of ['metis'], not {format!r}")
    array = as_labels(labels, "labels", None, -1, 2**31)
    starts = range(0, len(array), _LABELS_PER_BLOCK)
    write_whole(path, (_core.format_labels(array[i : i + _LABELS_PER_BLOCK]) for i in starts))
