"""Dual and nodal graphs, and the labels of cells and nodes, against brute force."""

import ctypes.util
import pickle
from itertools import combinations

import meshio
import numpy as np
import pytest
from helpers import meshes
from helpers.meshes import edges, sharing
from hypothesis import given
from hypothesis import strategies as st

import partita
from partita.mesh import Elements


def typed(**blocks):
    count = 1 + max(np.max(cells) for cells in blocks.values())
    return meshio.Mesh(np.zeros((count, 3)), meshes.blocks(blocks))


@given(st.lists(st.lists(st.integers(0, 11), min_size=1, max_size=6), min_size=1), st.data())
def test_any_cells_match_brute_force(cells, data):
    common = data.draw(st.integers(1, max(map(len, cells))))
    assert edges(partita.dual_graph(cells, common_nodes=common)) == sharing(cells, common)
    pairs = {pair for cell in cells for pair in combinations(sorted(set(cell)), 2)}
    assert edges(partita.nodal_graph(cells)) == pairs


TRIANGLES, TETRAHEDRA = meshes.simplices(40, 2)[1], meshes.simplices(25, 3)[1]
QUADS, HEXAHEDRA = meshes.quads(4, 5)[1], meshes.hexahedra(3)[1]
WEDGES = np.concatenate([np.hstack([TRIANGLES, TRIANGLES + 40]) + 40 * z for z in range(2)])
SHAPES = [
    ("line", "line3", np.array([[0, 1], [1, 2], [1, 3], [3, 4]]), 1, "01"),
    ("triangle", "triangle6", TRIANGLES, 2, "01 12 20"),
    ("quad", "quad8", QUADS, 2, "01 12 23 30"),
    ("tetra", "tetra10", TETRAHEDRA, 3, "01 12 20 03 13 23"),
    ("wedge", "wedge15", WEDGES, 3, "01 12 20 34 45 53 03 14 25"),
    ("hexahedron", "hexahedron20", HEXAHEDRA, 4, "01 12 23 30 45 56 67 74 04 15 26 37"),
]


@pytest.mark.parametrize("linear, quadratic, cells, facet, sides", SHAPES, ids=lambda x: str(x)[:9])
def test_cells_that_share_a_facet_are_joined(linear, quadratic, cells, facet, sides):
    finer = meshes.second_order(cells, sides)
    # Without their type, lines of three nodes are taken for triangles.
    arrays = [cells] if linear == "line" else [cells, finer]
    for mesh in (typed(**{linear: cells}), typed(**{quadratic: finer}), *arrays):
        assert edges(partita.dual_graph(mesh)) == sharing(cells, facet)


def test_mixed_cells_keep_their_order():
    halves = QUADS[:7][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    cells = [*QUADS[7:], *halves]
    forms = [typed(quad=QUADS[7:], triangle=halves), [QUADS[7:], halves], cells]
    for mesh in forms:
        assert edges(partita.dual_graph(mesh)) == sharing(cells, 2)


def test_polyhedra():
    faces = [[cell[list(face)] for face in combinations(range(4), 3)] for cell in TETRAHEDRA]
    mesh = meshio.Mesh(np.zeros((25, 3)), [("polyhedron4", faces)])
    assert edges(partita.dual_graph(mesh)) == sharing(TETRAHEDRA, 3)


def test_a_fan_takes_no_quadratic_time():
    count = 300_000
    rim = np.arange(count)
    fan = np.column_stack([np.full(count, count), rim, np.roll(rim, 1)])
    graph = partita.dual_graph(fan)
    assert graph.num_edges == count
    assert graph.to_scipy()[[5]].indices.tolist() == [4, 6]
    with pytest.raises(partita.GraphError, match="at most"):
        partita.dual_graph(fan, common_nodes=1)


def test_threads_change_nothing():
    cells = meshes.hexahedra(24)[1]
    one, three = (partita.dual_graph(cells, threads=count).to_scipy() for count in (1, 3))
    assert one.nnz == 2 * 3 * 23 * 24**2
    assert (one != three).nnz == 0


@pytest.mark.skipif(not ctypes.util.find_library("metis"), reason="needs libmetis")
def test_the_speed_check_agrees_with_metis():
    from benches.mesh import dual

    # It raises if the two graphs differ.
    assert min(dual.measure(500, rounds=1)) > 0


def test_a_structured_mesh_is_split_exactly():
    triangles = meshes.quads(16, 24)[1][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    result = partita.partition_mesh(triangles, 12, imbalance=0)
    assert np.bincount(result.cell_labels).tolist() == [64] * 12


@pytest.mark.parametrize("start, step", [(1, 1), (5, 7), (0, 1000)])
def test_node_numbers_may_start_late_or_have_gaps(start, step):
    plain, spread = (partita.partition_mesh(c, 3) for c in (TRIANGLES, start + step * TRIANGLES))
    assert spread.cell_labels.tolist() == plain.cell_labels.tolist()
    assert spread.node_labels[start::step].tolist() == plain.node_labels.tolist()
    assert (spread.node_labels >= 0).sum() == 40


def test_huge_node_numbers_serve_the_cells():
    result = partita.partition_mesh(TRIANGLES.astype(np.int64) * 10**12, 3)
    assert result.cell_labels.tolist() == partita.partition_mesh(TRIANGLES, 3).cell_labels.tolist()
    with pytest.raises(partita.GraphError, match="number the nodes again"):
        _ = result.node_labels


def test_lower_cells_and_nodes_follow_their_cells():
    mesh = meshes.solid()
    skin, cells = (block.data for block in mesh.cells)
    result = partita.partition_mesh(mesh, 5)
    labels = result.partition.labels
    assert result.cell_labels[len(skin) :].tolist() == labels.tolist()
    for face, label in zip(skin, result.cell_labels, strict=False):
        assert labels[np.isin(cells, face).sum(axis=1) == 3].tolist() == [label]
    for node, label in enumerate(result.node_labels):
        votes = np.bincount(labels[(cells == node).any(axis=1)])
        assert votes[label] == votes.max()
    assert np.allclose(partita.dual_graph(mesh).coordinates, mesh.points[cells].mean(axis=1))


def test_a_beam_that_is_no_vertex_follows_the_cell_that_it_leaves():
    lines = [[7, 8], [6, 7], [0, 9], [5, 6], [11, 12]]
    mesh = typed(line=lines, triangle=[[0, 1, 2], [3, 4, 5]])
    # So it is in a stored result of the first release.
    result = partita.MeshPartition(mesh, partita.partition(partita.dual_graph(mesh), 2))
    a, b = result.partition.labels
    assert result.cell_labels.tolist() == [b, b, a, b, 0, a, b]
    assert result.node_labels[6:].tolist() == [b, b, b, a, -1, 0, 0]


def test_cell_weights_and_other_keywords_reach_the_partition():
    mesh = meshes.solid()
    costs = mesh.cell_data["cost"]
    expected = partita.partition(partita.dual_graph(mesh, cell_weights=costs[1]), 4, seed=3).labels
    for weights in ("cost", costs[1], np.concatenate(costs)):
        result = partita.partition_mesh(mesh, 4, cell_weights=weights, seed=3).partition
        assert result.labels.tolist() == expected.tolist()
        assert result.part_weights.tolist() == np.bincount(expected, costs[1]).tolist()
    with pytest.raises(TypeError, match="sead"):
        partita.partition_mesh(mesh, 4, sead=3)


def test_fixed_and_groups_in_every_form():
    mesh = meshes.solid()
    skin, count = (len(block.data) for block in mesh.cells)
    fixed, groups = np.full((2, count), -1)
    fixed[[0, 1, -1]], groups[[2, count // 2, -2]] = [3, 0, 3], 7
    free = np.full(skin, -1)
    mesh.cell_data["rank"] = [free, fixed]
    mesh.cell_data["zone"] = [free[:, None] * 1.0, groups[:, None] * 1.0]
    forms = [(fixed, groups), (np.r_[free, fixed], np.r_[free, groups]), ("rank", "zone")]
    for parts, zones in forms:
        labels = partita.partition_mesh(mesh, 4, fixed=parts, groups=zones).cell_labels[skin:]
        assert labels[[0, 1, -1]].tolist() == [3, 0, 3]
        assert len(set(labels[groups == 7])) == 1
    free[5] = 2
    for name in "fixed", "groups":
        with pytest.raises(partita.GraphError, match=f"{name} gives 2 for cell 5, .* lower"):
            partita.partition_mesh(mesh, 4, **{name: "rank"})
        with pytest.raises(partita.GraphError, match=rf"{name} has shape \(2,\), for {count} "):
            partita.partition_mesh(mesh, 4, **{name: [0, 1]})
        with pytest.raises(ValueError, match="no cell field 'absent'"):
            partita.partition_mesh(mesh, 4, **{name: "absent"})


@pytest.mark.parametrize(
    "options",
    [
        {"targets": [1, 2, 3, 4], "contiguous": True},
        {"max_weights": [30, 500, 500, 500], "objective": "volume"},
        {"topology": partita.Topology.mesh(4), "fewer_neighbors": True},
    ],
)
def test_constraints_and_objectives_act_on_the_dual_graph(options):
    expected = partita.partition(partita.dual_graph(meshes.solid()), 4, **options)
    result = partita.partition_mesh(meshes.solid(), 4, **options).partition
    assert (result.labels.tolist(), result.cost) == (expected.labels.tolist(), expected.cost)


def test_a_result_pickles():
    result = partita.partition_mesh(meshes.solid(), 3)
    stored = pickle.dumps(result)
    assert b"partita.mesh._" not in stored
    assert pickle.loads(stored).cell_labels.tolist() == result.cell_labels.tolist()
    assert pickle.loads(stored).node_labels.tolist() == result.node_labels.tolist()


@pytest.mark.parametrize(
    "mesh, options, message",
    [
        ([[0, 1, 2], [1, 2, -1]], {}, "cell 1 has node -1"),
        ([[0, 1, 2], []], {}, "cell 1 has no nodes"),
        ([[0, 1.5, 2]], {}, "must be whole"),
        ([0, 1, 2], {}, r"shape \(3,\)"),
        ([], {}, "k = 1 is not between"),
        (np.zeros((0, 3), int), {}, "k = 1 is not between"),
        (meshio.Mesh(np.zeros((3, 2)), [("triangle", [[0, 1, 3]])]), {}, "there are 3 points"),
        (meshio.Mesh([[0], [np.nan]], [("line", [[0, 1]])]), {}, "node 1 has a coordinate"),
        (typed(tetra=[[0, 1, 2]]), {}, "cannot have 3 nodes"),
        (Elements([0, 4], [0, 1, 2]), {}, "offsets must run"),
        (Elements([0, 5, 3], [0, 1, 2]), {}, "cell 1 has no nodes"),
        (QUADS, {"common_nodes": 0}, "at least 1"),
        (QUADS, {"common_nodes": 5}, "no cell has over 4"),
        (QUADS, {"cell_weights": [1, 2]}, "for 20 cells"),
        (QUADS, {"cell_weights": "cost"}, "no cell field 'cost'"),
    ],
)
def test_a_bad_mesh_is_named(mesh, options, message):
    with pytest.raises(ValueError, match=message):
        partita.partition_mesh(mesh, 1, **options)


def test_a_path_is_not_a_mesh():
    with pytest.raises(TypeError, match="read_mesh"):
        partita.dual_graph("wing.msh")
