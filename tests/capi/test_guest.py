"""How the libraries behave in another program's process."""

import os
import re

import pytest
from helpers import graphs, processes
from helpers.libpartita import compile_c, on_linux
from helpers.ranks import HAS_MPI, MPIEXEC

import partita

pytestmark = on_linux

# Prints the labels of a grid in 5 parts. Its argument says in what state it makes the call.
HOST = r"""
#define _GNU_SOURCE
#include <fenv.h>
#include <partita.h>
#include <stdio.h>
#include <string.h>
enum { SIDE = 20, N = SIDE * SIDE };
static int32_t offsets[N + 1], neighbors[4 * N];
static void split(void) {
    partita_graph graph = {.num_vertices = N, .offsets = offsets, .neighbors = neighbors};
    partita_result *result = partita_partition(&graph, 5, NULL);
    fputs(partita_message(result), stdout);
    for (int v = 0; v < N && partita_labels(result); v++) putchar('0' + partita_labels(result)[v]);
    putchar('\n');
    partita_result_free(result);
}
int main(int count, char **words) {
    for (int v = 0, arcs = 0; v < N; offsets[++v] = arcs) {
        if (v >= SIDE) neighbors[arcs++] = v - SIDE;
        if (v % SIDE > 0) neighbors[arcs++] = v - 1;
        if (v % SIDE < SIDE - 1) neighbors[arcs++] = v + 1;
        if (v < N - SIDE) neighbors[arcs++] = v + SIDE;
    }
    if (count > 1 && !strcmp(words[1], "parallel")) {
        #pragma omp parallel num_threads(2)
        #pragma omp single
        split();
    } else if (count > 1) {
        feenableexcept(FE_ALL_EXCEPT);
        fesetround(FE_UPWARD);
        int traps = fegetexcept();
        split();
        return fegetround() != FE_UPWARD || fegetexcept() != traps;
    } else {
        split();
    }
    return 0;
}
"""


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    return compile_c(tmp_path_factory.mktemp("host") / "host", HOST, "-fopenmp", "-lm")


def run(*command, **variables):
    kept = {name: os.environ[name] for name in ("PATH", "HOME") if name in os.environ}
    done = processes.run(command, env=kept | {"OMP_NUM_THREADS": "3"} | variables)
    assert done.returncode == 0, done.stderr
    return done


def labels(**options):
    return "".join(map(str, partita.partition(graphs.grid(20, 20), 5, **options).labels)) + "\n"


def test_it_prints_only_when_asked(host):
    assert (run(host).stdout, run(host).stderr) == (labels(), "")
    assert run(host, PARTITA_LOG="0").stderr == ""
    line = r"partita: partita_partition threads=3 vertices=400 edges=760 seconds=[\d.]+\n"
    assert re.fullmatch(line, run(host, PARTITA_LOG="1").stderr)


def test_the_environment_picks_the_preset(host):
    assert run(host, PARTITA_PRESET="fast").stdout == labels(preset="fast")
    done = run(host, PARTITA_PRESET="best")
    assert "PARTITA_PRESET must be fast, default or strong" in done.stdout and done.stderr == ""


@pytest.mark.parametrize(
    ("arguments", "variables", "threads"),
    [
        (["parallel"], {}, 1),
        (["parallel"], {"PARTITA_THREADS": "2"}, 2),
        ([], {"OMPI_COMM_WORLD_SIZE": "4"}, 1),
        ([], {"PMI_RANK": "0", "PARTITA_THREADS": "2"}, 2),
        ([], {"SLURM_STEP_NUM_TASKS": "8"}, 1),
        ([], {"SLURM_STEP_NUM_TASKS": "1"}, 3),
    ],
)
def test_it_takes_one_thread_in_a_parallel_program(host, arguments, variables, threads):
    done = run(host, *arguments, PARTITA_LOG="1", **variables)
    assert f" threads={threads} " in done.stderr and done.stdout == labels()


@pytest.mark.skipif(not HAS_MPI, reason="needs MPI")
def test_every_rank_gets_the_same_answer_on_one_thread(host):
    done = run(MPIEXEC, "-n", 3, host, PARTITA_LOG="1")
    assert done.stdout == 3 * labels() and done.stderr.count(" threads=1 ") == 3


def test_the_programs_traps_and_rounding_do_not_matter_and_are_kept(host):
    assert run(host, "traps", PARTITA_LOG="1").stdout == labels()


def test_the_mark_never_overwrites_a_file(host, tmp_path):
    (tmp_path / "kept").write_text("data")
    for name in "kept", "new":
        run(host, PARTITA_RUN_MARK=str(tmp_path / name))
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        "kept": "data",
        "new": "",
    }
