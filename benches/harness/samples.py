"""Recounted runs on a constrained problem, and the file that keeps those of the peers."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import fmean, median


@dataclass(frozen=True, kw_only=True)
class Sample:
    """One run, or several together: then means, the median time, and counts of runs."""

    value: float
    cut: float
    seconds: float
    over: int
    disconnected: int = 0

    @classmethod
    def together(cls, runs: Sequence[Sample]) -> Sample:
        return cls(
            value=fmean(run.value for run in runs),
            cut=fmean(run.cut for run in runs),
            seconds=median(run.seconds for run in runs),
            over=sum(run.over for run in runs),
            disconnected=sum(run.disconnected for run in runs),
        )


class Cache:
    """Samples by name, in a JSON file. Without a file, they last as long as the process."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self._samples: dict[str, Sample] = {}
        if path is not None and path.exists():
            try:
                saved = json.loads(path.read_bytes())
                self._samples = {name: Sample(**fields) for name, fields in saved.items()}
            except (AttributeError, TypeError, ValueError):
                raise SystemExit(f"error: {path} was not written by --peer-cache") from None

    def get(self, name: str, run: Callable[[], Sample]) -> Sample:
        if name not in self._samples:
            self._samples[name] = run()
            self._save()
        return self._samples[name]

    def _save(self) -> None:
        if self._path is not None:
            partial = self._path.with_name(f"{self._path.name}.{os.getpid()}.partial")
            fields = {name: asdict(sample) for name, sample in self._samples.items()}
            partial.write_text(json.dumps(fields, indent=1))
            partial.replace(self._path)
