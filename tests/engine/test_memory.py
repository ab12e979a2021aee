"""A call that cannot fit raises `MemoryError`, and one that is let through does fit."""

import sys

import numpy as np
import pytest
from helpers import graphs, processes
from helpers.paths import ROOT

import partita
from partita import _memory

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")

# A fixed threshold hands freed memory back, so that a cap is not met from the parent's leftovers.
ENVIRONMENT = {"MALLOC_MMAP_THRESHOLD_": "131072", "OPENBLAS_NUM_THREADS": "1"}
SETUP = """
import warnings
import numpy as np
import partita
from benches.graphs.awkward_cases import CALLS, GRAPHS, Case
from helpers import caps
warnings.simplefilter("ignore")
"""


def run(script):
    return processes.run_python(SETUP + script, env=processes.environment(**ENVIRONMENT), cwd=ROOT)


@on_linux
@pytest.mark.parametrize(
    "case",
    [
        'GRAPHS["grid"](100_000)',
        'GRAPHS["star"](50_000)',
        'GRAPHS["wide floats"](50_000)',
        "Case(partita.Graph.from_edges(rng.integers(0, 8000, (40_000, 2)), rng.random(40_000)))",
    ],
    ids=["grid", "star", "wide floats", "random"],
)
def test_the_least_memory_that_a_call_accepts_is_enough(case):
    done = run(f"""
rng = np.random.default_rng(0)
case = {case}
for name in (
    "partition default", "exact fast", "repartition fast", "two weights", "groups", "coarsen",
    "fewer_neighbors", "dissection default", "quotient", "subdomains", "pickle", "pymetis",
):
    CALLS[name](GRAPHS["grid"](100))
    print(name, *caps.least_room(lambda: CALLS[name](case), room=3e6), sep=",")
""")
    rows = [line.split(",") for line in done.stdout.splitlines()]
    assert len(rows) == 12 and {status for *_, status in rows} == {"0"}, done.stdout
    assert 3e6 < float(rows[0][1]) < 40e6


@on_linux
@pytest.mark.parametrize(
    "call",
    [
        "partita.Graph.from_edges([[0, 2_000_000_000]])",
        "partita.partition(grid, 4, preset='strong')",
        "partita.nested_dissection(grid)",
        "partita.classic.kernighan_lin(grid)",
        "partita.classic.spectral(grid, 2)",
        "partita.Topology.mesh(100, 100).to_numpy()",
        "partita.evaluate(grid, np.arange(10**6) % 1000).subdomains(overlap=1000)",
        "partita.dual_graph(np.c_[np.zeros(30_000, int), 1 + np.arange(30_000)], common_nodes=1)",
        "partita.nodal_graph(np.arange(30_000)[None])",
    ],
)
def test_a_refused_call_leaves_the_interpreter_usable(call):
    done = run(f"""
import resource
from benches.harness.footprint import status_bytes
grid = GRAPHS["grid"](10**6).graph
resource.setrlimit(resource.RLIMIT_AS, 2 * (status_bytes("VmSize") + 100_000_000,))
try:
    {call}
except MemoryError as error:
    print(error)
print(partita.partition(GRAPHS["path"](100).graph, 2).cut)
""")
    message, cut = done.stdout.splitlines()
    assert "needs about" in message and cut == "1"


@on_linux
def test_threads_that_do_not_fit_are_left_out_and_change_no_label():
    run("""
graph = GRAPHS["grid"](250_000).graph
labels = partita.partition(graph, 8, threads=1).labels
def call():
    assert (partita.partition(graph, 8, threads=64).labels == labels).all()
assert caps.status_under(200e6, call) == 0
""")


@on_linux
def test_the_free_memory_counts_unless_the_check_is_off(monkeypatch):
    with pytest.raises(MemoryError, match=r"this needs about 1,048,576\.0 GiB, .* that are free"):
        _memory.require(2**50, "this")
    monkeypatch.setenv("PARTITA_CHECK_MEMORY", "0")
    assert _memory.require(2**50, "this", threads=3) == 3


def test_a_matrix_of_costs_has_a_limit_and_a_named_machine_none():
    machine = partita.Topology.mesh(200, 100)
    with pytest.raises(ValueError, match="at most 16,384 parts, not 20,000"):
        machine.to_numpy()
    with pytest.raises(ValueError, match="at most 16,384 parts"):
        partita.Topology(np.broadcast_to(1, (20_000, 20_000)))
    grid = graphs.grid(200, 100)
    assert partita.evaluate(grid, np.arange(20_000), topology=machine).cost == grid.nnz // 2


@on_linux
def test_the_command_says_what_does_not_fit(tmp_path):
    import resource

    (file := tmp_path / "a.mtx").write_text(
        "%%MatrixMarket matrix coordinate pattern general\n50000000 50000000 1\n1 2\n"
    )

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    environment = processes.environment(**ENVIRONMENT)
    done = processes.run_command("partition", file, 2, preexec_fn=cap, env=environment)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert line.startswith("partita: error: out of memory: ") and "PARTITA_CHECK_MEMORY=0" in line
