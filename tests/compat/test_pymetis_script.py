"""Ordinary PyMetis calls, with the same assertions under the real package and under Partita's."""

from array import array

import numpy as np
import pytest
from helpers import audit, graphs, meshes, recount
from scipy import sparse
from scipy.sparse.linalg import splu

from partita.compat import pymetis as replacement

GRID = graphs.grid(24, 24)
SIZE = GRID.shape[0]
NEIGHBOURS = [row.tolist() for row in np.split(GRID.indices, GRID.indptr[1:-1])]
QUADS = meshes.quads(16, 16)[1]


@pytest.fixture(params=["pymetis", "partita"])
def pymetis(request):
    return pytest.importorskip("pymetis") if request.param == "pymetis" else replacement


def rows(pymetis, matrix):
    return pymetis.CSRAdjacency(matrix.indptr, matrix.indices)


def assert_even(labels, k, slack=1.04, weights=None):
    loads = recount.part_weights(np.array(labels), k, weights)
    assert len(loads) == k
    assert loads.min() > 0 and loads.max() <= slack * loads.mean()


@pytest.mark.parametrize("k", [2, 3, 8, 12])
def test_a_list_of_neighbours(pymetis, k):
    result = pymetis.part_graph(k, adjacency=NEIGHBOURS)
    cut, labels = result
    assert isinstance(result, pymetis.GraphPartition)
    assert (result.edge_cuts, result.vertex_part) == (cut, labels)
    assert (type(cut), type(labels), labels.typecode, len(labels)) == (int, array, "q", SIZE)
    assert cut == recount.cut(GRID, np.array(labels)) < 48 * k**0.5
    assert_even(labels, k)


def test_every_form_of_a_graph_gives_the_same_parts(pymetis):
    expected = pymetis.part_graph(4, NEIGHBOURS)
    starts, adjacent = GRID.indptr.tolist(), GRID.indices.tolist()
    for form in (
        [np.array(row) for row in NEIGHBOURS],
        tuple(map(tuple, NEIGHBOURS)),
        dict(reversed(list(enumerate(NEIGHBOURS)))),
        pymetis.CSRAdjacency(adj_starts=starts, adjacent=adjacent),
        pymetis.CSRAdjacency(array("q", starts), array("q", adjacent)),
        pymetis.CSRAdjacency(np.int32(starts), np.int32(adjacent)),
    ):
        assert pymetis.part_graph(4, form) == expected
    with pytest.warns(DeprecationWarning, match="CSRAdjacency"):
        assert pymetis.part_graph(4, xadj=starts, adjncy=adjacent) == expected


def test_a_networkx_graph(pymetis):
    barbell = pytest.importorskip("networkx").barbell_graph(6, 0)
    cut, labels = pymetis.part_graph(2, barbell)
    assert (cut, len(set(labels[:6])), len(set(labels))) == (1, 1, 2)


def test_one_part(pymetis):
    assert pymetis.part_graph(1, NEIGHBOURS) == (0, [0] * SIZE)
    assert pymetis.part_mesh(1, QUADS.tolist()) == (0, [0] * 256, [0] * 289)


def test_graphs_without_edges(pymetis):
    assert pymetis.part_graph(2, []) == (0, array("q"))
    cut, labels = pymetis.part_graph(2, [[]] * 4)
    assert (cut, sorted(labels)) == (0, [0, 0, 1, 1])


def test_more_parts_than_vertices(pymetis):
    cut, labels = pymetis.part_graph(5, [[1], [0, 2], [1]])
    assert cut == 2 and len(set(labels)) == 3 and set(labels) < set(range(5))


def test_a_repeated_neighbour_is_a_parallel_edge(pymetis):
    assert pymetis.part_graph(2, [[1, 1], [0, 0]]).edge_cuts == 2


def test_weights(pymetis):
    matrix = graphs.with_random_edge_weights(GRID, 9)
    weights = np.where(np.arange(SIZE) < 100, 4, 1)
    cut, labels = pymetis.part_graph(
        4, rows(pymetis, matrix), vweights=weights.tolist(), eweights=matrix.data.tolist()
    )
    assert cut == recount.cut(matrix, np.array(labels))
    assert_even(labels, 4, weights=weights)


@pytest.mark.parametrize("recursive", [True, False])
def test_targets(pymetis, recursive):
    shares = [0.5, 0.125, 0.375]
    _, labels = pymetis.part_graph(3, NEIGHBOURS, tpwgts=shares, recursive=recursive)
    assert np.bincount(labels) / SIZE == pytest.approx(shares, abs=0.03)
    with pytest.warns(DeprecationWarning, match="sum"):
        scaled = pymetis.part_graph(3, NEIGHBOURS, tpwgts=[4, 1, 3], recursive=recursive)
    assert scaled.vertex_part == labels


def test_ufactor_trades_balance_for_cut(pymetis):
    dumbbell = graphs.disjoint(graphs.grid(22, 20), graphs.grid(18, 20))
    dumbbell = rows(pymetis, dumbbell + graphs.from_pairs(800, [0], [799]))
    tight = pymetis.part_graph(2, dumbbell)
    loose = pymetis.part_graph(2, dumbbell, options=pymetis.Options(ufactor=150))
    assert_even(tight.vertex_part, 2, slack=1.01)
    assert_even(loose.vertex_part, 2, slack=1.15)
    assert loose.edge_cuts < tight.edge_cuts


def test_contiguous_parts(pymetis):
    matrix = graphs.mesh(600)
    options = pymetis.Options()
    options.contig = True
    options.minconn = 1
    _, labels = pymetis.part_graph(12, rows(pymetis, matrix), options=options)
    assert audit.split_parts(matrix, np.array(labels)) == []
    with pytest.warns(DeprecationWarning, match="contiguous"):
        _, labels = pymetis.part_graph(12, rows(pymetis, matrix), contiguous=True)
    assert audit.split_parts(matrix, np.array(labels)) == []


def test_the_volume_is_reported_when_it_is_the_objective(pymetis):
    options = pymetis.Options(objtype=pymetis.ObjType.VOL)
    volume, labels = pymetis.part_graph(6, NEIGHBOURS, recursive=False, options=options)
    assert volume == recount.volume(GRID, np.array(labels))


def test_seeds(pymetis):
    def labels(seed):
        options = pymetis.Options(seed=seed, ncuts=2, niter=20, ctype=pymetis.CType.SHEM)
        return tuple(pymetis.part_graph(9, NEIGHBOURS, options=options).vertex_part)

    assert labels(7) == labels(7) != labels(8)


def test_options_are_integers_that_start_unset(pymetis):
    options = pymetis.Options(seed=3, contig=True)
    assert (options.seed, options.contig, options.ufactor) == (3, 1, -1)
    options.set_defaults()
    assert options.seed == -1


@pytest.mark.filterwarnings("error")
def test_warnings_of_copies(pymetis):
    def split(dtype):
        graph = pymetis.CSRAdjacency(GRID.indptr.astype(dtype), GRID.indices.astype(dtype))
        return pymetis.part_graph(2, graph, warn_on_copies=True)

    expected = split(pymetis.zero_copy_dtype())
    with pytest.warns(BytesWarning):
        assert split(np.int32) == expected


def assert_parts_meet(cells, result):
    """Each element shares its part with one of its nodes, or each node with one of its elements."""
    shared = [
        (cell, node)
        for cell, nodes in enumerate(cells)
        for node in nodes
        if result.element_part[cell] == result.vertex_part[node]
    ]
    agreeing_cells, agreeing_nodes = map(set, zip(*shared, strict=True))
    assert len(agreeing_cells) == len(cells) or len(agreeing_nodes) == len(result.vertex_part)


def test_a_mesh_by_its_nodes(pymetis):
    result = pymetis.part_mesh(4, QUADS.tolist())
    cut, elements, nodes = result
    assert isinstance(result, pymetis.MeshPartition)
    assert (type(cut), elements.typecode, nodes.typecode) == (int, "q", "q")
    assert (len(elements), len(nodes)) == (256, 289)
    nodal = graphs.from_pairs(289, np.repeat(QUADS, 4), np.tile(QUADS, 4).ravel())
    assert cut == recount.cut(nodal, np.array(nodes))
    assert_even(nodes, 4)
    assert_even(elements, 4, slack=1.1)
    assert_parts_meet(QUADS, result)


def test_a_mixed_mesh_by_its_elements(pymetis):
    cells = [*QUADS[:200].tolist(), *QUADS[200:, :3].tolist(), *QUADS[200:, [0, 2, 3]].tolist()]
    result = pymetis.part_mesh(3, cells, None, [2, 1, 1], pymetis.GType.DUAL, 2)
    assert np.bincount(result.element_part) / 312 == pytest.approx([0.5, 0.25, 0.25], abs=0.02)
    assert len(result.vertex_part) == 289
    assert_parts_meet(cells, result)


def test_perm_and_not_iperm_reduces_the_fill(pymetis):
    matrix = graphs.shuffled(GRID)
    perm, iperm = pymetis.nested_dissection(adjacency=rows(pymetis, matrix))
    assert (perm.typecode, iperm.typecode) == ("q", "q")
    assert [iperm[vertex] for vertex in perm] == list(range(SIZE))
    assert (pymetis.verify_nd(perm, iperm), pymetis.verify_nd(perm, perm)) == (0, 2)
    system = (5 * sparse.identity(SIZE) - matrix).tocsr()

    def fill(order):
        ordered = sparse.csc_matrix(system[order][:, order].toarray())
        return splu(ordered, "NATURAL", diag_pivot_thresh=0).L.nnz

    assert fill(np.array(perm)) < fill(np.array(iperm)) / 3


def test_the_hub_of_a_star_is_ordered_last(pymetis):
    star = rows(pymetis, graphs.star(300))
    options = pymetis.Options(seed=1, nseps=2, ufactor=100)
    perm, iperm = pymetis.nested_dissection(star, vweights=[1] * 301, options=options)
    assert iperm[0] == perm.index(0) >= 299


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda m: m.part_graph(2, NEIGHBOURS, xadj=[0], adjncy=[])),
        (TypeError, lambda m: m.part_graph(2, xadj=[0])),
        (TypeError, lambda m: m.nested_dissection()),
        (TypeError, lambda m: m.Options(seed=1.5)),
        (AttributeError, lambda m: m.Options(sead=1)),
        (AttributeError, lambda m: m.Options().SEED),
        (RuntimeError, lambda m: m.part_graph(0, NEIGHBOURS)),
        (RuntimeError, lambda m: m.part_graph(2, NEIGHBOURS, tpwgts=[1.0])),
        (RuntimeError, lambda m: m.part_graph(2, NEIGHBOURS, options=m.Options(ncuts=0))),
        (
            RuntimeError,
            lambda m: m.part_graph(2, NEIGHBOURS, contiguous=True, options=m.Options(contig=1)),
        ),
        (RuntimeError, lambda m: m.part_mesh(2, QUADS.tolist(), tpwgts=[1.0])),
        (RuntimeError, lambda m: m.part_mesh(2, QUADS.tolist(), gtype=7)),
        (ValueError, lambda m: m.part_graph(2, NEIGHBOURS, tpwgts=[1.5, -0.5])),
        (ValueError, lambda m: m.part_graph(2, NEIGHBOURS, options=m.Options(numbering=2))),
        (ValueError, lambda m: m.part_mesh(2, QUADS.tolist(), tpwgts=[1.5, -0.5])),
    ],
)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_same_exceptions_can_be_caught(pymetis, error, call):
    with pytest.raises(error):
        call(pymetis)
