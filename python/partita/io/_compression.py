"""Compressed files. Each library loads on first use."""

import collections
import contextlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from partita._errors import FormatError

# Any file may unpack to this size, as labels in long runs shrink many thousand times.
FREE_SIZE = 1 << 30
MOST_GROWTH = 200
# Blank lines have a lower limit. They are data only in METIS files, as vertices with no neighbour.
FREE_BLANKS = 1 << 27
_BLANK_GROWTH = 20
# What empty lines, empty rows and empty comments are made of.
_BLANKS = b" \t\n\v\f\r,;%#"
# A piece is judged by this many bytes, in this many stretches. A shorter piece is not judged.
_PROBE, _STRETCHES = 1 << 12, 32
# The modules that define the decompressors' own exceptions.
_LIBRARIES = ("zlib", "_lzma", "lzma")


class Compression(NamedTuple):
    suffix: str
    magic: bytes
    wrap: Callable[[Any, str], Any]
    """From an open binary file and "rb" or "wb" to a stream of the plain bytes."""


def _gzip(file: Any, mode: str) -> Any:
    import gzip

    # No name and no time, so that equal contents give equal files.
    return gzip.GzipFile("", mode, compresslevel=6, fileobj=file, mtime=0)


def _bzip2(file: Any, mode: str) -> Any:
    import bz2

    return bz2.open(file, mode)


def _xz(file: Any, mode: str) -> Any:
    import lzma

    return lzma.open(file, mode)


COMPRESSIONS = (
    Compression(".gz", b"\x1f\x8b", _gzip),
    Compression(".bz2", b"BZh", _bzip2),
    Compression(".xz", b"\xfd7zXZ\x00", _xz),
)


def compression_of(start: bytes) -> Compression | None:
    return next((each for each in COMPRESSIONS if start.startswith(each.magic)), None)


def check_growth(plain: int, packed: int) -> None:
    """Refuses a few bytes that unpack to more than any real file would."""
    if plain > FREE_SIZE + MOST_GROWTH * packed:
        raise FormatError(
            f"the data unpacks to over {FREE_SIZE:,} bytes plus {MOST_GROWTH} times its size, which"
            " is the limit; if that is right, unpack it first"
        )


def _is_blank(piece: bytes) -> bool:
    """Whether nearly all of a piece is blank, in UTF-8 or in UTF-16."""
    if len(piece) < _PROBE:
        return False
    starts = range(0, len(piece), len(piece) // _STRETCHES)
    probe = b"".join(piece[start : start + _PROBE // _STRETCHES] for start in starts)
    rest = probe.translate(None, _BLANKS)
    zeros = rest.count(0)
    return 100 * (len(rest) - zeros) < len(probe) and 3 * zeros < 2 * len(probe)


class _Counted:
    """A pipe that knows how much has come through it."""

    def __init__(self, pipe: Any) -> None:
        self._pipe, self._place = pipe, 0

    def read(self, length: int = -1) -> bytes:
        data: bytes = self._pipe.read(length)
        self._place += len(data)
        return data

    def tell(self) -> int:
        return self._place


class Unpacked:
    """The plain bytes of a compressed file, up to the limits."""

    def __init__(self, stream: Any, packed: Callable[[], int]) -> None:
        self._stream, self._packed, self._place = stream, packed, 0
        self._ahead: collections.deque[bytes] = collections.deque()
        # The blank bytes among the first `_judged`, which count once though they are read again.
        self._blanks = self._judged = 0
        self.peek = stream.peek

    def read(self, length: int) -> bytes:
        if not self._ahead:
            self._unpack_past_blanks(length)
        piece = self._ahead.popleft()
        if len(piece) > length:
            self._ahead.appendleft(piece[length:])
        return piece[:length]

    def _unpack_past_blanks(self, length: int) -> None:
        """Finds the end of a blank stretch first, so that no reader spends time on one too long."""
        while True:
            piece: bytes = self._stream.read(length)
            self._place += len(piece)
            check_growth(self._place, self._packed())
            # Equal pieces share their memory.
            is_repeat = self._ahead and piece == self._ahead[-1]
            self._ahead.append(self._ahead[-1] if is_repeat else piece)
            if self._place <= self._judged or not _is_blank(piece):
                return
            self._blanks, self._judged = self._blanks + len(piece), self._place
            if self._blanks > FREE_BLANKS + _BLANK_GROWTH * self._packed():
                raise FormatError(
                    f"the data unpacks to over {FREE_BLANKS:,} bytes of blank lines, which is the"
                    " limit; if that is right, unpack it first"
                )

    def tell(self) -> int:
        return self._place - sum(map(len, self._ahead))

    def seek(self, place: int) -> None:
        self._ahead.clear()
        self._place = self._stream.seek(place)


@contextlib.contextmanager
def unpacked(file: Any, is_on_disk: bool) -> Iterator[Any]:
    """`file` itself, unless it is compressed."""
    if (found := compression_of(file.peek(8))) is None:
        yield file
        return
    counted = _Counted(file)
    try:
        with found.wrap(file if is_on_disk else counted, "rb") as stream:
            yield Unpacked(stream, file.tell if is_on_disk else counted.tell)
    except Exception as error:
        # The three libraries share no exception type. An errno means that the disk is at fault.
        is_damage = isinstance(error, EOFError | OSError) or type(error).__module__ in _LIBRARIES
        if not is_damage or getattr(error, "errno", None):
            raise
        raise FormatError(f"the {found.suffix} data is damaged: {error}") from None
