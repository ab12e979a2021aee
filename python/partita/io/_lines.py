"""From the pieces of a file to blocks of whole lines, in UTF-8 with Unix line ends."""

import codecs
import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from partita._errors import FormatError
from partita._memory import require

# A METIS line with 100 million neighbours has 0.9 GB, and about 3 GB with weights.
LONGEST_LINE = 1 << 32
LONGEST_WORD = 1 << 22
# Before more of one line is held, the file is searched for the line's end.
_LONG_LINE = 1 << 24
_BETWEEN_WORDS = (b" ", b"\t", b",", b";", b"|")


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or else by the zero byte in an ASCII character."""
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return "utf-32"
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if len(start) >= 2 and start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return None


def in_utf8(pieces: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    """A broken character becomes U+FFFD, which the readers report."""
    try:
        for text in codecs.iterdecode(pieces, encoding, "replace"):
            yield text.encode(errors="replace")
    except UnicodeError as error:
        raise FormatError(f"the file is not in {encoding}: {error}") from None


def with_unix_ends(pieces: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for piece in pieces:
        text = piece.removeprefix(b"\n") if after_return else piece
        after_return = piece.endswith(b"\r")
        yield text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text


def without_end_mark(text: bytes) -> bytes:
    """DOS tools end a file with Ctrl-Z."""
    return text.removesuffix(b"\x1a")


def decoded_text(data: bytes) -> bytes:
    """A whole file in UTF-8, with Unix line ends, plain blanks and no marks at its ends."""
    if encoding := wide_encoding(data[:4]):
        data = b"".join(in_utf8([data], encoding))
    text = without_end_mark(b"".join(with_unix_ends([data.removeprefix(codecs.BOM_UTF8)])))
    return text if text.isascii() else text.replace("\xa0".encode(), b" ")


def whole_lines(
    pieces: Iterable[bytes], what: str, look_ahead: Callable[[], None] | None
) -> Iterator[bytes]:
    """`look_ahead` may refuse a long line that is still to come. `what` is as for `require`."""
    started: list[bytes] = []
    length = word = 0
    for piece in pieces:
        if end := piece.rfind(b"\n") + 1:
            block = b"".join([*started, memoryview(piece)[:end]])
            started, length, word = [piece[end:]], len(piece) - end, 0
            yield block
            continue
        started.append(piece)
        length += len(piece)
        word = 0 if any(mark in piece for mark in _BETWEEN_WORDS) else word + len(piece)
        if word > LONGEST_WORD:
            raise FormatError(f"a word is longer than the limit of {LONGEST_WORD:,} bytes")
        check_line(length)
        if length > _LONG_LINE:
            if look_ahead:
                look_ahead()
            # Joining the pieces copies them.
            require(length + 4 * len(piece), what)
    block = without_end_mark(b"".join(started))
    started.clear()
    if block:
        yield block


def check_line(length: int) -> None:
    if length > LONGEST_LINE:
        raise FormatError(f"a line is longer than the limit of {LONGEST_LINE:,} bytes")


def look_ahead_once(file: Any, rest: Callable[[], Iterable[bytes]]) -> Callable[[], None]:
    """A check of the lines in the `rest` of `file`, which holds none and keeps the place."""

    @functools.cache
    def look_ahead() -> None:
        place, length = file.tell(), 0
        for piece in rest():
            length = 0 if b"\n" in piece or b"\r" in piece else length + len(piece)
            check_line(length)
        file.seek(place)

    return look_ahead
