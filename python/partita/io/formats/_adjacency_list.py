"""Adjacency lists, through NetworkX: on each line a vertex, and then its neighbours."""

import re

from partita._errors import FormatError
from partita.io import _networks, _networkx
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_KIND = "an adjacency list"
# NetworkX writes the nodes of a grid as (0, 1), blank and all.
_WORD = r"\([^()]*\)(?!\S)|\S+"
_NUMBER = r"[^\s,;:|]+"


def read(source: Source, options: ReadOptions) -> Loaded:
    networkx = _networkx.load(_KIND)
    lines = []
    for number, line in _networks.lines_of(source, options):
        line = line.partition("#")[0].strip()
        if line.endswith("}") and "{" in line:
            cause = "this is a multiline adjacency list, which Partita does not read"
            raise FormatError(f"{cause}; write it as GraphML or an edge list", line=number)
        lines.append(line)
    word = re.compile(_word_pattern("\n".join(lines), options.separator))
    rows = ("\n".join(filter(None, map(str.strip, word.findall(line)))) for line in lines)
    network = networkx.parse_adjlist(filter(None, rows), delimiter="\n")
    ends = [end for edge in network.edges() for end in edge]
    return _networks.of_mentions(list(network), ends, options)


def _word_pattern(text: str, separator: str | None) -> str:
    if separator is None:
        if re.fullmatch(r"[-\d\s,;:|]*", text):
            return _NUMBER
        marks = [mark for mark in ("\t", ";", "|", ",") if mark in text]
        separator = marks[0] if marks and not (marks == [","] and "(" in text) else " "
        if separator == " " and re.match(r"\s*\S+:\s", text):
            return r"^\S+(?=:(?:\s|$))|(?<=\s)\S+"
    if separator not in (" ", "\t", ";", "|", ","):
        raise ValueError(f"separator must be ',', ';', '|', a tab or ' ', not {separator!r}")
    return _WORD if separator == " " else f"[^{separator}]+"
