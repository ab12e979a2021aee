"""Input decks of Abaqus and CalculiX."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError, warn
from partita.mesh._builder import MeshBuilder, NodeIndex, runs_of
from partita.mesh._file import MeshFile
from partita.mesh._records import cell_sets
from partita.mesh.formats._abaqus._assembly import Assembly
from partita.mesh.formats._abaqus._data_lines import ID_RANGE
from partita.mesh.formats._abaqus._element_types import ElementType
from partita.mesh.formats._abaqus._keywords import Keyword, keywords_of
from partita.mesh.formats._abaqus._model import Model, Numbered, listed


def read(file: MeshFile) -> MeshBuilder:
    keywords = keywords_of(file)
    if not keywords:
        raise file.error("it has no line that starts with *, so it is no Abaqus deck")
    _check_last_keyword(keywords[-1])
    # Coordinates that overflow are refused with the finished mesh.
    with np.errstate(all="ignore"):
        assembly = Assembly(keywords)
    model, builder = assembly.whole, MeshBuilder()
    points = np.concatenate([np.zeros((0, 3)), *model.nodes.rows])
    used = np.flatnonzero(points.any(axis=0)).max(initial=0) + 1
    builder.add_nodes(points[:, : max(model.num_axes, used)])
    node_ids = model.nodes.all_ids()
    element_ids = _add_cells(builder, model, file.name)
    only_instance = next(iter(assembly.offsets)) if len(assembly.offsets) == 1 else None
    point_sets = _sets(model.nodes, node_ids, only_instance)
    builder.extras["point_sets"] = {name: at.astype(np.int32) for name, at in point_sets.items()}
    builder.extras["cell_sets"] = cell_sets(
        _sets(model.elements, element_ids, only_instance), builder.runs
    )
    return builder


def _check_last_keyword(keyword: Keyword) -> None:
    ends_the_file = keyword.line.end == len(keyword.line.cursor.data)
    if ends_the_file and "ELEMENT".startswith(keyword.name):
        raise keyword.error("the last line is cut off")


def _add_cells(builder: MeshBuilder, model: Model, name: str) -> Array:
    """Returns their ids. An element that is defined again counts where it is defined last."""
    all_ids, index = model.elements.all_ids(), NodeIndex(model.nodes.all_ids(), 0)
    is_last = NodeIndex(all_ids, 0).find(all_ids) == np.arange(len(all_ids))
    if not is_last.all():
        repeated = all_ids[is_last.argmin()] % ID_RANGE
        warn(f"{name}: element {repeated} is defined more than once; the last definition holds")
    start = 0
    for type, ids, rows in zip(model.types, model.elements.ids, model.elements.rows, strict=True):
        is_kept, start = is_last[start : start + len(ids)], start + len(ids)
        ids, nodes = ids[is_kept] % ID_RANGE, rows[is_kept][:, list(type.order)]
        is_short = (nodes == 0).any(axis=1) if type.fallback else np.zeros(len(ids), bool)
        for run in runs_of(is_short):
            shape, cells = type.shape, nodes[run]
            if type.fallback and is_short[run.start]:
                shape, cells = type.fallback.shape, _present(cells, type.fallback)
            builder.add_cells(shape, _indices(index, cells, ids[run]), ids[run])
    kept: Array = all_ids[is_last]
    return kept


def _present(nodes: Array, type: ElementType) -> Array:
    """The nodes of the simpler type. Only a line can lack one of its corners."""
    if type.shape in ("vertex", "line"):
        nodes = np.take_along_axis(nodes, np.argsort(nodes == 0, axis=1, kind="stable"), axis=1)
    return nodes[:, : type.least]


def _indices(index: NodeIndex, nodes: Array, ids: Array) -> Array:
    found = index.find(nodes)
    if found.min() < 0:
        cell, place = np.unravel_index(found.argmin(), found.shape)
        node = int(np.fmod(nodes[cell, place], ID_RANGE))
        raise GraphError(f"element {ids[cell]} has node number {node}, which the file lacks")
    return found


def _sets(things: Numbered, ids: Array, only_instance: str | None) -> dict[str, Array]:
    """Places among `ids`. A set's name has that of its instance only if there are several."""
    index, sets = NodeIndex(ids, 0), {}
    for key, name in things.spellings.items():
        places = index.find(listed(things.members(key), ids))
        if only_instance is not None and key.startswith(f"{only_instance}."):
            name = name[len(only_instance) + 1 :]
        sets[name] = places[places >= 0]
    return sets
