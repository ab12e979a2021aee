"""The fields of points and cells in a legacy VTK file."""

import math

from partita._arrays import Array
from partita.mesh.formats._vtk.values import Values

# The attributes whose header is a name and a type, with the shape of a value.
_SHAPES = {
    b"VECTORS": (3,),
    b"NORMALS": (3,),
    b"TENSORS": (3, 3),
    b"TENSORS6": (6,),
    b"GLOBAL_IDS": (),
    b"PEDIGREE_IDS": (),
    b"EDGE_FLAGS": (),
}
ATTRIBUTES = {*_SHAPES, b"SCALARS", b"COLOR_SCALARS", b"LOOKUP_TABLE", b"TEXTURE_COORDINATES"}
_MOST_COMPONENTS = 2**31


def read_attribute(values: Values, keyword: bytes, count: int) -> dict[str, Array]:
    """The field that follows one of `ATTRIBUTES`, or nothing if it is no field of numbers."""
    name = values.name()
    what = f"the values of {name!r}"
    colour_type = b"unsigned_char" if values.is_binary else b"float"
    shape: tuple[int, ...]
    if keyword == b"LOOKUP_TABLE":
        values.array(values.count("the size of the table"), colour_type, what, 4)
        return {}
    if keyword == b"COLOR_SCALARS":
        shape, type = (_components(values),), colour_type
    elif keyword == b"TEXTURE_COORDINATES":
        shape, type = (_components(values),), values.type()
    elif keyword == b"SCALARS":
        type, shape = values.type(), (1,)
        if not values.takes(b"LOOKUP_TABLE"):
            shape = (_components(values),)
            values.expect(b"LOOKUP_TABLE")
        values.name()
    else:
        shape, type = _SHAPES[keyword], values.type()
    array = values.array(count, type, what, math.prod(shape))
    return {} if array is None else {name: array.reshape(count, *shape)}


def read_field(values: Values) -> dict[str, Array]:
    """The arrays of numbers in a FIELD block."""
    values.name()
    arrays = {}
    for _ in range(values.count("the number of arrays")):
        if (name := values.name()) == "NULL_ARRAY":
            continue
        components, count = _components(values), values.count("the number of tuples")
        array = values.array(count, values.type(), f"the values of {name!r}", components)
        if array is not None:
            arrays[name] = array if components == 1 else array.reshape(count, components)
    return arrays


def _components(values: Values) -> int:
    count = values.count("the number of components")
    if not 0 < count < _MOST_COMPONENTS:
        raise values.cursor.error(f"an array cannot have {count} components")
    return count
