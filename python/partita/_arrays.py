"""The caller's arrays in the types that the core takes. Those that fit are not copied here."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partita._errors import GraphError

Array: TypeAlias = NDArray[Any]
Labels: TypeAlias = NDArray[np.int32]

_INT32, _INT64, _FLOAT64 = np.dtype(np.int32), np.dtype(np.int64), np.dtype(np.float64)


def numbers(values: ArrayLike, name: str, error: type[ValueError] = GraphError) -> Array:
    """An array of booleans, integers or floats."""
    if hasattr(values, "mask") and np.ma.is_masked(values):
        raise error(f"{name} has masked entries; fill them first")
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O" and array.ndim:
            array = np.array(array.tolist())
            if array.dtype.kind == "O":
                array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as reason:
        raise error(f"{name} must be an array of numbers: {reason}") from None
    if array.dtype.kind not in "biuf":
        found = f"values of type {array.dtype}" if array.ndim else type(values).__name__
        raise error(f"{name} must be an array of real numbers, not {found}")
    return array


def vector(values: ArrayLike, name: str, error: type[ValueError] = GraphError) -> Array:
    array = numbers(values, name, error)
    if array.ndim != 1:
        raise error(f"{name} must have one axis, not shape {array.shape}")
    return array


def _flat(array: Array, dtype: np.dtype[Any]) -> Array:
    array = np.ascontiguousarray(array, dtype).ravel()
    return array if array.flags.aligned else array.copy()


def _is_ready(array: object, *dtypes: np.dtype[Any]) -> bool:
    """Whether the core can take `array` as it is. This check is faster than a conversion."""
    if type(array) is not np.ndarray or array.ndim != 1 or array.dtype not in dtypes:
        return False
    flags = array.flags
    return flags.c_contiguous and flags.aligned


def index_vector(values: Any, name: str) -> Array:
    ready: Array = values
    return ready if _is_ready(values, _INT32, _INT64) else as_indices(vector(values, name), name)


def weight_vector(values: Any, name: str) -> Array:
    ready: Array = values
    return ready if _is_ready(values, _FLOAT64, _INT64) else as_weights(vector(values, name))


def as_indices(array: Array, name: str, error: type[ValueError] = GraphError) -> Array:
    """Flat int32 or int64. Floats must be whole."""
    if array.dtype.kind == "f" or (array.dtype.kind == "u" and array.itemsize == 8):
        fits = (array == np.floor(array)) & (np.abs(array.astype(np.float64)) < 2.0**63)
        if not fits.all():
            place = int(np.argmin(fits))
            where = ", ".join(map(str, np.unravel_index(place, array.shape)))
            raise error(
                f"{name} must be whole and below 2**63, but [{where}] is {array.flat[place]}"
            )
    return _flat(array, _INT32 if array.dtype == _INT32 else _INT64)


def as_weights(array: Array) -> Array:
    """Flat int64 or float64."""
    kind = array.dtype.kind
    # An integer past int64 becomes a float instead of wrapping around.
    is_huge = kind == "u" and array.itemsize == 8 and int(array.max(initial=0)) >= 2**63
    return _flat(array, _FLOAT64 if kind == "f" or is_huge else _INT64)


def as_labels(labels: ArrayLike, name: str, count: int | None, least: int, below: int) -> Labels:
    """A new int32 array of `count` labels, each in `range(least, below)`."""
    array = as_indices(vector(labels, name, ValueError), name, ValueError)
    if count is not None and len(array) != count:
        raise ValueError(f"{name} must be one per vertex, but there are {len(array)} for {count}")
    if len(array) and not least <= int(array.min()) <= int(array.max()) < below:
        vertex = int(np.argmax((array < least) | (array > below - 1)))
        raise ValueError(
            f"{name} must be between {least} and {below - 1},"
            f" but vertex {vertex} has {array[vertex]}"
        )
    return array.astype(np.int32)


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array
