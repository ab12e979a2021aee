"""Progress events, and the bar that shows them."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True, kw_only=True)
class ProgressEvent:
    """A step of a call that has just ended."""

    phase: str
    """One of "coarsen", "initial", "refine", "search" and "done"."""
    level: int
    """0 is the input graph."""
    num_vertices: int
    """The size of that level's graph."""
    fraction: float
    """An estimate of the share of the work that is done. It never falls, and ends at 1."""
    cut: int | float | None
    """None until all parts exist."""
    seconds: float
    """The time since the search began."""


Listener: TypeAlias = Callable[[ProgressEvent], object]
EngineListener: TypeAlias = Callable[[str, int, int, float, float | None], None]


def listening(
    progress: bool | Listener | None,
) -> contextlib.AbstractContextManager[EngineListener | None]:
    """The engine's callback for the `progress` parameter, for the length of a call."""
    if progress is None or progress is False:
        return contextlib.nullcontext()
    if progress is True:
        return _bar()
    if callable(progress):
        return contextlib.nullcontext(_for_engine(progress))
    raise TypeError(f"progress must be True, False, None or a function, not {progress!r}")


def _for_engine(listener: Listener) -> EngineListener:
    started = time.perf_counter()

    def report(phase: str, level: int, count: int, fraction: float, cut: float | None) -> None:
        seconds = time.perf_counter() - started
        listener(
            ProgressEvent(
                phase=phase,
                level=level,
                num_vertices=count,
                fraction=fraction,
                cut=cut,
                seconds=seconds,
            )
        )

    return report


@contextlib.contextmanager
def _bar() -> Iterator[EngineListener]:
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    bar = progress.Progress(
        progress.TextColumn("{task.description:<7}"),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[cut]}"),
        console=console,
        # A log cannot be redrawn, so it gets the finished bar instead.
        transient=console.is_terminal,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task("coarsen", total=1.0, cut="")

    def show(event: ProgressEvent) -> None:
        cut = "" if event.cut is None else f"cut {event.cut:,.10g}"
        bar.update(task, description=event.phase, completed=event.fraction, cut=cut)

    with bar:
        yield _for_engine(show)
