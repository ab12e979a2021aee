"""GML, through NetworkX. Other tools' spellings are first changed to those that it reads."""

import re

from partita.io import _networks, _networkx
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_SPELLINGS = re.compile(
    r'(?P<text>"[^"]*")|(?P<comment>#.*)|(?P<graph>\bgraph\s*\[)'
    r"|(?<![\w.])(?:(?P<digits>\d+)(?=[eE][-+]?\d)|(?P<special>NaN|Inf)\b)"
)


def read(source: Source, options: ReadOptions) -> Loaded:
    networkx = _networkx.load("GML")
    text = _SPELLINGS.sub(_respelled, _networks.decoded(_networks.bytes_of(source), options))
    with _networkx.parsing("GML"):
        network = networkx.parse_gml(text.split("\n"), label=None)
    return _networkx.converted(network, _networkx.labels(network, "label", "name"), options)


def _respelled(found: re.Match[str]) -> str:
    word = found[0]
    match found.lastgroup:
        case "text":
            # The line breaks move behind the text, so that errors name the right line.
            return word.replace("\n", " ") + "\n" * word.count("\n")
        case "comment":
            return ""
        case "graph":
            # Only NetworkX announces parallel edges.
            return f"{word} multigraph 1 "
        case "digits":
            # Without a point, NetworkX reads 1e-05 as 1 and a key e.
            return f"{word}.0"
    return word.upper()
