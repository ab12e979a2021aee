"""The simulations in examples/, and the hand-over to OpenFOAM."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import processes
from helpers.paths import ROOT
from helpers.ranks import HAS_MPI, MPIEXEC

import partita


@pytest.mark.skipif(not HAS_MPI, reason="needs MPI")
def test_the_heat_equation_matches_the_serial_run():
    done = processes.run([MPIEXEC, "-n", 3, sys.executable, ROOT / "examples" / "heat.py"])
    assert done.returncode == 0, done.stderr
    assert "on 3 ranks" in done.stdout
    figures = {name: float(value) for name, value in re.findall(r"(?m)^(.*): (.*)$", done.stdout)}
    assert figures["ghost cells"] > 0
    assert 0.1 < figures["hottest cell"] < 0.9
    assert figures["largest difference from the serial run"] < 1e-12


@pytest.mark.skipif(not HAS_MPI, reason="needs MPI")
def test_the_distributed_grid_cuts_less_than_its_strips():
    done = processes.run([MPIEXEC, "-n", 4, sys.executable, ROOT / "examples" / "distributed.py"])
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("<Subdomain") == 4
    assert 790 <= int(re.search(r"cut: (\d+)", done.stdout)[1]) < 1200


@pytest.mark.skipif(not HAS_MPI, reason="needs MPI")
def test_the_example_of_the_mpi_page_runs():
    code = re.search(r"(?s)```python\n(.*?)```", (ROOT / "docs" / "mpi.md").read_text("utf-8"))[1]
    done = processes.run([MPIEXEC, "-n", 3, sys.executable, "-c", f"{code}assert result.cut == 4"])
    assert (done.returncode, done.stderr) == (0, "")


def test_schwarz_on_a_partition_beats_index_blocks():
    done = processes.run([sys.executable, ROOT / "examples" / "schwarz.py"])
    assert (done.returncode, done.stderr) == (0, "")
    blocks, parts = (
        np.array(re.findall(rf"(?m)^{name} .* (\d+)$", done.stdout), int)
        for name in ("index blocks", "partition")
    )
    assert len(parts) == 3 and (parts < blocks).all()
    assert parts[0] > parts[1] > parts[2]


def test_the_adaptive_loop_moves_less_than_fresh_partitions():
    done = processes.run([sys.executable, ROOT / "examples" / "adaptive.py"])
    assert (done.returncode, done.stderr) == (0, "")
    rows = [line.replace("%", "").split() for line in done.stdout.splitlines()]
    steps = np.array(
        [row[1:] for row in rows if row and row[0].isdecimal() and row[1][0].isdigit()], float
    )
    before, after, cut, moved, fresh_cut, fresh_moved = steps.T
    assert len(steps) == 12 and (before > 3).all() and (after <= 3).all()
    assert cut.sum() <= 1.08 * fresh_cut.sum()
    assert 0 < moved.sum() <= 0.5 * fresh_moved.sum()


def test_the_factor_is_smallest_in_partitas_order():
    done = processes.run([sys.executable, ROOT / "examples" / "factor.py"])
    assert (done.returncode, done.stderr) == (0, "")
    entries, _, residuals = np.loadtxt(done.stdout.splitlines()[1:], usecols=(1, 2, 3)).T
    assert entries.argmin() == 2 and residuals.max() < 1e-9


def test_the_openfoam_recipe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = Path("constant/polyMesh")
    folder.mkdir(parents=True)
    # A row of eight cells: seven internal faces, then the two ends.
    for name, cells in {"owner": [*range(7), 0, 7], "neighbour": range(1, 8)}.items():
        header = f"FoamFile\n{{\n format ascii;\n class labelList;\n object {name};\n}}\n// cells\n"
        lines = "\n".join(map(str, cells))
        (folder / name).write_text(f"{header}{len(cells)}\n(\n{lines}\n)\n")
    page = (ROOT / "docs" / "simulations.md").read_text(encoding="utf-8")
    exec(
        re.search(r"(?s)## OpenFOAM.*?```python\n(.*?)```", page)[1], {"np": np, "partita": partita}
    )
    text = Path("constant/cellDecomposition").read_text()
    labels = re.search(r"\b8\s*\(([^)]*)\)", text)[1].split()
    assert "labelList" in text
    assert labels[::2] == labels[1::2] and sorted(labels[::2]) == list("0123")
