"""Fixtures and settings for every test."""

import gc
import shlex
import signal
import sys
from collections import namedtuple

import pytest
from hypothesis import HealthCheck, settings

from partita import cli

pytest.register_assert_rewrite("helpers")

settings.register_profile(
    "repeatable",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
# For a longer search: pytest --hypothesis-profile thorough
settings.register_profile("thorough", settings.get_profile("repeatable"), max_examples=2000)
settings.load_profile("repeatable")


# Only a hang takes this long.
WATCHDOG_SECONDS = 180


@pytest.fixture(autouse=hasattr(signal, "alarm"))
def watchdog():
    """Turns a hang into a failure. It reaches into the engine, which lets signal handlers run."""
    previous = signal.signal(signal.SIGALRM, lambda *_: pytest.fail("the test hangs"))
    signal.alarm(WATCHDOG_SECONDS)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, previous)


@pytest.fixture(params=["fast", "default", "strong"])
def preset(request):
    return request.param


Outcome = namedtuple("Outcome", ["status", "output", "errors"])


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs a line of arguments to `partita` in this process, far quicker than in a new one."""

    def run(line):
        monkeypatch.setattr(sys, "argv", ["partita", *shlex.split(line)])
        with pytest.raises(SystemExit) as ending:
            cli.main()
        gc.unfreeze()
        return Outcome(ending.value.code or 0, *capsys.readouterr())

    return run
