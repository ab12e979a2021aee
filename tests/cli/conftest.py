"""Fixtures for the command line's tests."""

from pathlib import Path

import pytest


def folder_contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.fixture
def refused(command):
    """Runs a line that must end with `status`, print no result and change no file.

    It returns what went to standard error.
    """

    def run(line, status):
        before = folder_contents()
        done = command(line)
        assert (done.status, done.output) == (status, "")
        assert folder_contents() == before
        return done.errors

    return run
