"""Reading through meshio. Its readers get plain, clean files, and their faults become ours."""

import contextlib
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from numbers import Integral
from typing import Any

import numpy as np

from partita._errors import FormatError, GraphError, warn
from partita._extras import MissingExtraError
from partita._memory import require
from partita.io._compression import compression_of
from partita.io._metering import Cost
from partita.io._reading import is_stream, opened, shown, suffix_of
from partita.mesh import _meshio
from partita.mesh._cells import Cells
from partita.mesh._counts import check_counts
from partita.mesh._endings import Ending

_TEXT = {"avsucd", "mdpa", "netgen", "obj", "off", "tecplot"}
# Text, unless the start of the file matches.
_BINARY_IF = {
    "gmsh": rb"\$MeshFormat\s+\S+\s+1\s",
    "vtk": rb"(?im)^BINARY\s*$",
    "ply": rb"format binary",
    "flac3d": rb"(?s)\A(?!\xff\xfe|\xfe\xff).{0,7}\0",
    "medit": rb"\A(\x01\0\0\0|\0\0\0\x01)",
}
# These readers take an open file, text or not, and some never stop at its end.
_OPENED_AS_TEXT = {"avsucd", "obj", "off", "tecplot"}
_OPENED_AS_BYTES = {"mdpa", "ply"}
# A reader that has met the end of the file this often is in a loop.
_MOST_ENDS = 1000
# The bytes at the start of a file in which its counts are checked.
_COUNTED_LENGTH = 1 << 16

# meshio carries on after these, with cells missing.
_FATAL = re.compile("not closed by|cannot handle")
# These say nothing about the cells or the fields.
_HARMLESS = re.compile("tag data that couldn't")


def read(name: str, format: str) -> Any:
    meshio = _meshio.load()
    # `meshio.read` prints a reader's error and ends the process, so the reader is called directly.
    readers = meshio._helpers.reader_map
    if not isinstance(format, str) or format not in readers:
        known = sorted([*readers, "metis", "metis4"])
        raise ValueError(f"the mesh format must be one of {known}, not {format!r}")
    try:
        with contextlib.ExitStack() as stack, _meshio.collected_messages() as messages:
            # A wild count overflows in meshio, which then refuses it.
            stack.enter_context(np.errstate(all="ignore"))
            mesh = readers[format](_prepared(name, format, stack))
        if fatal := next(filter(_FATAL.search, messages), None):
            raise GraphError(fatal)
        count = Cells(mesh).num_cells
        if not count:
            raise GraphError("it holds no cells")
        if not np.size(mesh.points):
            raise GraphError("its points have no coordinates")
    except FormatError as error:
        raise FormatError(error.cause, shown(name), error.line) from None
    except ModuleNotFoundError as error:
        cause = f"{format} files need {error.name}; run pip install {error.name}"
        raise MissingExtraError(cause, name=error.name) from None
    except Exception as error:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno):
            raise
        raise FormatError(f"not a valid {format} mesh: {_cause(error)}", shown(name)) from error
    for message in messages:
        if not _HARMLESS.search(message):
            warn(f"{name}: {message}")
    return mesh


def _cause(error: Exception) -> str:
    text = " ".join(str(error).split())[:200]
    if isinstance(error, KeyError):
        key = error.args[0] if error.args and isinstance(error.args[0], Integral) else text
        return f"unknown keyword, type or number {key}"
    if isinstance(error, GraphError) or (text and type(error).__name__ == "ReadError"):
        return text
    return "it is cut short, damaged or in another format" + (f" ({text})" if text else "")


def _prepared(name: str, format: str, stack: contextlib.ExitStack) -> Any:
    """A path or an open file for the reader."""
    path = name
    if format == "tetgen":
        _check_tetgen_headers(name)
    folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="partita-"))
    if is_stream(name) or _is_compressed(name):
        path = os.path.join(folder, "plain" + suffix_of(name))
        with opened(name) as original, open(path, "wb") as plain:
            plain.writelines(original.pieces())
    # The arrays of a mesh are about as large as its file, and meshio copies them.
    require(2 * os.path.getsize(path), f"reading {shown(name)}")
    with open(path, "rb") as file:
        if not (head := file.read(1024)):
            raise GraphError("the file is empty")
        file.seek(max(os.path.getsize(path) - 1024, 0))
        # Only a binary STL file has a zero byte, and a count that the reader checks.
        if format == "stl" and b"\0" not in head and b"endsolid" not in file.read().lower():
            raise GraphError("the file ends before endsolid")
    is_text = format in _TEXT or (format in _BINARY_IF and not re.search(_BINARY_IF[format], head))
    if is_text or format == "medit":
        # The Medit reader takes a name that ends in "b" for binary.
        source, path = path, os.path.join(folder, "clean" if is_text else "clean.meshb")
        if is_text:
            ending = Ending(format)
            with open(path, "wb") as clean:
                clean.writelines(_clean_blocks(source, format, ending))
            ending.check(shown(name))
        else:
            shutil.copyfile(source, path)
    with open(path, "rb") as file:
        check_counts(format, file.read(_COUNTED_LENGTH), os.path.getsize(path))
    if format not in _OPENED_AS_TEXT | _OPENED_AS_BYTES:
        return path
    raw = stack.enter_context(_Finite(path))
    buffered = io.BufferedReader(raw)
    return stack.enter_context(
        io.TextIOWrapper(buffered, "utf-8") if format in _OPENED_AS_TEXT else buffered
    )


def _is_compressed(name: str) -> bool:
    with open(name, "rb") as file:
        return compression_of(file.read(8)) is not None


def _check_tetgen_headers(name: str) -> None:
    """The reader opens both files of the pair itself, and would seek their headers for ever."""
    for suffix in (".node", ".ele"):
        with open(os.path.splitext(name)[0] + suffix, "rb") as file:
            if not any(line.strip()[:1] not in b"#" for line in file):
                raise GraphError(f"the {suffix} file has no header")


class _Finite(io.FileIO):
    """A file that raises once it is read past its end again and again."""

    _ends = 0

    def readinto(self, buffer: Any) -> int:
        length = super().readinto(buffer)
        self._ends += not length
        if self._ends > _MOST_ENDS:
            raise GraphError("the file ends too early")
        return length or 0


def _clean_blocks(path: str, format: str, ending: Ending) -> Iterator[bytes]:
    with opened(path) as source:
        for text in source.blocks(Cost(passing_byte=4)):
            if not text.isascii():
                # A legacy code page can only touch names and comments.
                text = text.decode(errors="replace").replace("\xa0", " ").encode()
            ending.see(text)
            yield text
