"""OpenFOAM's `labelList`, which `decomposePar` reads for its manual method."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from partita import _core
from partita._arrays import Labels
from partita._errors import FormatError
from partita._memory import require
from partita.io._metering import Cost
from partita.io._reading import Source

_COMMENT = re.compile(rb"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
# A list of equal labels may be written as `count{label}`.
_LIST = re.compile(rb"\s*(?:FoamFile\s*\{([^}]*)\}\s*)?(\d{1,10})\s*([({])")
# A few bytes may ask for this many equal labels.
_MOST_EQUAL = 1 << 28


def read(source: Source) -> Labels:
    text = b"".join(source.blocks(Cost(byte=1, finish=3)))
    text = _COMMENT.sub(lambda found: b"\n" * found[0].count(b"\n"), text)
    start = _LIST.match(text)
    if start is None:
        raise FormatError("expected a count and a list of labels after the FoamFile header", line=1)
    count, line = int(start[2]), text.count(b"\n", 0, start.start(2)) + 1
    if re.search(rb"\bformat\s+binary\b", start[1] or b""):
        raise FormatError("the list is binary; foamFormatConvert makes it ascii", line=line)
    body, closed, _ = text[start.end() :].partition(b")" if start[3] == b"(" else b"}")
    if not closed:
        raise FormatError("the list is never closed", line=line)
    if b"\n" not in body.strip():
        # A short list is on one line.
        body = re.sub(rb"\s+", b"\n", body.strip())
    above = b"\n" * text.count(b"\n", 0, start.end())
    body = above + body
    require(8 * body.count(b"\n"), source.what)
    labels = _core.read_labels(iter([body]))
    if start[3] == b"{" and len(labels) == 1 and count <= _MOST_EQUAL:
        require(labels.itemsize * count, source.what)
        return np.repeat(labels, count)
    if len(labels) != count:
        raise FormatError(f"the list promises {count} labels, but has {len(labels)}", line=line)
    return labels


def write(file: str, count: int, lines: Iterable[bytes]) -> Iterator[bytes]:
    # The object is a word in OpenFOAM's syntax, whatever the file is called.
    name = re.sub(r"[^A-Za-z0-9_.]|^[^A-Za-z]", "_", file.removesuffix(".gz"))
    entries = {"version": "2.0", "format": "ascii", "class": "labelList", "object": name}
    header = "".join(f"    {key:12}{value};\n" for key, value in entries.items())
    yield f"FoamFile\n{{\n{header}}}\n\n{count}\n(\n".encode()
    yield from lines
    yield b")\n"
