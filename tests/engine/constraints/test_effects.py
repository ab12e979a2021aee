"""Each constraint and objective does its job, in every preset."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import audit, graphs, recount
from helpers.audit import Call, flawless
from scipy.optimize import linear_sum_assignment

import partita
from partita import Topology

SIDE = 48
GRID, MESH = graphs.grid(SIDE, SIDE), graphs.mesh(3000)
ROW, COLUMN = np.divmod(np.arange(SIDE**2), SIDE)
SEEDS = range(3)


def total(figure, matrix, k, **options):
    """A figure of the result, summed over a few seeds."""
    return sum(figure(partita.partition(matrix, k, seed=seed, **options)) for seed in SEEDS)


def test_targets_set_the_sizes(preset):
    options = {"targets": [1, 2, 0, 5], "imbalance": 0, "preset": preset}
    result = flawless(Call(GRID, 4, options))
    assert result.part_weights.tolist() == [288, 576, 0, 1440]
    assert result.cut <= 3 * SIDE


def test_the_smallest_target_still_gets_a_vertex():
    assert flawless(Call(GRID, 3, {"targets": [1e-320, 1e300, 1e300]})).part_weights[0] == 1


def test_capacities_bind_and_their_room_is_used(preset):
    matrix = graphs.disjoint(graphs.grid(30, 30), graphs.grid(10, 10), graphs.grid(20, 20))
    result = flawless(Call(matrix, 3, {"max_weights": [450, 1000, 150], "preset": preset}))
    assert (result.part_weights.tolist(), result.cut) == ([400, 900, 100], 0)


def test_a_capacity_may_be_infinite():
    result = partita.partition(GRID, 3, max_weights=[np.inf, 10, 10])
    assert result.balanced
    assert 1 <= result.part_weights[1:].min() <= result.part_weights[1:].max() <= 10


@pytest.mark.parametrize("unit", [1, 0.3])
def test_weights_that_vary_by_region_are_all_balanced(unit, preset):
    weights = np.c_[np.ones(SIDE**2), ROW < SIDE // 3, 1 + 4 * (COLUMN < SIDE // 2)] * unit
    result = flawless(Call(GRID, 8, {"imbalance": 0.05, "preset": preset}, weights))
    # Eight parts of two blocks each do it with less than this.
    assert result.cut <= 9 * SIDE


def test_parts_grow_around_their_fixed_vertices(preset):
    quadrants = np.array([2, 0, 3, 1])[2 * (ROW >= SIDE // 2) + (COLUMN >= SIDE // 2)]
    is_corner = np.isin(ROW, [0, SIDE - 1]) & np.isin(COLUMN, [0, SIDE - 1])
    fixed = np.where(is_corner, quadrants, -1)
    result = flawless(Call(GRID, 4, {"fixed": fixed, "preset": preset}))
    assert np.mean(result.labels == quadrants) > 0.75
    assert result.cut <= 1.3 * 2 * SIDE


def test_groups_turn_the_cut(preset):
    result = flawless(Call(GRID, 4, {"groups": ROW, "preset": preset}))
    assert result.cut == 3 * SIDE


def test_contiguous_joins_parts_that_would_be_split(preset):
    # The cheapest cut gives both ends of the strip to one part.
    edges = graphs.grid(4, 400).tocoo()
    is_weak = np.isin(edges.row % 400 + edges.col % 400, [199, 599])
    matrix = graphs.from_pairs(1600, edges.row, edges.col, np.where(is_weak, 1, 1000))
    start = (np.abs(np.arange(1600) % 400 - 199.5) < 100).astype(int)
    assert audit.split_parts(matrix, partita.refine(matrix, start, preset=preset).labels) == [0]
    call = Call(matrix, 2, {"contiguous": True, "preset": preset})
    assert flawless(call).cut == flawless(replace(call, function="refine", start=start)).cut == 4000


def test_contiguous_on_two_disjoint_edges(preset):
    matrix = graphs.disjoint(graphs.path(2), graphs.path(2))
    assert flawless(Call(matrix, 2, {"contiguous": True, "preset": preset})).cut == 0


def test_contiguous_on_a_binary_tree(preset):
    call = Call(graphs.binary_tree(255), 5, {"contiguous": True, "preset": preset})
    result, faults = audit.audited(call)
    assert result.cut == 4
    assert faults.keys() <= {"over the limit"}


def test_two_real_weights_with_sums_past_32_bits(tmp_path):
    graph = partita.read_graph(graphs.unpack_real_graph("de2010", tmp_path))
    assert graph.vertex_weights.sum(axis=0).max() > 2**32
    flawless(Call(graph.to_scipy(), 8, {"imbalance": 0.05}, graph.vertex_weights))


# Not a triangulation, on which the least cut is nearly the least volume.
@pytest.mark.parametrize("matrix", [GRID, graphs.hub_network(600)], ids=["grid", "hubs"])
def test_the_volume_objective_lowers_the_volume(matrix, preset):
    def volume(result):
        return recount.volume(matrix, result.labels)

    plain = total(volume, matrix, 8, preset=preset)
    assert total(volume, matrix, 8, preset=preset, objective="volume") < plain


def test_the_volume_follows_vertex_sizes_and_not_edge_weights(preset):
    # The sizes make a cut between the middle rows cheap, and the edge weights make it dear.
    edges = GRID.tocoo()
    matrix = graphs.from_pairs(
        SIDE**2, edges.row, edges.col, np.where(ROW[edges.row] == ROW[edges.col], 1, 20)
    )
    sizes = np.where(np.abs(ROW - 23.5) < 4, 1, 20)
    result = flawless(Call(matrix, 2, {"objective": "volume", "preset": preset}, sizes=sizes))
    assert result.volume <= 3 * SIDE


def test_fewer_neighbors_costs_little_cut(preset):
    def figures(result):
        edges = MESH.tocoo()
        pairs = np.unique(np.c_[result.labels[edges.row], result.labels[edges.col]], axis=0)
        return np.array([len(pairs) - result.k, result.cut])

    pairs, cut = total(figures, MESH, 32, preset=preset)
    fewer, its_cut = total(figures, MESH, 32, preset=preset, fewer_neighbors=True)
    assert fewer < pairs
    assert its_cut < 1.1 * cut


@pytest.mark.parametrize("objective", ["cut", "volume"])
@pytest.mark.parametrize(
    "topology",
    [Topology.hypercube(4), Topology.mesh(4, 4), Topology.torus(16)],
    ids=repr,
)
def test_a_topology_lowers_the_cost(topology, objective, preset):
    # Shuffled, so that the order in which bisection numbers the parts is of no help.
    order = np.random.default_rng(0).permutation(16)
    options = {"objective": objective, "preset": preset}
    plain = partita.partition(MESH, 16, **options).labels
    for costs, given, most in (
        (topology.to_numpy(), topology, 1),
        (shuffled := topology.to_numpy()[order][:, order], shuffled, 0.8),
    ):
        call = Call(MESH, 16, options | {"topology": given}, costs=costs)
        assert flawless(call).cost < most * audit.cost(call, plain)


def test_a_hierarchy_keeps_the_dear_cut_short(preset):
    topology = Topology.hierarchy([3, 4], [100, 1])
    result = partita.partition(graphs.grid(20, 120), 12, topology=topology, preset=preset)
    assert recount.cut(graphs.grid(20, 120), result.labels // 4) <= 44


def test_refine_places_parts_on_the_topology(preset):
    blocks = np.array([0, 3, 1, 2])[np.arange(400) // 100]
    result = partita.refine(graphs.path(400), blocks, topology=Topology.mesh(4), preset=preset)
    assert result.cost == 3


@pytest.fixture(scope="module")
def changed():
    """A partitioned mesh whose weights have then doubled in a connected tenth."""
    weights = np.where((ROW < 15) & (COLUMN < 15), 2, 1)
    old = partita.partition(GRID, 8, seed=1).labels
    return Call(GRID, 8, weights=weights, function="repartition", start=old)


def test_migration_falls_as_its_price_rises(changed, preset):
    free, cheap, dear = (
        flawless(changed.with_options(migration_cost=price, preset=preset))
        for price in (0, 0.1, 100)
    )
    assert free.migrated >= cheap.migrated >= dear.migrated
    assert free.migrated > dear.migrated
    assert free.cut < dear.cut
    surplus = (audit.loads(changed, changed.start) - audit.limits(changed)).clip(0).sum()
    assert dear.migrated <= 1.1 * surplus


def test_repartition_moves_less_than_the_best_relabelling(changed, preset):
    moved = relabelled = cut = fresh_cut = 0
    for seed in SEEDS:
        fresh = partita.partition(changed.graph(), 8, seed=seed + 2, preset=preset)
        kept = np.zeros((8, 8))
        np.add.at(kept, (changed.start, fresh.labels), changed.weights)
        relabelled += kept.sum() - kept[linear_sum_assignment(kept, maximize=True)].sum()
        result = flawless(changed.with_options(migration_cost=0.1, seed=seed, preset=preset))
        moved, cut, fresh_cut = moved + result.migrated, cut + result.cut, fresh_cut + fresh.cut
    assert moved <= 0.7 * relabelled
    assert cut <= 1.15 * fresh_cut


@pytest.mark.parametrize("k", [6, 9, 16])
def test_repartition_to_another_k(changed, k, preset):
    call = replace(changed, k=k, weights=None).with_options(preset=preset)
    least = 1 - min(k, 8) / max(k, 8)
    assert flawless(call).migrated <= 1.3 * least * SIDE**2


def test_new_vertices_join_their_neighbors(preset):
    halves = (COLUMN >= SIDE // 2).astype(int)
    old = np.where(ROW < 36, halves, -1)
    result = flawless(Call(GRID, 2, {"preset": preset}, function="repartition", start=old))
    assert (result.migrated, result.cut) == (0, SIDE)
    assert "migrated      0" in result.summary()


def test_a_timed_search_keeps_the_constraints():
    fixed = np.where(np.isin(np.arange(SIDE**2), [0, SIDE**2 - 1]), ROW % 2, -1)
    options = {"fixed": fixed, "groups": np.arange(SIDE**2) // 2, "contiguous": True}
    options |= {"targets": [1, 2, 2, 3], "objective": "volume", "imbalance": 0.1}
    flawless(Call(GRID, 4, options | {"search_time": 0.3}, np.c_[np.ones(SIDE**2), 1 + ROW % 3]))
