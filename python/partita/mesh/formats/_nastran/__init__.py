"""Nastran's bulk data. Rigid elements are constraints, and so no cells."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.mesh._builder import MeshBuilder, runs_of
from partita.mesh._file import MeshFile
from partita.mesh.formats._nastran._bulk import BulkData
from partita.mesh.formats._nastran._cards import Cards
from partita.mesh.formats._nastran._element_cards import (
    CONNECTORS,
    ELEMENT_CARDS,
    ElementCard,
    may_hold_cells,
)
from partita.mesh.formats._nastran._grids import Grids


class _Cells(NamedTuple):
    type: str
    cards: Array
    nodes: Array


def read(file: MeshFile) -> MeshBuilder:
    cards, builder = Cards(BulkData(file)), MeshBuilder()
    _check_names(cards, file.name)
    grids = Grids(cards, file.name)
    # Coordinates that overflow are refused with the finished mesh.
    with np.errstate(all="ignore"):
        builder.add_nodes(grids.points(), grids.ids)
    if grids.has_systems:
        builder.point_data["nastran:ref"] = grids.systems
    ids, properties = np.zeros(len(cards.kinds), np.int64), np.full(len(cards.kinds), -1)
    found: list[_Cells] = []
    for name in sorted(ELEMENT_CARDS.keys() & cards.names):
        chosen, element = cards.named(name), ELEMENT_CARDS[name]
        cards.check_continuations(chosen)
        ids[chosen] = cards.numbers(chosen, 0)
        if element.has_property:
            properties[chosen] = cards.numbers(chosen, 1, blank=-1)
        found += _cells(cards, chosen, element, grids)
    used = _add_in_order(builder, found, ids)
    if (properties[used] >= 0).any():
        builder.cell_data["nastran:ref"] = np.maximum(properties[used], 0)
    builder.attributes = {"points_id": grids.ids, "cells_id": [run.ids for run in builder.runs]}
    return builder


def _check_names(cards: Cards, file: str) -> None:
    is_read = np.array([name in ELEMENT_CARDS or name == "GRID" for name in cards.names], bool)
    for kind, name in enumerate(cards.names):
        word = re.split(r"[\s*]", name)[0]
        if name in CONNECTORS:
            warn(f"{file}: {name} connectors are left out")
        elif name.startswith("="):
            copies = np.flatnonzero(cards.kinds[1:] == kind)
            if (is_mesh := is_read[cards.kinds[copies]]).any():
                cause = "cards that are replicated with = are not supported"
                raise cards.error(copies[is_mesh.argmax()] + 1, cause)
        elif word != name and (word in ELEMENT_CARDS or word == "GRID"):
            cause = f"the fields of {word} must be in their columns, or parted by commas"
            raise cards.error(cards.named(name)[0], cause)
        elif not is_read[kind] and may_hold_cells(word):
            raise cards.error(cards.named(name)[0], f"{word} cards are not supported")


def _cells(cards: Cards, chosen: Array, element: ElementCard, grids: Grids) -> Iterator[_Cells]:
    """An element that lacks some of its mid-side nodes is read by its corners."""
    type, nodes = element.shape, cards.table(chosen, element.corners)
    if element.may_be_grounded:
        is_grid = (nodes != 0) & (grids.index.find(nodes) >= 0)
        is_scalar = (nodes == 0) | (element.corners == ELEMENT_CARDS["CELAS1"].corners)
        is_end = is_grid | ~is_scalar
        has_one, has_both = is_end.sum(axis=1) == 1, is_end.all(axis=1)
        yield _Cells("vertex", chosen[has_one], nodes[has_one][is_end[has_one]].reshape(-1, 1))
        chosen, nodes = chosen[has_both], nodes[has_both]
    elif (is_short := (nodes == 0).any(axis=1)).any():
        raise cards.error(chosen[is_short.argmax()], f"a {type} needs {nodes.shape[1]} grid points")
    for richer, fields in element.further:
        is_full = cards.numbers(chosen, fields[0]) != 0
        further = cards.table(chosen[is_full], fields)
        has_all = further.all(axis=1)
        is_full[is_full] = has_all
        yield _Cells(type, chosen[~is_full], nodes[~is_full])
        type, chosen, nodes = richer, chosen[is_full], np.hstack([nodes[is_full], further[has_all]])
    yield _Cells(type, chosen, nodes)


def _add_in_order(builder: MeshBuilder, found: list[_Cells], ids: Array) -> Array:
    """Cards that follow each other make one block if their type is the same. Returns the cards."""
    types = sorted({cells.type for cells in found})
    kinds, rows, tables = np.full(len(ids), -1), np.zeros(len(ids), np.int64), []
    for kind, type in enumerate(types):
        same = [cells for cells in found if cells.type == type]
        cards = np.concatenate([cells.cards for cells in same])
        kinds[cards], rows[cards] = kind, np.arange(len(cards))
        tables.append(np.concatenate([cells.nodes for cells in same]))
    used = np.flatnonzero(kinds >= 0)
    for run in runs_of(kinds[used]):
        cards = used[run]
        kind = kinds[cards[0]]
        builder.add_cells(types[kind], tables[kind][rows[cards]], ids[cards])
    return used
