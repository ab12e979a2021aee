"""The start of a file, from which its format is told, and the usual tests of it."""

import functools
import re
from collections.abc import Callable
from typing import TypeAlias

from partita import _core
from partita.io._reading import Source

# Signatures lie within this many bytes of the start.
_SIGNATURE_LENGTH = 4096


class Start:
    """Looking at `text` or `rows` decodes the file, after which its bytes cannot be read."""

    def __init__(self, source: Source, suffix: str) -> None:
        self.source, self.suffix, self.magic = source, suffix, source.magic

    @functools.cached_property
    def text(self) -> bytes:
        return self.source.head[:_SIGNATURE_LENGTH]

    @functools.cached_property
    def rows(self) -> list[list[bytes]]:
        """The words of the first three lines that are neither blank nor comments."""
        return [cells for _, cells in _core.first_rows(self.source.head, None, 3)]

    @functools.cached_property
    def is_numeric(self) -> bool:
        """Whether the `rows` hold only numbers, which rules out most kinds of file at once."""
        words = b"".join(cell for cells in self.rows for cell in cells)
        return bool(words) and not words.translate(None, b"0123456789+-.eE,;")


Test: TypeAlias = Callable[[Start], bool]


def magic(*starts: bytes) -> Test:
    """The test of a binary file's first bytes, of which there are at most eight."""
    return lambda start: start.magic.startswith(starts)


def text(mark: bytes, pattern: bytes) -> Test:
    """The test of a text's start. The pattern is compiled only for a text that has the `mark`."""
    return lambda start: mark in start.text and re.match(pattern, start.text) is not None
