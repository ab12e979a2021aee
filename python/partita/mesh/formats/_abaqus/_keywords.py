"""A deck as a list of keywords, each with its options and data lines, across included files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from partita._errors import FormatError
from partita.io._cursor import Cursor
from partita.mesh._file import MeshFile

_FROM_STAR = re.compile(rb"\*.*")
# A keyword line may end in a comma without going on, so the next line must look like options.
_MORE_OPTIONS = re.compile(
    rb"(?i)\n[ \t]*(?:[a-z][a-z \t]*=|(?:generate|internal|unsorted|shift)[ \t]*(?=,|\n)).*"
)
_FIELD = re.compile(r'(?:"[^"]*"|[^,])+')
_DATA_LINE = re.compile(rb"\S.*")
_READ_FROM_INPUT = ("INCLUDE", "NODE", "ELEMENT", "NSET", "ELSET")


class Span(NamedTuple):
    """Whole lines of one file."""

    cursor: Cursor
    start: int
    end: int

    @property
    def text(self) -> bytes:
        return self.cursor.data[self.start : self.end]


@dataclass
class Keyword:
    name: str
    """In capitals and without blanks, as the names of its options are."""
    options: dict[str, str]
    line: Span
    data: list[Span] = field(default_factory=list)
    is_last: bool = False

    def error(self, cause: str) -> FormatError:
        return self.line.cursor.error(cause, self.line.start)

    def option(self, name: str) -> str:
        if not (value := self.options.get(name.replace(" ", ""))):
            raise self.error(f"*{self.name} needs the option {name}")
        return value

    def integer(self, name: str) -> int:
        if not re.fullmatch(r"[-+]?[0-9]{1,10}", value := self.option(name)):
            raise self.error(f"{name} must be an integer, not {value!r}")
        return int(value)

    def lines(self) -> Iterator[list[str]]:
        """The fields of each data line, with empty ones in their places."""
        for cursor, start, end in self.data:
            for line in _DATA_LINE.findall(cursor.data, start, end):
                if not line.startswith(b"**"):
                    yield [_bare(text) for text in line.decode(errors="replace").split(",")]


def keywords_of(file: MeshFile) -> list[Keyword]:
    keywords: list[Keyword] = []
    _collect(file, keywords)
    if keywords:
        keywords[-1].is_last = True
    return keywords


def _collect(file: MeshFile, keywords: list[Keyword]) -> None:
    """Data lines belong to the keyword before them, in whichever file that stands."""
    cursor, position = file.cursor(commas=True, comment=b"**"), 0
    for line in _keyword_lines(cursor):
        if keywords:
            keywords[-1].data.append(Span(cursor, position, line.start))
        keyword, position = _parsed(line), line.end
        if keyword.name != "INCLUDE":
            keywords.append(keyword)
        is_elsewhere = keyword.name == "INCLUDE" or "INPUT" in keyword.options
        if is_elsewhere and keyword.name in _READ_FROM_INPUT:
            cursor.position = line.start
            _collect(file.included(keyword.option("INPUT"), cursor), keywords)
    if keywords:
        keywords[-1].data.append(Span(cursor, position, len(cursor.data)))


def _keyword_lines(cursor: Cursor) -> Iterator[Span]:
    text, end = cursor.data, 0
    while found := _FROM_STAR.search(text, end):
        start, end = found.span()
        if found[0].startswith(b"**") or text[text.rfind(b"\n", 0, start) + 1 : start].strip():
            continue
        while found[0].rstrip().endswith(b",") and (more := _MORE_OPTIONS.match(text, end)):
            found, end = more, more.end()
        yield Span(cursor, start, end)


def _parsed(line: Span) -> Keyword:
    name, *fields = _FIELD.findall(line.text.decode(errors="replace"))
    pairs = (text.partition("=") for text in fields)
    options = {_squeezed(option): _bare(value) for option, _, value in pairs}
    return Keyword(_squeezed(name[1:]), options, line)


def _squeezed(text: str) -> str:
    return "".join(text.upper().split())


def _bare(text: str) -> str:
    return text.strip().strip('"')
