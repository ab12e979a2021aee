"""What the caller says about a file, and what the readers say back."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from partita.graph._graph import Graph

LAYOUTS = ("edges", "edge-index", "matrix")


class ReadOptions(NamedTuple):
    """The arguments of `read_graph`, and the file's name for warnings."""

    name: str
    threads: int = 1
    weights: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    separator: str | None = None
    decimal: str | None = None
    layout: str | None = None
    variable: str | None = None


class Loaded(NamedTuple):
    graph: Graph
    values_unused: bool = False
    """Whether the file is a matrix with values, of which only the pattern was taken."""
    shape: tuple[int, int] | None = None
    """That of a matrix."""


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value is not None and not (isinstance(value, str) and value in choices):
        raise ValueError(f"{name} must be one of {list(choices)}, not {value!r}")
