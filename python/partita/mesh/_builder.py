"""Collects what a reader finds, in the file's own numbering and order, and makes the mesh."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita._extras import require
from partita.mesh._blocks import SHAPES, shape_of
from partita.mesh._neighbours import keep_neighbours
from partita.mesh._polyhedra import Polyhedra

# Node ids are looked up in a table if it is at most this many times as long as their list.
_SPARSEST_TABLE = 8
_FEW_RUNS = 100


class CellRun(NamedTuple):
    """Consecutive cells of one of meshio's types, which are also in meshio's order of nodes."""

    type: str
    nodes: Any
    """Shape (cells, nodes per cell), or `Polyhedra`, or each polyhedron's list of faces."""
    ids: Array
    fields: Mapping[str, Array]


class MeshBuilder:
    """Nodes and cells may come in any order within a zone, and cells name nodes by their ids."""

    def __init__(self) -> None:
        self.point_data: dict[str, Array] = {}
        self.cell_data: dict[str, Array] = {}
        """An entry for each cell of the whole file."""
        self.extras: dict[str, Any] = {}
        """Further keywords of `meshio.Mesh`, such as `field_data` and `cell_sets`."""
        self.attributes: dict[str, Any] = {}
        """What the mesh gets beyond those, such as Nastran's `points_id`."""
        self.neighbours: Array | None = None
        """The pairs of highest cells that the file itself joins: the edges of the dual graph."""
        self.runs: list[CellRun] = []
        """Those of the zones that have ended hold indices into the points."""
        self.num_cells = 0
        self._points: list[Array] = []
        self._node_ids: list[Array] = []
        self._num_points = self._zone_points = self._zone_runs = 0

    def add_nodes(self, points: Array, ids: Array | None = None, *, first: int = 0) -> None:
        """Without `ids`, a zone's nodes count up from `first`."""
        if ids is None:
            ids = first + self._num_points - self._zone_points + np.arange(len(points))
        self._points.append(points)
        self._node_ids.append(np.asarray(ids, np.int64))
        self._num_points += len(points)

    def add_cells(
        self,
        type: str,
        nodes: Any,
        ids: Array | None = None,
        fields: Mapping[str, Array] | None = None,
    ) -> None:
        """Without `ids`, a cell's id is its place in the file, from 0."""
        if len(nodes):
            ids = self.num_cells + np.arange(len(nodes)) if ids is None else ids
            self.runs.append(CellRun(type, nodes, ids, fields or {}))
            self.num_cells += len(nodes)

    def add_mixed_cells(
        self,
        names: Mapping[int, str] | Sequence[str],
        kinds: Array,
        rows: tuple[Array, Array],
        *,
        ids: Array | None = None,
        fields: Mapping[str, Array] | None = None,
    ) -> None:
        """Cell c is a `names[kinds[c]]`, with the nodes `nodes[offsets[c]:offsets[c + 1]]`."""
        offsets, nodes = rows
        for run in runs_of(kinds, np.diff(offsets)):
            cells = nodes[offsets[run.start] : offsets[run.stop]].reshape(run.stop - run.start, -1)
            own = {name: values[run] for name, values in (fields or {}).items()}
            self.add_cells(
                names[int(kinds[run.start])], cells, None if ids is None else ids[run], own
            )

    def end_zone(self) -> "NodeIndex":
        """The nodes and cells that follow have a numbering of their own. Returns this zone's."""
        index = NodeIndex(
            np.concatenate([np.zeros(0, np.int64), *self._node_ids]), self._zone_points
        )
        self.runs[self._zone_runs :] = index.all_renumbered(self.runs[self._zone_runs :])
        self._node_ids, self._zone_points, self._zone_runs = [], self._num_points, len(self.runs)
        return index

    def mesh(self) -> Any:
        """A `meshio.Mesh` with a block for each run, so that its cells are in the file's order."""
        meshio = require("meshio", "mesh", "This mesh format")
        self.end_zone()
        if not self.runs:
            raise GraphError("it holds no cells")
        axes = max(points.shape[1] for points in self._points)
        points = np.concatenate([np.pad(p, [(0, 0), (0, axes - p.shape[1])]) for p in self._points])
        mesh = meshio.Mesh(
            points,
            [_block(meshio, run.type, run.nodes) for run in self.runs],
            point_data=self.point_data,
            cell_data=self._fields_by_run(),
            **self.extras,
        )
        vars(mesh).update(self.attributes)
        mesh.partita_element_ids = np.concatenate([run.ids for run in self.runs]).astype(np.int64)
        if self.neighbours is not None:
            keep_neighbours(mesh, self.neighbours)
        return mesh

    def _fields_by_run(self) -> dict[str, list[Array]]:
        """A run that lacks a field gets zeros."""
        spans = _spans(len(run.ids) for run in self.runs)
        fields = {name: [values[span] for span in spans] for name, values in self.cell_data.items()}
        samples = {name: values for run in self.runs for name, values in run.fields.items()}
        for name, sample in samples.items():
            fields[name] = [
                run.fields[name]
                if name in run.fields
                else np.zeros((len(run.ids), *sample.shape[1:]), sample.dtype)
                for run in self.runs
            ]
        return fields


class NodeIndex:
    """From the node ids of one zone to indices into the mesh's points. A later repeat wins."""

    def __init__(self, ids: Array, first: int) -> None:
        self._least, most = (int(ids.min()), int(ids.max())) if len(ids) else (0, 0)
        self._sorted: Array | None = None
        places = first + np.arange(len(ids))
        if most - self._least <= _SPARSEST_TABLE * len(ids):
            # The first and the last entry stand for every id outside the table.
            self._places = np.full(most - self._least + 3, -1)
            self._places[ids - self._least + 1] = places
        else:
            order = np.argsort(ids, kind="stable")
            self._sorted, self._places = ids[order], places[order]

    def find(self, ids: Array) -> Array:
        """-1 for an id that no node has."""
        found: Array
        if self._sorted is None:
            shifted = np.asarray(ids, np.int64) - self._least
            shifted += 1
            found = self._places.take(shifted, mode="clip")
        else:
            at = np.searchsorted(self._sorted, ids, "right") - 1
            found = np.where(self._sorted[at] == ids, self._places[at], -1)
        return found

    def all_renumbered(self, runs: list[CellRun]) -> list[CellRun]:
        """Many runs are looked up at once, since each call costs as much as a hundred cells."""
        if len(runs) > _FEW_RUNS and all(isinstance(run.nodes, np.ndarray) for run in runs):
            found = self.find(np.concatenate([run.nodes for run in runs], axis=None))
            if found.min(initial=0) >= 0:
                spans = _spans(run.nodes.size for run in runs)
                return [
                    CellRun(type, found[span].reshape(nodes.shape), ids, fields)
                    for (type, nodes, ids, fields), span in zip(runs, spans, strict=True)
                ]
        return list(map(self.renumbered, runs))

    def renumbered(self, run: CellRun) -> CellRun:
        if isinstance(run.nodes, Polyhedra):
            nodes = run.nodes.faces.values
            if (found := self.find(nodes)).min(initial=0) < 0:
                raise GraphError(f"a face has node {nodes[found.argmin()]}, which the file lacks")
            return run._replace(nodes=run.nodes.with_nodes(found))
        if isinstance(run.nodes, list):
            cells = zip(run.nodes, run.ids, strict=True)
            return run._replace(
                nodes=[[self._known(face, id) for face in cell] for cell, id in cells]
            )
        return run._replace(nodes=self._known(run.nodes, run.ids[:, np.newaxis]))

    def _known(self, nodes: Array, cells: Array) -> Array:
        found = self.find(nodes)
        if found.min(initial=0) < 0:
            place = found.argmin()
            cell = np.broadcast_to(cells, found.shape).flat[place]
            raise GraphError(f"element {cell} has node {nodes.flat[place]}, which the file lacks")
        return found


def runs_of(*keys: Array) -> Iterator[slice]:
    """The stretches over which all of `keys` stay the same."""
    changes = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    edges = [0, *(np.flatnonzero(changes) + 1).tolist(), len(keys[0])]
    return (slice(start, end) for start, end in itertools.pairwise(edges) if start < end)


def _spans(lengths: Iterable[int]) -> list[slice]:
    edges = itertools.accumulate(lengths, initial=0)
    return list(itertools.starmap(slice, itertools.pairwise(edges)))


def _block(meshio: Any, type: str, nodes: Any) -> Any:
    """meshio refuses the types whose dimension it does not know, such as wedge15."""
    try:
        return meshio.CellBlock(type, nodes)
    except KeyError:
        block = meshio.CellBlock("vertex", nodes)
        block.type, block.dim = type, SHAPES[shape_of(type)].dimension
        return block
