"""Where the number of threads comes from."""

import os

import pytest

from partita._threads import thread_count


def test_the_order_of_precedence(monkeypatch):
    monkeypatch.setenv("PARTITA_THREADS", "5")
    monkeypatch.setenv("OMP_NUM_THREADS", "7,2")
    assert (thread_count(3), thread_count()) == (3, 5)
    monkeypatch.setenv("PARTITA_THREADS", "")
    assert thread_count() == 7
    monkeypatch.setenv("OMP_NUM_THREADS", "many")
    assert 1 <= thread_count() <= os.cpu_count()


@pytest.mark.parametrize("value", ["0", "-1", "two", "1.5"])
def test_a_bad_variable_is_named(monkeypatch, value):
    monkeypatch.setenv("PARTITA_THREADS", value)
    with pytest.raises(ValueError, match="PARTITA_THREADS"):
        thread_count()
