"""The files of network tools, arrays and MATLAB files, and the detection of their formats."""

import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import savemat

import partita
from fuzz import invariants
from fuzz.choices import Choices

_TEXTS = {
    "graphml": '<?xml version="1.0" encoding="cp1250"?><graphml><key id="w" attr.name="weight">'
    '<default>2</default></key><graph edgedefault="directed"><node id="a"><data key="x">1</data>'
    '<graph><node id="b"/></graph></node><edge source="a" target="b" directed="false">'
    '<data key="w">1.5</data></edge><edge source="b" target="a"/></graph></graphml>',
    "gexf": '<gexf xmlns:v="v"><graph><attributes class="edge"><attribute id="0" title="value">'
    '<default>3</default></attribute></attributes><node id="1"><v:position x="1" y="2"/></node>'
    '<node id="2"><v:position x="0" y="2"/></node><edge source="1" target="2" weight="4">'
    '<attvalues><attvalue for="0" value="5"/></attvalues></edge></graph></gexf>',
    "gml": 'Creator "x"\ngraph [ directed 1 node [ id 1 label "a" graphics [ x 1 y 2.0 ] ]\n'
    'node [ id 2 label "b" x 0 y 0 ] # c\nedge [ source 1 target 2 weight 1e-3 ] ]',
    "node-link": json.dumps(
        {
            "directed": True,
            "nodes": [{"id": [0, 1], "pos": [0, 1]}, {"data": {"id": 2, "x": 1, "y": 1}}, "c"],
            "links": [{"source": [0, 1], "target": 2, "value": "2"}, [2, "c", 1.5]],
        }
    ),
    "pajek": '*Network n\n*Vertices 3\n1 "a b" 0 1\n2 c 1 1\n3 d 0 0\n*Arcs\n1 2 3 c Red\n'
    "*Edgeslist\n1 2 3\n*Matrix\n0 1 0\n0 0 2.5\n1 0 0\n*Vector v\n*Vertices 3\n1\n2\n3\n",
    "dimacs": "c x\np edge 3 2\nn 1 4\ne 1 2\ne 2 3 1.5\n",
    "adjacency-list": "#x\n# GMT Thu Jan 01 00:00:00 1970\n# \n(0, 1) a b\na: 1\n",
    "sif": "a pp b c\nb pd c\nd\n",
    "tgf": "1 a\n2 b c\n#\n1 2 x\n",
}
_FORMATS = (*_TEXTS, "npy", "matlab", None)
_SAVINGS: Any = (("5", False), ("5", True), ("4", False))
_WEIGHTLESS = ("adjacency-list", "sif", "tgf", None)


def seeds(folder: Path) -> Iterator[bytes]:
    files = [(format, text.encode()) for format, text in _TEXTS.items()]
    edges = np.array([[0, 1, 4], [1, 2, 5], [2, 3, 6], [3, 0, 7]])
    for array in (edges, edges.T[:2], np.eye(4, k=1)):
        np.save(file := io.BytesIO(), array)
        files.append(("npy", file.getvalue()))
    for matrix in (edges, sparse.csc_matrix(edges * 1j), {"A": sparse.csc_matrix(edges > 1)}):
        for version, is_packed in _SAVINGS:
            if version == "5" or not isinstance(matrix, dict):
                path = folder / "seed.mat"
                savemat(path, {"Problem": matrix}, format=version, do_compression=is_packed)
                files.append(("matlab", path.read_bytes()))
    for format, data in files:
        yield from (bytes([_FORMATS.index(each), 1]) + data for each in (format, None))
    for text in (b"4 5 0\n1 2 3\n2 4\n3 5\n1 5\n", b"1 3 4 8\n1 2\n2 3\n1 3\n1 2\n", b"graph {}"):
        yield bytes([_FORMATS.index(None), 0]) + text


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    format, weights = choices.among(_FORMATS), choices.among([None, "abs"])
    path, weights = choices.file(folder / "network"), None if format in _WEIGHTLESS else weights
    graph = invariants.attempt(
        lambda: partita.read_graph(path, format, weights=weights), partita.FormatError
    )
    if graph is not None and graph.num_vertices <= invariants.MOST_CHECKED:
        invariants.check_valid(graph)
        assert not weights or min(invariants.arcs(graph).values(), default=0) >= 0
