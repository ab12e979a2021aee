"""A METIS file of which each rank reads only its share, and the label file that all write."""

import codecs
import collections
import contextlib
import os
import stat
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from partita import _core
from partita._arrays import Labels
from partita._errors import FormatError, GraphError
from partita.graph._sources import Rows
from partita.io import _lines
from partita.io._compression import compression_of
from partita.io._metering import Meter
from partita.io._reading import BLOCK_LENGTH
from partita.io._writing import write_whole
from partita.io.formats._metis import cost_of
from partita.io.labels._labels import label_lines
from partita.mpi._agreement import agreed
from partita.mpi._network import Network
from partita.mpi._rows import OwnRows

_ADVICE = "under MPI each rank reads a stretch of a plain METIS file; partita convert writes one"
# A row keeps its line and a wide offset. Building the share takes a multiple of the rows.
_PER_ROW, _SHARING = 8, 1.5


def read_share(network: Network, path: str) -> tuple[_core.Share, int]:
    """This rank's share of the graph, and the number of all vertices."""
    try:
        with contextlib.ExitStack() as files:
            with agreed(network):
                if not stat.S_ISREG(os.stat(path).st_mode):
                    raise FormatError(f"this is not a regular file; {_ADVICE}")
                file = files.enter_context(open(path, "rb"))
                header = _read_header(file)
                body, end = file.tell(), os.fstat(file.fileno()).st_size
                marks = [body + (end - body) * (network.rank + i) // network.size for i in (0, 1)]
                start, stop = (_line_start(file, mark) for mark in marks)
                what, cost = f"reading {path}", cost_of(header.has_values)
                meter = Meter(cost._replace(line=cost.line + _PER_ROW, finish=_SHARING), what)
                meter.foresee(file, start, stop)
                counts = map(header.count_rows, _blocks(file, start, stop, what))
                own = np.sum([(0, 0), *counts], axis=0)
            before = np.cumsum([(header.line, 0), *network.gather(own)], axis=0)
            with agreed(network):
                lines, first = before[network.rank].tolist()
                blocks = meter.watch(_blocks(file, start, stop, what))
                read = header.read(blocks, lines, first, network.threads)
        header.check_rows(int(before[-1, 1]))
        vtxdist = np.minimum(before[:, 1], header.vertices).tolist()
        share = OwnRows(vtxdist, Rows(*read[:3]), *read[3:]).checked(network)
        header.check_edges(share.num_edges, int(network.sum([len(read[1])])[0]))
    except FormatError as error:
        raise FormatError(error.cause, path, error.line) from None
    except GraphError as error:
        raise FormatError(str(error), path) from None
    return share, header.vertices


def _read_header(file: BinaryIO) -> _core.MetisHeader:
    start = file.read(8)
    if compression_of(start):
        raise FormatError(f"the file is compressed; {_ADVICE}")
    if encoding := _lines.wide_encoding(start[:4]):
        raise FormatError(f"the file is in {encoding.upper()}; {_ADVICE}")
    file.seek(len(codecs.BOM_UTF8) if start.startswith(codecs.BOM_UTF8) else 0)
    for number, line in enumerate(iter(lambda: file.readline(BLOCK_LENGTH), b""), 1):
        if len(line) == BLOCK_LENGTH or b"\r" in line.rstrip():
            raise FormatError(f"this line does not end in a line feed; {_ADVICE}", line=number)
        if line.lower().startswith(b"%%matrixmarket"):
            raise FormatError(f"this is a Matrix Market file; {_ADVICE}")
        if header := _core.MetisHeader.of(_lines.without_end_mark(line).rstrip(b"\r\n"), number):
            if header.constraints > 1:
                cause = (
                    f"the vertices have {header.constraints} weights, but under MPI they have one"
                )
                raise FormatError(cause, line=number)
            return header
    raise FormatError("the file has no header with the numbers of vertices and edges", line=1)


def _line_start(file: BinaryIO, position: int) -> int:
    """The first from `position` on."""
    file.seek(position - 1)
    while (piece := file.readline(BLOCK_LENGTH)) and not piece.endswith(b"\n"):
        _lines.check_line(file.tell() - position)
    return file.tell()


def _blocks(file: BinaryIO, start: int, stop: int, what: str) -> Iterator[bytes]:
    def pieces() -> Iterator[bytes]:
        return iter(lambda: file.read(min(stop - file.tell(), BLOCK_LENGTH)), b"")

    file.seek(start)
    look_ahead = _lines.look_ahead_once(file, pieces)
    return _lines.whole_lines(_lines.with_unix_ends(pieces()), what, look_ahead)


def write_labels(network: Network, path: str, labels: Labels) -> None:
    """Rank 0 writes the file, whole or not at all, and holds one rank's labels at a time."""
    arrivals = _in_turn(network, labels)
    failure = None
    if network.rank == 0:
        try:
            write_whole(path, (block for each in arrivals for block in label_lines(each)))
        except Exception as error:
            failure = error
    # Also after a failure, so that no rank is left waiting.
    collections.deque(arrivals, 0)
    with agreed(network):
        if failure:
            raise failure


def _in_turn(network: Network, labels: Labels) -> Iterator[Labels]:
    yield labels
    for rank in range(1, network.size):
        parcels = [(0, labels)] if rank == network.rank else []
        yield from (values for _, values in network.exchange(parcels, False, np.int32))
