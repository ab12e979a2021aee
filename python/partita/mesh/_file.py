"""A mesh file as a format's reader sees it."""

import contextlib
import functools
import os
import tempfile
from collections.abc import Callable, Iterator
from typing import TypeVar

from partita._errors import FormatError
from partita.io._compression import COMPRESSIONS, compression_of
from partita.io._cursor import Cursor
from partita.io._lines import decoded_text
from partita.io._reading import is_stream, opened, shown, suffix_of

# Files that include each other several times could multiply without end, even with no loop.
_MOST_INCLUDES = 10_000
_DEEPEST_INCLUDE = 50

_Result = TypeVar("_Result")


class MeshFile:
    """It is read once, on first use, so it may be compressed or a pipe."""

    def __init__(self, path: str, parent: "MeshFile | None" = None) -> None:
        self.path, self.name = path, shown(path)
        self._parents: tuple[MeshFile, ...] = () if parent is None else (*parent._parents, parent)
        self._includes = 0

    @functools.cached_property
    def data(self) -> bytes:
        """The bytes, unpacked and otherwise as they are."""
        with opened(self.path) as source:
            return source.binary()

    @functools.cached_property
    def text(self) -> bytes:
        """The same in UTF-8, with Unix line ends and no byte order mark."""
        return decoded_text(self.data)

    @property
    def head(self) -> bytes:
        """The first lines of `text`. Only a pipe is read whole for them."""
        if is_stream(self.path):
            return self.text
        with opened(self.path) as source:
            return source.head

    def cursor(self, *, binary: bool = False, commas: bool = False, comment: bytes = b"") -> Cursor:
        return Cursor(self.data if binary else self.text, self.name, commas=commas, comment=comment)

    def error(self, cause: str) -> FormatError:
        return FormatError(cause, self.name)

    @property
    def root(self) -> "MeshFile":
        """The file that the caller named."""
        return self._parents[0] if self._parents else self

    def included(self, name: str, at: Cursor | None = None) -> "MeshFile":
        """The file that this one names: beside it, or else beside the root, perhaps compressed."""
        error = self.error if at is None else at.error
        folders = dict.fromkeys(os.path.dirname(file.path) for file in (self, self.root))
        names = dict.fromkeys([name, name.replace("\\", "/")])
        suffixes = ["", *(compression.suffix for compression in COMPRESSIONS)]
        paths = (os.path.join(f, n + s) for s in suffixes for f in folders for n in names)
        # A device or a pipe could block for ever.
        path = next(filter(os.path.isfile, paths), None)
        if path is None:
            raise error(f"it needs the file {name!r}, which is not there")
        chain = (*self._parents, self)
        if os.path.realpath(path) in (os.path.realpath(file.path) for file in chain):
            raise error(f"{name!r} includes itself, in a loop")
        self.root._includes += 1
        if self.root._includes > _MOST_INCLUDES or len(chain) > _DEEPEST_INCLUDE:
            raise error("there are too many included files")
        return MeshFile(path, self)

    def read_by(self, reader: Callable[[str], _Result]) -> _Result:
        """Calls a function that opens a path itself, even if a pipe has been emptied by now."""
        if not (is_stream(self.path) and "data" in vars(self)):
            return reader(self.path)
        try:
            with self.on_disk() as plain:
                return reader(plain)
        except FormatError as error:
            raise FormatError(error.cause, self.name, error.line) from None

    @contextlib.contextmanager
    def on_disk(self, content: bytes | None = None) -> Iterator[str]:
        """The path of a plain file with `data` or `content`, for a library that opens it itself."""
        if content is None and not is_stream(self.path):
            with open(self.path, "rb") as file:
                is_plain = compression_of(file.read(8)) is None
            if is_plain:
                yield self.path
                return
        with tempfile.TemporaryDirectory(prefix="partita-") as folder:
            path = os.path.join(folder, "plain" + suffix_of(self.path))
            with open(path, "wb") as plain:
                plain.write(self.data if content is None else content)
            yield path
