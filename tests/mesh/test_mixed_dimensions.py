"""Solids with shells, beams and point masses: every element is work, and has neighbours."""

import pickle

import meshio
import numpy as np
import pytest
from helpers import meshes
from helpers.meshes import edges, sharing
from scipy.sparse.csgraph import connected_components

import partita

HEXAHEDRON_SIDES = "01 12 23 30 45 56 67 74 04 15 26 37"


def typed(**blocks):
    count = 1 + max(np.max(cells) for cells in blocks.values())
    return meshio.Mesh(np.random.default_rng(0).random((count, 3)), meshes.blocks(blocks))


def structure(side, plate, length, *, welded):
    """A block, a plate on its edge or at one node, and a beam that leaves the plate."""
    solids, shells = meshes.hexahedra(side)[1], meshes.quads(plate, plate)[1]
    sheet = solids.max() + 1 + np.arange(shells.max() + 1)
    joint = side + 1 if welded else 1
    sheet[:joint] = np.arange(joint)
    path = sheet[-1] + np.arange(length + 1)
    return solids, sheet[shells], np.c_[path[:-1], path[1:]]


def pieces(graph):
    return connected_components(graph.to_scipy())[0]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("as_arrays", [False, True])
def test_every_element_is_work_and_has_neighbours(seed, as_arrays):
    random = np.random.default_rng(seed)
    side, plate, length, k = random.integers([3, 8, 2, 2], [8, 40, 200, 9]).tolist()
    solids, shells, beams = structure(side, plate, length, welded=seed % 2)
    if seed % 3 == 0:
        shells = shells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    names = "hexahedron", "quad" if seed % 3 else "triangle", "line"
    given = dict(zip(names, (solids, shells, beams), strict=True))
    given = {name: given[name] for name in random.permutation(names).tolist()}
    mesh = list(given.values()) if as_arrays else typed(**given)

    result = partita.partition_mesh(mesh, k)
    sizes = np.bincount(result.cell_labels)
    assert sizes.max() <= 1.03 * np.ceil(sizes.mean())
    assert result.cell_labels.tolist() == result.partition.labels.tolist()
    graph = partita.dual_graph(mesh, lower_cells=True)
    assert pieces(graph) == 1
    ends = np.cumsum([0, *map(len, given.values())])
    for (name, cells), start, end in zip(given.items(), ends, ends[1:], strict=False):
        own = partita.dual_graph(typed(**{name: cells})).to_scipy()
        assert (graph.to_scipy()[start:end, start:end] != own).nnz == 0


def test_a_lower_cell_is_joined_to_the_cells_with_most_of_its_nodes():
    tetrahedra = [[0, 1, 2, 3], [1, 2, 3, 4]]
    mesh = typed(
        tetra=tetrahedra,
        triangle=[[0, 1, 5], [0, 5, 6], [0, 1, 2]],
        line=[[6, 7], [7, 8], [5, 6]],
        vertex=[[9], [8]],
    )
    # The third triangle, the third line and the second point bound another cell.
    assert np.flatnonzero(~partita.partition_mesh(mesh, 2).is_vertex).tolist() == [4, 7, 9]
    expected = {(0, 1), (0, 2), (0, 3), (2, 3), (3, 4), (4, 5)}
    assert edges(partita.dual_graph(mesh, lower_cells=True)) == expected
    assert edges(partita.dual_graph(mesh)) == {(0, 1)}


def test_quadratic_cells():
    solids, shells, _ = structure(3, 5, 1, welded=True)
    finer = meshes.second_order(solids, HEXAHEDRON_SIDES) + 1000 * (np.arange(20) >= 8)
    plate = meshes.second_order(shells, "01 12 23 30")
    # The beam ends on the middle of an edge.
    beam = np.array([[finer[0, 8], 5000, 5001], [5000, 5002, 5003]])
    for mesh in typed(hexahedron20=finer, quad8=plate, line3=beam), [finer, plate, beam]:
        graph = partita.dual_graph(mesh, lower_cells=True)
        assert (graph.num_vertices, pieces(graph)) == (27 + 25 + 2, 1)
        within = {(a - 27, b - 27) for a, b in edges(graph) if a >= 27 and b < 52}
        assert within == sharing(shells, 2)


@pytest.mark.parametrize("seed", range(4))
def test_faces_edges_and_corners_change_nothing(seed):
    cells = meshes.simplices(80, 3, seed)[1]
    # Most of these faces are inner ones.
    faces, lines, corners = cells[::2, :3], cells[::3, 1:3], cells[::7, :1]
    mesh = typed(triangle=faces, tetra=cells, line=lines, vertex=corners)
    for form in mesh, [faces, cells, lines]:
        expected = partita.partition(partita.dual_graph(form), 5).labels
        assert partita.partition_mesh(form, 5).partition.labels.tolist() == expected.tolist()
    assert partita.partition_mesh(mesh, 5).is_vertex.sum() == len(cells)


def test_a_face_with_a_weight_counts():
    mesh = meshes.solid()
    skin, count = (len(block.data) for block in mesh.cells)
    weights = np.r_[np.arange(skin) % 2 * 5, np.ones(count, int)]
    result = partita.partition_mesh(mesh, 4, cell_weights=weights, contiguous=True)
    assert result.is_vertex.tolist() == (weights > 0).tolist()
    assert np.bincount(result.cell_labels, weights).max() <= 1.03 * np.ceil(weights.sum() / 4)
    assert pieces(partita.dual_graph(mesh, cell_weights=weights, lower_cells=True)) == 1
    copy = pickle.loads(pickle.dumps(result))
    assert copy.cell_labels.tolist() == result.cell_labels.tolist()


def test_values_for_the_solids_alone_still_serve():
    solids, shells, _ = structure(4, 8, 1, welded=True)
    mesh = typed(quad=shells, hexahedron=solids)
    weights = np.c_[np.tile([2, 4], 32), np.ones(64)]
    graph = partita.dual_graph(mesh, cell_weights=weights, lower_cells=True)
    assert graph.vertex_weights.tolist() == [[3, 1]] * 64 + weights.tolist()
    fixed = np.r_[2, np.full(63, -1)]
    assert partita.partition_mesh(mesh, 4, fixed=fixed).cell_labels[64] == 2
    assert (
        partita.partition_mesh(mesh, 4, fixed=np.r_[fixed, fixed - fixed - 1]).cell_labels[0] == 2
    )


def test_a_spider_of_beams_takes_no_quadratic_room():
    count = 50_000
    beams = np.c_[np.zeros(count, int), 4 + np.arange(count)]
    graph = partita.dual_graph(typed(tetra=[[0, 1, 2, 3]], line=beams), lower_cells=True)
    assert pieces(graph) == 1 and graph.num_edges < 2 * count


def test_shells_are_drawn():
    solids, shells, beams = structure(2, 3, 2, welded=True)
    result = partita.partition_mesh(typed(line=beams, quad=shells, hexahedron=solids), 2)
    assert len(result.plot().axes[0].collections[0].get_paths()) == 6 * 4 + 9
