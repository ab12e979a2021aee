"""`k=None`: the fewest parts that fit under one capacity."""

import json
import pickle

import numpy as np
import pytest
from helpers import graphs, meshes
from scipy.sparse.csgraph import connected_components

import partita

GRID = graphs.grid(20, 30)


def fitted(matrix, capacity, weights=None, **options):
    """The result, once a recount shows that it fits."""
    graph = partita.Graph(matrix, vertex_weights=weights)
    result = partita.partition(graph, None, max_weights=capacity, **options)
    columns = np.ones(matrix.shape[0]) if weights is None else weights
    for column in columns.reshape(matrix.shape[0], -1).T:
        assert np.bincount(result.labels, column).max() <= capacity * (1 + 1e-9)
    assert result.balanced
    assert set(result.labels) == set(range(result.k))
    return result


@pytest.mark.parametrize("seed", range(6))
def test_unit_weights_take_the_least_possible(seed, preset):
    rng = np.random.default_rng(seed)
    matrix = graphs.disjoint(
        graphs.mesh(int(rng.integers(50, 600)), seed), graphs.star(30), graphs.edgeless(seed + 1)
    )
    capacity = int(rng.integers(1, 130))
    assert fitted(matrix, capacity, preset=preset).k == -(-matrix.shape[0] // capacity)


@pytest.mark.parametrize(
    ("capacity", "k"), [(1, 600), (599.5, 2), (600, 1), (np.inf, 1), (2**70, 1)]
)
def test_extreme_capacities(capacity, k):
    assert fitted(GRID, capacity).k == k


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("capacity", [64, 128, 255])
def test_connected_clusters_of_triangles(capacity, seed):
    irregular = partita.dual_graph(meshes.simplices(5000, 2, seed)[1]).to_scipy()
    matrix = irregular if seed % 2 else graphs.triangle_cells(64, 80 + seed)
    result = fitted(matrix, capacity, contiguous=True, seed=seed)
    assert result.k <= 1.03 * -(-matrix.shape[0] // capacity)
    tails, heads = matrix.nonzero()
    inside = result.labels[tails] == result.labels[heads]
    kept = graphs.from_pairs(matrix.shape[0], tails[inside], heads[inside])
    assert connected_components(kept)[0] == result.k


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["whole", "fractional", "several", "groups"])
def test_weights_and_groups_are_packed_closely(kind, seed):
    rng = np.random.default_rng(seed)
    weights = {
        "fractional": rng.uniform(0, 9, 600),
        "several": rng.integers(0, 10, (600, 2)),
    }.get(kind, rng.integers(0, 10, 600))
    groups = np.where(rng.random(600) < 0.3, np.arange(600) // 8, -1) if kind == "groups" else None
    result = fitted(GRID, 100, weights, groups=groups)
    assert result.k <= np.ceil(weights.sum(axis=0).max() / 100) + 1


def test_k_grows_past_the_lower_bound():
    # No 7 shares a part with a 4, and the 4s go two to a part.
    assert fitted(GRID, 10, np.tile([7, 4, 4], 200)).k in range(400, 403)
    # Only the centre's part can hold more than one leaf.
    assert fitted(graphs.star(40), 5, contiguous=True).k == 37


def test_k_reaches_every_fixed_part():
    result = fitted(GRID, 300, fixed=np.r_[4, np.full(599, -1)])
    assert (result.k, result.labels[0]) == (5, 4)


def test_the_result_is_like_any_other():
    result = fitted(GRID, 128, min_weights=110, search_time=0.05)
    assert result.k == 5
    assert np.bincount(result.labels).min() >= 110
    assert pickle.loads(pickle.dumps(result)).summary() == result.summary()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"max_weights": None}, "needs max_weights"),
        ({"max_weights": [300, 300]}, "max_weights must be one number"),
        ({"min_weights": [1, 1]}, "min_weights must be one number"),
        ({"max_weights": -1}, "at least 0"),
        ({"max_weights": 0.5}, "vertex 0 weighs 1, more than max_weights = 0.5"),
        ({"targets": [1, 2]}, "targets"),
        ({"topology": partita.Topology.hypercube(2)}, "topology"),
        ({"imbalance": 0.1}, "give one of them"),
        ({"groups": np.arange(600) // 101 + 7}, "group 7 weighs 101"),
        ({"fixed": np.arange(600) // 101}, "fixed to part 0 weigh 101"),
        ({"fixed": np.full(600, 600)}, "fixed must be between"),
    ],
)
def test_what_cannot_apply_is_named(options, words):
    with pytest.raises(ValueError, match=words):
        partita.partition(GRID, None, **{"max_weights": 100} | options)


def test_a_mesh():
    result = partita.partition_mesh(meshes.quads(20, 30)[1], None, max_weights=64)
    sizes = np.bincount(result.cell_labels)
    assert len(sizes) == 10
    assert sizes.max() <= 64


@pytest.mark.parametrize("k", ["", "auto"])
def test_the_command_names_its_file_by_the_k_found(k, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(tmp_path / "grid.graph", GRID)
    outcome = command(f"partition grid.graph {k} --max-weights 128 --json")
    assert json.loads(outcome.output)["k"] == 5
    assert np.bincount(np.loadtxt("grid.graph.part.5", int)).max() <= 128
    for options, words in [
        ("", "Missing argument 'K'"),
        ("--max-weights 300,300", "one number"),
        ("--max-weights 128 --repartition grid.graph.part.5", "needs a number as K"),
    ]:
        outcome = command(f"partition grid.graph {k} {options}")
        assert outcome.status != 0
        assert words in outcome.errors
