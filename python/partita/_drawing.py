"""How a result draws itself without importing `partita.plot`, which lies in a higher layer.

The package root sets `load`. The `plot` methods call it, so Matplotlib loads only when needed.
"""

from __future__ import annotations

from collections.abc import Callable
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike


class Draw(Protocol):
    """Draws a `Partition`, on the cells of a mesh if they are given."""

    def __call__(
        self,
        result: Any,
        path: str | PathLike[str] | None,
        figure: Figure | None,
        *,
        coordinates: ArrayLike | None = None,
        cells: Any = None,
    ) -> Figure: ...


load: Callable[[], Draw]
