"""A pandas table of edges, as arrays."""

import sys
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, GraphError

_SAMPLE_ROWS = 200


class FrameEdges(NamedTuple):
    ends: Array
    weights: Array | None
    num_vertices: int
    names: tuple[Hashable, ...] | None


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def is_edge_table(value: Any) -> bool:
    """A square frame is a matrix, unless its columns name two ends and it cannot be a matrix."""
    if not is_frame(value) or value.shape[0] != value.shape[1]:
        return is_frame(value)
    from partita.graph import _headings

    names, cells = list(map(str, value.columns)), value.to_numpy()
    has_ends = _headings.usual_ends(names) or any(_headings.likely_ends(names))
    if not has_ends or _headings.are_placeholders(names) or {*value.index} == {*value.columns}:
        return False
    return not (np.array_equal(cells, cells.T) and np.array(cells.tolist()).dtype.kind in "biuf")


def frame_edges(frame: Any, given: Sequence[str | int] | None) -> FrameEdges:
    from partita.graph._columns import columns_of
    from partita.graph._edge_columns import edge_columns

    header, top = list(map(str, frame.columns)), frame.head(_SAMPLE_ROWS).astype(object)
    rows = [list(map(str, row)) for row in top.where(top.notna(), "").to_numpy()]
    try:
        chosen = edge_columns(columns_of(header, rows, len(header)), given, "the table")
    except FormatError as error:
        raise GraphError(error.cause) from None
    one, other, *weight = (frame.iloc[:, index] for index in chosen)
    for column in (one, other, *weight):
        if column.hasnans:
            row = column.index[column.isna().argmax()]
            raise GraphError(f"column {column.name!r} has no value in row {row}")
    pandas = sys.modules["pandas"]
    # Row by row, so that names come in order of first use.
    order = np.arange(2 * len(frame)).reshape(2, -1).T.ravel()
    keys = pandas.concat([one, other], ignore_index=True).iloc[order].infer_objects()
    if keys.dtype == "category":
        keys = keys.astype(keys.cat.categories.dtype)
    if keys.dtype.kind == "f" and ((keys % 1 == 0) & (keys.abs() < 2**53)).all():
        keys = keys.astype(np.int64)
    is_numbered = keys.dtype.kind in "iu"
    codes, names = keys.factorize(sort=is_numbered)
    is_own = not len(names) or (is_numbered and names[0] == 0 and names[-1] == len(names) - 1)
    weights = np.asarray(weight[0].infer_objects().to_numpy()) if weight else None
    return FrameEdges(
        codes.reshape(-1, 2), weights, len(names), None if is_own else tuple(names.tolist())
    )
