"""The constructors and attributes of `Graph`, judged by dense NumPy arrays."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from partita import Graph, GraphError, evaluate, partition

PATH = np.array([[0, 2, 0], [2, 0, 3], [0, 3, 0]])


def dense(graph):
    matrix = graph.to_scipy()
    assert matrix.has_canonical_format
    assert matrix.nnz == 2 * graph.num_edges
    return matrix.toarray().tolist()


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia"])
@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csr_matrix])
def test_every_sparse_form(form, kind):
    assert dense(Graph(kind(PATH).asformat(form))) == PATH.tolist()


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i4", "i4", "u4", "i8", "u8", "f2", "f4", "f8"])
def test_every_number_type(dtype):
    arrays = [np.array(a, dtype) for a in ([0, 1, 3, 4], [1, 2, 0, 1], [2, 3, 2, 3])]
    for graph in (Graph(PATH.astype(dtype)), Graph.from_csr(*arrays)):
        assert dense(graph) == PATH.tolist()
        assert graph.to_scipy().dtype == np.int64


def test_strided_and_unaligned_arrays():
    indptr = np.repeat([0, 1, 3, 4], 2)[::2]
    indices = np.frombuffer(b"x" + np.array([1, 0, 2, 1], np.int64).tobytes(), np.int64, offset=1)
    assert dense(Graph.from_csr(indptr, indices, [2, 2, 3, 3])) == PATH.tolist()


@pytest.mark.parametrize("seed", range(30))
def test_untidy_input_agrees_with_a_dense_model(seed):
    rng = np.random.default_rng(seed)
    n, m = rng.integers(1, 12), rng.integers(0, 60)
    rows, columns = np.sort(rng.integers(0, n, m)), rng.integers(0, n, m)
    weights = rng.integers(1, 2 + seed % 5, m) / (1 if seed % 2 else 4)
    indptr = np.searchsorted(rows, np.arange(n + 1))

    def model(merge):
        table = np.zeros((n, n))
        merge.at(table, (rows, columns), weights)
        np.fill_diagonal(table, 0)
        return np.maximum(table, table.T).tolist()

    edges = np.c_[rows, columns]
    assert dense(Graph.from_edges(edges, weights, num_vertices=n)) == model(np.maximum)
    assert dense(Graph.from_csr(indptr, columns, weights, symmetrize=True)) == model(np.maximum)
    matrix = sparse.csr_array((weights, columns, indptr), shape=(n, n))
    assert dense(Graph(matrix, symmetrize=True)) == model(np.add)
    assert dense(Graph.from_matrix(-matrix, weights="abs")) == model(np.add)
    assert dense(Graph.from_matrix(matrix)) == np.sign(model(np.add)).tolist()
    assert np.array_equal(matrix.indices, columns)


def test_any_single_asymmetry_is_found_on_threads(monkeypatch):
    monkeypatch.setenv("PARTITA_THREADS", "3")
    n = 200_000
    matrix = sparse.csr_array(sparse.diags([1.0, 1.0], [-1, 1], shape=(n, n)))
    assert (Graph(matrix).to_scipy() != matrix).nnz == 0
    for v in (0, 77_777, n - 2):
        changed = matrix.copy()
        changed[v + 1, v] = 2
        with pytest.raises(GraphError, match=rf"edge \({v}, {v + 1}\) weighs 1.* and 2"):
            Graph(changed)


def test_a_directed_cycle_is_asymmetric_although_the_degrees_agree():
    with pytest.raises(GraphError, match=r"edge \(0, 1\).*symmetrize=True.*from_matrix"):
        Graph(np.roll(np.eye(4), 1, axis=1))


def test_a_stored_zero_is_an_edge_and_the_diagonal_is_not():
    matrix = sparse.csr_array(([np.nan, 0.0, -0.0], [0, 1, 0], [0, 2, 3]))
    assert Graph(matrix).num_edges == Graph.from_matrix(matrix).num_edges == 1


def test_a_rectangular_matrix_gives_its_bipartite_graph():
    block = np.array([[1, 0, -2], [0, 3 + 4j, 0]])
    expected = np.block([[np.zeros((2, 2)), abs(block)], [abs(block).T, np.zeros((3, 3))]])
    for matrix in (block, sparse.csc_array(block)):
        assert dense(Graph.from_matrix(matrix, weights="abs")) == expected.tolist()


def test_the_most_negative_byte_has_an_absolute_value():
    matrix = np.array([[0, -128], [0, 0]], np.int8)
    assert dense(Graph.from_matrix(matrix, weights="abs")) == [[0, 128], [128, 0]]


def test_networkx_keeps_keys_and_weights():
    source = nx.Graph([("b", (1, 2), {"weight": 2.5}), ((1, 2), 0)])
    nx.set_node_attributes(source, {"b": 4, (1, 2): 5, 0: 6}, "load")
    graph = Graph.from_networkx(source, vertex_weight="load")
    assert graph.names == ("b", (1, 2), 0)
    assert graph.vertex_weights.tolist() == [4, 5, 6]
    assert dense(graph) == nx.to_numpy_array(source).tolist()
    assert Graph.from_networkx(source, weight=None).to_scipy().sum() == 4
    with pytest.raises(GraphError, match="node 'b' has no attribute 'mass'"):
        Graph.from_networkx(source, vertex_weight="mass")


def test_parallel_networkx_edges_add_up():
    source = nx.MultiGraph([(0, 1), (1, 0), (1, 2, {"weight": 5}), (2, 1)])
    assert dense(Graph.from_networkx(source)) == nx.to_numpy_array(source).tolist()
    assert evaluate(source, [0, 0, 1]).cut == nx.cut_size(source, [2], weight="weight")


def test_graphs_without_edges_or_vertices():
    assert Graph.from_edges([], num_vertices=3).to_scipy().shape == (3, 3)
    for graph in (Graph.from_edges([]), Graph.from_csr([0], []), Graph.from_networkx(nx.Graph())):
        assert (graph.num_vertices, graph.num_edges, len(graph.vertex_weights)) == (0, 0, 0)


def test_a_graph_owns_its_data():
    matrix, weights, points = sparse.csr_array(PATH), np.array([1, 2, 3]), np.ones((3, 2))
    graph = Graph(matrix, vertex_weights=weights, vertex_sizes=weights, coordinates=points)
    matrix.data[:], weights[:], points[:], graph.to_scipy().data[:] = 9, 9, 9, 9
    assert dense(graph) == PATH.tolist()
    assert graph.vertex_weights.tolist() == graph.vertex_sizes.tolist() == [1, 2, 3]
    assert graph.coordinates.max() == 1
    for name in ("vertex_weights", "vertex_sizes", "coordinates"):
        assert not getattr(graph, name).flags.writeable
        with pytest.raises(AttributeError):
            setattr(graph, name, None)


def test_integers_are_exact_up_to_the_largest_total():
    graph = Graph.from_edges([[0, 1], [1, 2]], [2**62 - 1, 1], vertex_weights=[2**62 - 3, 1, 2])
    result = evaluate(graph, [0, 1, 1])
    assert (result.cut, result.part_weights.tolist()) == (2**62 - 1, [2**62 - 3, 3])


def one_edge(*weights, **options):
    return Graph.from_edges([[0, 1]], *weights, **options)


@pytest.mark.parametrize("weight", [2**62 + 1, 2**64 - 1, 10**30, 1e20])
def test_edge_weights_past_the_largest_total_become_floats(weight):
    cut = evaluate(one_edge([weight]), [0, 1]).cut
    assert isinstance(cut, float)
    assert cut == float(weight)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Graph(np.ones((2, 3))), r"square.*\(2, 3\)"),
        (lambda: Graph([[0, 1], [1]]), "array of numbers"),
        (lambda: Graph("mesh.graph"), "not str"),
        (lambda: Graph(sparse.csr_array(PATH * 1j)), "complex.*from_matrix"),
        (lambda: Graph(np.ma.masked_equal(PATH, 2)), "masked"),
        (lambda: Graph.from_csr([], []), "indptr is empty"),
        (lambda: Graph.from_csr([1, 2, 3], [2, 1]), "starts at 1"),
        (lambda: Graph.from_csr([0, 1, 3], [1, 0]), "ends at 3.* 2 indices"),
        (lambda: Graph.from_csr([0, 2, 1, 2], [1, 0]), "from 2 to 1 at vertex 1"),
        (lambda: Graph.from_csr([0, 1, 2], [1, 2**32]), "vertex 1 has neighbour 4294967296"),
        (lambda: Graph.from_csr([0, 1, 2], [-1, 0]), "vertex 0 has neighbour -1"),
        (lambda: Graph.from_csr([0, 1, 2], [1, 0.5]), r"\[1\] is 0.5"),
        (lambda: Graph.from_csr([0, 1, 2], [1, 0], [1, 1, 1]), "3 edge weights for 2"),
        (lambda: Graph.from_edges([[0, 1, 2]]), r"\(1, 3\)"),
        (lambda: Graph.from_edges([[0, 1], [1, -2]]), r"edge 1 is \(1, -2\)"),
        (lambda: Graph.from_edges([[0, 2**40]]), f"vertex {2**40}"),
        (lambda: Graph.from_edges([[0, 1], [0, 1]], [np.nan, 1]), r"\(0, 1\) weighs NaN"),
        (lambda: one_edge(num_vertices=1), r"edge 0 is \(0, 1\)"),
        (lambda: one_edge([np.inf]), "finite"),
        (lambda: one_edge([None]), "finite"),
        (lambda: Graph.from_edges([[0, 1], [1, 2]], [0.5, 1.7e308]), "largest float"),
        (lambda: one_edge(vertex_weights=[1, 1, 1]), "3 vertex weights for 2"),
        (lambda: one_edge(vertex_weights=[[1, 1], [1, -1]]), "vertex 1 has weight -1"),
        (lambda: one_edge(vertex_weights=[np.nan, 1]), "vertex 0 has weight NaN"),
        (lambda: one_edge(vertex_weights=[2**62, 1]), r"2\^62 at vertex 1"),
        (lambda: one_edge(vertex_weights=np.ones((2, 0))), "at least one weight"),
        (lambda: one_edge(vertex_sizes=[1, -0.5]), "vertex 1 has size -0.5"),
        (lambda: one_edge(coordinates=[[0, 0]]), r"\(1, 2\)"),
        (lambda: one_edge(coordinates=[[0, 0], [0, np.inf]]), "vertex 1"),
        (lambda: partition(np.diag([2, 5, 3]) - PATH, 2), r"\(0, 1\) has a negative.*from_matrix"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(GraphError, match=message):
        build()


@pytest.mark.parametrize("name", ["weight", "vertex_weight"])
@pytest.mark.parametrize("value", [lambda *_: 2, True])
def test_a_networkx_weight_must_name_an_attribute(name, value):
    with pytest.raises(TypeError, match=f"{name} must name an attribute"):
        Graph.from_networkx(nx.path_graph(3), **{name: value})


def test_an_edge_index_has_an_edge_in_each_column():
    class Tensor:
        def __array__(self, dtype=None, copy=None):
            return np.array([[0, 1, 1], [1, 0, 2]])

    for build in (Graph.from_edge_index, Graph.from_edges):
        matrix = build(Tensor(), [4, 5, 6]).to_scipy().toarray()
        assert matrix.tolist() == [[0, 5, 0], [5, 0, 6], [0, 6, 0]]
    with pytest.raises(GraphError, match=r"not \(2, 3\)"):
        Graph.from_edges(type("Table", (Tensor,), {"columns": ["from", "to", "weight"]})())
    square = [[0, 1], [2, 3]]
    assert Graph.from_edges(square).to_scipy().indices.tolist() == [1, 0, 3, 2]
    assert Graph.from_edge_index(square).to_scipy().indices.tolist() == [2, 3, 0, 1]
    with pytest.raises(GraphError, match=r"\(2, m\), not \(3, 2\)"):
        Graph.from_edge_index([[0, 1], [1, 2], [2, 3]])
