"""The results of an Exodus file at its first time step, under the names that meshio gives them."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh.formats._exodus._netcdf import Database

# Node fields whose names differ only in these endings are one vector.
_COMPONENTS = (("X", "Y", "Z"), ("_R", "_Z"))


def node_fields(database: Database, num_nodes: int) -> dict[str, Array]:
    names = database.texts("name_nod_var")
    # Old files keep all fields in one variable.
    together = _first_step(database, "vals_nod_var")
    fields = {}
    for place, name in enumerate(names):
        values = _first_step(database, f"vals_nod_var{place + 1}")
        if values is None and together is not None and together.ndim == 2:
            values = together[place] if place < len(together) else None
        if values is not None:
            fields[name] = _checked(values, num_nodes, name)
    for name in list(fields):
        for endings in _COMPONENTS:
            stem = name.removesuffix(endings[0])
            parts = [stem + ending for ending in endings]
            if name == parts[0] and all(part in fields for part in parts):
                fields[stem] = np.column_stack([fields.pop(part) for part in parts])
    return fields


def cell_fields(database: Database, sizes: dict[int, int]) -> dict[str, Array]:
    """A block that lacks a field gets zeros."""
    fields = {}
    for place, name in enumerate(database.texts("name_elem_var"), 1):
        found = {}
        for block, size in sizes.items():
            if (values := _first_step(database, f"vals_elem_var{place}eb{block}")) is not None:
                found[block] = _checked(values.ravel(), size, name)
        if found:
            dtype = next(iter(found.values())).dtype
            blocks = [found.get(block, np.zeros(size, dtype)) for block, size in sizes.items()]
            fields[name] = np.concatenate(blocks)
    return fields


def _first_step(database: Database, name: str) -> Array | None:
    has_steps = name in database and database.shape(name)[:1] > (0,)
    return database.array(name, first_step=True) if has_steps else None


def _checked(values: Array, count: int, name: str) -> Array:
    if len(values) != count:
        raise GraphError(f"the field {name!r} has {len(values)} values in place of {count}")
    return values
