"""`mpiexec -n 3 partita partition --mpi`"""

import gzip
import json

import numpy as np
import pytest
from helpers import graphs, processes, recount
from helpers.ranks import HAS_MPI, MPIEXEC

import partita

pytestmark = pytest.mark.skipif(not HAS_MPI, reason="needs MPI")

RING = b"6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n5 1\n"


def run(file, *arguments, ranks=3):
    return processes.run(
        [MPIEXEC, "-n", ranks, *processes.COMMAND, "partition", "--mpi", file, *arguments]
    )


def test_a_graph_too_large_to_gather_is_split_and_reported_once(tmp_path):
    matrix = graphs.with_random_edge_weights(graphs.grid(250, 250), 5)
    weights = np.arange(250 * 250) % 4
    partita.write_graph(
        file := tmp_path / "grid.graph", partita.Graph(matrix, vertex_weights=weights)
    )
    done = run(file, 5, "--json", "--imbalance", 0.01, ranks=4)
    assert (done.returncode, done.stderr) == (0, "")
    report, labels = json.loads(done.stdout), np.loadtxt(f"{file}.part.5", int)
    assert report["cut"] == recount.cut(matrix, labels)
    assert report["part_weights"] == recount.part_weights(labels, 5, weights).tolist()
    assert report["balanced"] and max(report["part_weights"]) <= recount.limit(
        weights.sum(), 5, 0.01
    )


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        (b"\xef\xbb\xbf% ring\r\n" + RING.replace(b"\n", b"\r\n% between\r\n") + b"\r\n" * 40, 2),
        (RING.rstrip(), 2),
        (b"6 1\n\n\n\n\n6\n5", 0),
        (b"6 3 1\n2 5\n1 5\n4 5\n3 5\n6 0.5\n5 0.5\n", 0.5),
    ],
    ids=["windows", "no last line feed", "empty rows", "a fraction on the last rank"],
)
def test_stretches_may_start_anywhere(tmp_path, text, cut):
    (file := tmp_path / "small.graph").write_bytes(text)
    done = run(file, 2, "-o", tmp_path / "labels")
    assert (done.returncode, done.stderr) == (0, "")
    labels = np.loadtxt(tmp_path / "labels", int)
    assert np.bincount(labels).tolist() == [3, 3]
    assert recount.cut(partita.read_graph(file).to_scipy(), labels) == cut
    assert done.stdout.count(f"cut           {cut}\n") == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (
            b"% a\n" + RING.replace(b"4 6", b"% b\n4 x"),
            [],
            'line 8: expected a neighbour, but found "x"',
        ),
        (RING.replace(b"5 1", b"5 1 2"), [], "line 7: edge (6, 2) is given in one direction only"),
        (
            RING.replace(b"6 6", b"6 9"),
            [],
            "line 1: the header promises 9 edges, but the file has 6",
        ),
        (b"2000000000 1\n2\n1\n", [], "promises 2000000000 vertices, but the file ends after 2"),
        (RING + b"1\n", [], "line 8: the header promises 6 vertices, but there are more lines"),
        (gzip.compress(RING, mtime=0), [], "the file is compressed"),
        (RING, ["--contiguous"], "--contiguous cannot be combined with --mpi"),
        (RING, ["-o", "/dev/full"], "No space left"),
    ],
    ids=range(8),
)
def test_a_fault_is_reported_once(tmp_path, text, options, message):
    (file := tmp_path / "bad.graph").write_bytes(text)
    done = run(file, 2, *options)
    assert done.returncode
    (line,) = done.stderr.splitlines()
    assert line.startswith("partita: error: ") and message in line
    assert list(tmp_path.iterdir()) == [file]
