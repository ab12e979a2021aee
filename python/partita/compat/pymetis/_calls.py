"""PyMetis's functions and their results."""

import math
from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from partita._arrays import Array, index_vector, vector
from partita._errors import GraphError, warn
from partita._scalars import integer
from partita.compat._mark import leave_mark
from partita.compat._settings import Settings
from partita.compat.pymetis import _inputs
from partita.compat.pymetis._codes import GType, PType
from partita.compat.pymetis._inputs import CSRAdjacency, IntSequence, PythonicGraph
from partita.compat.pymetis._options import (
    UNSET,
    InputError,
    Options,
    copied_options,
    first_number,
    ordering_settings,
    partition_settings,
)

# Up to this many parts PyMetis bisects recursively, which has the tighter default for ufactor.
_MOST_RECURSIVE_PARTS = 8


class GraphPartition(NamedTuple):
    """The cut, or the volume under `ObjType.VOL`, and each vertex's part."""

    edge_cuts: int
    vertex_part: Sequence[int]


class MeshPartition(NamedTuple):
    """The cut or volume of the nodal or dual graph, each element's part, and each node's."""

    edge_cuts: int
    element_part: Sequence[int]
    vertex_part: Sequence[int]


def part_graph(
    nparts: int,
    adjacency: PythonicGraph | CSRAdjacency | None = None,
    xadj: IntSequence | None = None,
    adjncy: IntSequence | None = None,
    *,
    vweights: IntSequence | None = None,
    vsize: IntSequence | None = None,
    eweights: IntSequence | None = None,
    tpwgts: Sequence[float] | None = None,
    recursive: bool | None = None,
    contiguous: bool | None = None,
    options: Options | None = None,
    warn_on_copies: bool = False,
) -> GraphPartition:
    """Splits a graph into `nparts` parts.

    Args:
        nparts: At least 1. With more parts than vertices, each vertex gets one to itself.
        adjacency: Each vertex's neighbours, as a list, a dictionary or a `CSRAdjacency`. An edge
            is listed at both of its ends.
        xadj: With `adjncy`, the older way to pass the two arrays of a `CSRAdjacency`.
        vweights: A weight per vertex, or c of them, vertex after vertex or in shape (n, c).
        vsize: How much data each vertex sends to a neighbouring part, for `ObjType.VOL`.
        eweights: A weight for each neighbour of each vertex, in the order of `adjacency`.
        tpwgts: Each part's share of the total weight.
        recursive: Chooses the default of `options.ufactor`: 1 if true (10 with several weights),
            and otherwise 30. None follows `options.ptype`, or else is true for up to 8 parts.
        contiguous: The older way to set `options.contig`.
        warn_on_copies: Whether an array that is not of `zero_copy_dtype()` gets a `BytesWarning`.

    Warns:
        BalanceWarning: A part is over its limit. With weights, the default limit is only a wish.
    """
    leave_mark()
    options = copied_options(options)
    first = first_number(options)
    rows = _inputs.given_rows(adjacency, xadj, adjncy, first)
    if (nparts := integer(nparts, "nparts")) < 1:
        raise InputError(f"nparts must be at least 1, not {nparts}")
    if contiguous:
        if options.contig != UNSET:
            raise InputError("contiguous and options.contig are the same setting; give one of them")
        message = "PyMetis deprecates contiguous; pass Options(contig=1)"
        warn(message, DeprecationWarning)
        options.contig = 1
    targets = _targets(tpwgts, nparts)
    if targets is not None and not math.isclose(sum(targets.tolist()), 1, rel_tol=1e-12):
        message = "PyMetis deprecates tpwgts that do not sum to 1; they count as proportions"
        warn(message, DeprecationWarning)
    if nparts == 1:
        return GraphPartition(0, [first] * (len(rows.adj_starts) - 1))

    if recursive is not None:
        options.ptype = PType.RB if recursive else PType.KWAY
    elif options.ptype == UNSET:
        options.ptype = PType.RB if nparts <= _MOST_RECURSIVE_PARTS else PType.KWAY
    settings = partition_settings(options)
    if warn_on_copies:
        _inputs.warn_of_conversions(
            xadj=rows.adj_starts,
            adjncy=rows.adjacent,
            vweights=vweights,
            vsize=vsize,
            eweights=eweights,
        )
    graph = _inputs.as_graph(rows, first, vweights, eweights, vsize)
    cost, labels = settings.part_graph(graph, nparts, targets)
    # Only fractional edge weights, which PyMetis refuses, make the cut a float.
    return GraphPartition(cast(int, cost), _result(labels, first))


def part_mesh(  # noqa: PLR0917 (PyMetis's signature)
    n_parts: int,
    connectivity: Sequence[IntSequence] | Array,
    options: Options | None = None,
    tpwgts: Sequence[float] | None = None,
    gtype: int | None = None,
    ncommon: int = 1,
) -> MeshPartition:
    """Splits the elements and the nodes of a mesh into `n_parts` parts.

    Args:
        connectivity: The nodes of each element. A number that no element uses gets the part -1.
        tpwgts: The relative sizes of the parts.
        gtype: `GType.NODAL`, the default, balances the nodes, and `GType.DUAL` the elements.
        ncommon: The dual graph joins elements that share this many nodes, or all but one of the
            nodes of either.
    """
    leave_mark()
    options = copied_options(options)
    first = first_number(options)
    mesh = _inputs.as_mesh(connectivity, first)
    n_parts = integer(n_parts, "n_parts")
    targets = _targets(tpwgts, n_parts)
    if n_parts < 2:
        # For one part, PyMetis returns lists.
        _, cells, nodes = Settings().part_mesh(mesh, 1)
        return MeshPartition(0, list(_result(cells, first)), list(_result(nodes, first)))

    settings = partition_settings(options)
    if gtype is None:
        gtype = GType.NODAL if options.gtype == UNSET else options.gtype
    if gtype == GType.NODAL:
        cost, cells, nodes = settings.part_mesh(mesh, n_parts, targets)
    elif gtype == GType.DUAL:
        ncommon = options.ncommon if integer(ncommon, "ncommon") == 1 else ncommon
        cost, cells, nodes = settings.part_mesh(mesh, n_parts, targets, ncommon)
    else:
        raise InputError(f"gtype must be GType.NODAL or GType.DUAL, not {gtype!r}")
    return MeshPartition(int(cost), _result(cells, first), _result(nodes, first))


def nested_dissection(
    adjacency: CSRAdjacency | PythonicGraph | None = None,
    xadj: IntSequence | None = None,
    adjncy: IntSequence | None = None,
    vweights: IntSequence | None = None,
    options: Options | None = None,
) -> tuple[Sequence[int], Sequence[int]]:
    """`perm` and `iperm`, where `A[perm][:, perm]` has a sparse factor and v moves to `iperm[v]`.

    The graph is given as for `part_graph`, with at most one weight per vertex.
    """
    leave_mark()
    options = copied_options(options)
    first = first_number(options)
    graph = _inputs.as_graph(_inputs.given_rows(adjacency, xadj, adjncy, first), first, vweights)
    if graph._core.constraints > 1:
        raise GraphError(
            f"vweights must be one per vertex, but there are {graph.vertex_weights.size}"
            f" for {graph.num_vertices}"
        )
    perm = ordering_settings(options).order(graph)
    iperm = np.empty_like(perm)
    iperm[perm] = np.arange(len(perm))
    return _result(perm, first), _result(iperm, first)


def verify_nd(perm: IntSequence, iperm: IntSequence) -> int:
    """0 if the two are permutations of `range(n)` and undo each other, and otherwise 2."""
    forth, back = index_vector(perm, "perm"), index_vector(iperm, "iperm")
    places = np.arange(len(forth))
    if len(forth) != len(back) or ((forth < 0) | (forth >= len(back))).any():
        return 2
    return 0 if np.array_equal(back[forth], places) else 2


def _targets(tpwgts: Any, nparts: int) -> Array | None:
    if tpwgts is None or not len(targets := vector(_inputs.listed(tpwgts), "tpwgts", InputError)):
        return None
    if len(targets) != nparts:
        raise InputError(f"tpwgts must be one per part, but there are {len(targets)} for {nparts}")
    if len(faults := np.flatnonzero(~(np.isfinite(targets) & (targets >= 0)))):
        raise InputError(
            f"tpwgts must be finite and at least 0, but [{faults[0]}] is {targets[faults[0]]}"
        )
    if not targets.any():
        raise InputError("tpwgts must not all be 0")
    return targets


def _result(values: Array, first: int) -> Sequence[int]:
    """In PyMetis's type, counted from `first`. The -1 of an unused node stays."""
    return array("q", (values.astype(np.int64) + first * (values >= 0)).tobytes())
