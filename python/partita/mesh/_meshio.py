"""The rarer formats, which meshio reads. Its messages and its faults become ours."""

import contextlib
import io
import os
import re
import sys
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np

from partita._errors import GraphError, warn
from partita._extras import MissingExtraError, require
from partita._memory import require as require_memory
from partita.mesh._file import MeshFile

# meshio takes memory for these counts of points or cells before it reads on.
_COUNTS = {
    "avsucd": rb"\A(?:#.*\n)*[ \t]*(\d+[ \t]+\d+)",
    "netgen": rb"(?m)^(?:points|(?:surface|volume)elements\w*|edgesegments\w*)\s+(\d+)",
    "ugrid": rb"\A[ \t]*(\d+(?:[ \t]+\d+){6})",
}
# These readers get an open file, because some never stop at its end.
_OPENED = ("avsucd", "mdpa", "netgen", "permas")
# A reader that has met the end of the file this often is in a loop.
_MOST_ENDS = 1000
# This says nothing about the cells or the fields.
_HARMLESS = "tag data that couldn't"
_BLANK_LINES = re.compile(rb"\n\s*\n")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# A FLAC3D cell: its shape, whose name ends in its number of nodes, its id and those nodes.
_FLAC3D_CELL = re.compile(rb"\s*[ZF](?:\s+[A-Z]?(\d)?\s*\d*([\s\d]*))?")
_STDERR_LOCK = threading.Lock()


def read(file: MeshFile, format: str) -> Any:
    meshio = require("meshio", "mesh", "This mesh format")
    # `meshio.read` would print a reader's error and end the process.
    reader = getattr(meshio, format.removesuffix("-xml")).read
    with _source(file, format) as source, _printed() as output, np.errstate(all="ignore"):
        try:
            mesh = reader(source)
        except ModuleNotFoundError as error:
            cause = f"{format} files need {error.name}; run pip install {error.name}"
            raise MissingExtraError(cause, name=error.name) from None
        except (GraphError, MemoryError):
            raise
        except Exception as error:
            if isinstance(error, OSError) and error.errno:
                raise
            kind = "the unknown name or number" if isinstance(error, KeyError) else "the error"
            text = " ".join(f"{kind} {str(error) or type(error).__name__}".split())[:200]
            raise file.error(
                f"meshio, which reads the {format} format, stopped at {text}"
            ) from error
    if not any(len(block.data) for block in mesh.cells) or not np.size(mesh.points):
        raise GraphError("it holds no cells, or no points")
    for message in re.split("Warning:|Info:", _COLOUR.sub("", "".join(output))):
        if (words := " ".join(message.split())) and _HARMLESS not in words:
            warn(f"{file.name}: {words}")
    return mesh


@contextlib.contextmanager
def _source(file: MeshFile, format: str) -> Iterator[Any]:
    """A path, or an open file in UTF-8."""
    if not file.head:
        raise GraphError("the file is empty")
    counts = re.findall(_COUNTS[format], _cleaned(file)) if format in _COUNTS else []
    if (most := max(map(float, b" ".join(counts).split()), default=0)) and most > len(file.data):
        raise GraphError(f"it announces {most:.0f} points or cells, but has {len(file.data)} bytes")
    if format in _OPENED:
        with file.on_disk(_cleaned(file)) as path, contextlib.ExitStack() as opened:
            stream: Any = opened.enter_context(io.BufferedReader(_Finite(path)))
            yield (
                stream
                if format == "mdpa"
                else opened.enter_context(io.TextIOWrapper(stream, "utf-8"))
            )
        return
    is_flac3d_text = format == "flac3d" and b"\0" not in file.text[:8]
    if is_flac3d_text:
        _check_last_cell(file)
    with file.on_disk(_cleaned(file) if is_flac3d_text else None) as path:
        # The arrays of a mesh are about as large as its file, and meshio copies them.
        require_memory(2 * os.path.getsize(path), f"reading {file.name}")
        yield path


def _cleaned(file: MeshFile) -> bytes:
    """With few blank lines, which slow meshio. A code page touches only names and comments."""
    return (
        _BLANK_LINES.sub(b"\n\n", file.text).decode(errors="replace").replace("\xa0", " ").encode()
    )


def _check_last_cell(file: MeshFile) -> None:
    """FLAC3D's text does not count its cells, so a last line with no end is the sign of a cut."""
    remedy = "if the file is whole, end its last line"
    if not (cell := _FLAC3D_CELL.fullmatch(file.text.rpartition(b"\n")[2][:1000])):
        return
    nodes = (cell[2] or b"").split()
    if len(nodes) < max(int(cell[1] or 0), 1):
        raise GraphError(f"the last line is cut off; {remedy}")
    if cell[0][-1:].isdigit() and len(nodes[-1]) < max(map(len, nodes)):
        warn(f"{file.name}: the last cell may be cut off in its last node; {remedy}")


class _Finite(io.FileIO):
    """Raises once it is read past its end again and again."""

    _ends = 0

    def readinto(self, buffer: Any) -> int:
        length = super().readinto(buffer)
        self._ends += not length
        if self._ends > _MOST_ENDS:
            raise GraphError("the file ends too early")
        return length or 0


class _ThreadFilter:
    """Stands for a stream, and keeps back what the thread that made it writes."""

    def __init__(self, stream: Any) -> None:
        self._stream, self._thread = stream or io.StringIO(), threading.get_ident()
        self.kept: list[str] = []

    def write(self, text: str) -> int:
        is_own = threading.get_ident() == self._thread
        (self.kept.append if is_own else self._stream.write)(text)
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextlib.contextmanager
def _printed() -> Iterator[list[str]]:
    """What this thread writes to standard error. meshio has no other channel for its warnings."""
    with _STDERR_LOCK:
        stream: Any = _ThreadFilter(sys.stderr)
        with contextlib.redirect_stderr(stream):
            yield stream.kept
