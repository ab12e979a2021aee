"""Text of hexadecimal integers, decoded a piece at a time."""

import re

import numpy as np

from partita._arrays import Array
from partita.io._cursor import Cursor

_BLANK, _OTHER = 16, 17
_DIGITS = np.full(256, _OTHER, np.uint8)
_DIGITS[list(b" \t\r\n\f\v")] = _BLANK
_DIGITS[list(b"0123456789abcdef")] = np.arange(16)
_DIGITS[list(b"ABCDEF")] = np.arange(10, 16)
_MOST_DIGITS = 15
_PIECE_LENGTH = 1 << 18
_WORD_END = re.compile(rb"\s|\Z")


def hexadecimals(cursor: Cursor, end: int) -> Array:
    """The numbers from the cursor up to `end`, to which it moves."""
    pieces = [np.zeros(0, np.int64)]
    while cursor.position < end:
        found = _WORD_END.search(cursor.data, min(cursor.position + _PIECE_LENGTH, end), end)
        assert found is not None
        pieces.append(_decoded(cursor, found.start()))
        cursor.position = found.start()
    return np.concatenate(pieces)


def _decoded(cursor: Cursor, end: int) -> Array:
    digits = _DIGITS[np.frombuffer(cursor.data, np.uint8, end - cursor.position, cursor.position)]
    edges = np.flatnonzero(np.diff(digits != _BLANK, prepend=False, append=False))
    starts, ends = edges[::2], edges[1::2]
    lengths = ends - starts
    if digits.max() == _OTHER or lengths.max(initial=0) > _MOST_DIGITS:
        is_other = np.maximum.reduceat(digits, starts) == _OTHER
        cursor.position += int(starts[np.argmax(is_other | (lengths > _MOST_DIGITS))])
        raise cursor.unexpected("a hexadecimal number")
    values = np.zeros(len(starts), np.int64)
    for place in range(lengths.max(initial=0)):
        digit = digits.take(ends - 1 - place, mode="clip") * (lengths > place)
        values |= digit.astype(np.int64) << 4 * place
    return values
