"""Option values that are spelt out on the command line, or kept in a small file."""

import os
import re
from collections.abc import Callable
from typing import Any

import click

import partita
from partita._errors import FormatError
from partita.io._metering import Cost
from partita.io._reading import opened

__all__: list[str] = []

_NUMBER = re.compile(r"[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|inf|nan)", re.ASCII | re.IGNORECASE)
# Longer whole numbers are read as floats, as they may not fit in 64 bits.
_WHOLE = re.compile(r"[-+]?\d{1,19}", re.ASCII)
_SIZES = r"\d{1,18}(?:x\d{1,18})*"
# Numbers and rows are objects of Python, and then an array.
_ROWS = Cost(word=40, line=64, finish=0.5, passing_word=64, passing_byte=4)
_SPELLINGS = {
    "hypercube": (r"(\d{1,18})", "hypercube:6"),
    "mesh": (f"({_SIZES})", "mesh:8x8"),
    "torus": (f"({_SIZES})", "torus:4x4x4"),
    "hierarchy": (f"({_SIZES}):(.+)", "hierarchy:4x8:10,1"),
    "matrix": ("(.+)", "matrix:FILE"),
}


def _number(word: str) -> float:
    if _WHOLE.fullmatch(word) and abs(int(word)) < 2**63:
        return int(word)
    if not _NUMBER.fullmatch(word):
        raise ValueError(f"expected a number, not {word[:40]!r}")
    return float(word)


def _numbers(text: str) -> list[float]:
    return [_number(word.strip()) for word in text.split(",")]


def _read_rows(file: str) -> list[list[float]]:
    """Equally long rows of numbers between blanks or commas. A # or a % starts a comment."""
    rows: list[list[float]] = []
    with opened(file) as source:
        for line, text in source.lines(_ROWS):
            if not (data := re.sub(r"(^|\s)[#%].*", "", text).strip()):
                continue
            try:
                rows.append([_number(word) for word in re.split(r"\s*,\s*|\s+", data)])
            except ValueError as error:
                raise FormatError(str(error), line=line) from None
            if len(rows[-1]) != len(rows[0]):
                cause = f"expected {len(rows[0])} numbers, as above, but found {len(rows[-1])}"
                raise FormatError(cause, line=line)
        if not rows:
            raise FormatError("the file has no numbers")
    return rows


def parsed_by(parse: Callable[[str], Any]) -> Callable[..., Any]:
    """An option's callback, which keeps the message of a `ValueError`."""

    def callback(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
        try:
            return None if text is None else parse(text)
        except ValueError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def part_count(text: str) -> int | None:
    """None for "auto"."""
    try:
        return None if text == "auto" else int(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a valid integer, nor 'auto'.") from None


def per_constraint(text: str) -> float | list[float]:
    listed = _numbers(text)
    return listed if len(listed) > 1 else listed[0]


class PerPart:
    """A number for each part: a list with commas, or a file with a row per part."""

    def __init__(self, text: str) -> None:
        self.file: str | None = None
        try:
            self._listed = _numbers(text)
        except ValueError:
            if not text or ("," in text and not os.path.exists(text)):
                raise
            self.file = text

    def read(self, k: int | None) -> list[Any]:
        if self.file is None:
            return self._listed
        rows = _read_rows(self.file)
        if len(rows[0]) == 1:
            return [row[0] for row in rows]
        # A single row is a list, unless there is a single part.
        return rows[0] if len(rows) == 1 and k != 1 else rows


class TopologySpec:
    """A topology: a short spelling, a file of costs, or a Scotch target file."""

    def __init__(self, text: str) -> None:
        self.file: str | None = text
        self._named: partita.Topology | None = None
        kind, colon, rest = text.partition(":")
        self._is_matrix = bool(colon) and kind == "matrix"
        if kind not in _SPELLINGS or not colon:
            if (colon or kind in _SPELLINGS or not text) and not os.path.exists(text):
                examples = ", ".join(example for _, example in _SPELLINGS.values())
                raise ValueError(f"{text!r} is neither a file nor like one of {examples}")
            return
        pattern, example = _SPELLINGS[kind]
        if not (found := re.fullmatch(pattern, rest, re.ASCII | re.DOTALL)):
            raise ValueError(f"expected the form {example}, not {text!r}")
        if self._is_matrix:
            self.file = rest
            return
        self.file, sizes = None, [int(size) for size in found[1].split("x")]
        if kind == "hierarchy":
            self._named = partita.Topology.hierarchy(sizes, _numbers(found[2]))
        else:
            self._named = getattr(partita.Topology, kind)(*sizes)

    def read(self) -> partita.Topology | None:
        if self.file is None:
            return self._named
        if not self._is_matrix:
            return partita.read_topology(self.file)
        rows = _read_rows(self.file)
        try:
            return partita.Topology(rows)
        except ValueError as error:
            raise FormatError(str(error), self.file) from None
