"""Label files: the choice of a format. METIS's, one label a line, needs no other module."""

import io
import os
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from partita import _core
from partita._arrays import Labels, as_labels
from partita.engine._result import Partition
from partita.io._metering import Cost
from partita.io._options import ReadOptions, check_choice
from partita.io._reading import Path, Source, opened, shown, suffix_of
from partita.io._writing import write_whole
from partita.io.labels._label_formats import (
    GROUP_HEADERS,
    LABEL_FORMATS,
    PART_HEADERS,
    label_format,
)

# OpenFOAM's header lies within this many bytes of the start, after a banner.
_OPENFOAM_HEADER = 4096
_LABELS_PER_BLOCK = 1 << 19


def read_labels(
    path: Path,
    format: str | None = None,
    *,
    names: Sequence[Hashable] | None = None,
    columns: Sequence[str | int] | None = None,
    encoding: str | None = None,
) -> Labels:
    """Reads any file of `write_labels` as an int32 array. -1 marks a vertex that has no part.

    CSV and Scotch files name each vertex. With `names`, such as `graph.names`, their rows may be
    in any order, and the labels come in the order of `names`. Other formats must have as many.
    `columns` picks a table's vertex and part, or its part alone, by name or by number from 1.
    """
    check_choice("format", format, LABEL_FORMATS)
    with opened(path, encoding) as source:
        from partita.io import _sample

        options = ReadOptions(shown(path), columns=columns)
        if format in (None, "csv") and _sample.is_sheet(source, suffix_of(path)):
            from partita.io.formats import _sheets

            format, (source, options) = "csv", _sheets.as_text(source, options)
        format = format or ("csv" if columns is not None else _detect(source, suffix_of(path)))
        if columns is not None and format != "csv":
            raise ValueError(f"{options.name} is read as {format}, which has no use for columns")
        if format in ("csv", "scotch"):
            from partita.io.labels import _label_tables

            reader = _label_tables.read_csv if format == "csv" else _label_tables.read_map
            labels = reader(source, options, names)
        elif format == "openfoam":
            from partita.io.labels import _openfoam

            labels = _openfoam.read(source)
        elif format == "npy":
            labels = _read_npy(source)
        else:
            labels = _core.read_labels(source.blocks(Cost(word=4)))
    if names is not None and len(names) != len(labels):
        raise ValueError(f"{shown(path)} has {len(labels)} labels for {len(names)} vertices")
    return labels


def _detect(source: Source, suffix: str) -> str:
    if source.magic.startswith(b"\x93NUMPY") or suffix == ".npy":
        return "npy"
    if b"FoamFile" in source.head[:_OPENFOAM_HEADER]:
        return "openfoam"
    rows = [cells for _, cells in _core.first_rows(source.head, None, 3)]
    widths = [len(cells) for cells in rows]
    if rows and rows[0][0].isdigit() and suffix != ".csv":
        # A map starts with its number of rows.
        if widths[:2] == [1, 2] and (widths == [1, 2, 2] or rows[0][0] == b"1"):
            return "scotch"
        if widths[0] == 1:
            return "metis"
    has_cells = any(len(cells) > 1 or any(mark in cells[0] for mark in b",;|") for cells in rows)
    has_header = bool(rows) and rows[0][0].lower().decode("latin-1") in PART_HEADERS + GROUP_HEADERS
    return "csv" if has_cells or has_header or suffix == ".csv" else "metis"


def _read_npy(source: Source) -> Labels:
    from partita.io import _npy

    data = source.binary()
    with _npy.refusing_damage("an array of labels from numpy.save"):
        return as_labels(_npy.read(data, source.what), "labels", None, -1, 2**31)


def write_labels(
    path: Path,
    labels: ArrayLike,
    format: str | None = None,
    *,
    names: Sequence[Hashable] | None = None,
) -> None:
    """Writes an array or a `Partition`, whole or not at all.

    `format` is "metis" (one label a line), "npy", "csv", "scotch" or "openfoam". By default it
    follows the suffix (.npy, .csv, .map, .labelList), or is "metis". CSV and Scotch files call the
    vertices by `names`: by default those of a `Partition`'s graph, or else numbers from 0.
    """
    format = label_format(path, format)
    if names is None and isinstance(labels, Partition):
        names = labels._graph.names
    array = as_labels(labels, "labels", None if names is None else len(names), -1, 2**31)
    blocks: Iterable[bytes] = label_lines(array)
    if format == "npy":
        np.save(data := io.BytesIO(), array)
        blocks = [data.getvalue()]
    elif format == "openfoam":
        from partita.io.labels import _openfoam

        blocks = _openfoam.write(os.path.basename(os.fsdecode(path)), len(array), blocks)
    elif format != "metis":
        from partita.io.labels import _label_tables

        writer = _label_tables.write_csv if format == "csv" else _label_tables.write_map
        blocks = writer(array, names)
    write_whole(path, blocks)


def label_lines(labels: Labels) -> Iterator[bytes]:
    for start in range(0, len(labels), _LABELS_PER_BLOCK):
        yield _core.format_labels(labels[start : start + _LABELS_PER_BLOCK])
