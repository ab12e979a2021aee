"""Edge lists, dense matrices, coordinates, labels, and the files of the METIS commands."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import partita
from fuzz import invariants, samples
from fuzz.choices import Choices, saved
from partita.cli.metis import files
from partita.io.labels._label_formats import LABEL_FORMATS

_WAYS = ("edges", "coordinates", "labels", "dense", "metis")
_OPTIONS: list[dict[str, Any]] = [
    {},
    {"header": True},
    {"header": False},
    {"columns": [2, 1]},
    {"columns": ["from", "to", 3]},
    {"separator": ";", "decimal": ","},
    {"separator": " ", "decimal": "."},
    {"encoding": "cp1250"},
    {"encoding": "utf-16"},
]
_NAMES = (None, ("Oslo", "a b", "=1"), (7, 3, 5), (1, 2, 3))
_TYPED = (
    b'Roads, 2024\n\nFrom;To;Weight\nOslo;"Ber\ngen";1.004,5\nOslo;#Voss;1\n',
    b"sep=|\nu|v|w\n1|2|1e3\n2|03|-4\n",
    b"% bip positive\n1 1 2 99\n1 2 3 99\n",
    b"0 1 {'weight': np.float64(2.5)}\n1 2 {}\n",
    b"id,x,y,z\n0,1.5,2,3\n1,4,5,6D0\n",
    b"2\n2\n1 0.5 1\n0 2 3\n",
    b",0,1\n0,1,2\n1,2,3\n",
    b",a,b,c,d\na,0,1,,2\nb,1,0,3\nc,,3\nd,2\n",
    b"0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n",
    b'"from" "to"\n"1" 1 7\n"2" 1 8\n"3" 7 8\n',
    b"id;t;p;q\n1;1700000001;a;b\n2;1700000002;a;c\n3;1700000005;b;c\n4;1700000009;c;d\n",
    b"1 1 2\n2 1 3\n3 2 3\n4 3 4\n",
    b"(0, 0) (0, 1) {}\n(0, 1) ('a', 1) {'weight': 2}\n",
    b"SUID,interaction,name\n7,pp,a (pp) b\n8,pp,b (pp) c\n",
    b"Id,Label,modularity_class\n1,a,0\n2,b,0\n3,c,1\n",
    b"3 2 002 words\n2 // a\n1 3;\n2\n4 5\n",
    b"/* a */ FoamFile { format ascii; }\n3{1} // b\n",
)


def seeds(folder: Path) -> Iterator[bytes]:
    written = [text for each in ("edge-list", "csv", "tsv") for text in samples.files(each)]
    yield from (bytes([way, 0]) + text for text in (*written, *_TYPED) for way in range(len(_WAYS)))
    for format in LABEL_FORMATS:
        for index, names in enumerate(_NAMES):
            kept = None if format == "scotch" and index == 1 else names
            partita.write_labels(folder / "labels", [2, -1, 0], format, names=kept)
            yield bytes([2, index]) + (folder / "labels").read_bytes()


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    way = choices.among(_WAYS)
    if way == "labels":
        _check_labels(choices.among(_NAMES), choices.file(folder / "table"))
        return
    if way == "metis":
        choices.among(_OPTIONS)
        file = str(choices.file(folder / "table"))
        invariants.attempt(lambda: files.read_graph(file), partita.FormatError)
        invariants.attempt(lambda: files.read_mesh(file), partita.FormatError)
        return
    options, path = choices.among(_OPTIONS), choices.file(folder / "table")
    if way == "coordinates":
        points = invariants.attempt(
            lambda: partita.read_coordinates(path, **options), partita.FormatError
        )
        if points is not None:
            assert points.ndim == 2 and points.size and np.isfinite(points).all()
    elif way == "dense":
        invariants.read_graph(path, "dense")
    elif graph := invariants.read_graph(path, "edge-list", **options):
        _check_copy(graph, folder)


def _check_copy(graph: partita.Graph, folder: Path) -> None:
    """Named vertices may come back in another order."""
    path = saved(folder / "copy", samples.file_of(graph, "csv"))
    copy = invariants.attempt(lambda: partita.read_graph(path, "csv"))
    assert copy is not None and copy.num_vertices == graph.num_vertices
    assert invariants.arcs(copy, copy.names) == invariants.arcs(graph, graph.names)


def _check_labels(names: Any, path: Path) -> None:
    # A file with too few labels for the names is a plain ValueError.
    refusal = partita.FormatError if names is None else ValueError
    labels = invariants.attempt(lambda: partita.read_labels(path, names=names), refusal)
    if labels is not None and len(labels) <= invariants.MOST_CHECKED:
        assert labels.dtype == np.int32 and labels.ndim == 1 and (labels >= -1).all()
        assert names is None or len(labels) == len(names)
        with invariants.blocks_of(13):
            again = invariants.attempt(lambda: partita.read_labels(path, names=names))
        assert again is not None and np.array_equal(again, labels)
