"""Named checks, each printed beside its target."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from statistics import geometric_mean
from typing import Any, TypeVar

from benches.harness import results
from benches.harness.track import Track, note


@dataclass(frozen=True)
class Unit:
    name: str
    size: float = 1
    digits: int = 2


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    target: float
    _: KW_ONLY
    at_least: bool = False
    detail: str = ""

    @classmethod
    def of_ratios(cls, what: str, ratios: Sequence[float], target: float) -> Figure:
        detail = f"{len(ratios)} cases from {min(ratios):.3f} to {max(ratios):.3f}"
        return cls(what, geometric_mean(ratios), target, detail=detail)

    @classmethod
    def of_pair(cls, what: str, pair: Sequence[float], target: float, unit: Unit) -> Figure:
        """Ours over theirs, with both in the detail."""
        ours, theirs = pair
        shown = " / ".join(f"{value / unit.size:.{unit.digits}f}" for value in pair)
        return cls(what, ours / theirs, target, detail=f"{shown} {unit.name}")

    @property
    def met(self) -> bool:
        return self.value >= self.target if self.at_least else self.value <= self.target

    def cells(self) -> list[str]:
        target = f"{'≥' if self.at_least else '≤'} {self.target:g}"
        verdict = "met" if self.met else "MISSED"
        if math.isinf(self.target):
            target = verdict = ""
        value = f"{self.value:.3f}" if isinstance(self.value, float) else str(self.value)
        return [self.what, value, target, verdict, self.detail]


Check = TypeVar("Check", bound=Callable[..., Iterator[Figure]])


def check(summary: str) -> Callable[[Check], Check]:
    """Offers a method of a `Checklist` on its command line, with `summary` as the help."""

    def mark(method: Check) -> Check:
        vars(method)["summary"] = summary
        return method

    return mark


@dataclass
class Checklist:
    """A benchmark command. Its module's docstring is the help, and its checks run in order."""

    track: Track

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        """Adds the options that a subclass has beyond the track's."""

    @classmethod
    def from_options(cls, track: Track, options: argparse.Namespace) -> Checklist:
        return cls(track)

    @classmethod
    def main(cls, arguments: Sequence[str] | None = None) -> int:
        """Fails unless every chosen check ran and met its target."""
        options = cls._parse(arguments)
        checklist = cls.from_options(Track.from_options(options), options)
        checks = cls._checks()
        rows, all_met = [["check", "figure", "measured", "target", "verdict", "detail"]], True
        for name in options.checks or checks:
            try:
                for figure in checks[name](checklist):
                    note(f"{name}: {' '.join(figure.cells())}")
                    rows.append([name, *figure.cells()])
                    all_met &= figure.met
            except (ImportError, OSError, RuntimeError) as error:
                rows.append([name, "", "", "", "NOT RUN", " ".join(str(error).split())])
                all_met = False
        print(results.markdown(rows))
        return int(not all_met)

    @classmethod
    def _checks(cls) -> dict[str, Any]:
        members = vars(cls).items()
        return {name.replace("_", "-"): each for name, each in members if hasattr(each, "summary")}

    @classmethod
    def _parse(cls, arguments: Sequence[str] | None) -> argparse.Namespace:
        module, checks = sys.modules[cls.__module__], cls._checks()
        summaries = (f"  {name:14}{method.summary}" for name, method in checks.items())
        parser = argparse.ArgumentParser(
            prog=f"python -m {module.__spec__.name}",
            description=module.__doc__,
            epilog="\n".join(["checks:", *summaries]),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.add_argument("checks", nargs="*", metavar="CHECK", help="default: all")
        Track.add_options(parser)
        cls.add_options(parser)
        options = parser.parse_args(arguments)
        for name in options.checks:
            if name not in checks:
                parser.error(f"{name!r} is not one of {', '.join(checks)}")
        return options
