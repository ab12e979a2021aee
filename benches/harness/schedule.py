"""The time that a recorded call would take on some number of cores, under the engine's pool.

The estimate assumes that a task takes as long beside others as it does alone. Cores that share a
cache and a path to memory do not quite manage that, so it is an upper bound on the speed-up.
"""

from __future__ import annotations

import heapq
import itertools
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

# Seconds from the start, the kind of mark, and a fork's threads and place in the source.
Mark = tuple[float, str, int, str]
# What it costs to begin a parallel step and to end it.
HANDOVER_SECONDS = 3e-6


@dataclass
class Step:
    threads: int
    place: str
    tasks: list[Work]


# One thread's work in order: stretches in seconds, and the parallel steps between them.
Work = list["float | Step"]


def parse(marks: Iterable[Mark]) -> Work:
    whole: Work = []
    steps: list[Step] = []
    last = 0.0
    for seconds, kind, threads, place in marks:
        work = steps[-1].tasks[-1] if steps else whole
        work.append(seconds - last)
        last = seconds
        if kind == "fork":
            steps.append(Step(threads, place, [[]]))
            work.append(steps[-1])
        elif kind == "task":
            steps[-1].tasks.append([])
        elif kind == "join":
            steps.pop().tasks.pop()
    return whole


def total_seconds(work: Work) -> float:
    return sum(
        sum(map(total_seconds, item.tasks)) if isinstance(item, Step) else item for item in work
    )


@dataclass
class _Running:
    """A step that is under way, and the rest of the work that began it."""

    waiting: deque[Work]
    seats: int
    rest: Iterator[float | Step]
    outer: _Running | None
    busy: int = 0


@dataclass
class _Machine:
    idle: int
    now: float = 0.0
    open: list[_Running] = field(default_factory=list)
    agenda: list[tuple] = field(default_factory=list)
    order: Iterator[int] = field(default_factory=itertools.count)

    def run(self, work: Work) -> float:
        self._go_on(iter(work), None)
        while self.agenda:
            self.now, _, rest, step = heapq.heappop(self.agenda)
            self._go_on(rest, step)
        return self.now

    def _go_on(self, rest: Iterator[float | Step], step: _Running | None) -> None:
        item = next(rest, None)
        if isinstance(item, float):
            return self._after(item, rest, step)
        if item is not None:
            self.open.append(_Running(deque(item.tasks), item.threads, rest, step))
        elif step is not None:
            step.busy -= 1
            if not step.busy and not step.waiting:
                return self._after(HANDOVER_SECONDS, step.rest, step.outer)
        self.idle += 1
        self._hand_out()

    def _hand_out(self) -> None:
        # A step that has no thread yet comes first, as the thread that began it is at hand.
        for step in sorted(self.open, key=lambda step: step.busy > 0):
            while self.idle and step.waiting and step.busy < step.seats:
                self.idle -= 1
                step.busy += 1
                self._after(0.0, iter(step.waiting.popleft()), step)
        self.open = [step for step in self.open if step.waiting]

    def _after(self, seconds: float, rest: Iterator[float | Step], step: _Running | None) -> None:
        heapq.heappush(self.agenda, (self.now + seconds, next(self.order), rest, step))


def seconds_on(cores: int, work: Work) -> float:
    return _Machine(idle=cores - 1).run(work)
