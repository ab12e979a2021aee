"""The bulk data of a deck as one text, with its included files in their places."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from partita._errors import FormatError, warn
from partita.mesh._file import MeshFile

_STATEMENT_WORD = re.compile(rb"BEGIN|ENDDATA|INCLUDE")
_BEGIN_BULK = re.compile(rb"(?i)\n[ \t]*BEGIN[ \t]+BULK.*")
_STATEMENT = re.compile(
    rb"(?i)\n[ \t]*(?:(ENDDATA|BEGIN\b).*|INCLUDE\b[ \t]*(?:'([^']*)'|\"([^\"]*)\"|([^\s$]*)).*)"
)
_COMMENT = re.compile(rb"\$.*")
_OTHER_COMMENT = re.compile(rb"\n(?:#|//).*")


class _Piece(NamedTuple):
    """Lines of one file, each with the line end before it."""

    name: str
    first_line: int
    text: bytes


class BulkData:
    def __init__(self, file: MeshFile) -> None:
        self._has_begun = self._has_ended = False
        self._pieces: list[_Piece] = []
        self._collect(file)
        if self._has_begun and not self._has_ended:
            raise file.error("the file ends before ENDDATA; it may be cut short")
        if not self._has_ended and file.text[-1:].strip():
            warn(f"{file.name}: the last line may be cut off; if the file is whole, add ENDDATA")
        self.text = b"".join(self._cleaned())[1:] + b"\n"
        """In capitals, without comments and tabs."""

    def error(self, cause: str, position: int) -> FormatError:
        line = self.text.count(b"\n", 0, position)
        for piece in self._pieces:
            if line < (count := piece.text.count(b"\n")):
                break
            line -= count
        return FormatError(cause, piece.name, piece.first_line + line)

    def _cleaned(self) -> Iterator[bytes]:
        for piece in self._pieces:
            text = _COMMENT.sub(b"", piece.text).upper()
            if b"#" in text or b"/" in text:
                text = _OTHER_COMMENT.sub(b"\n", text)
            yield text.expandtabs(8) if b"\t" in text else text

    def _collect(self, file: MeshFile) -> None:
        cursor, text, start = file.cursor(), b"\n" + file.text, 0
        statements = list(_statements(text))
        if begin := next((found for found in statements if _BEGIN_BULK.match(found[0])), None):
            start = begin.end()
            # What stood before was the control of the run, unless cards came before an include.
            if not self._has_begun and not any(b"\nGRID" in p.text for p in self._pieces):
                self._pieces = []
            self._has_begun = True
        line = text.count(b"\n", 0, start) + 1
        for found in statements[statements.index(begin) + 1 if begin else 0 :]:
            self._pieces.append(_Piece(file.name, line, text[start : found.start()]))
            line, start = line + text.count(b"\n", start, found.end()), found.end()
            cursor.position = found.start()
            if not found[1]:
                name = b"".join(map(bytes.strip, found[found.lastindex or 0].split(b"\n")))
                self._collect(file.included(name.decode(errors="replace"), cursor))
            elif found[1].upper() == b"ENDDATA":
                self._has_ended = True
                return
            elif found[0].upper().split() != [b"BEGIN", b"BULK"]:
                raise cursor.error("further BEGIN sections, as of superelements, are not supported")
        self._pieces.append(_Piece(file.name, line, text[start:]))


def _statements(text: bytes) -> Iterator[re.Match[bytes]]:
    """Searching for the words is much faster than trying every line."""
    capitals, end = text.upper(), 0
    while word := _STATEMENT_WORD.search(capitals, end):
        if found := _STATEMENT.match(text, text.rfind(b"\n", 0, word.start())):
            yield found
        end = text.find(b"\n", found.end() if found else word.end())
        if end < 0:
            return
