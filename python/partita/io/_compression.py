"""Compressed files. Each library loads on first use."""

from collections.abc import Callable
from typing import Any, NamedTuple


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
