"""The sections that add to a mesh: the names of groups, fields, and periodic links."""

import re

from partita._arrays import Array
from partita.mesh.formats._gmsh._contents import Contents, Field
from partita.mesh.formats._gmsh._values import Values

# Version 2.0 has no dimension.
_NAME = re.compile(rb"(?:(\d{1,9})\s+)?(-?\d{1,18})\s+(.*)")


def read_names(values: Values, contents: Contents) -> None:
    cursor = values.cursor
    for _ in range(cursor.count("the number of physical names")):
        cursor.at_end()
        start = cursor.position
        if not (found := _NAME.fullmatch(cursor.line())):
            cursor.position = start
            raise cursor.unexpected("a dimension, a tag and a name")
        contents.names[_unquoted(found[3])] = int(found[2]), int(found[1] or -1)


def read_node_data(values: Values, contents: Contents) -> None:
    contents.node_fields += _field(values)


def read_element_data(values: Values, contents: Contents) -> None:
    contents.element_fields += _field(values)


def _field(values: Values) -> list[Field]:
    """Nothing, if it has no entries."""
    cursor = values.cursor
    count = cursor.count("the number of string tags")
    texts = [cursor.line() for _ in range(count) if not cursor.at_end()]
    cursor.numbers(cursor.count("the number of real tags"), "the real tags", real=True)
    tags = cursor.numbers(cursor.count("the number of integer tags"), "the integer tags").tolist()
    if len(tags) < 3 or tags[1] < 1:
        raise cursor.error("a field needs its time step, its components and its number of entries")
    cursor.rest_of_line()
    if not tags[2]:
        return []
    ids, entries = values.tagged_reals(tags[2], tags[1], "the entries of a field")
    name = _unquoted(texts[0]) if texts else ""
    return [Field(name, ids, entries[:, 0] if tags[1] == 1 else entries)]


def read_periodic(values: Values, contents: Contents) -> None:
    """In the form of meshio's `gmsh_periodic`. The links join no cells."""
    if values.version < 4:
        # They are text even in a binary file.
        values = Values(values.cursor)
    tags = values.sizes if values.version > 4 else values.ints
    contents.periodic = []
    for _ in range(int(tags(1, "the number of periodic links")[0])):
        dimension, tag, master = values.ints(3, "a periodic link").tolist()
        transform = _transform(values)
        pairs = tags(2 * values.count("the number of periodic nodes"), "the periodic nodes")
        contents.periodic.append([dimension, (tag, master), transform, pairs.reshape(-1, 2) - 1])


def _transform(values: Values) -> Array | None:
    cursor, what = values.cursor, "an affine transform"
    if values.version > 4:
        return values.reals(values.count(f"the length of {what}"), what)
    start = cursor.position
    if values.sizes(1, what)[0] < 0 if values.is_binary else cursor.word() == b"Affine":
        return values.reals(16, what)
    cursor.position = start
    return None


def _unquoted(text: bytes) -> str:
    inner = text[1:].rpartition(b'"')[0] if text.startswith(b'"') else text
    try:
        return inner.decode()
    except UnicodeDecodeError:
        return inner.decode("cp1252", errors="replace")
