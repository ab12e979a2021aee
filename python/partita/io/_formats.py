"""The graph formats: their names, how each is recognised, and what each can hold."""

import importlib
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from partita.graph._graph import Graph
from partita.io import _signatures
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source
from partita.io._start import Test, magic

_TABLE_OPTIONS = ("weights", "header", "columns", "separator", "decimal")


class Format(NamedTuple):
    module: str
    """Within `partita.io.formats`. It is imported on first use."""
    suffixes: tuple[str, ...]
    options: tuple[str, ...] = ()
    """The options of `read_graph` that mean something here."""
    signature: Test | None = None
    """A test of the content that is sure enough to overrule the suffix. The first to pass wins."""
    is_binary: bool = False
    """Whether it is read as bytes. Its signature may then look only at `magic` and `suffix`."""
    shares_suffixes: bool = False
    """Whether other formats use them too, so that only the signature counts."""
    is_tabular: bool = False
    """Whether its lines are so like a table's that `columns` reads them as an edge list."""
    reader: str = "read"
    is_writable: bool = True
    separator: str | None = None
    constraints: Literal["none", "one", "many"] = "none"
    has_sizes: bool = False
    whole_weights: bool = False
    names: Literal["none", "numbers", "any"] = "none"
    has_coordinates: bool = False

    def read(self, source: Source, options: ReadOptions) -> Loaded:
        module = importlib.import_module(f"partita.io.formats.{self.module}")
        loaded: Loaded = getattr(module, self.reader)(source, options)
        return loaded

    def write(self, graph: Graph) -> Iterator[bytes]:
        module = importlib.import_module(f"partita.io.formats.{self.module}")
        arguments = [self.separator] if self.separator else []
        blocks: Iterator[bytes] = module.write(graph, *arguments)
        return blocks


def _read_only(module: str, suffixes: str, signature: Test | None, **rest: Any) -> Format:
    rest.setdefault("options", ("weights",))
    return Format(module, tuple(suffixes.split()), signature=signature, is_writable=False, **rest)


_EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".txt", ".konect")
_BOEING_SUFFIXES = (".hb", ".rb", *(f".{field}{shape}a" for field in "rcpi" for shape in "suhzr"))

FORMATS = {
    "metis": Format("_metis", (".graph", ".metis", ".mgraph"), constraints="many", has_sizes=True),
    "chaco": Format("_metis", (".chaco",), reader="read_chaco", constraints="one"),
    "scotch": Format(
        "_scotch",
        (".grf", ".src"),
        signature=_signatures.is_scotch,
        constraints="one",
        whole_weights=True,
        names="numbers",
    ),
    "matrix-market": Format(
        "_matrix_market", (".mtx", ".mm"), ("weights",), _signatures.is_matrix_market
    ),
    "harwell-boeing": Format(
        "_harwell_boeing",
        _BOEING_SUFFIXES,
        ("weights",),
        _signatures.is_boeing,
        is_writable=False,
    ),
    "npz": Format(
        "_npz",
        (".npz",),
        ("weights",),
        magic(b"PK\x03\x04"),
        is_binary=True,
        constraints="many",
        has_sizes=True,
        names="any",
        has_coordinates=True,
    ),
    "edge-list": Format("_edge_list", _EDGE_SUFFIXES, _TABLE_OPTIONS, separator=" ", names="any"),
    "csv": Format("_edge_list", (".csv",), _TABLE_OPTIONS, separator=",", names="any"),
    "tsv": Format("_edge_list", (".tsv",), _TABLE_OPTIONS, separator="\t", names="any"),
    "dense": Format("_dense", (), ("weights", "header", "separator", "decimal"), is_writable=False),
    "parquet": Format(
        "_sheets",
        (".parquet", ".pq"),
        ("weights", "columns"),
        magic(b"PAR1\x15"),
        is_binary=True,
        is_writable=False,
    ),
    "xlsx": Format(
        "_sheets",
        (".xlsx", ".xlsm"),
        ("weights", "header", "columns", "decimal"),
        magic(b"PK\x03\x04"),
        is_binary=True,
        is_writable=False,
    ),
    "npy": _read_only(
        "_npy", ".npy", magic(b"\x93NUMPY"), options=("weights", "layout"), is_binary=True
    ),
    "matlab": _read_only(
        "_matlab",
        ".mat",
        _signatures.is_matlab,
        options=("weights", "layout", "variable"),
        is_binary=True,
        shares_suffixes=True,
    ),
    "graphml": _read_only("_graphml", ".graphml .graphmlz", _signatures.xml_with_root(b"graphml")),
    "gexf": _read_only("_gexf", ".gexf", _signatures.xml_with_root(b"gexf")),
    "gml": _read_only("_gml", ".gml", _signatures.is_gml),
    "node-link": _read_only("_node_link", ".json .cyjs", _signatures.is_json_object),
    "pajek": _read_only("_pajek", ".net .paj .pajek", _signatures.is_pajek, shares_suffixes=True),
    "dimacs": _read_only(
        "_dimacs",
        ".col .clq .gr .dimacs",
        _signatures.is_dimacs,
        shares_suffixes=True,
        is_tabular=True,
    ),
    "adjacency-list": _read_only(
        "_adjacency_list",
        ".adjlist",
        _signatures.is_adjacency_list,
        options=("separator",),
        is_tabular=True,
    ),
    "sif": _read_only("_sif", ".sif", _signatures.is_sif, options=(), is_tabular=True),
    "tgf": _read_only("_tgf", ".tgf", _signatures.is_tgf, options=()),
}
WRITABLE = [name for name, format in FORMATS.items() if format.is_writable]


def by_suffix(suffix: str) -> str | None:
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes), None)
