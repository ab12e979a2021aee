"""What a picture shows, read back from its pixels and its artists."""

import os
import sys

import meshio
import networkx
import numpy as np
import pytest
from helpers import meshes
from matplotlib.figure import Figure
from matplotlib.image import imread
from scipy.spatial.distance import pdist

import partita
from partita.plot._colours import part_colours
from partita.plot._layout import layout


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_bar_colours_at(figure, places, labels):
    parts, weights = figure.axes
    pixels = imread("parts.png")[::-1]
    x, y = parts.transData.transform(places).astype(int).T
    bars = weights.collections[0].get_facecolor()
    assert np.allclose(pixels[y, x], bars[labels], atol=0.01)


def test_a_given_lower_bound_is_marked():
    halves = networkx.path_graph(10), np.arange(10) // 5
    assert len(partita.evaluate(*halves).plot().axes[1].collections) == 1
    _, marks = partita.evaluate(*halves, min_weights=[2, 4]).plot().axes[1].collections
    assert [segment[0, 0] for segment in marks.get_segments()] == [2, 4]


def test_each_cell_has_the_colour_of_its_bar():
    points, cells = meshes.quads(6, 9)
    result = partita.partition_mesh(meshio.Mesh(points, [("quad", cells)]), 5)
    figure = result.plot("parts.png")
    assert_bar_colours_at(figure, points[cells].mean(axis=1), result.cell_labels)
    lengths = [bar.vertices[:, 0].max() for bar in figure.axes[1].collections[0].get_paths()]
    assert lengths == np.bincount(result.cell_labels).tolist()
    # Three points for each side on the rim, and for each cut side from both of its cells.
    assert len(figure.axes[0].lines[0].get_xdata()) == 3 * (30 + 2 * result.partition.cut)


def test_each_vertex_has_the_colour_of_its_bar():
    graph = networkx.grid_2d_graph(6, 9)
    result, places = partita.partition(graph, 4), np.array(graph.nodes)
    figure = result.plot("parts.png", coordinates=places)
    assert_bar_colours_at(figure, places, result.labels)


def test_a_solid_shows_its_surface_alone():
    points, cells = meshes.hexahedra(4)
    solid = meshes.solid()
    cube = meshio.Mesh(points, [("hexahedron", cells)])
    for mesh, faces in ((cube, 6 * 16), (solid, len(solid.cells[0]))):
        parts = partita.partition_mesh(mesh, 3).plot().axes[0]
        assert len(parts.collections[0].get_paths()) == faces


@pytest.mark.parametrize(
    "graph, k", [(networkx.grid_2d_graph(40, 40), 200), (networkx.complete_graph(50), 50)]
)
def test_neighbouring_parts_differ_in_colour(graph, k):
    result = partita.partition(graph, k)
    colours = part_colours(result)
    first, second = np.array(list(meshes.edges(result.quotient()))).T
    assert np.abs(colours[first] - colours[second]).max(axis=1).min() > 0.01


def test_the_layout_recovers_a_grid():
    grid = networkx.grid_2d_graph(10, 25)
    places = layout(partita.Graph.from_networkx(grid))
    assert np.corrcoef(pdist(places), pdist(np.array(grid.nodes)))[0, 1] > 0.97


@pytest.mark.parametrize(
    "graph",
    [
        networkx.empty_graph(1),
        networkx.empty_graph(9),
        networkx.star_graph(20),
        networkx.disjoint_union_all([networkx.path_graph(n) for n in range(1, 40)]),
    ],
)
def test_no_vertex_hides_another(graph):
    places = layout(partita.Graph.from_networkx(graph))
    assert len(np.unique(places.round(6), axis=0)) == len(graph)
    assert partita.partition(graph, 1).plot("parts.svg").axes[0].get_title().startswith("1 part,")


@pytest.mark.parametrize("count, dimensions", [(30, 1), (30, 3), (30, 5), (5000, 3)])
def test_coordinates_of_any_dimension_and_several_constraints(count, dimensions):
    random = np.random.default_rng(0)
    graph = partita.Graph.from_edges(
        [[0, count - 1]],
        coordinates=random.random((count, dimensions)),
        vertex_weights=random.random((count, 2)),
    )
    figure = Figure()
    assert partita.evaluate(graph, np.arange(count) % 3).plot(figure=figure) is figure
    assert len(figure.axes[1].collections[0].get_paths()) == 6


@pytest.mark.parametrize(
    ("limits", "marks"), [({"targets": [1, 3]}, [2, 6]), ({"max_weights": [5, np.inf]}, [5, 8])]
)
def test_unequal_parts_have_a_mark_each(limits, marks):
    chart = partita.evaluate(networkx.path_graph(8), np.arange(8) // 4, **limits).plot().axes[1]
    assert [line[0, 0] for line in chart.collections[1].get_segments()] == marks
    assert not chart.lines


def test_a_notebook_gets_a_table_and_an_image(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    result = partita.partition_mesh(meshes.quads(4, 4)[1], 2)
    for shown in (result, result.partition):
        assert ">cut</th><td" in shown._repr_html_()
        assert f">{result.partition.cut}</td>" in shown._repr_html_()
    assert result.plot()._repr_png_().startswith(b"\x89PNG")


def test_the_command(command):
    partita.partition_mesh(meshes.solid(), 1).write("wing.msh")
    assert command("plot wing.msh 4") == (0, "Picture written to wing.msh.png\n", "")
    assert command("partition wing.msh 4").status == 0
    assert command("plot wing.msh wing.msh.part.4 -o again.PNG").status == 0
    assert np.array_equal(imread("wing.msh.png"), imread("again.PNG"))

    partita.write_graph("ring.graph", networkx.cycle_graph(3))
    np.savetxt("ring.xy", [[0.5, 0], [1, 0], [0, 1]])
    assert command("plot ring.graph 2 --coordinates ring.xy -o ring.pdf").status == 0
    files = set(os.listdir())
    assert "ring.pdf" in files
    for line, message in [
        ("plot ring.graph 2 -o ring.txt", ".png, .svg or .pdf"),
        ("plot ring.graph wing.msh.part.4", "labels"),
        ("plot wing.msh 2 --coordinates ring.xy", "has 3 points"),
    ]:
        outcome = command(line)
        assert outcome.status == 1 and message in outcome.errors
    assert set(os.listdir()) == files
