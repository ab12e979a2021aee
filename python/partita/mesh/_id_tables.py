"""Label files that give each cell's part beside its element id."""

import itertools
import re

import numpy as np

from partita._arrays import Array, Labels
from partita.io import _table
from partita.io._cursor import Cursor
from partita.io._reading import Path
from partita.io._writing import write_whole
from partita.mesh._file import MeshFile

# A spreadsheet may have quoted the cells, or chosen another separator.
_HEADER = re.compile(rb'(?i)\s*"?element"?[,;\t ]+"?part"?[ \t]*\n')
_AS_BLANKS = bytes.maketrans(b',;"', b"   ")


def write(path: Path, ids: Array, labels: Labels) -> None:
    rows = _table.write([ids, labels.astype(np.int64)], ",")
    write_whole(path, itertools.chain([b"element,part\n"], rows))


def is_id_table(file: MeshFile) -> bool:
    return bool(_HEADER.match(file.head))


def read(file: MeshFile, ids: Array, is_highest: Array) -> Array:
    """The labels in the mesh's order, of all its cells or of those of the highest dimension.

    The rows may be in any order. Those with one id, as in several instances, keep theirs.
    """
    cursor = Cursor(file.text.translate(_AS_BLANKS), file.name, comment=b"#")
    cursor.line()
    rows = cursor.run()
    if not cursor.at_end():
        raise cursor.unexpected("a whole number")
    if (is_wrong := rows.widths != 2).any():
        raise cursor.row_error(rows, int(is_wrong.argmax()), "expected an element and its part")
    listed, labels = rows.values.reshape(-1, 2).T
    if len(listed) == np.count_nonzero(is_highest):
        ids = ids[is_highest]
    elif len(listed) != len(ids):
        raise file.error(f"there are {len(listed)} rows, but the mesh has {len(ids)} cells")
    own, given = np.argsort(ids, kind="stable"), np.argsort(listed, kind="stable")
    if (differs := ids[own] != listed[given]).any():
        cell, row = own[differs.argmax()], given[differs.argmax()]
        if ids[cell] < listed[row]:
            raise file.error(f"element {ids[cell]} of the mesh has no row")
        cause = f"element {listed[row]} is listed twice, or is not in the mesh"
        raise cursor.row_error(rows, int(row), cause)
    result = np.empty_like(labels)
    result[own] = labels[given]
    return result
