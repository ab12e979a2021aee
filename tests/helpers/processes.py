"""Partita in a process of its own."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import partita

# Only a hang takes this long.
WATCHDOG_SECONDS = 120
COMMAND = [sys.executable, "-m", "partita"]


def environment(**variables):
    """Makes a child import the same `partita` and `helpers` as the tests, from any folder."""
    folders = [Path(partita.__file__).parents[1], Path(__file__).parents[1]]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders)), **variables}


def run(arguments, **options):
    defaults = {"env": environment(), "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    arguments = list(map(str, arguments))
    return subprocess.run(
        arguments, text=True, timeout=WATCHDOG_SECONDS, check=False, **(defaults | options)
    )


def run_command(*arguments, **options):
    return run([*COMMAND, *arguments], **options)


def run_python(source, **options):
    """Run a script that must succeed."""
    done = run([sys.executable, "-c", textwrap.dedent(source)], **options)
    assert done.returncode == 0, done.stderr
    return done
