"""Edge weights of any range, across ranks."""

import numpy as np
import pytest
from helpers import graphs
from helpers.ranks import HAS_MPI, Call, run_calls, spread
from scipy import sparse

pytestmark = pytest.mark.skipif(not HAS_MPI, reason="needs MPI")

UPPER = sparse.triu(graphs.grid(60, 60), format="coo")
HEAVY = {"moderate": 10**4, "integers": 10**18, "floats": 1e20, "vast": 1e300}
SEEDS = range(4)


def weighted(heavy, seed):
    rng = np.random.default_rng(seed)
    weights = np.where(rng.random(UPPER.nnz) < 0.02, heavy, rng.integers(1, 20, UPPER.nnz))
    upper = sparse.csr_array((weights, (UPPER.row, UPPER.col)), UPPER.shape)
    return upper + upper.T


def test_heavy_edges_do_not_erase_the_others():
    matrices = {(name, seed): weighted(HEAVY[name], seed) for name in HEAVY for seed in SEEDS}
    calls = {key: Call(spread(matrix, 2, k=4), gathered=600) for key, matrix in matrices.items()}
    cuts = dict.fromkeys(HEAVY, 0)
    for (name, seed), outcomes in run_calls(2, calls).items():
        results = [outcome.value for outcome in outcomes]
        labels = np.concatenate([result.labels for result in results])
        edges = matrices[name, seed].tocoo()
        assert results[0].cut == edges.data[labels[edges.row] < labels[edges.col]].sum()
        cuts[name] += results[0].cut
    assert max(cuts.values()) <= 1.1 * cuts["moderate"]
