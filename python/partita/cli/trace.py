"""The table that `--verbose` prints: time and cut, step by step and then phase by phase."""

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import click

import partita

__all__: list[str] = []


class Trace:
    """Prints a row on standard error as each step ends. A silent trace prints nothing."""

    def __init__(self, *, silent: bool) -> None:
        self._silent = silent
        self._start = time.perf_counter()
        self._last_event_seconds = 0.0
        self._phase_seconds: defaultdict[str, float] = defaultdict(float)
        self._row("phase", "level", "vertices", "cut", "seconds")

    def __call__(self, event: partita.ProgressEvent) -> None:
        seconds = event.seconds - self._last_event_seconds
        self._last_event_seconds = event.seconds
        self._phase_seconds[event.phase] += seconds
        cut = "" if event.cut is None else _number(event.cut)
        self._row(event.phase, event.level, _number(event.num_vertices), cut, f"{seconds:.4f}")

    @contextmanager
    def step(self, phase: str) -> Iterator[None]:
        """Time a step outside the engine."""
        start = time.perf_counter()
        yield
        seconds = time.perf_counter() - start
        self._phase_seconds[phase] += seconds
        self._row(phase, "", "", "", f"{seconds:.4f}")

    def print_totals(self, search: partita.Timings | None) -> None:
        """The seconds by phase, and then the search's own tree of them."""
        total = time.perf_counter() - self._start
        self._print(f"\n{'phase':<8} {'seconds':>9} {'share':>6}")
        for phase, seconds in [*self._phase_seconds.items(), ("total", total)]:
            self._print(f"{phase:<8} {seconds:>9.4f} {seconds / total:>6.0%}")
        self._print(f"\n{search}\n")

    def _row(self, phase: str, level: int | str, vertices: str, cut: str, seconds: str) -> None:
        self._print(f"{phase:<8} {level:>5} {vertices:>13} {cut:>15} {seconds:>9}")

    def _print(self, line: str) -> None:
        if not self._silent:
            click.echo(line, err=True)


def _number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.9g}"
