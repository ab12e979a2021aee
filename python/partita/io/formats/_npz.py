"""SciPy's `.npz` files. Ours hold the rest of the graph in further arrays, which SciPy ignores."""

import io
import zipfile
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from partita._errors import FormatError
from partita.graph._graph import Graph
from partita.graph._sparse import check_indices
from partita.io import _matrices, _names, _npy, _other_kinds
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

# The array that marks the values as edge weights. It holds the version of this layout.
_MARK, _VERSION = "partita_graph", 1
_EXTRAS = ("vertex_weights", "vertex_sizes", "coordinates")
_PIECE_LENGTH = 1 << 18


def read(source: Source, options: ReadOptions) -> Loaded:
    from scipy import sparse

    if not source.magic.startswith(b"PK"):
        raise FormatError(
            "expected a sparse matrix from scipy.sparse.save_npz, which is a zip file"
        )
    data = source.binary()
    if kind := _other_kinds.of_archive(data):
        raise kind.error()
    with _npy.refusing_damage("a sparse matrix from scipy.sparse.save_npz"):
        _npy.check_archive(data, source.what)
        with np.load(io.BytesIO(data), allow_pickle=False) as file:
            if "format" not in file:
                raise ValueError(f"the file has the arrays {file.files[:8]}")
            extras = {key: file[key] for key in (_MARK, "names", *_EXTRAS) if key in file}
        # NumPy hands over the bytes of a member that is no array.
        for key, member in extras.items():
            if not isinstance(member, np.ndarray):
                raise ValueError(f"{key} is no array")
        version = int(extras.pop(_MARK, 0))
        matrix: Any = sparse.load_npz(io.BytesIO(data))
        if matrix.dtype.kind not in "biufc":
            raise ValueError(f"the values are of type {matrix.dtype}")
        # SciPy loads half floats and the other byte order, and then cannot convert them.
        native = matrix.dtype.newbyteorder("=")
        matrix.data = matrix.data.astype(np.float32 if native == np.float16 else native, copy=False)
        check_indices(matrix)
        height, width = matrix.shape
    _matrices.check_shape((height, width), matrix.nnz, None)
    values = options.weights or ("weights" if version else "pattern")
    _matrices.require_conversion(matrix.shape, matrix.nnz, values, options)
    if not version:
        graph = Graph.from_matrix(matrix, weights=options.weights)
        return Loaded(graph, not options.weights and bool(np.any(matrix.data != 1)), matrix.shape)
    if version > _VERSION:
        raise FormatError("the file is from a later release of Partita")
    names = extras.pop("names", None)
    graph = Graph(abs(matrix) if options.weights else matrix, **extras)
    if names is not None:
        if names.shape != (graph.num_vertices,):
            raise FormatError(f"there are {names.size} names for {graph.num_vertices} vertices")
        graph._names = tuple(names.tolist())
        if names.dtype.kind not in "iuU" or len(set(graph._names)) < len(names):
            raise FormatError("the names must be whole numbers or text, and must differ")
    return Loaded(graph)


def write(graph: Graph) -> Iterator[bytes]:
    core, count = graph._core, graph.num_vertices
    weights = core.edge_weights()
    arrays: dict[str, Any] = {
        "format": b"csr",
        "shape": (count, count),
        "indptr": core.indptr(),
        "indices": core.indices(),
        "data": np.ones(2 * graph.num_edges, np.int64) if weights is None else weights,
        _MARK: _VERSION,
        "vertex_weights": None if core.vertex_weights() is None else graph.vertex_weights,
        "vertex_sizes": core.vertex_sizes(),
        "coordinates": graph.coordinates,
    }
    if graph.names is not None:
        names = _names.as_column(graph.names, count)
        arrays["names"] = names.astype(str) if names.dtype == object else names
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for key, each in arrays.items():
            if each is not None:
                with archive.open(f"{key}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(
                        _InPieces(member), np.asarray(each), allow_pickle=False
                    )
    yield file.getvalue()


class _InPieces:
    """NumPy writes 16 MiB at a time, and compressing that much would keep Ctrl-C waiting."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def write(self, data: bytes, /) -> None:
        for start in range(0, len(data), _PIECE_LENGTH):
            self._file.write(data[start : start + _PIECE_LENGTH])
