"""Programs are built with `partita config`, pkg-config and CMake, and after `make install`."""

import functools
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import graphs, processes
from helpers.libpartita import config, on_linux, succeed
from helpers.paths import ROOT

import partita

pytestmark = on_linux

EXAMPLES = ROOT / "examples"
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
STRICT_FORTRAN = ["-std=f2008", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow", "-pedantic"]
VARIANTS = [("5.1", "32"), ("5.1", "64"), ("5.2", "32"), ("5.2", "64")]
SHOWS_VARIANT = r"""
#include <metis.h>
#include <stdio.h>
int main(void) {
    idx_t n = 4, one = 1, k = 2, cut = 0, parts[4], options[METIS_NOPTIONS];
    idx_t offsets[] = {1, 2, 4, 6, 7}, neighbors[] = {2, 1, 3, 2, 4, 3};
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_NUMBERING] = 1;
    METIS_PartGraphKway(&n, &one, offsets, neighbors, 0, 0, 0, &k, 0, 0, options, &cut, parts);
    printf("5.%d %d cut %d\n", METIS_VER_MINOR, (int)(8 * sizeof(idx_t)), (int)cut);
}
"""


@functools.cache
def expected_output():
    """What both examples print, as Python computes it."""
    grid, options = graphs.grid(40, 40), {"targets": [1, 1, 2], "imbalance": 0.02}
    first = partita.partition(grid, 3, contiguous=True, **options)
    loaded = partita.Graph(grid, vertex_weights=np.where(np.arange(1600) < 400, 2, 1))
    second = partita.repartition(loaded, first.labels, 3, contiguous=True, **options)
    lines = [
        f"{step}: cut {result.cut}, weights {' '.join(map(str, result.part_weights))}\n"
        for step, result in [("partition", first), ("repartition", second)]
    ]
    return "".join(lines) + f"migrated: {second.migrated}\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    """A copy of the installation, in a place that it was not built for."""
    prefix = tmp_path_factory.mktemp("moved") / "a prefix"
    shutil.copytree(Path(config("--libdir")).parent, prefix, symlinks=True)
    return prefix


def pkg_config(prefix, *arguments):
    variables = os.environ | {"PKG_CONFIG_PATH": str(prefix / "lib" / "pkgconfig")}
    return shlex.split(succeed("pkg-config", *arguments, env=variables))


def build_and_run(compiler, *arguments):
    succeed(compiler, *arguments, "-o", "program")
    return succeed("./program")


@pytest.mark.parametrize("finder", ["partita config", "pkg-config"])
def test_the_examples_agree_with_python(finder, moved):
    if finder == "pkg-config":
        flags = pkg_config(moved, "--cflags", "--libs", "partita")
        (include,) = pkg_config(moved, "--variable=includedir", "partita")
        assert Path(include).resolve() == moved / "include"
    else:
        flags, include = shlex.split(config("--cflags", "--libs")), config("--includedir")
    source = EXAMPLES / "c" / "grid.c"
    assert build_and_run("cc", "-std=c99", *STRICT, source, *flags) == expected_output()
    sources = Path(include) / "partita.f90", EXAMPLES / "fortran" / "grid.f90"
    assert build_and_run("gfortran", *STRICT_FORTRAN, *sources, *flags) == expected_output()


@pytest.mark.parametrize(("language", "compiler"), [("c", "cc"), ("fortran", "gfortran")])
def test_cmake_builds_the_examples(language, compiler, moved):
    succeed(compiler, "--version")
    assert Path(config("--cmakedir"), "PartitaConfig.cmake").exists()
    succeed("cmake", "-S", EXAMPLES / language, "-B", ".", f"-DCMAKE_PREFIX_PATH={moved}")
    succeed("cmake", "--build", ".")
    assert succeed("./grid") == expected_output()
    assert str(moved) in succeed("ldd", "grid")


@pytest.mark.parametrize(("language", "file"), [("c", "main.c"), ("fortran", "main.f90")])
def test_the_programs_of_the_manual(language, file):
    page = (ROOT / "docs" / "c.md").read_text(encoding="utf-8")
    source, command = re.search(rf"(?s)```{language}\n(.*?)```\s*```sh\n(.*?)```", page).groups()
    Path(file).write_text(source)
    succeed(command.split()[0], "--version")
    script = f'partita() {{ {shlex.join(processes.COMMAND)} "$@"; }}\n{command}./a.out'
    assert succeed("sh", "-ec", script) == "cut 1\n"


def test_the_header_is_also_cpp():
    Path("main.cpp").write_text("""
        #include <partita.h>
        #include <cstdio>
        #include <memory>
        int main() {
            const int32_t offsets[] = {0, 1, 2}, neighbors[] = {1, 0};
            partita_graph graph{};
            graph.num_vertices = 2, graph.offsets = offsets, graph.neighbors = neighbors;
            std::shared_ptr<partita_result> result(
                partita_partition(&graph, 2, nullptr), partita_result_free);
            std::printf("%g", partita_figure(result.get(), "cut"));
        }
    """)
    flags = shlex.split(config("--cflags", "--libs"))
    assert build_and_run("c++", "-std=c++11", *STRICT, "main.cpp", *flags) == "1"


def test_every_call_of_the_fortran_module():
    sources = Path(config("--includedir")) / "partita.f90", Path(__file__).with_name("calls.f90")
    flags = shlex.split(config("--libs"))
    assert build_and_run("gfortran", *STRICT_FORTRAN, *sources, *flags) == "all right\n"


@pytest.mark.parametrize(("version", "bits"), VARIANTS)
def test_each_variant_of_metis_gets_its_own_header_and_library(version, bits, moved):
    Path("main.c").write_text(SHOWS_VARIANT)
    name = "metis" if (version, bits) == VARIANTS[0] else f"metis-{version}-{bits}"
    expected = f"{version} {bits} cut 1\n"
    flags = shlex.split(config("--cflags", "--libs", "--metis", version, "--index-bits", bits))
    assert build_and_run("cc", "main.c", *flags, "-lmetis") == expected
    flags = pkg_config(moved, "--cflags", "--libs", f"partita-{name}")
    assert build_and_run("cc", "main.c", *flags) == expected
    Path("CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.16)\nproject(main C)\n"
        f"find_package(Partita {partita.__version__} REQUIRED)\n"
        f"add_executable(main main.c)\ntarget_link_libraries(main Partita::{name})\n"
    )
    succeed("cmake", ".", f"-DPartita_DIR={config('--cmakedir')}")
    succeed("cmake", "--build", ".")
    assert succeed("./main") == expected


def test_config_must_be_asked_something():
    done = processes.run_command("config")
    assert done.returncode == 2 and "--libdir" in done.stderr


def install(**variables):
    """The script of `make install`. A debug build shares its core with `cargo test`."""
    script = ROOT / "rust" / "capi" / "packaging" / "install.sh"
    variables = os.environ | {name: str(value) for name, value in variables.items()}
    succeed("cargo", "--version")
    # A first build may outlast the usual watchdog.
    done = subprocess.run(
        ["sh", script, "--profile=dev"], env=variables, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_installing_displaces_no_other_metis_unasked(tmp_path):
    prefix = tmp_path / "my prefix"
    (prefix / "lib").mkdir(parents=True)
    theirs = prefix / "lib" / "libmetis.so.5.1.0"
    theirs.write_text("another METIS")
    library = prefix / "lib" / "libmetis.so.5"
    library.symlink_to(theirs.name)
    Path("main.c").write_text(SHOWS_VARIANT)

    assert "REPLACE_METIS=1" in install(PREFIX=prefix)
    assert library.read_text() == "another METIS" and not (prefix / "include/metis.h").exists()
    flags = pkg_config(prefix, "--cflags", "--libs", "partita-metis")
    assert build_and_run("cc", "main.c", *flags) == "5.1 32 cut 1\n"

    install(PREFIX=prefix, REPLACE_METIS=1)
    assert library.read_bytes().startswith(b"\x7fELF") and theirs.read_text() == "another METIS"
    flags = pkg_config(prefix, "--cflags", "--libs", "partita")
    assert build_and_run("cc", EXAMPLES / "c" / "grid.c", *flags) == expected_output()


@pytest.mark.parametrize(("prefix", "is_aside"), [("/usr/local/", True), ("/opt/partita", False)])
def test_libmetis_stays_out_of_the_folders_that_every_program_searches(prefix, is_aside, tmp_path):
    install(PREFIX=prefix, DESTDIR=tmp_path)
    lib = tmp_path / prefix[1:] / "lib"
    assert (lib / "libpartita.so").exists()
    assert (lib / "libmetis.so.5").exists() != is_aside
    assert (lib / "partita" / "metis-5.1-32" / "libmetis.so.5").exists() == is_aside
