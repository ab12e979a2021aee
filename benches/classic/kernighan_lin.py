"""Kernighan and Lin's experiments on random graphs, and a race with NetworkX.

Run alone as `python -m benches.classic.kernighan_lin [GRAPHS_FOLDER]`.
"""

import argparse
import time
from pathlib import Path

import numpy as np

import partita
from partita import _core
from partita.classic import kernighan_lin
from partita.classic._kernighan_lin import Search

GRAPHS = Path(__file__).resolve().parents[3] / "shared" / "graphs"
MATRICES = 10
TRIALS = 30
# The best cut is the least that any run finds, these included.
REFERENCE_TRIALS = 200
RACE_SEEDS = 3


def random_graph(count, edges, seed):
    pairs = np.transpose(np.triu_indices(count, 1))
    chosen = np.random.default_rng(seed).choice(len(pairs), edges, replace=False)
    return partita.Graph.from_edges(pairs[chosen], num_vertices=count)


def half_full_graphs(count):
    return [random_graph(count, count * (count - 1) // 4, seed) for seed in range(MATRICES)]


def runs(graph, k, trials, *, start="random", selection="exact", recombine=False):
    """The cuts, passes and pairs of single trials. Only the core reports the last two."""
    limits, rows = [graph.num_vertices // k] * k, []
    for seed in range(trials):
        search = Search(
            start=start,
            selection=selection,
            recombine=recombine,
            maximize=False,
            trials=1,
            seed=seed,
            threads=1,
        )
        labels, passes, pairs = _core.kernighan_lin(graph._core, None, limits, search)
        rows.append((partita.evaluate(graph, labels, k).cut, passes, pairs))
    return np.transpose(rows)


def chance_of_best(graphs, k, *all_cuts):
    """For each array of cuts by graph and trial, the share that equals the best known."""
    best = [kernighan_lin(g, k, trials=REFERENCE_TRIALS, seed=TRIALS).cut for g in graphs]
    best = np.column_stack([best, *all_cuts]).min(axis=1, keepdims=True)
    return [f"{np.mean(cuts == best):.2f}" for cuts in all_cuts]


def table(title, header, rows):
    print(f"### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def two_way():
    chances, counts = [], []
    for count, paper in (30, "about 0.5"), (60, "0.2 to 0.3"), (120, "0.05 to 0.1"):
        graphs = half_full_graphs(count)
        variants = [{}, {"selection": "top_three"}, {"recombine": True}]
        found = np.array([[runs(g, 2, TRIALS, **options) for g in graphs] for options in variants])
        chances.append([count, paper, *chance_of_best(graphs, 2, *found[:, :, 0])])
        passes = found[0, :, 1]
        usual = np.mean((passes >= 2) & (passes <= 4))
        counts.append([count, f"{passes.mean():.1f}", f"{usual:.0%}", passes.max()])
    header = ["Vertices", "Paper", "Exact", "Top three", "Recombined"]
    table("How often one trial finds the best cut (§2.3 to §2.5)", header, chances)
    table("Passes (§2.4)", ["Vertices", "Mean", "Trials with 2 to 4", "Most"], counts)


def k_way():
    rows = []
    for count, k, paper in (40, 2, 0.4), (42, 3, 0.2), (40, 4, 0.1):
        graphs = half_full_graphs(count)
        found = np.array([runs(graph, k, TRIALS) for graph in graphs])
        visits = found[:, 2].mean() / (k * (k - 1) / 2)
        rows.append([count, k, paper, *chance_of_best(graphs, k, found[:, 0]), f"{visits:.1f}"])
    header = ["Vertices", "Parts", "Paper", "Ours", "Visits per pair"]
    table("How often one k-way trial finds the best cut (§3.1)", header, rows)


def four_way():
    graphs = [random_graph(80, 639, seed) for seed in range(MATRICES)]
    rows = []
    papers = {"random": "352, 359.5, 365", "break_off": "355, 358.6, 363", "recursive": "none"}
    for start, paper in papers.items():
        cuts = np.array([runs(graph, 4, 24, start=start)[0] for graph in graphs])
        means = cuts.mean(axis=1)
        ours = f"{cuts.min(axis=1).mean():.1f}, {means.mean():.1f}, {cuts.max(axis=1).mean():.1f}"
        rows.append([f"`{start}`", paper, ours, f"{means.min():.1f} to {means.max():.1f}"])
    header = ["Start", "Paper: least, mean, most", "Ours", "Our mean, by graph"]
    table("Four parts of 80 vertices and 639 edges (§3.1, §3.2)", header, rows)


def race(graphs_folder):
    import networkx

    file = Path(graphs_folder) / "4elt.graph"
    graph = partita.read_graph(file if file.exists() else file.with_suffix(".graph.xz"))
    peer = networkx.from_scipy_sparse_array(graph.to_scipy())

    def ours(seed):
        return kernighan_lin(graph, seed=seed, threads=1).labels

    def theirs(seed):
        labels = np.zeros(graph.num_vertices, int)
        labels[list(networkx.community.kernighan_lin_bisection(peer, seed=seed)[1])] = 1
        return labels

    results = {}
    for name, split in ("Partita", ours), (f"NetworkX {networkx.__version__}", theirs):
        started = time.perf_counter()
        found = [split(seed) for seed in range(RACE_SEEDS)]
        seconds = (time.perf_counter() - started) / RACE_SEEDS
        results[name] = np.mean([partita.evaluate(graph, labels).cut for labels in found]), seconds
    rows = [
        [name, f"{cut:.1f}", f"{seconds:.3f}", f"{seconds / results['Partita'][1]:.1f}"]
        for name, (cut, seconds) in results.items()
    ]
    header = ["Tool", "Mean cut", "Seconds", "Time against ours"]
    table(f"Bisection of 4elt, {RACE_SEEDS} seeds", header, rows)


def main(graphs_folder):
    print("## Kernighan and Lin\n")
    two_way()
    k_way()
    four_way()
    race(graphs_folder)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="?", type=Path, default=GRAPHS, help="the folder of 4elt")
    try:
        main(parser.parse_args().graphs)
    except FileNotFoundError as error:
        parser.exit(1, f"{error}\n")
