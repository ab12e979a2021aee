"""The one place that opens a file for reading."""

import codecs
import contextlib
import errno
import functools
import itertools
import os
import stat
import sys
from collections.abc import Iterator
from typing import Any, TypeAlias

from partita._errors import FormatError, GraphError
from partita._memory import require
from partita.io import _lines
from partita.io._compression import COMPRESSIONS, Unpacked, unpacked
from partita.io._metering import Cost, Meter

Path: TypeAlias = str | os.PathLike[str]

STANDARD_INPUT = "-"

# Bytes in memory at a time: peak memory against the cost of starting threads for each block.
BLOCK_LENGTH = 1 << 21
# The least bytes from which a format is told: enough for the comments above the first rows.
_HEAD_LENGTH = 1 << 20


class Source:
    """An open file, decompressed. Its start can be looked at before it is read, even in a pipe.

    `size` is that of a regular file on the disk.
    """

    def __init__(self, stream: Any, name: str, size: int | None, encoding: str | None) -> None:
        self._stream = stream
        self._is_on_disk = size is not None
        self._plain_size = 0 if size is None or isinstance(stream, Unpacked) else size
        self.magic: bytes = stream.peek(8)[:8]
        self._unread = _lines.with_unix_ends(_decoded(stream, self.magic, encoding))
        self._kept: list[bytes] = []
        # The subject of a MemoryError.
        self.what = f"reading {name}"

    def pieces(self) -> Iterator[bytes]:
        """The bytes as they are, in place of any reading as text."""
        return _pieces(self._stream)

    def binary(self) -> bytes:
        """All the `pieces`."""
        return b"".join(self._meter(Cost(byte=1, finish=1)).watch(self.pieces()))

    @functools.cached_property
    def head(self) -> bytes:
        """The first lines. Only a very long one is cut short."""
        length = sum(map(len, self._kept))
        while length < _HEAD_LENGTH and (piece := next(self._unread, None)) is not None:
            self._kept.append(piece)
            length += len(piece)
        text = b"".join(self._kept)
        end = text.rfind(b"\n", length // 2) + 1 if length >= _HEAD_LENGTH else 0
        return text[:end] if end else _lines.without_end_mark(text)

    def blocks(self, cost: Cost, *, keep: bool = False) -> Iterator[bytes]:
        """Blocks of whole lines, in UTF-8 with Unix line ends. With `keep`, they can come again.

        Raises `MemoryError` before a reader of this `cost` would run out of memory.
        """
        return self.metered(cost, keep=keep)[0]

    def metered(self, cost: Cost, *, keep: bool = False) -> tuple[Iterator[bytes], Meter]:
        """The `blocks`, and the meter that watches them."""
        meter = self._meter(cost._replace(byte=cost.byte + keep))
        look_ahead = _lines.look_ahead_once(self._stream, self.pieces) if self._is_on_disk else None
        lines = _lines.whole_lines(self._again(keep), self.what, look_ahead)
        return meter.watch(lines), meter

    def lines(self, cost: Cost) -> Iterator[tuple[int, str]]:
        """Each line that is not empty, after its number."""
        first = 1
        for block in self.blocks(cost):
            if block.count(b"\n") < len(block):
                texts = block.decode(errors="replace").split("\n")
                yield from itertools.compress(enumerate(texts, first), texts)
            first += block.count(b"\n")

    def affordable(self, threads: int) -> int:
        """How many of `threads` leave room for the file. Each takes address space of its own."""
        with contextlib.suppress(MemoryError):
            return require(8 * self._plain_size or 64 * len(self.head), self.what, threads)
        return 1

    def _again(self, keep: bool) -> Iterator[bytes]:
        yield from self._kept
        for piece in self._unread:
            if keep:
                self._kept.append(piece)
            yield piece

    def _meter(self, cost: Cost) -> Meter:
        meter = Meter(cost, self.what)
        # Wide characters would be miscounted before they are decoded.
        if self._plain_size and not _lines.wide_encoding(self.magic[:4]):
            meter.foresee(self._stream, 0, self._plain_size)
        return meter


def _pieces(stream: Any) -> Iterator[bytes]:
    return iter(lambda: stream.read(BLOCK_LENGTH), b"")


def _decoded(stream: Any, start: bytes, encoding: str | None) -> Iterator[bytes]:
    encoding = _lines.wide_encoding(start[:4]) or encoding
    if start.startswith(codecs.BOM_UTF8):
        stream.read(len(codecs.BOM_UTF8))
        encoding = None
    yield from _lines.in_utf8(_pieces(stream), encoding) if encoding else _pieces(stream)


@contextlib.contextmanager
def opened(path: Path, encoding: str | None = None) -> Iterator[Source]:
    """`-` is standard input. A `GraphError` within becomes a `FormatError` with the path."""
    if encoding is not None:
        try:
            "".encode(encoding)
        except LookupError:
            raise ValueError(f"there is no text encoding {encoding!r}") from None
    with contextlib.ExitStack() as streams:
        file: Any
        size = None
        if path != STANDARD_INPUT:
            file = streams.enter_context(open(os.fsdecode(path), "rb"))
            status = os.fstat(file.fileno())
            size = status.st_size if stat.S_ISREG(status.st_mode) else None
        elif (file := getattr(sys.stdin, "buffer", None)) is None:
            raise OSError(errno.EBADF, os.strerror(errno.EBADF), shown(path))
        try:
            with unpacked(file, size is not None) as stream:
                yield Source(stream, shown(path), size, encoding)
        except FormatError as error:
            raise FormatError(error.cause, shown(path), error.line) from None
        except GraphError as error:
            raise FormatError(str(error), shown(path)) from None


def is_stream(name: str) -> bool:
    is_special = os.path.exists(name) and not (os.path.isfile(name) or os.path.isdir(name))
    return is_special or name == STANDARD_INPUT


def shown(path: Path) -> str:
    return "standard input" if path == STANDARD_INPUT else os.fsdecode(path)


def suffix_of(path: Path) -> str:
    """In lower case, and from before any suffix of compression."""
    stem, suffix = os.path.splitext(os.fsdecode(path).lower())
    is_compressed = any(suffix == each.suffix for each in COMPRESSIONS)
    return os.path.splitext(stem)[1] if is_compressed else suffix
