"""`partita run`"""

import json
import os
import pty
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy
from helpers import processes
from helpers.libpartita import config, on_linux, succeed

import partita

pytestmark = on_linux

NOT_CALLED = "ended without having called Partita"
# Plays the real library. Its answer is wrong, and it has a function that Partita lacks.
OTHER_METIS = """
int METIS_PartGraphKway(void) { return -4; }
int libmetis__internal(void) { return 42; }
"""
PROGRAM = r"""
#include <metis.h>
#include <stdio.h>
int libmetis__internal(void) __attribute__((weak));
int main(void) {
    idx_t n = 4, one = 1, k = 2, cut = 0, parts[4], options[METIS_NOPTIONS];
    idx_t offsets[] = {1, 2, 4, 6, 7}, neighbors[] = {2, 1, 3, 2, 4, 3};
    for (int i = 0; i < METIS_NOPTIONS; i++) options[i] = i == METIS_OPTION_NUMBERING ? 1 : -1;
    METIS_PartGraphKway(&n, &one, offsets, neighbors, 0, 0, 0, &k, 0, 0, options, &cut, parts);
    printf("cut %d, internal %d", (int)cut, libmetis__internal ? libmetis__internal() : 0);
}
"""
USES_PYMETIS = """
import pymetis, pymetis._internal
from pymetis.version import version
print(pymetis.__name__, pymetis.part_graph(2, [[1], [0, 2], [1, 3], [2]])[0])
"""
WAITS = """
import os, signal, sys
def leave(number, _frame):
    os._exit(number + 100)
for number in signal.SIGTERM, signal.SIGINT, signal.SIGUSR1, signal.SIGHUP:
    signal.signal(number, leave)
print("ready", flush=True)
signal.alarm(60)
while True:
    signal.pause()
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*command, **options):
    return processes.run_command("run", "--", *command, **options)


def build_program(*link_flags, variant=(), soname="libmetis.so.5"):
    Path("real").mkdir()
    Path("other.c").write_text(OTHER_METIS)
    Path("main.c").write_text(PROGRAM)
    succeed("cc", "-shared", "-fPIC", f"-Wl,-soname,{soname}", "other.c", "-o", f"real/{soname}")
    include = config("--includedir", *variant)
    succeed("cc", "main.c", "-I", include, f"real/{soname}", *link_flags, "-o", "a program")
    return "./a program"


@pytest.mark.parametrize("tags", ["--disable-new-dtags", "--enable-new-dtags"])
def test_a_program_with_an_rpath_keeps_the_internals_of_its_own_metis(tags):
    program = build_program(f"-Wl,{tags},-rpath,$ORIGIN/real")
    assert succeed(program) == "cut 0, internal 42"
    done = run(program)
    assert (done.returncode, done.stdout, done.stderr) == (0, "cut 1, internal 42", "")


@pytest.mark.parametrize(("version", "bits"), [("5.1", "64"), ("5.2", "32"), ("5.2", "64")])
def test_the_variant_is_an_option(version, bits):
    variant = "--metis", version, "--index-bits", bits
    program = build_program("-Wl,-rpath,$ORIGIN/real", variant=variant, soname="libmetis.so")
    done = processes.run_command("run", *variant, program)
    assert (done.stdout, done.stderr) == ("cut 1, internal 42", "")


def test_a_program_starts_where_its_metis_is_not_installed():
    program = build_program(soname="libmetis.so")
    shutil.rmtree("real")
    assert run(program).stdout.startswith("cut 1")


def test_partita_may_be_installed_in_a_path_with_spaces(tmp_path):
    shutil.copytree(Path(partita.__file__).parent, tmp_path / "my site" / "partita", symlinks=True)
    variables = processes.environment(PYTHONPATH=str(tmp_path / "my site"))
    assert "/my site/" in processes.run_command("config", "--libdir", env=variables).stdout
    done = run(build_program("-Wl,-rpath,$ORIGIN/real"), env=variables)
    assert (done.stdout, done.stderr) == ("cut 1, internal 42", "")


def test_ctypes_opens_partita_under_any_name_of_metis():
    build_program()
    script = """if True:
        import ctypes, ctypes.util, os
        found = ctypes.util.find_library("metis") or "libmetis.so"
        for name in found, os.environ["METIS_DLL"], "real/libmetis.so.5":
            print(ctypes.CDLL(name).METIS_PartGraphKway(*[None] * 13))
        print(ctypes.CDLL(None).abs(-3))
    """
    done = run(sys.executable, "-c", script)
    assert (done.stdout.split(), done.stderr) == (["-2", "-2", "-2", "3"], "")


def test_import_pymetis_gets_the_stand_in_and_the_users_sitecustomize_runs():
    Path("site").mkdir()
    Path("site/sitecustomize.py").write_text("print('customized')\nMINE = True")
    script = f"{USES_PYMETIS}import sitecustomize\nassert sitecustomize.MINE"
    variables = processes.environment()
    variables["PYTHONPATH"] += os.pathsep + os.path.abspath("site")
    done = run(sys.executable, "-c", script, env=variables)
    assert (done.returncode, done.stderr) == (0, "")
    # Once in `partita` itself, unless that line was still in its buffer.
    assert done.stdout.endswith("customized\npartita.compat.pymetis 1\n")


def test_the_programs_python_needs_only_numpy_and_scipy():
    Path("site").mkdir()
    for library in np, scipy:
        folder = Path(library.__file__).parent
        for each in folder.parent.glob(f"{folder.name}*"):
            Path("site", each.name).symlink_to(each)
    start = "import sys\nsys.path[:] = [p for p in sys.path if p not in sys.argv[1:]] + ['site']"
    own = str(Path(partita.__file__).parents[1])
    done = run(sys.executable, "-S", "-c", start + USES_PYMETIS, own)
    assert (done.stdout, done.stderr) == ("partita.compat.pymetis 1\n", "")


def test_arguments_input_and_open_files_arrive_unchanged():
    words = ["a b", "", "$HOME; *", "--help", "--", "--metis", "é\udcff"]
    script = "import json, os, sys; print(json.dumps([input(), *sys.argv[2:]]))"
    script += "; os.write(int(sys.argv[1]), b'kept')"
    with open("file", "w") as file:
        number = file.fileno()
        done = run(sys.executable, "-c", script, number, *words, input="in", pass_fds=[number])
    assert json.loads(done.stdout) == ["in", *words] and Path("file").read_text() == "kept"


def test_the_status_is_passed_on_and_a_command_that_made_no_call_is_reported(tmp_path):
    done = run("sh", "-c", "exit 7", env=processes.environment(TMPDIR=str(tmp_path)))
    assert (done.returncode, done.stdout) == (7, "") and NOT_CALLED in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGPIPE, signal.SIGTERM])
def test_it_dies_of_the_signal_that_killed_the_command(number):
    assert run("sh", "-c", f"kill -{number.value} $$").returncode == -number


@pytest.mark.parametrize(("name", "status"), [("absent", 127), ("", 127), ("./text", 126)])
def test_a_command_that_cannot_start_is_an_error(name, status):
    Path("text").touch()
    done = run(name)
    assert done.returncode == status
    assert done.stderr.startswith(f"partita: error: cannot run '{name}'")


def start(script, *wrapper, **options):
    command = [*wrapper, *processes.COMMAND, "run", sys.executable, "-c", script]
    return subprocess.Popen(
        command, env=processes.environment(), stdout=subprocess.PIPE, text=True, **options
    )


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1, signal.SIGHUP])
def test_a_signal_reaches_the_command(number):
    with start(WAITS) as process:
        assert process.stdout.readline() == "ready\n"
        process.send_signal(number)
        assert process.wait(processes.WATCHDOG_SECONDS) == 100 + number


def test_ctrl_c_reaches_the_command_once():
    succeed("setsid", "--version")
    script = """if True:
        import signal
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        print("ready", flush=True)
        print([bool(signal.sigtimedwait([signal.SIGINT], seconds)) for seconds in (60, 0.3)])
    """
    keyboard, terminal = pty.openpty()
    with start(script, "setsid", "--ctty", stdin=terminal) as process:
        assert process.stdout.readline() == "ready\n"
        os.write(keyboard, b"\x03")
        assert (process.stdout.read(), process.wait()) == ("[True, False]\n", 0)
    os.close(keyboard)
    os.close(terminal)
