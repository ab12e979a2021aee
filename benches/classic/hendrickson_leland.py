"""Tables 1 to 3 of Hendrickson and Leland (1995) beside ours, and checks of the other methods."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from statistics import fmean, geometric_mean

import numpy as np
from scipy.sparse import linalg

import partita
from benches.graphs.csr import Csr
from benches.harness import tools
from benches.harness.tools import timed
from partita import _core, classic
from partita.spectral import multilevel
from partita.spectral.piece import Floats, Piece

STEPS = 6
K = 2**STEPS
COLUMNS = ("Inertial", "Inertial + KL", "Spectral", "Spectral + KL", "Multi-Level")
MESHES = {"3elt": "Hammond", "4elt": "Barth5", "fe_ocean": "ocean"}
WITH_COORDINATES = ("3elt", "4elt")
# The cuts at 2 to 64 sets, then the seconds on a 50 MHz Sparc 20.
PAPER = {
    "3elt": (
        (209, 117, 117, 97, 119),
        (559, 312, 262, 227, 236),
        (880, 486, 475, 388, 393),
        (1342, 727, 769, 668, 652),
        (1791, 1152, 1219, 1121, 1065),
        (2392, 1732, 1885, 1753, 1688),
        (0.24, 1.35, 9.32, 8.64, 3.44),
    ),
    "4elt": (
        (245, 190, 169, 146, 196),
        (897, 425, 527, 413, 412),
        (1441, 878, 866, 699, 648),
        (2267, 1382, 1432, 1220, 1118),
        (3138, 1988, 2163, 1869, 1779),
        (4257, 3168, 3273, 2893, 2906),
        (0.74, 3.30, 23.7, 28.6, 6.17),
    ),
    "fe_ocean": (
        (2932, 2576, 660, 533, 499),
        (5607, 4674, 2392, 2107, 1991),
        (8695, 7479, 5264, 4763, 4743),
        (13240, 11245, 10204, 9158, 9160),
        (19292, 16604, 16348, 14624, 14628),
        (29230, 24741, 25547, 22410, 22343),
        (4.67, 26.1, 392.6, 316.0, 38.0),
    ),
}
# Bounds the comparison if Rayleigh quotient iteration does not settle.
RQI_STEPS = 30


def tables(folder: Path, seeds: int) -> None:
    """Each row is one step further into the same division into 64, as in the paper."""
    ratios: dict[str, list[float]] = {column: [] for column in COLUMNS}
    for number, (name, title) in enumerate(MESHES.items(), 1):
        cells = []
        for column, (*cuts, seconds) in zip(COLUMNS, zip(*PAPER[name], strict=True), strict=True):
            if column.startswith("Inertial") and name not in WITH_COORDINATES:
                cells.append([f"no coordinates ({cuts[0]})", *(f"({c})" for c in cuts[1:])])
                cells[-1].append(f"({seconds})")
                continue
            *ours, our_seconds = _column(folder, name, column, seeds)
            ratios[column] += [a / b for a, b in zip(ours, cuts, strict=True)]
            cells.append([f"{a:.0f} ({b})" for a, b in zip(ours, cuts, strict=True)])
            cells[-1].append(f"{our_seconds:.2f} ({seconds})")
        sets = [*(str(2**step) for step in range(1, STEPS + 1)), "Seconds"]
        caption = f"Table {number}: {title} (`{name}`), with the paper's figures in brackets"
        _print(caption, ("Sets", *COLUMNS), zip(sets, *cells, strict=True))
    means = [f"{geometric_mean(ratios[column]):.3f}" for column in COLUMNS]
    _print("Our cuts over the paper's, in geometric mean", COLUMNS, [means])


def _column(folder: Path, name: str, column: str, seeds: int) -> list[float]:
    graph, refine = _graph(folder, name), column.endswith("KL")
    if column.startswith("Inertial"):
        points = partita.read_coordinates(_file(folder, f"{name}.xyz"))
        method = partial(classic.inertial, refine=refine, coordinates=points)
    elif column.startswith("Spectral"):
        method = partial(classic.spectral, refine=refine)
    else:
        method = partial(classic.hendrickson_leland)
    # Unrefined, the baselines leave nothing to chance but the eigensolver's last digits.
    count = 1 if column in ("Inertial", "Spectral") else seeds
    rows = []
    for seed in range(count):
        result, seconds = timed(method, graph, K, seed=seed)
        steps = [result.labels >> shift for shift in reversed(range(STEPS))]
        rows.append([*(partita.evaluate(graph, labels).cut for labels in steps), seconds])
    return [fmean(values) for values in zip(*rows, strict=True)]


def ways(folder: Path, seeds: int) -> None:
    cube, rows = partita.Topology.hypercube(STEPS), []
    for name in MESHES:
        graph, cuts = _graph(folder, name), {}
        for count in (2, 4, 8):
            run = partial(timed, classic.hendrickson_leland, graph, K, ways=count)
            plain = [run(seed=seed) for seed in range(seeds)]
            mapped = [run(seed=seed, topology=cube) for seed in range(seeds)]
            cuts[count] = fmean(result.cut for result, _ in plain)
            before = fmean(partita.evaluate(graph, r, topology=cube).cost for r, _ in plain)
            after = fmean(result.cost for result, _ in mapped)
            rows.append(
                [
                    *(f"`{name}`", count, f"{cuts[count]:.0f}", f"{cuts[count] / cuts[2]:.3f}"),
                    *(f"{before:.0f}", f"{after:.0f}", f"{after / before:.3f}"),
                    ", ".join(f"{fmean(s for _, s in runs):.2f}" for runs in (plain, mapped)),
                ]
            )
    header = (
        *("Mesh", "`ways`", "Cut", "Over `ways=2`"),
        *("Cost on the cube", "With `topology`", "Ratio", "Seconds without, with"),
    )
    _print(f"`hendrickson_leland` at k = {K}, and its cost on a {STEPS}-cube", header, rows)


def speed(folder: Path, seeds: int) -> None:
    graph = _graph(folder, "fe_ocean")
    matrix = graph.to_scipy()
    metis = tools.pymetis_call(Csr(matrix.indptr, matrix.indices, None, None))
    theirs = min(metis(K, seed)[1] for seed in range(seeds))
    ours = timed(classic.spectral, graph, K)[1]
    row = f"{ours:.2f}", f"{theirs:.3f}", f"{ours / theirs:.0f}"
    _print(f"Seconds for `fe_ocean` at k = {K}", ("`spectral`", "METIS (PyMetis)", "Ratio"), [row])


def eigensolver(folder: Path, seeds: int) -> None:
    """One Fiedler vector each way, over the same levels and to the same residual."""
    rows = []
    for name in MESHES:
        piece, row = Piece(*_core.Block.of(_graph(folder, name)._core).arcs()), [f"`{name}`"]
        for refine in (multilevel.by_lobpcg, _by_rayleigh_quotients):
            rng = np.random.default_rng(0)
            modes, seconds = timed(multilevel.multilevel_modes, piece, 1, rng, refine=refine)
            row += [f"{modes.values[0]:.4e}", f"{seconds:.2f}"]
        rows.append(row)
    header = "Mesh", "LOBPCG: eigenvalue", "Seconds", "RQI: eigenvalue", "Seconds"
    _print("LOBPCG against Rayleigh quotient iteration (RQI) with MINRES", header, rows)


def _by_rayleigh_quotients(
    level: multilevel.Level, start: Floats, wanted: int, tolerance: float
) -> tuple[Floats, Floats]:
    vector = start[:, 0]
    for _ in range(RQI_STEPS):
        vector = vector - level.constant * (level.constant @ vector)
        vector /= np.linalg.norm(vector)
        image = level.laplacian @ vector
        value = vector @ image
        if np.linalg.norm(image - value * vector) <= tolerance * value:
            return np.array([value]), vector[:, np.newaxis]
        vector = linalg.minres(level.laplacian, vector, shift=value, rtol=tolerance * value)[0]
    raise RuntimeError(f"Rayleigh quotient iteration did not converge in {RQI_STEPS} steps")


SECTIONS: dict[str, Callable[[Path, int], None]] = {
    section.__name__: section for section in (tables, ways, speed, eigensolver)
}


def _file(folder: Path, name: str) -> Path:
    for path in (folder / name, folder / f"{name}.xz"):
        if path.is_file():
            return path
    raise FileNotFoundError(f"{folder} has neither {name} nor {name}.xz")


@cache
def _graph(folder: Path, name: str) -> partita.Graph:
    return partita.read_graph(_file(folder, f"{name}.graph"))


def _print(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
    lines.insert(1, "|" + "---:|" * len(header))
    print(f"**{caption}**", "", *lines, "", sep="\n", flush=True)
