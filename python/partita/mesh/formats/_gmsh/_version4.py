"""The entities, nodes and elements of versions 4.0 and 4.1, in a block for each entity."""

import numpy as np

from partita.mesh.formats._gmsh._blocks import Block, Entity
from partita.mesh.formats._gmsh._contents import Contents
from partita.mesh.formats._gmsh._types import TYPES, unread_type
from partita.mesh.formats._gmsh._values import Values


def read_entities(values: Values, contents: Contents) -> None:
    _read_entities(values, contents, is_partitioned=False)


def read_partitioned_entities(values: Values, contents: Contents) -> None:
    values.count("the number of partitions")
    values.ints(2 * values.count("the number of ghost entities"), "the ghost entities")
    _read_entities(values, contents, is_partitioned=True)


def _read_entities(values: Values, contents: Contents, *, is_partitioned: bool) -> None:
    counts = [values.count("the number of entities") for _ in range(4)]
    for dimension, count in enumerate(counts):
        for _ in range(count):
            tag = model_tag = int(values.ints(1, "an entity")[0])
            if is_partitioned:
                parent_dimension, parent = values.ints(2, "an entity's parent").tolist()
                model_tag = parent if parent_dimension == dimension else tag
                values.ints(values.count("the number of partitions"), "the partitions")
            values.reals(3 if dimension == 0 and values.version > 4 else 6, "an entity's box")
            groups = values.ints(values.count("the number of physical tags"), "the physical tags")
            bounds = None
            if dimension:
                bounds = values.ints(values.count("the number of bounds"), "the bounds").copy()
            contents.entities[dimension, tag] = Entity(model_tag, groups.tolist(), bounds)


def read_nodes(values: Values, contents: Contents) -> None:
    for _ in range(_number_of_blocks(values)):
        dimension, tag, is_parametric, count = _block_header(values, "nodes")
        width = 3 + (dimension if is_parametric else 0)
        if values.version == 4:
            ids, reals = values.tagged_reals(count, width, "the nodes")
        else:
            ids = values.sizes(count, "the tags of the nodes")
            reals = values.reals(count * width, "the nodes").reshape(count, width)
            contents.node_entities.append(np.broadcast_to([dimension, tag], (count, 2)))
        contents.add_nodes(ids, reals[:, :3])


def read_elements(values: Values, contents: Contents) -> None:
    read = values.ints if values.version == 4 else values.sizes
    contents.has_geometrical = True
    for _ in range(_number_of_blocks(values)):
        dimension, tag, code, count = _block_header(values, "elements")
        if not count:
            continue
        if code not in TYPES:
            raise values.cursor.error(unread_type(code))
        kind = TYPES[code]
        table = read(count * (1 + kind.num_nodes), "the elements").reshape(count, -1)
        entity = contents.entities.get((dimension, tag), Entity(tag, [], None))
        contents.has_physical |= bool(entity.groups)
        physical = np.full(count, entity.groups[0] if entity.groups else 0)
        geometrical = np.full(count, entity.model_tag)
        contents.blocks.append(
            Block(kind, table[:, 0], table[:, 1:], physical, geometrical, entity)
        )
    contents.has_sets = values.version > 4


def _number_of_blocks(values: Values) -> int:
    count = values.count("the number of blocks")
    # The total, and in 4.1 the least and the greatest tag, only help to reserve memory.
    values.sizes(1 if values.version == 4 else 3, "the section's header")
    return count


def _block_header(values: Values, what: str) -> tuple[int, int, int, int]:
    """The entity's dimension and tag, the kind of what follows, and the count."""
    dimension, tag, kind = values.ints(3, f"a block of {what}").tolist()
    if values.version == 4:
        dimension, tag = tag, dimension
    if not 0 <= dimension <= 3:
        raise values.cursor.error(f"a block of {what} cannot have {dimension} dimensions")
    return dimension, tag, kind, values.count(f"the number of {what}")
