"""The tests of a file's content that the table of graph formats refers to."""

import re

from partita import _core
from partita.io._start import Start, Test, text

_ROWS = 200
_REACH = 1 << 16
# Cytoscape's kinds of link, and those of Pathway Commons.
_LINK_KINDS = (
    rb"pp|pd|pr|rc|cr|gl|pm|mp|interacts|interacts-with|in-complex-with|controls-[a-z-]+-of"
)
_DIMACS_PROBLEMS = rb"edges?|col|clq|sp|max|min|asn|mat|tw|td|tdp|ds|cep|tww"

is_matrix_market = text(b"%", rb"(?i)\s*%+[ \t]*MatrixMarket\b")
is_boeing = text(b"(", rb"(?i).*\n[ \t\d]+\n[ \t]*[RCPIQ][SUHZR][AE][ \t]+\d.*\n[ \t]*\(")
is_json_object = text(b"{", rb'\s*\{\s*"[^"\n]*"\s*:')
# NetworkX starts such a file with the command that wrote it, and the time.
is_adjacency_list = text(b"# GMT ", rb"#.*\n# GMT \w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}\n#")


def xml_with_root(name: bytes) -> Test:
    # Each alternative ends where no other could, so a failure takes linear time.
    comment = rb"<!--(?:[^-]|-(?!->))*-->"
    prologue = rb"(?:\s|<\?[^>]*>|%b|<!DOCTYPE[^>\[]*(?:\[[^\]]*\]\s*)?>)*" % comment
    pattern = prologue + rb"<(?:\w+:)?%b[\s>/]" % name
    # A licence above the root may be longer than the usual reach of a signature.
    return lambda start: b"<" in start.text and bool(re.match(pattern, start.source.head[:_REACH]))


def is_scotch(start: Start) -> bool:
    is_alike = start.rows[:1] == [[b"0"]] and [len(cells) for cells in start.rows] == [1, 2, 2]
    return is_alike and start.suffix != ".adjlist"


def is_matlab(start: Start) -> bool:
    """Version 4 has no mark, but starts with a small binary number."""
    return start.magic.startswith((b"MATLAB 5", b"MATLAB 7")) or (
        start.suffix == ".mat" and b"\0\0" in start.magic[:4]
    )


def is_gml(start: Start) -> bool:
    preamble = rb'(?:\s|#.*\n|[A-Za-z]\w*\s+(?:"[^"]*"|[\d.]+(?=\s)))*'
    return b"[" in start.text and bool(re.match(preamble + rb"graph\s*\[", start.text))


def is_pajek(start: Start) -> bool:
    """On any line, so that text above it is an error and no edge."""
    heading = rb"(?im)^[ \t]*\*vertices[ \t]+\d"
    return not start.is_numeric and bool(re.search(heading, start.source.head[:_REACH]))


def is_dimacs(start: Start) -> bool:
    """On any line, so that text above it is an error and no edge."""
    if start.is_numeric:
        return False
    line = rb"p[ \t]+(%b)[ \t]+\d+[ \t]+\d" % _DIMACS_PROBLEMS
    if start.suffix in (".col", ".clq", ".gr", ".dimacs"):
        # The reader says what is wrong with an unknown problem, or with none.
        line = rb"p[ \t]+(?!w?cnf|hs)[a-z]+[ \t]+\d|[ea][ \t]+\d+[ \t]+\d"
    return bool(re.search(rb"(?m)^[ \t]*(?:%b)" % line, start.source.head[:_REACH]))


def is_sif(start: Start) -> bool:
    if start.is_numeric:
        return False
    links = [cells for _, cells in _core.first_rows(start.source.head, None, _ROWS) if cells[1:]]
    if len(links) < 2 or any(len(cells) < 3 for cells in links):
        return False
    # A name, a word and a number could be an edge with its weight.
    has_named_ends = not re.fullmatch(rb"[-+.\d]+([eE][-+]?\d+)?", links[0][2])
    return all(re.fullmatch(_LINK_KINDS, cells[1]) for cells in links) and (
        has_named_ends or links[0][0].isdigit()
    )


def is_tgf(start: Start) -> bool:
    """Vertices stand above a lone #, and their captions are not what an edge list has there."""
    head = start.source.head
    if b"#" not in head or head.lstrip().startswith((b"#", b"%")):
        return False
    above, mark, below = head.partition(b"\n#\n")
    edges = [line.split()[:2] for line in below.split(b"\n", _ROWS)[:_ROWS] if line.strip()]
    if not (mark and edges):
        return False
    vertices = [line.split()[:2] for line in above.split(b"\n") if line.strip()]
    ids = {words[0] for words in vertices}
    return (
        len(ids) == len(vertices)
        and all(len(ends) == 2 and ids.issuperset(ends) for ends in edges)
        and not any(words[-1] != words[0] and words[-1] in ids for words in vertices)
    )
