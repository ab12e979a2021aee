"""Edge lists and CSV: an edge a row."""

import itertools
import re
from collections.abc import Callable, Hashable, Iterator

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita._memory import require
from partita.graph._graph import Graph
from partita.io import _matrices, _names, _sample, _table
from partita.io._edge_layout import JOINED_ENDS, edge_layout
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source
from partita.io.formats import _dense

_KONECT = re.compile(rb"%[ \t]*(sym|asym|bip)[ \t]+\w+[ \t]*\n")
# NetworkX ends each row with a dictionary of attributes.
_ATTRIBUTES = re.compile(rb"\{(?<=[ \t,;|]\{).*")
_WEIGHT = re.compile(rb"'weight': (?:np\.\w{1,20}\()?([^,)}]+)")
# It also writes a vertex that is a tuple as Python prints it, with commas and blanks.
_TUPLE = re.compile(rb"(?<![^\n \t,;|])\((?:[^()\n]|\([^()\n]{0,200}\)){1,200}\)(?![^\n \t,;|])")
_TUPLE_FIRST = re.compile(rb"(?m)^(?:[^\s\"#%(,;|]+ )?\([-\d'(n][^\n,]{0,200},")
# Names are taken for slips of the pen if at most one vertex or cell in this many has one.
_RARE = 10
_HEADER = "give header=True or header=False (--header or --no-header)"


def read(source: Source, options: ReadOptions) -> Loaded:
    clean = _cleaner(source.head)
    head = clean(source.head)
    konect = _KONECT.match(head)
    sample = _sample.take(head, options)
    if not head.strip():
        raise FormatError("the file is empty", line=1)
    is_in_order = konect is not None or clean is not bytes
    if (
        not is_in_order
        and options.columns is None
        and (square := _dense.square_in(sample, options))
    ):
        return _dense.read_square(source, sample, square, options)
    found = edge_layout(sample, options, is_in_order)
    table = _table.read(source, found.layout, found.ends, found.weight, clean)
    if len(found.ends) == 1:
        table = _with_ends_apart(table)
    if found.may_have_header and not konect:
        _check_first_row(table)

    names: tuple[Hashable, ...] | None
    if table.names is not None:
        texts = _names.decoded(table.names, options.name)
        edges, names, count = table.keys, tuple(texts), len(texts)
        _check_slips(table, table.names, options.name)
        _names.check_spellings(
            texts, edges, options.name, _table.OWN_HEADER.match(head) is not None
        )
    elif konect and konect[1] == b"bip":
        # Each side has numbers of its own.
        (left, rows), (right, columns) = (ranked(side, source.what) for side in table.keys.T)
        edges, count = np.column_stack([rows, columns + len(left)]), len(left) + len(right)
        names = (*map("left {}".format, left.tolist()), *map("right {}".format, right.tolist()))
    else:
        numbers, edges = ranked(table.keys, source.what)
        names, count = _names.from_numbers(numbers, source.what), len(numbers)
    weights = table.values.ravel() if found.weight else None
    if weights is not None and options.weights:
        weights = np.abs(weights)
    return Loaded(_matrices.graph_of_edges(count, edges, weights, options, names))


def _cleaner(head: bytes) -> Callable[[bytes], bytes]:
    """What turns the rows that NetworkX writes into plain cells."""
    top = b"\n".join(head.split(b"\n", _sample.TITLE_ROWS)[: _sample.TITLE_ROWS])
    # Under a header of ours, braces and brackets are part of a name.
    if _table.OWN_HEADER.match(top):
        return bytes
    if _TUPLE_FIRST.search(top):
        return lambda text: _TUPLE.sub(_quoted, _plain_weights(text))
    return bytes if _plain_weights(top) == top else _plain_weights


def _quoted(cell: re.Match[bytes]) -> bytes:
    return b'"%s"' % cell[0].replace(b'"', b'""')


def _with_ends_apart(table: _table.Table) -> _table.Table:
    """Splits each key, such as `a (binds) b`, into two."""
    # Latin-1 keeps every byte as it is.
    texts = [name.decode("latin-1") for name in table.names or ()]
    pairs = JOINED_ENDS.findall("\n".join(texts))
    if len(pairs) != len(texts):
        raise FormatError("expected every edge to have a name such as 'a (interacts with) b'")
    ends = np.array(pairs, object).ravel()
    names = list(dict.fromkeys(ends))
    places = dict(zip(names, itertools.count()))
    keys = np.fromiter(map(places.get, ends), np.int64).reshape(-1, 2)[table.keys[:, 0]]
    return table._replace(keys=keys, names=[name.encode("latin-1") for name in names])


def _plain_weights(text: bytes) -> bytes:
    return _ATTRIBUTES.sub(_weight_in, text)


def _weight_in(attributes: re.Match[bytes]) -> bytes:
    text = attributes[0].rstrip(b" \t")
    if not text.endswith(b"}"):
        return attributes[0]
    if weight := _WEIGHT.search(text):
        return weight[1]
    return b"1" if text == b"{}" or text.startswith(b"{'") else attributes[0]


def ranked(keys: Array, what: str) -> tuple[Array, Array]:
    """The distinct numbers in order, and the place of each key among them."""
    if keys.size and keys.min() >= 0 and keys.max() <= 4 * keys.size:
        require(8 * keys.size + 24 * int(keys.max()), what)
        is_used = np.zeros(keys.max() + 1, bool)
        is_used[keys] = True
        numbers = np.flatnonzero(is_used)
        has_gaps = numbers[-1] - numbers[0] >= len(numbers)
        return numbers, (np.cumsum(is_used) - 1)[keys] if has_gaps else keys - numbers[0]
    require(41 * keys.size, what)
    numbers, places = np.unique(keys, return_inverse=True)
    return numbers, places.reshape(keys.shape).astype(np.int64)


def _check_first_row(table: _table.Table) -> None:
    """Refuses a first row that may as well be a header as an edge."""
    if len(table.keys) < 2:
        return
    first, rest, line = table.keys[0], table.keys[1:], table.line_of(0)
    if table.names is not None:
        # Names get their indices in order of first use.
        if first[0] != first[1] and rest.min() > 1:
            cause = "the two names in the first row are in no other, so it may be a header"
            raise FormatError(f"{cause}; {_HEADER}", line=line)
    elif first[1] == len(rest) > 2 and first[0] - 1 <= rest.max() <= first[0]:
        cause = "the first row may be an edge, or the numbers of vertices and edges"
        raise FormatError(f"{cause}; {_HEADER}", line=line)


def _check_slips(table: _table.Table, names: list[bytes], file: str) -> None:
    is_name = ~np.fromiter(map(bytes.isdigit, names), bool, len(names))
    if is_name.any() and _RARE * min(is_name.mean(), is_name[table.keys].mean()) <= 1:
        index = int(np.argmax(is_name))
        line = table.line_of(int(np.argmax(table.keys == index)) // 2)
        warn(
            f"{file}, line {line}: {names[index].decode(errors='replace')!r} is no whole number,"
            " unlike most vertices, so all were read as names, in order of first use"
        )


def write(graph: Graph, separator: str = " ") -> Iterator[bytes]:
    """A vertex with no neighbour is written as a loop, which keeps it in the file."""
    degrees, heads = np.diff(graph._core.indptr()), graph._core.indices()
    tails, isolated = np.repeat(np.arange(len(degrees)), degrees), np.flatnonzero(degrees == 0)
    once = tails < heads
    keys = _names.as_column(graph.names, graph.num_vertices)
    columns = [keys[np.concatenate([ends[once], isolated])] for ends in (tails, heads)]
    if (weights := graph._core.edge_weights()) is not None:
        columns.append(np.pad(weights[once], (0, len(isolated))))
    header = separator.join(["source", "target", "weight"][: len(columns)])
    # Readers of plain edge lists pass over a comment, but take no header.
    yield f"{'# ' if separator == ' ' else ''}{header}\n".encode()
    yield from _table.write(columns, separator)
