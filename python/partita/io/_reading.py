"""The one place that opens, decompresses and decodes a text file."""

import codecs
import contextlib
import io
import os
from collections.abc import Iterator
from typing import Any, TypeAlias

from partita._errors import FormatError
from partita.io._compression import COMPRESSIONS

Path: TypeAlias = str | os.PathLike[str]

# Bytes in memory at a time: peak memory against the cost of starting threads for each block.
BLOCK_LENGTH = 1 << 21
# The modules that define the decompressors' own exceptions.
_LIBRARIES = ("zlib", "_lzma", "lzma")


@contextlib.contextmanager
def text_blocks(path: Path) -> Iterator[Iterator[bytes]]:
    """Blocks of whole lines, in UTF-8 with Unix line ends. A `FormatError` within gets the path."""
    name = os.fsdecode(path)
    with open(name, "rb") as file, contextlib.ExitStack() as streams:
        try:
            yield _plain_blocks(file, streams)
        except FormatError as error:
            raise FormatError(error.cause, name, error.line) from None


def _plain_blocks(file: io.BufferedReader, streams: contextlib.ExitStack) -> Iterator[bytes]:
    start = file.peek(8)
    found = next((each for each in COMPRESSIONS if start.startswith(each.magic)), None)
    if found is None:
        yield from _decoded_blocks(file, streams)
        return
    try:
        yield from _decoded_blocks(streams.enter_context(found.wrap(file, "rb")), streams)
    except Exception as error:
        # The three libraries share no exception type. An errno means that the disk is at fault.
        is_damage = isinstance(error, EOFError | OSError) or type(error).__module__ in _LIBRARIES
        if not is_damage or getattr(error, "errno", None):
            raise
        raise FormatError(f"the {found.suffix} data is damaged: {error}") from None


def _decoded_blocks(stream: Any, streams: contextlib.ExitStack) -> Iterator[bytes]:
    start = stream.peek(4)[:4]
    if encoding := _wide_encoding(start):
        # A broken character becomes U+FFFD, which the scanner reports with its line.
        text = streams.enter_context(io.TextIOWrapper(stream, encoding, errors="replace"))
        while lines := text.read(BLOCK_LENGTH):
            yield (lines + text.readline()).encode()
        return
    if start.startswith(codecs.BOM_UTF8):
        stream.read(len(codecs.BOM_UTF8))
    while block := stream.read(BLOCK_LENGTH):
        block += stream.readline()
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # DOS tools end a file with Ctrl-Z.
        yield block.removesuffix(b"\x1a")


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or else by the zero byte in an ASCII character."""
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return "utf-32"
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if len(start) >= 2 and start[:2].count(0) == 1:
        return "utf-16-le" if start[0] else "utf-16-be"
    return None
