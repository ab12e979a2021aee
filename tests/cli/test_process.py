"""The command among terminals, pipes and signals."""

import contextlib
import json
import os
import re
import signal
import subprocess

import pytest
from helpers import graphs, processes

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and signals")


@pytest.fixture
def grid_file(tmp_path):
    return graphs.write_metis(tmp_path / "grid.graph", graphs.grid(30, 30))


def start(*arguments, **options):
    defaults = {
        "env": processes.environment(TERM="xterm"),
        "stdout": subprocess.PIPE,
        "stderr": subprocess.PIPE,
        # A test run in the background would pass on that Ctrl-C is ignored.
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    arguments = [*processes.COMMAND, *map(str, arguments)]
    return subprocess.Popen(arguments, text=True, **(defaults | options))


def run_on_a_terminal(*arguments):
    """What a terminal on standard error shows, and the standard output."""
    screen, terminal = os.openpty()
    with start(*arguments, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        # Linux reports the end of a terminal as an error.
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        output = process.stdout.read()
    assert process.returncode == 0
    return shown.decode(), output


def test_a_terminal_gets_a_progress_bar_unless_quiet(grid_file):
    shown, output = run_on_a_terminal("partition", grid_file, 4, "--json")
    assert re.search(r"\d%", shown)
    assert json.loads(output)["k"] == 4
    assert run_on_a_terminal("partition", grid_file, 4, "--quiet") == ("", "")


def test_a_pipe_gets_no_progress_bar_even_with_forced_colour(grid_file):
    environment = processes.environment(FORCE_COLOR="1")
    done = processes.run_command("partition", grid_file, 4, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    assert "\x1b" not in done.stdout


def test_ctrl_c_ends_the_command_and_writes_nothing(tmp_path):
    file = graphs.write_metis(tmp_path / "grid.graph", graphs.grid(300, 300))
    with start("partition", file, 2000, "--preset", "strong", "--verbose") as process:
        assert any(row.startswith("coarsen") for row in process.stderr)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=processes.WATCHDOG_SECONDS)
    assert (process.returncode, output) == (-signal.SIGINT, "")
    assert errors.endswith("partita: interrupted\n")
    assert "Traceback" not in errors
    assert os.listdir(tmp_path) == ["grid.graph"]


def test_a_closed_pipe_is_quiet_and_the_labels_are_written(grid_file):
    reader, writer = os.pipe()
    os.close(reader)
    done = processes.run_command("partition", grid_file, 4, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, "")
    assert len(grid_file.with_name("grid.graph.part.4").read_text().split()) == 900


def test_an_output_that_cannot_be_written_gives_one_line(grid_file):
    with grid_file.open() as read_only:
        done = processes.run_command("partition", grid_file, 4, stdout=read_only)
    assert done.returncode == 1
    assert re.fullmatch("partita: error: .*\n", done.stderr)


def test_the_graph_and_the_labels_may_go_through_pipes(grid_file):
    done = processes.run_command(
        "partition", "/dev/stdin", 4, "-q", "-o", "/dev/stdout", input=grid_file.read_text()
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert len(done.stdout.split()) == 900


def test_a_name_that_the_output_cannot_encode_is_spelled_out(grid_file):
    environment = processes.environment(PYTHONIOENCODING="latin-1")
    output = grid_file.with_name("网")
    done = processes.run_command("partition", grid_file, 4, "-o", output, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith("\\u7f51\n")
