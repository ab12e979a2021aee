"""Reading a file that Partita's readers refuse, but that METIS's programs read rightly.

METIS takes the whole numbers with which a line starts, and as many lines as the header counts. A
refused file is cut down to those and read again, under all of the reader's other checks.
"""

import contextlib
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

import partita
from partita import _core
from partita._errors import FormatError, warn
from partita.io import _lines
from partita.io._metering import Cost, Meter
from partita.io._reading import Source, is_stream, opened
from partita.io.formats._metis import cost_of
from partita.mesh._elements import Elements, read_elements

__all__: list[str] = []

_Read = TypeVar("_Read")
_AFTER_NUMBERS = re.compile(rb"(?:[^\d\s+-]|[+-](?!\d)).*")
# Text in which METIS loses no data: it has no digit, or starts as a comment does, or has a word.
_REMARK = re.compile(rb"\D*\Z|[%#!/*(\[<\0]|--|(?![.,]\d).*?[A-Za-z]{2}")


def read_graph(file: str) -> partita.Graph:
    def read_cut_down() -> partita.Graph:
        with opened(file) as source:
            blocks = _cut_down(source, cost_of(has_values=True), _graph_header)
            return partita.Graph._wrap(_core.read_metis(blocks, 1))

    return _either(file, lambda: partita.read_graph(file, "metis"), read_cut_down)


def read_mesh(file: str) -> Elements:
    def blocks(source: Source, cost: Cost) -> Iterator[bytes]:
        return _cut_down(source, cost, lambda numbers: numbers[:2])

    return _either(
        file, lambda: read_elements(file, "metis"), lambda: read_elements(file, "metis", blocks)
    )


def _either(file: str, read: Callable[[], _Read], read_cut_down: Callable[[], _Read]) -> _Read:
    try:
        return read()
    except FormatError as error:
        if error.line is not None and not is_stream(file):
            with contextlib.suppress(FormatError):
                found = read_cut_down()
                warn(f"{error}; METIS passes over this, so the file was read as METIS reads it")
                return found
        raise


def _graph_header(numbers: list[bytes]) -> list[bytes]:
    """Only a digit 1 in `fmt` announces anything."""
    if len(numbers) > 2 and len(numbers[2]) < 19 and 0 <= int(numbers[2]) <= 111:
        return [*numbers[:2], re.sub(rb"[2-9]", b"0", numbers[2]), *numbers[3:4]]
    return numbers


def _cut_down(
    source: Source, cost: Cost, header_of: Callable[[list[bytes]], list[bytes]]
) -> Iterator[bytes]:
    """The header, and the lines that its first number counts, without their remarks."""
    # To METIS, a carriage return is a blank.
    pieces = (piece.replace(b"\r", b" ") for piece in source.pieces())
    left = None
    for block in Meter(cost, source.what).watch(_lines.whole_lines(pieces, source.what, None)):
        text = re.sub(rb"(?m)^%.*\n", b"", block if block.endswith(b"\n") else block + b"\n")
        text = _AFTER_NUMBERS.sub(lambda rest: b"" if _REMARK.match(rest[0]) else rest[0], text)
        if left is None and text:
            header, _, text = text.partition(b"\n")
            if not re.fullmatch(rb"\s*\+?\d{1,18}(\s+[-+]?\d+)*\s*", header):
                raise FormatError("METIS cannot read the header either")
            left = int(header.split()[0])
            yield b" ".join(header_of(header.split())) + b"\n"
        if left is not None and text.count(b"\n") >= left:
            yield text[: len(text) - len(text.split(b"\n", left)[-1])]
            return
        left = left and left - text.count(b"\n")
        yield text
