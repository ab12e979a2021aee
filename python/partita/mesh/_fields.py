"""Values per cell, as values per vertex of the dual graph."""

from urllib.parse import unquote

import numpy as np
from numpy.typing import ArrayLike

from partita._arrays import Array, as_weights, numbers
from partita._errors import GraphError
from partita.mesh._cells import Cells, MeshLike


def per_cell(mesh: MeshLike, cells: Cells, values: ArrayLike | str, name: str) -> Array:
    """An array or a named field, with a row for each cell, vertex or cell of highest dimension."""
    if isinstance(values, str):
        fields = getattr(mesh, "cell_data", {})
        # Legacy VTK files spell a space as %20.
        by_name = {unquote(key): field for key, field in fields.items()} | dict(fields)
        if values not in by_name:
            raise ValueError(f"there is no cell field {values!r}; the mesh has {list(fields)}")
        values = np.concatenate(by_name[values])
    array = numbers(values, name)
    count = cells.num_highest
    if array.ndim not in (1, 2) or len(array) not in (count, cells.num_vertices, cells.num_cells):
        is_mixed = count < cells.num_cells
        others = f" of the highest dimension, and {cells.num_cells} in all" if is_mixed else ""
        raise GraphError(f"{name} has shape {array.shape}, for {count} cells{others}")
    return array


def per_vertex(cells: Cells, array: Array, missing: ArrayLike) -> Array:
    """What `per_cell` returned, for the vertices. Those that it leaves out get `missing`."""
    if len(array) == cells.num_vertices:
        return array
    if len(array) == cells.num_cells:
        return array[cells.is_vertex]
    kind = np.result_type(array, np.asarray(missing))
    result = np.full((cells.num_vertices, *array.shape[1:]), missing, kind)
    result[cells.is_highest()[cells.is_vertex]] = array
    return result


def vertex_weights(cells: Cells, array: Array | None) -> tuple[Array | None, int]:
    """Flat, with the number of weights per cell. A vertex that `array` leaves out gets the mean."""
    if array is None:
        return None, 1
    mean: ArrayLike = 0
    if len(array) < cells.num_vertices:
        array = as_weights(array).reshape(array.shape)
        exact = array.mean(axis=0)
        mean = exact if array.dtype.kind == "f" else np.ceil(exact).astype(array.dtype)
    return as_weights(per_vertex(cells, array, mean)), array.shape[1] if array.ndim == 2 else 1


def vertex_constraint(mesh: MeshLike, cells: Cells, values: ArrayLike | str, name: str) -> Array:
    """For `fixed` or `groups`, which a cell that is no vertex cannot obey: it follows another."""
    array = as_column(per_cell(mesh, cells, values, name))
    if array.ndim == 1 and cells.lower and len(array) == cells.num_cells:
        is_bound = (array != -1) & ~cells.is_vertex
        if is_bound.any():
            cell = int(is_bound.argmax())
            raise GraphError(
                f"{name} gives {array[cell]} for cell {cell}, which is of a lower dimension and"
                f" follows the cell that it bounds; give it -1, and set {name} for that cell"
            )
    return per_vertex(cells, array, -1)


def element_ids(mesh: MeshLike, num_cells: int) -> Array:
    """Those that `read_mesh` left on the mesh, or else the cells' places."""
    ids: Array | None = getattr(mesh, "partita_element_ids", None)
    if ids is not None and len(ids) != num_cells:
        raise GraphError(f"the file had {len(ids)} cells, but the mesh now has {num_cells}")
    return np.arange(num_cells, dtype=np.int64) if ids is None else ids.view()


def as_column(array: Array) -> Array:
    """Some mesh formats store a scalar field with shape (cells, 1)."""
    return array[:, 0] if array.shape[1:] == (1,) else array
