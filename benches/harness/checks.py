"""Named checks, each printed beside its target."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean
from typing import TypeVar

from benches.harness import results
from benches.harness.track import Track, note

Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    target: float
    at_least: bool = False
    detail: str = ""

    @classmethod
    def of_ratios(cls, what: str, ratios: Sequence[float], target: float) -> Figure:
        detail = f"{len(ratios)} cases from {min(ratios):.3f} to {max(ratios):.3f}"
        return cls(what, geometric_mean(ratios), target, detail=detail)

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


def run_checks(
    module: str,
    description: str,
    checks: Mapping[str, tuple[Callable[[Subject], Iterator[Figure]], str]],
    prepare: Callable[[Track, argparse.Namespace], Subject],
    arguments: Sequence[str] | None,
    add_options: Callable[[argparse.ArgumentParser], None] = lambda parser: None,
) -> int:
    """Fails unless every chosen check ran and met its target."""
    parser = argparse.ArgumentParser(
        prog=f"python -m benches.{module}",
        description=description,
        epilog="checks:\n" + "\n".join(f"  {name:14}{text}" for name, (_, text) in checks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("checks", nargs="*", metavar="CHECK", help="default: all")
    Track.add_options(parser)
    add_options(parser)
    options = parser.parse_args(arguments)
    for name in options.checks:
        if name not in checks:
            parser.error(f"{name!r} is not one of {', '.join(checks)}")

    subject = prepare(Track.from_options(options), options)
    rows, all_met = [["check", "figure", "measured", "target", "verdict", "detail"]], True
    for name in options.checks or checks:
        try:
            for figure in checks[name][0](subject):
                note(f"{name}: {' '.join(figure.cells())}")
                rows.append([name, *figure.cells()])
                all_met &= figure.met
        except (ImportError, OSError, RuntimeError) as error:
            rows.append([name, "", "", "", "NOT RUN", " ".join(str(error).split())])
            all_met = False
    print(results.markdown(rows))
    return int(not all_met)
