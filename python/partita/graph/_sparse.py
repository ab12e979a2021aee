"""SciPy's conversions trust a matrix's indices, and crash on bad ones. They get a checked copy."""

from typing import Any

from partita import _memory
from partita._errors import GraphError


def csr_copy(matrix: Any) -> Any:
    """A CSR matrix that shares nothing with `matrix`, which another thread may be changing."""
    if max(matrix.shape) >= 2**31:
        raise GraphError(f"a graph holds at most {2**31 - 1} vertices, not {max(matrix.shape)}")
    _memory.require(8 * max(matrix.shape), f"a matrix of shape {matrix.shape}")
    try:
        if matrix.format == "lil" and list(map(len, matrix.rows)) != list(map(len, matrix.data)):
            raise ValueError("its rows and its data differ in length")
        # Copying runs the checks of the format's constructor.
        copy = matrix.copy()
        check_indices(copy)
        return copy.tocsr()
    except ValueError as reason:
        raise GraphError(f"the sparse matrix is damaged: {reason}") from None


def check_indices(matrix: Any) -> None:
    """Catches what SciPy's check misses: that overflows, and passes any `indptr` ending in 0."""
    if hasattr(matrix, "indptr"):
        matrix.check_format()
        starts = matrix.indptr
        if (starts[1:] < starts[:-1]).any() or starts[-1] != len(matrix.indices):
            raise ValueError("indptr must rise to the number of entries")
    elif matrix.format == "dia":
        reach = max(matrix.shape)
        if ((matrix.offsets < -2 * reach) | (matrix.offsets > 2 * reach)).any():
            raise ValueError("a diagonal lies far outside the matrix")
