"""Hendrickson and Leland's methods, judged by the paper, brute force and recounts."""

import itertools
import signal
import warnings

import numpy as np
import pytest
from helpers import graphs, processes, recount
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, sparse

import partita
from partita import Topology, _core
from partita.classic import _part_groups, hendrickson_leland, inertial, spectral
from partita.classic._step import Sets
from partita.spectral import corners, eigenvectors
from partita.spectral.multilevel import multilevel_modes
from partita.spectral.piece import Piece


def scattered(graph, k, **options):
    graph = graph if isinstance(graph, partita.Graph) else partita.Graph(graph)
    points = np.random.default_rng(0).random((graph.num_vertices, 3))
    return inertial(graph, k, coordinates=points, **options)


METHODS = {
    "multilevel": hendrickson_leland,
    "quadrisection": lambda *a, **o: hendrickson_leland(*a, ways=4, coarse_size=1, **o),
    "octasection": lambda *a, **o: hendrickson_leland(*a, ways=8, refine_every=1, **o),
    "spectral": spectral,
    "spectral-8": lambda *a, **o: spectral(*a, ways=8, **o),
    "spectral-refined": lambda *a, **o: spectral(*a, ways=4, refine=True, **o),
    "inertial": scattered,
    "inertial-refined": lambda *a, **o: scattered(*a, refine=True, **o),
}
each_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def real(name, folder):
    return partita.read_graph(graphs.unpack_real_graph(name, folder))


def random_graph(rng, n, density=0.4):
    tails, heads = np.nonzero(np.triu(rng.random((n, n)) < density))
    return graphs.from_pairs(n, tails, heads, rng.integers(0, 5, len(tails)))


@pytest.mark.parametrize(("name", "cut"), [("3elt", 209), ("4elt", 245)])
def test_inertial_bisection_cuts_as_in_the_paper(name, cut, tmp_path):
    graph = real(name, tmp_path)
    points = partita.read_coordinates(graphs.REAL_GRAPHS / f"{name}.xyz.xz")
    assert inertial(graph, 2, coordinates=points).cut == cut


@pytest.mark.parametrize(("name", "cut"), [("3elt", 117), ("4elt", 194)])
def test_the_fiedler_vector_has_its_known_cut(name, cut, tmp_path):
    graph = real(name, tmp_path)
    assert spectral(graph, 2).cut == spectral(graph, 2, tolerance=1e-8, seed=1).cut == cut


def test_hammond_in_64_sets(tmp_path):
    graph, cube = real("3elt", tmp_path), Topology.hypercube(6)
    for ways in (2, 4, 8):
        plain = hendrickson_leland(graph, 64, ways=ways)
        assert plain.cut <= (1.03 if ways == 2 else 1.1) * 1688
        mapped = hendrickson_leland(graph, 64, ways=ways, topology=cube)
        assert mapped.cost <= 0.9 * partita.evaluate(graph, plain, topology=cube).cost


@each_method
@pytest.mark.parametrize(
    "matrix",
    [
        graphs.mesh(701),
        graphs.edgeless(450),
        graphs.star(450),
        graphs.clique(23),
        graphs.disjoint(graphs.grid(21, 21), graphs.edgeless(40), graphs.path(30)),
    ],
    ids=["mesh", "edgeless", "star", "clique", "pieces"],
)
def test_sizes_differ_by_at_most_one(method, matrix):
    for k in (1, 3, 8, 11):
        result = method(matrix, k)
        recount.assert_valid(result, matrix, k, imbalance=0)
        assert np.ptp(result.part_weights) <= 1


@each_method
@settings(max_examples=20)
@given(seed=st.integers(0, 2**32))
def test_any_weights_targets_and_costs_leave_no_part_empty(method, seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 15)
    k, matrix = rng.integers(1, n + 1), random_graph(rng, n, rng.random())
    weights = rng.choice([0, 1, 3, 1000, 2**57], n) if rng.random() < 0.7 else None
    costs = rng.integers(0, 4, (k, k))
    options = {"targets": rng.choice([1, 2, 50], k), "topology": costs + costs.T}
    options = {name: value for name, value in options.items() if rng.random() < 0.5}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = method(partita.Graph(matrix, vertex_weights=weights), k, seed=seed, **options)
    recount.assert_measures(result, matrix, k, weights)
    expected = [] if result.balanced else [partita.BalanceWarning]
    assert [warning.category for warning in caught] == expected


@each_method
def test_targets_are_met_exactly(method):
    result = method(graphs.grid(20, 25), 6, targets=[0.1, 0, 0.4, 0.2, 0.002, 0.298])
    assert result.part_weights.tolist() == [50, 0, 200, 100, 1, 149]
    assert result.imbalance == 0


@each_method
@pytest.mark.parametrize("scale", [1, 0.37])
def test_weighted_halves_differ_by_at_most_the_heaviest_vertex(method, scale):
    weights = np.random.default_rng(0).integers(0, 20, 600) * scale
    result = method(partita.Graph(graphs.mesh(600) * scale, vertex_weights=weights), 2)
    assert np.ptp(result.part_weights) <= weights.max() * (1 + 1e-9)


@each_method
def test_a_seed_repeats(method):
    runs = [method(graphs.grid(24, 24), 8, seed=2**64 - 1).labels for _ in range(2)]
    assert np.array_equal(*runs)


@pytest.mark.parametrize("early_termination", [True, False])
def test_small_bisections_are_mostly_optimal(early_termination):
    rng, optimal = np.random.default_rng(0), 0
    sides = np.array([s for s in itertools.product((0, 1), repeat=14) if sum(s) == 7])
    for _ in range(40):
        matrix = random_graph(rng, 14)
        best = ((sides @ matrix) * (1 - sides)).sum(axis=1).min()
        cut = hendrickson_leland(matrix, 2, early_termination=early_termination).cut
        assert cut >= best
        optimal += cut == best
    assert optimal >= 25


def test_refinement_lowers_the_cost_of_equation_1_with_terminals():
    """Three sets of three, against every balanced labelling."""
    rng, optimal = np.random.default_rng(0), 0
    every = np.array(sorted(set(itertools.permutations([0, 1, 2] * 3))), np.int32)
    metric = np.array([[0.0, 1, 5], [1, 0, 2], [5, 2, 0]])
    for seed in range(40):
        matrix, terminals = random_graph(rng, 9), rng.integers(0, 6, (9, 3)).astype(float)
        edges = sparse.triu(matrix).tocoo()
        costs = metric[every[:, edges.row], every[:, edges.col]] @ edges.data
        costs += terminals[np.arange(9), every].sum(axis=1)
        start = rng.integers(len(every))
        sets = Sets([3] * 3, [1] * 3, metric.ravel(), terminals.ravel())
        block = _core.Block.of(partita.Graph(matrix)._core)
        labels = block.uncoarsen([every[start]], sets, 1, (np.inf, 9, 4), seed)
        [cost] = costs[(every == labels).all(axis=1)]
        assert cost <= costs[start]
        optimal += cost == costs.min()
    # One labelling in 1,680 would be hit by chance.
    assert optimal >= 10


def test_each_option_of_the_multilevel_method_counts():
    matrix = graphs.mesh(9000)
    options = [{}, {"coarse_size": 50}, {"refine_every": 1}, {"early_termination": False}]
    runs = [hendrickson_leland(matrix, 4, **each) for each in [*options, {"seed": 1}]]
    assert len({run.labels.tobytes() for run in runs}) == len(runs)


def test_refinement_improves_the_baselines():
    matrix = graphs.mesh(1500)
    for method in (spectral, scattered):
        assert method(matrix, 2, refine=True).cut < method(matrix, 2).cut


@pytest.mark.parametrize("seed", range(8))
def test_the_rotation_undoes_any_turn_of_a_cube(seed):
    cube = np.cos(np.pi * (np.indices((6, 6, 6)).reshape(3, -1).T + 0.5) / 6)
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    assert (corners.rotated(cube @ turn, np.ones(216)) ** 4).sum() == pytest.approx(243)


def test_the_rotation_finds_the_quadrants_and_octants():
    assert spectral(graphs.grid(24, 24), 4, ways=4).cut == 2 * 24
    cube = sparse.kronsum(graphs.grid(6, 6), graphs.path(6))
    assert spectral(sparse.csr_array(cube.toarray()), 8, ways=8).cut == 3 * 36


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_the_assignment_is_near_the_optimal_one(dimensions):
    points, places = np.random.default_rng(0).normal(0.3, 1, (240, dimensions)), 2**dimensions
    labels = corners.assign(points, np.ones(240), np.full(places, 240 / places))
    assert np.ptp(np.bincount(labels)) == 0
    distances = ((points[:, None] - corners.corners(dimensions)) ** 2).sum(axis=2)
    seats = np.repeat(distances, 240 // places, axis=1)
    least = seats[optimize.linear_sum_assignment(seats)].sum()
    assert distances[np.arange(240), labels].sum() <= 1.02 * least


@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize("scale", [1, 1e300, 1e-300])
def test_inertial_planes_cross_the_long_axis(dimensions, scale):
    cells = np.indices((40, 5, 1)).reshape(3, -1).T[:, :dimensions]
    turn = np.linalg.qr(np.random.default_rng(0).random((dimensions, dimensions)))[0]
    graph = partita.Graph(graphs.grid(40, 5), coordinates=(cells @ turn + 100) * scale)
    assert inertial(graph, 4).cut == 15


@pytest.mark.parametrize("ways", [2, 4, 8])
def test_a_path_is_laid_along_a_line_of_processors(ways):
    order = np.random.default_rng(0).permutation(8)
    line = Topology.mesh(8).to_numpy()
    for topology in (line, line[np.ix_(order, order)]):
        cost = hendrickson_leland(graphs.path(64), 8, ways=ways, topology=topology).cost
        assert cost == 7 or (ways > 2 and cost <= 14)


@pytest.mark.parametrize("method", [hendrickson_leland, spectral, inertial])
def test_terminals_lay_a_grid_on_a_mesh_of_processors(method):
    points = np.indices((24, 32)).reshape(2, -1).T
    graph, mesh = partita.Graph(graphs.grid(24, 32), coordinates=points), Topology.mesh(4, 4)
    assert method(graph, 16, topology=mesh).cost <= 1.15 * 3 * (24 + 32)


def test_a_machine_is_halved_at_its_narrowest():
    def first_half(topology):
        costs = topology.to_numpy() / 16
        return _part_groups.divide(np.arange(topology.k), 2, costs)[0].tolist()

    assert first_half(Topology.mesh(2, 6)) == [0, 1, 2, 6, 7, 8]
    assert first_half(Topology.hypercube(4)) == list(range(8))
    assert first_half(Topology.hierarchy([3, 4], [10, 1])) == [0, 1, 2, 3]


@pytest.mark.parametrize("matrix", [graphs.grid(35, 26), graphs.hub_network(700)])
def test_the_multilevel_eigensolver_agrees_with_lapack(matrix):
    rng = np.random.default_rng(0)
    weights = rng.integers(1, 5, matrix.shape[0])
    piece = Piece(*_core.Block.of(partita.Graph(matrix, vertex_weights=weights)._core).arcs())
    laplacian = sparse.csgraph.laplacian(matrix).toarray()
    roots = np.sqrt(weights / weights.mean())
    expected = np.linalg.eigvalsh(laplacian / np.outer(roots, roots))[1:4]
    assert multilevel_modes(piece, 3, rng).values == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("decades", [2.9, 12])
def test_the_eigensolver_converges_on_uneven_edge_weights(decades):
    edges = graphs.mesh(2000).tocoo()
    weights = 10 ** np.random.default_rng(0).uniform(0, decades, edges.nnz)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert spectral(graphs.from_pairs(2000, edges.row, edges.col, weights), 2).balanced


def test_an_eigensolver_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(eigenvectors, "MAX_ITERATIONS", 2)
    with pytest.warns(RuntimeWarning, match="did not converge"):
        assert spectral(graphs.grid(30, 30), 2).part_weights.tolist() == [450, 450]


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (hendrickson_leland, {"k": 7}, "k = 7"),
        (hendrickson_leland, {"ways": 3}, "2, 4 or 8"),
        (hendrickson_leland, {"coarse_size": 0}, "coarse_size"),
        (hendrickson_leland, {"refine_every": 0}, "refine_every"),
        (hendrickson_leland, {"topology": Topology.mesh(3)}, "3 parts"),
        (hendrickson_leland, {"graph": -graphs.path(6)}, "negative"),
        (spectral, {"graph": partita.Graph(np.eye(2), vertex_weights=np.eye(2))}, "2 weights"),
        (spectral, {"tolerance": np.nan}, "tolerance"),
        (spectral, {"targets": [1, 2, 3]}, "targets"),
        (inertial, {}, "no coordinates"),
        (inertial, {"coordinates": np.ones((5, 2))}, "shape"),
    ],
)
def test_bad_options_are_refused(method, options, message):
    with pytest.raises(ValueError, match=message):
        method(**{"graph": graphs.path(6), "k": 2, **options})


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_scipy_waits_and_a_signal_ends_a_refinement():
    processes.run_python("""
        import signal, sys
        import numpy as np
        import partita.classic
        assert "scipy" not in sys.modules
        from helpers import graphs
        from partita.classic._step import Sets

        n = 40_000
        block = partita._core.Block.of(partita.Graph(graphs.grid(200, 200))._core)
        sets = Sets([n // 2] * 2, [1, 1], np.array([0.0, 1, 1, 0]), np.empty(0))
        starts = [np.arange(n, dtype=np.int32) % 2] * 1000
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            block.uncoarsen(starts, sets, 1, (np.inf, n, 1000), 0)
        except KeyboardInterrupt:
            sys.exit(0)
        sys.exit(1)
    """)
