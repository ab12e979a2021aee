"""The graph formats: their names, their suffixes and what each can hold."""

import importlib
from collections.abc import Iterator
from typing import Literal, NamedTuple

from partita.graph._graph import Graph
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_TABLE_OPTIONS = ("weights", "header", "columns", "separator", "decimal")


class Format(NamedTuple):
    module: str
    """Imported on first use."""
    suffixes: tuple[str, ...]
    options: tuple[str, ...] = ()
    """The options of `read_graph` that mean something here."""
    reader: str = "read"
    is_writable: bool = True
    separator: str | None = None
    constraints: Literal["none", "one", "many"] = "none"
    has_sizes: bool = False
    whole_weights: bool = False
    names: Literal["none", "numbers", "any"] = "none"
    has_coordinates: bool = False

    def read(self, source: Source, options: ReadOptions) -> Loaded:
        module = importlib.import_module(f"partita.io.{self.module}")
        loaded: Loaded = getattr(module, self.reader)(source, options)
        return loaded

    def write(self, graph: Graph) -> Iterator[bytes]:
        module = importlib.import_module(f"partita.io.{self.module}")
        arguments = [self.separator] if self.separator else []
        blocks: Iterator[bytes] = module.write(graph, *arguments)
        return blocks


_EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".txt", ".konect")
_BOEING_SUFFIXES = (".hb", ".rb", *(f".{field}{shape}a" for field in "rcpi" for shape in "suhzr"))

FORMATS = {
    "metis": Format("_metis", (".graph", ".metis", ".mgraph"), constraints="many", has_sizes=True),
    "chaco": Format("_metis", (".chaco",), reader="read_chaco", constraints="one"),
    "scotch": Format(
        "_scotch", (".grf", ".src"), constraints="one", whole_weights=True, names="numbers"
    ),
    "matrix-market": Format("_matrix_market", (".mtx", ".mm"), ("weights",)),
    "harwell-boeing": Format("_harwell_boeing", _BOEING_SUFFIXES, ("weights",), is_writable=False),
    "npz": Format(
        "_npz",
        (".npz",),
        ("weights",),
        constraints="many",
        has_sizes=True,
        names="any",
        has_coordinates=True,
    ),
    "edge-list": Format("_edge_list", _EDGE_SUFFIXES, _TABLE_OPTIONS, separator=" ", names="any"),
    "csv": Format("_edge_list", (".csv",), _TABLE_OPTIONS, separator=",", names="any"),
    "tsv": Format("_edge_list", (".tsv",), _TABLE_OPTIONS, separator="\t", names="any"),
}
WRITABLE = [name for name, format in FORMATS.items() if format.is_writable]


def by_suffix(suffix: str) -> str | None:
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes), None)
