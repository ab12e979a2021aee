"""The whole picture: the parts beside their weights."""

import io
import os

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from partita.engine._result import Partition, show
from partita.graph._sources import copied_coordinates
from partita.io._reading import Path
from partita.io._writing import write_whole
from partita.mesh._cells import Cells
from partita.plot._colours import part_colours
from partita.plot._graph import draw_graph
from partita.plot._mesh import draw_mesh, has_faces
from partita.plot._weights import draw_weights

_INCHES, _DOTS_PER_INCH = (10, 6), 120


class _Picture(Figure):
    """A figure that pyplot does not track, and that a notebook shows all the same."""

    def _repr_png_(self) -> bytes:
        return _rendered(self, "png")


def check_name(path: Path) -> str:
    """The format that the name asks for."""
    name = os.fsdecode(path)
    format = os.path.splitext(name)[1][1:].lower()
    # PGF would run TeX.
    if format == "pgf" or format not in FigureCanvasBase.get_supported_filetypes():
        raise ValueError(
            f"{name}: a picture's name must end in a format such as .png, .svg or .pdf"
        )
    return format


def draw(
    result: Partition,
    path: Path | None,
    figure: Figure | None,
    *,
    coordinates: ArrayLike | None = None,
    cells: Cells | None = None,
) -> Figure:
    format = None if path is None else check_name(path)
    graph = result._graph
    points = graph.coordinates
    if coordinates is not None:
        points = copied_coordinates(coordinates, graph.num_vertices)
    if figure is None:
        figure = _Picture(_INCHES, _DOTS_PER_INCH, layout="constrained")
    parts, weights = figure.subplots(1, 2, width_ratios=[4, 1])
    colours = part_colours(result)
    if cells is not None and cells.points is not None and has_faces(cells):
        draw_mesh(parts, cells, cells.points, result.labels, colours)
    else:
        if points is None:
            from partita.plot._layout import layout

            points = layout(graph)
        draw_graph(parts, result, colours, points)
    parts.set_aspect("equal", adjustable="datalim")
    parts.margins(0.02)
    parts.set_axis_off()
    count = "1 part" if result.k == 1 else f"{result.k:,} parts"
    parts.set_title(f"{count}, cut {show(result.cut)}, imbalance {result.imbalance:.1%}")
    draw_weights(weights, result, colours)
    if path is not None and format is not None:
        write_whole(path, [_rendered(figure, format)])
    return figure


def _rendered(figure: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=format)
    return buffer.getvalue()
