"""Coordinate files."""

from collections.abc import Sequence

from partita._arrays import Array
from partita.io._options import ReadOptions
from partita.io._reading import Path, opened, shown


def read_coordinates(
    path: Path,
    *,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Array:
    """Reads a point a row, as a float array of shape (n, d): a table, or a Scotch `.xyz` file.

    The options are those of `read_graph`, with one column per axis.

    Raises:
        FormatError: The file is not valid, or is ambiguous. The message names the line.
    """
    from partita.io import _points

    options = ReadOptions(shown(path), 1, None, header, columns, separator, decimal)
    with opened(path, encoding) as source:
        return _points.read(source, options)
