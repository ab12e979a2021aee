"""Coordinate files."""

from collections.abc import Sequence

from partita._arrays import Array
from partita.io._options import ReadOptions
from partita.io._reading import Path, opened, shown, suffix_of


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
    from partita.io import _points, _sample

    options = ReadOptions(shown(path), 1, None, header, columns, separator, decimal)
    with opened(path, encoding) as source:
        if _sample.is_sheet(source, suffix_of(path)):
            from partita.io.formats import _sheets

            return _points.read(*_sheets.as_text(source, options))
        return _points.read(source, options)
