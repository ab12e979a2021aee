"""Unchanged programs that were built for METIS. Each test skips if its program is absent."""

import importlib.util
import os
import re
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from benches.capi import inputs
from helpers import processes
from helpers.libmetis import Build, require_program, system_library

FREEFEM_PLUGINS = Path("/usr/lib/freefem++")


@pytest.fixture
def run(tmp_path):
    """Runs a command on Partita, and checks in the loader's log that `function` was bound to it."""

    def run(function, *command, on_path=False, build=None, **variables):
        build = build or Build()
        if on_path:
            variables["LD_LIBRARY_PATH"] = str(build.library.parent)
        else:
            command = *processes.COMMAND, "run", *build.flags, "--", *command
        variables |= {"LD_DEBUG": "bindings", "LD_DEBUG_OUTPUT": str(tmp_path / "loader")}
        variables |= {"PARTITA_LOG": "1", "OPENBLAS_NUM_THREADS": "1"}
        done = processes.run(command, env=processes.environment(**variables), cwd=tmp_path)
        assert done.returncode == 0, done.stdout + done.stderr
        # `partita run` itself loads the system's METIS, to see whether there is one.
        logs = (path.read_text() for path in tmp_path.glob("loader.*"))
        log = "".join(text for text in logs if "/partita/_core." not in text)
        targets = re.findall(rf" to (\S+) \[\d+\]: normal symbol `{function}'", log)
        assert targets
        assert all(Path(each).is_relative_to(Build().library.parent) for each in targets)
        assert f"partita: {function} " in done.stderr
        assert "failed" not in done.stderr
        return done.stdout

    return run


def number(name, output):
    return float(re.search(rf"{name}:? +([-+.\de]*\d)", output)[1])


def cut_of(adjacency, labels):
    rows, columns = adjacency.nonzero()
    return np.count_nonzero(labels[rows] != labels[columns]) // 2


def assert_balanced(labels, k, ratio=1.03):
    sizes = np.bincount(labels)
    assert len(sizes) == k
    assert 0 < sizes.min() <= sizes.max() <= ratio * np.ceil(len(labels) / k)


@pytest.mark.parametrize("on_path", [False, True])
@pytest.mark.parametrize(("k", "function"), [(6, "Recursive"), (12, "Kway")])
def test_gmsh(run, tmp_path, k, function, on_path):
    require_program("gmsh")
    inputs.write_geometry(tmp_path / "block.geo", 0.15)
    command = "gmsh", "-3", "block.geo", "-part", k, "-format", "msh2"
    run(f"METIS_PartGraph{function}", *command, on_path=on_path)
    lines = (tmp_path / "block.msh").read_text().split("$Elements")[1].splitlines()[2:-1]
    # An element's line has its number, type, count of tags, two tags, count of parts, and part.
    tetrahedra = np.array(
        [row[:7] + row[-4:] for row in map(str.split, lines) if row[1] == "4"], int
    )
    assert_balanced(tetrahedra[:, 6] - 1, k)
    faces = Counter(
        (part, *sorted(np.delete(nodes, corner)))
        for part, nodes in zip(tetrahedra[:, 6], tetrahedra[:, 7:], strict=True)
        for corner in range(4)
    )
    assert sum(count == 2 for count in faces.values()) > 1.4 * len(tetrahedra)


@pytest.mark.parametrize("on_path", [False, True])
@pytest.mark.parametrize(("function", "ratio"), [("Dual", 1.03), ("Nodal", 1.1)])
def test_freefem(run, tmp_path, function, ratio, on_path):
    require_program("FreeFem++-nw")
    if not (FREEFEM_PLUGINS / "metis.so").exists():
        pytest.skip("FreeFEM's plug-ins are not installed")
    script = inputs.write_freefem(tmp_path / "disc.edp", 120, f"metis{function.lower()}", 7)
    variables = {"on_path": on_path, "FF_LOADPATH": str(FREEFEM_PLUGINS)}
    output = run(f"METIS_PartMesh{function}", "FreeFem++-nw", script, **variables)
    triangles = np.array(re.findall(r"(?m)^triangle (\d+) (\d+) (\d+) (\d+)", output), int)
    assert_balanced(triangles[:, 3], 7, ratio)
    memberships = {(node, row[3]) for row in triangles for node in row[:3]}
    assert len(memberships) < 1.15 * len(np.unique(triangles[:, :3]))


@pytest.mark.parametrize("on_path", [False, True])
@pytest.mark.parametrize(
    ("ordering", "function"), [("metis", "NodeND"), ("nesdis", "ComputeVertexSeparator")]
)
def test_cholmod(run, tmp_path, ordering, function, on_path):
    system_library("libcholmod.so")
    program = inputs.compiled(inputs.HERE / "cholmod.c", tmp_path, "-lcholmod")
    matrix = inputs.write_matrix(tmp_path / "cube.mtx", inputs.lattice(16, 16, 16))
    output = run(f"METIS_{function}", program, matrix, ordering, "solve", on_path=on_path)
    assert number("residual", output) < 1e-10
    assert number("fill", output) <= number(
        "fill", processes.run([program, matrix, ordering]).stdout
    )


def test_umfpack(run, tmp_path):
    system_library("libumfpack.so")
    source = Path(__file__).with_name("umfpack.c")
    program = inputs.compiled(source, tmp_path, "-lumfpack", "-lcholmod")
    matrix = inputs.write_matrix(tmp_path / "square.mtx", inputs.lattice(60, 60))
    assert number("residual", run("METIS_NodeND", program, matrix)) < 1e-10


def test_octave(run, tmp_path):
    require_program("octave-cli")
    script = inputs.write_octave(tmp_path / "stencil.m", 24, checks=True)
    assert number("residual", run("METIS_NodeND", "octave-cli", "-f", script)) < 1e-10


def test_pythons_metis(run):
    if importlib.util.find_spec("metis") is None:
        pytest.skip("PyPI's metis is not installed")
    system_library("libmetis.so")
    command = sys.executable, inputs.HERE / "wrapper.py", 40, 4
    output = run("METIS_PartGraphKway", *command, METIS_DLL=str(Build().library))
    cut, *labels = map(int, output.split())
    assert_balanced(labels, 4)
    assert cut == cut_of(inputs.lattice(40, 40), np.array(labels)) < 100


@pytest.fixture(params=["5.1", "5.2"])
def programs(request):
    """The build of METIS's own programs, and the start of their paths."""
    if request.param == "5.1":
        require_program("gpmetis")
        return Build(), ""
    if "METIS_52_PREFIX" not in os.environ:
        pytest.skip("METIS_52_PREFIX names no installation of METIS 5.2")
    return Build("5.2"), f"{os.environ['METIS_52_PREFIX']}/bin/"


def test_gpmetis(run, tmp_path, programs):
    (build, folder), grid = programs, inputs.lattice(40, 40)
    inputs.write_graph(tmp_path / "grid.graph", grid)
    command = f"{folder}gpmetis", "-ufactor=1", "-seed=5", "-contig", "grid.graph", 4
    output = run("METIS_PartGraphKway", *command, build=build)
    labels = np.loadtxt(tmp_path / "grid.graph.part.4", int)
    assert_balanced(labels, 4, 1.001)
    assert number("Edgecut", output) == cut_of(grid, labels) < 100


def test_ndmetis(run, tmp_path, programs):
    build, folder = programs
    inputs.write_graph(tmp_path / "grid.graph", inputs.lattice(60, 60))
    theirs = processes.run([f"{folder}ndmetis", tmp_path / "grid.graph"]).stdout
    ours = run("METIS_NodeND", f"{folder}ndmetis", "grid.graph", build=build)
    assert sorted(np.loadtxt(tmp_path / "grid.graph.iperm", int)) == list(range(3600))
    assert number("Nonzeros", ours) <= number("Nonzeros", theirs)


def test_mpmetis(run, tmp_path, programs):
    build, folder = programs
    corners = np.arange(1, 31 * 31 + 1).reshape(31, 31)[:-1, :-1].reshape(-1, 1)
    np.savetxt(
        tmp_path / "a.mesh", np.add(corners, [0, 1, 32, 31]), "%d", header="900", comments=""
    )
    output = run("METIS_PartMeshDual", f"{folder}mpmetis", "-ncommon=2", "a.mesh", 4, build=build)
    labels = np.loadtxt(tmp_path / "a.mesh.epart.4", int)
    assert_balanced(labels, 4)
    assert number("Edgecut", output) == cut_of(inputs.lattice(30, 30), labels) < 75
