"""The compressors of VTK's XML files. None unpacks more than it is asked for."""

import zlib
from collections.abc import Callable

from partita._extras import require

# The most that LZ4 can make of a byte.
_LZ4_RATIO = 255
# Four times the dictionary of LZMA's highest level.
_LZMA_MEMORY = 1 << 28


def _zlib(block: memoryview, size: int) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(block, size + 1)
    except zlib.error:
        return b""
    return data if unpacker.eof else b""


def _lzma(block: memoryview, size: int) -> bytes:
    import lzma

    unpacker = lzma.LZMADecompressor(memlimit=_LZMA_MEMORY)
    try:
        data = unpacker.decompress(block, size + 1)
    except lzma.LZMAError:
        return b""
    return data if unpacker.eof else b""


def _lz4(block: memoryview, size: int) -> bytes:
    lz4 = require("lz4.block", "mesh", "A VTK file that is compressed with LZ4")
    try:
        return bytes(lz4.decompress(block, min(size, _LZ4_RATIO * len(block))))
    except (lz4.LZ4BlockError, OverflowError):
        return b""


# Each takes a block and its size when unpacked. A damaged block gives a result of another size.
UNPACKERS: dict[str, Callable[[memoryview, int], bytes]] = {
    "vtkZLibDataCompressor": _zlib,
    "vtkLZMADataCompressor": _lzma,
    "vtkLZ4DataCompressor": _lz4,
}
