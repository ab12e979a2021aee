"""Times the calls to METIS inside unchanged programs, on the system's library and on Partita.

    python -m benches.capi [--repeats N] [--cpu] [WORD ...]

It needs Debian's gmsh, freefem++, libfreefem++, octave, libsuitesparse-dev, libmetis-dev and metis.
Words select cases. The inputs are made once, in target/capi-bench.
"""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy import sparse

import partita
from benches.capi import inputs
from partita.cli.libraries import Variant

FOLDER = inputs.HERE.parents[1] / "target" / "capi-bench"
SYSTEM_METIS = "libmetis.so.5"
# What `partita run` preloads, which leaves METIS's internals to gpmetis.
PARTITA = str(Variant("5.1", "32").preload)


@dataclass(frozen=True)
class Timing:
    """`cost` is the cut or the fill. `heaviest` is 0 for an ordering."""

    seconds: float
    cpu_seconds: float
    calls: int
    cost: float
    heaviest: float


def once(name: str, write: Callable[[Path], object]) -> Path:
    path = FOLDER / name
    if not path.exists():
        write(path.with_stem("unfinished"))
        path.with_stem("unfinished").rename(path)
    return path


def tetrahedra() -> Path:
    geometry = inputs.write_geometry(FOLDER / "block.geo", 0.025)
    command = ["gmsh", "-3", geometry, "-bin", "-v", "0", "-o"]
    return once("block.msh", lambda path: subprocess.run([*command, path], check=True))


def adjacency(name: str) -> sparse.csr_array:
    if name == "nodes":
        return partita.nodal_graph(partita.read_mesh(tetrahedra())).to_scipy()
    return inputs.lattice(*{"square": (600, 600), "cube": (56, 56, 56)}[name])


@cache
def cholmod_program() -> Path:
    return inputs.compiled(inputs.HERE / "cholmod.c", FOLDER, "-lcholmod")


def cholmod(name: str, ordering: str) -> list:
    matrix = once(f"{name}.mtx", lambda path: inputs.write_matrix(path, adjacency(name)))
    return [cholmod_program(), matrix, ordering]


def gmsh(k: int) -> list:
    script = FOLDER / "parts.geo"
    script.write_text(f'Merge "{tetrahedra().name}";\nPartitionMesh {k};\n')
    return ["gmsh", script, "-parse_and_exit"]


def freefem(function: str) -> list:
    return ["FreeFem++-nw", inputs.write_freefem(FOLDER / "disc.edp", 1500, function, 16)]


def graph(name: str) -> Path:
    return once(f"{name}.graph", lambda path: inputs.write_graph(path, adjacency(name)))


CASES: dict[str, Callable[[], list]] = {
    "Gmsh, 6 parts": lambda: gmsh(6),
    "Gmsh, 64 parts": lambda: gmsh(64),
    "FreeFEM, metisdual": lambda: freefem("metisdual"),
    "FreeFEM, metisnodal": lambda: freefem("metisnodal"),
    "gpmetis, cube": lambda: ["gpmetis", graph("cube"), 32],
    "Python metis, square": lambda: [sys.executable, inputs.HERE / "wrapper.py", 600, 16],
    "CHOLMOD_METIS, square": lambda: cholmod("square", "metis"),
    "CHOLMOD_METIS, nodes": lambda: cholmod("nodes", "metis"),
    "CHOLMOD_NESDIS, square": lambda: cholmod("square", "nesdis"),
    "CHOLMOD_NESDIS, cube": lambda: cholmod("cube", "nesdis"),
    "CHOLMOD_NESDIS, nodes": lambda: cholmod("nodes", "nesdis"),
    "Octave, chol": lambda: ["octave-cli", "-f", inputs.write_octave(FOLDER / "factor.m", 36)],
}


@cache
def timer() -> Path:
    # Python's `metis` looks all functions up in the timer, and so in what that links.
    flags = "-shared", "-fPIC", "-Wl,--no-as-needed", "-lmetis", "-ldl"
    return inputs.compiled(inputs.HERE / "timer.c", FOLDER, *flags)


def timed(command: list, library: str, threads: int) -> Timing:
    log = FOLDER / "calls.txt"
    log.unlink(missing_ok=True)
    variables = {
        "LD_PRELOAD": f"{timer()} {library}",
        "METIS_DLL": str(timer()),
        "TIMER_LOG": str(log),
        "PARTITA_THREADS": str(threads),
        "OPENBLAS_NUM_THREADS": "1",
        "FF_LOADPATH": "/usr/lib/freefem++",
    }
    output = subprocess.check_output(list(map(str, command)), env=os.environ | variables, text=True)
    calls = np.loadtxt(log, ndmin=2)
    seconds, cpu_seconds, cut, heaviest = calls.sum(axis=0)
    fill = re.search(r"^fill (\d+)", output, re.MULTILINE)
    return Timing(seconds, cpu_seconds, len(calls), int(fill[1]) if fill else cut, heaviest)


def row(name: str, repeats: int, counts_cpu: bool) -> str:
    """The libraries take turns, and the best time of each counts."""
    command = CASES[name]()
    rivals = [(SYSTEM_METIS, 1), (PARTITA, 1), (PARTITA, 2)]
    rounds = [
        [timed(command, *rival) for rival in rivals[: 3 - counts_cpu]] for _ in range(repeats)
    ]
    times = np.min(
        [[t.cpu_seconds if counts_cpu else t.seconds for t in r] for r in rounds], axis=0
    )
    theirs, ours = rounds[0][:2]
    cells = [
        name,
        f"{ours.calls:,}",
        f"{times[0]:.3f}",
        " / ".join(f"{time / times[0]:.2f}" for time in times[1:]),
        f"{ours.cost / theirs.cost:.3f}",
        f"{theirs.heaviest:.3f} / {ours.heaviest:.3f}" if ours.heaviest else "",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--cpu", action="store_true", help="CPU time on one thread only")
    given = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    print("| Case | Calls | METIS (s) | Time, 1 / 2 threads | Cut or fill | Heaviest part |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in CASES:
        if not given.words or any(word in name for word in given.words):
            print(row(name, given.repeats, given.cpu), flush=True)


if __name__ == "__main__":
    main()
