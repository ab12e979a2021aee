"""MATLAB's `.mat` files: the choice of a variable.

SciPy's reader is not used, since a damaged file can crash it and the interpreter with it.
"""

import numpy as np

from partita._errors import FormatError
from partita.io import _matrices
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source
from partita.io.formats import _dense_arrays
from partita.io.formats._matlab import _version4, _version5
from partita.io.formats._matlab._variable import Entries, Variable

__all__: list[str] = []

_SUITE_SPARSE = "Problem.A"
_MOST_LISTED = 12


def read(source: Source, options: ReadOptions) -> Loaded:
    if source.magic.startswith(b"MATLAB 7"):
        raise FormatError(
            "this is a MATLAB 7.3 file, which is HDF5 and is not read; save it with -v7"
        )
    data = source.binary()
    version = _version4 if b"\0" in data[:4] else _version5
    value = _chosen(list(version.variables(data, source.what)), options.variable).load()
    if not isinstance(value, Entries):
        return _dense_arrays.graph_of(value, options)
    if options.layout not in (None, "matrix"):
        raise ValueError(f"{options.name} holds a sparse matrix, which has no other layout")
    shape, rows, columns, values = value
    _matrices.check_shape(shape, len(rows), None)
    if options.weights:
        graph = _matrices.graph_of_magnitudes(shape, rows, columns, values[:, np.newaxis], options)
        return Loaded(graph, shape=shape)
    graph = _matrices.graph_of(shape, rows, columns, None, options)
    return Loaded(graph, bool((values != 1).any()), shape)


def _chosen(variables: list[Variable], name: str | None) -> Variable:
    by_name = {variable.name: variable for variable in variables}
    if (name or _SUITE_SPARSE) in by_name:
        return by_name[name or _SUITE_SPARSE]
    matrices = [each for each in variables if each.is_sparse or min(each.shape) > 1]
    wide = [each for each in matrices if min(each.shape) > 1]
    candidates = [each for each in wide if each.is_sparse] or wide or matrices
    if name is None and len(candidates) == 1:
        return candidates[0]
    if not matrices:
        raise FormatError("the file holds no matrix of numbers, other than in cells or objects")
    listed = ", ".join(f"{each.name} {each.shape}" for each in matrices[:_MOST_LISTED])
    cause = "there are several matrices" if name is None else f"there is no matrix {name!r}"
    raise FormatError(f"{cause}; variable= (--variable) picks one of {listed}")
