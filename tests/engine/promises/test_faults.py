"""Ctrl-C, a full disk, a read-only folder and a closed pipe leave files and the process whole."""

import contextlib
import errno
import itertools
import os
import signal
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from benches.graphs.awkward_cases import CALLS, GRAPHS, Case
from helpers import graphs, processes

import partita

resource = pytest.importorskip("resource", reason="needs POSIX limits and signals")

MATRIX = graphs.mesh(3000)
LABELS = np.random.default_rng(0).integers(0, 3000, 3000)
NOBODY = 65534


def write_mesh(path):
    import meshio

    line = np.arange(3000)
    mesh = meshio.Mesh(
        np.random.default_rng(0).random((3002, 3)), [("triangle", line[:, None] + [0, 1, 2])]
    )
    partita.partition_mesh(mesh, 2).write(path)


def draw(path):
    partita.partition(graphs.grid(9, 9), 2).plot(path)


WRITERS = {
    **dict.fromkeys(
        ["a.graph", "a.graph.gz", "a.graph.xz", "a.mtx", "a.npz", "a.csv", "a.grf"],
        lambda path: partita.write_graph(path, MATRIX),
    ),
    **dict.fromkeys(
        ["a.part", "a.npy", "a.map", "a.labelList"], lambda path: partita.write_labels(path, LABELS)
    ),
    "a.vtu": write_mesh,
    "a.vtk": write_mesh,
    "a.png": draw,
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@contextlib.contextmanager
def disk_of(size):
    """No file can grow past `size`, which to a writer is a full disk."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


@pytest.mark.parametrize("name", WRITERS)
def test_a_full_disk_keeps_the_old_file(tmp_path, name):
    WRITERS[name](file := tmp_path / name)
    size = file.stat().st_size
    file.write_text("old")
    for room in 0, size // 2, size - 1:
        with pytest.raises(OSError), disk_of(room):
            WRITERS[name](file)
        assert contents(tmp_path) == {name: b"old"}
    WRITERS[name](file)
    assert file.stat().st_size == size


@contextlib.contextmanager
def without_privileges():
    """Permissions do not bind root."""
    is_root = os.geteuid() == 0
    try:
        os.seteuid(NOBODY if is_root else os.geteuid())
    except OSError:
        pytest.skip("root cannot become another user here")
    try:
        yield
    finally:
        if is_root:
            os.seteuid(0)


@pytest.mark.parametrize("name", ["a.graph", "a.npz", "a.part", "a.vtu"])
def test_a_read_only_folder_is_named_and_left_alone(name):
    with tempfile.TemporaryDirectory() as folder:
        WRITERS[name](file := Path(folder, name))
        file.write_text("old")
        file.chmod(0o666)
        os.chmod(folder, 0o555)
        with pytest.raises(PermissionError) as caught, without_privileges():
            WRITERS[name](file)
        assert caught.value.filename == str(file)
        assert contents(Path(folder)) == {name: b"old"}


def test_a_closed_pipe_is_an_error_that_can_be_caught():
    source, sink = os.pipe()
    # The path can only be opened while the pipe has a reader.
    labels = (os.close(source) or block for block in [b"0\n"])
    with pytest.raises(BrokenPipeError):
        partita.io._writing.write_whole(f"/dev/fd/{sink}", labels)
    os.close(sink)


@pytest.mark.parametrize(
    ("line", "output"),
    [
        ("partition a.graph 4", "a.graph.part.4"),
        ("order a.graph -o out", "out"),
        ("convert a.graph out.mtx", "out.mtx"),
        ("gpmetis a.graph 4", "a.graph.part.4"),
        ("ndmetis a.graph", "a.graph.iperm"),
    ],
)
def test_a_command_on_a_full_disk_says_so_and_keeps_the_old_file(tmp_path, line, output):
    graphs.write_metis(tmp_path / "a.graph", MATRIX)
    (tmp_path / output).write_text("old")
    before = contents(tmp_path)
    with disk_of(1000):
        done = processes.run_command(
            *line.split(), cwd=tmp_path, env=processes.environment(PYTHONDONTWRITEBYTECODE="1")
        )
    assert done.returncode == 1
    assert done.stderr.endswith(f"error: {output}: {os.strerror(errno.EFBIG)}\n")
    assert contents(tmp_path) == before


@contextlib.contextmanager
def ctrl_c(is_due):
    """Expects the block to end by an interrupt at the first tick for which `is_due(frame)`."""

    def tick(_, frame):
        if is_due(frame):
            signal.signal(signal.SIGPROF, signal.SIG_IGN)
            raise KeyboardInterrupt

    signal.signal(signal.SIGPROF, tick)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_PROF, 0.002, 0.002)
            yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def inside_the_core():
    """Signals pile up during native code. Two at one instruction mean that it let them through."""
    seen = Counter()

    def is_due(frame):
        seen[place := (frame, frame.f_lasti)] += 1
        return (
            seen[place] == 2
            and "_core."
            in Path(frame.f_code.co_filename).read_text("utf-8").splitlines()[frame.f_lineno - 1]
        )

    return is_due


def at_tick(number):
    ticks = itertools.count(1)
    return lambda frame: "partita" in frame.f_globals.get("__name__", "") and next(ticks) >= number


@pytest.fixture(scope="module")
def large():
    return Case(GRAPHS["grid"](1_000_000).graph, 1000)


# Their time is spent in many short steps.
IN_STEPS = (
    "summary",
    "quotient",
    "subdomains",
    "coarsen",
    "pickle",
    "files",
    "spectral",
    "inertial",
    "hendrickson_leland",
)


@pytest.mark.parametrize("call", [call for call in CALLS if call not in IN_STEPS])
def test_ctrl_c_reaches_into_every_long_call(large, call):
    with ctrl_c(inside_the_core()):
        # A quick call can end before it is due to look for signals.
        for _ in range(20):
            CALLS[call](large)
    assert partita.partition(graphs.path(10), 2).cut == 1


@pytest.mark.parametrize("call", IN_STEPS)
def test_ctrl_c_ends_a_call_of_many_steps(large, call):
    with ctrl_c(at_tick(1)):
        while True:
            CALLS[call](large)
    assert partita.partition(graphs.path(10), 2).cut == 1


@pytest.mark.parametrize("name", ["a.graph", "a.graph.gz", "a.mtx", "a.npz"])
def test_ctrl_c_while_writing_keeps_the_old_file(tmp_path, large, name):
    with ctrl_c(lambda _: len(list(tmp_path.iterdir())) > 1):
        # A quick writer can finish between two ticks.
        while True:
            (tmp_path / name).write_text("old")
            partita.write_graph(tmp_path / name, large.graph)
    assert contents(tmp_path) == {name: b"old"}
