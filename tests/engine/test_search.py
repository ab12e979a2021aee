"""`search_time`, and the quality of `strong`."""

import itertools
import signal
import subprocess

import numpy as np
import pytest
from helpers import graphs, processes, recount

import partita

MESH = graphs.mesh(1500)
# Far beyond the watchdog: a call with this time must end in some other way.
FOREVER = 10**6


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("k", "imbalance"), [(2, 0.03), (7, 0), (24, 0.03)])
def test_search_reports_its_improvements(k, imbalance, threads):
    events = []
    options = {"imbalance": imbalance, "threads": threads, "progress": events.append}
    result = partita.partition(MESH, k, search_time=0.3, **options)
    recount.assert_valid(result, MESH, k, imbalance)
    assert [event.phase for event in events] == ["search"] * (len(events) - 1) + ["done"]
    cuts, fractions = [event.cut for event in events], [event.fraction for event in events]
    assert cuts == sorted(cuts, reverse=True)
    assert fractions == sorted(fractions)
    assert cuts[-2] == cuts[-1] == recount.cut(MESH, result.labels)


def test_search_beats_strong():
    target = partita.partition(MESH, 16, preset="strong").cut

    def stop_when_beaten(event):
        if event.cut < target:
            raise KeyboardInterrupt

    with pytest.raises(partita.SearchInterrupted) as caught:
        partita.partition(MESH, 16, search_time=FOREVER, progress=stop_when_beaten)
    recount.assert_valid(caught.value.best, MESH, 16)
    assert recount.cut(MESH, caught.value.best.labels) < target


def test_no_time_still_gives_a_partition():
    recount.assert_valid(partita.partition(MESH, 9, search_time=0), MESH, 9)


def test_search_ends_when_nothing_is_cut():
    matrix = graphs.disjoint(*[graphs.grid(5, 5)] * 4)
    assert partita.partition(matrix, 4, search_time=FOREVER).cut == 0


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_refine_with_search_is_never_worse(seconds):
    start = partita.partition(MESH, 8, preset="strong", imbalance=0)
    result = partita.refine(MESH, start, imbalance=0, search_time=seconds)
    recount.assert_valid(result, MESH, 8, 0)
    assert result.cut <= start.cut


def test_search_keeps_weights_balanced():
    matrix = graphs.with_random_edge_weights(graphs.hub_network(400), 50)
    weights = np.random.default_rng(0).integers(0, 9, 400)
    result = partita.partition(partita.Graph(matrix, vertex_weights=weights), 10, search_time=0.3)
    recount.assert_valid(result, matrix, 10, vertex_weights=weights)


def test_other_exceptions_come_back_as_raised():
    with pytest.raises(ZeroDivisionError):
        partita.partition(MESH, 4, search_time=FOREVER, progress=lambda event: 1 / 0)


@pytest.mark.parametrize(
    ("seconds", "error"),
    [(-1, ValueError), (np.nan, ValueError), (np.inf, ValueError), ("1", TypeError)],
)
def test_bad_times_are_refused(seconds, error):
    with pytest.raises(error, match="search_time"):
        partita.partition(MESH, 2, search_time=seconds)


def test_ctrl_c_writes_the_best_so_far(tmp_path):
    file = tmp_path / "mesh.graph"
    graphs.write_metis(file, MESH)
    command = [*processes.COMMAND, "partition", file, "6", f"--search-time={FOREVER}", "-v"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A shell's background job inherits an ignored SIGINT.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, env=processes.environment(), **pipes) as process:
        try:
            next(line for line in process.stderr if line.startswith("search"))
            process.send_signal(signal.SIGINT)
            summary, notes = process.communicate(timeout=processes.WATCHDOG_SECONDS)
        finally:
            process.kill()
    assert process.returncode == 0
    assert "interrupted" in notes
    labels = np.loadtxt(f"{file}.part.6", dtype=int)
    assert np.bincount(labels).max() <= recount.limit(1500, 6)
    assert f"{recount.cut(MESH, labels):,.0f}" in summary


def least_cut(weights, k, limit):
    """By brute force, with vertex 0 in part 0."""
    n = len(weights)
    labels = np.zeros((n, k ** (n - 1)), dtype=np.int8)
    labels[1:] = np.indices([k] * (n - 1), dtype=np.int8).reshape(n - 1, -1)
    for part in range(k):
        sizes = (labels == part).sum(axis=0, dtype=np.int8)
        labels = labels[:, (sizes >= 1) & (sizes <= limit)]
    cuts = np.zeros(labels.shape[1], dtype=np.int32)
    for v, u in itertools.combinations(range(n), 2):
        if weights[v, u]:
            cuts += np.int32(weights[v, u]) * (labels[v] != labels[u])
    return cuts.min()


def test_strong_finds_the_optimum_of_tiny_graphs():
    random, cases, misses = np.random.default_rng(0), 300, 0
    for seed in range(cases):
        k = int(random.integers(2, 5))
        n = int(random.integers(k + 1, {2: 14, 3: 13, 4: 10}[k] + 1))
        present = random.random((n, n)) < random.uniform(0.15, 0.8)
        weights = np.triu(present * random.integers(1, random.choice([2, 10]), (n, n)), 1)
        weights += weights.T
        imbalance = float(random.choice([0, 0.03, 0.3]))
        result = partita.partition(
            weights, k, preset="strong", imbalance=imbalance, underload=1, seed=seed
        )
        best = least_cut(weights, k, recount.limit(n, k, imbalance))
        assert result.balanced
        assert result.cut >= best
        misses += result.cut > best
    assert misses <= cases // 100
