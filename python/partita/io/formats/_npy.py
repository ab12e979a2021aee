"""NumPy's `.npy` files: an array of edges, or a matrix."""

from partita._errors import FormatError
from partita.io import _npy
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source
from partita.io.formats import _dense_arrays


def read(source: Source, options: ReadOptions) -> Loaded:
    if not source.magic.startswith(b"\x93NUMPY"):
        raise FormatError("expected an array from numpy.save, but the file does not start as one")
    data = source.binary()
    with _npy.refusing_damage("an array of numbers from numpy.save"):
        array = _npy.read(data, source.what)
    return _dense_arrays.graph_of(array, options)
