"""Seeded calls of every function, valid and invalid, in C. See differential/main.c."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from helpers import processes
from helpers.libmetis import BUILDS, Build, require_program, system_library

SOURCES = sorted((Path(__file__).parent / "differential").glob("*.c"))
# conda-forge's METIS 5.2 expects the program to bring the maths library.
LIBRARIES = "-ldl", "-Wl,--no-as-needed", "-lm"


def compiled(folder, *flags):
    require_program("cc")
    program = folder / "differential"
    subprocess.run(["cc", "-O1", "-g", *flags, *SOURCES, "-o", program, *LIBRARIES], check=True)
    return program


def counts_of(*command):
    """The calls that were accepted, refused, and compared with METIS."""
    done = processes.run(command)
    assert (done.returncode, done.stdout.count("\n")) == (0, 1), done.stdout + done.stderr[-4000:]
    return list(map(int, re.findall(r"\d+", done.stdout)))


def test_return_codes_agree_with_the_systems_metis(tmp_path):
    # The program has METIS's own header, so a wrong constant in Partita's cannot hide a fault.
    metis = system_library("libmetis.so")
    accepted, refused, compared = counts_of(compiled(tmp_path), 4400, Build().library, metis)
    assert (accepted > 3000, refused > 500, compared > 3000) == (True, True, True)


def test_return_codes_agree_with_metis_5_2(tmp_path):
    if "METIS_52_PREFIX" not in os.environ:
        pytest.skip("METIS_52_PREFIX names no installation of METIS 5.2")
    prefix = Path(os.environ["METIS_52_PREFIX"])
    program = compiled(tmp_path, f"-I{prefix / 'include'}")
    *_, compared = counts_of(program, 4400, Build("5.2").library, prefix / "lib" / "libmetis.so")
    assert compared > 3000


@pytest.mark.parametrize("build", BUILDS, ids=str)
def test_every_result_is_valid(build, tmp_path):
    program = compiled(tmp_path, "-Wall", "-Werror", f"-I{build.includedir}")
    accepted, refused, _ = counts_of(program, 660, build.library)
    assert (accepted > 450, refused > 70) == (True, True)


def test_valgrind_finds_no_fault_and_no_leak(tmp_path):
    require_program("valgrind")
    program = compiled(tmp_path, f"-I{Build().includedir}")
    checks = "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"
    trials = os.environ.get("VALGRIND_TRIALS", "220")
    accepted, refused, _ = counts_of("valgrind", "-q", *checks, program, trials, Build().library)
    assert (accepted > 150, refused > 20) == (True, True)
