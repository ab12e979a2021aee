"""The words of a Tecplot text file: records, their settings, and runs of values."""

import re

import numpy as np

from partita._arrays import Array
from partita._memory import require
from partita.io._cursor import Cursor

RECORDS = {
    *("TITLE", "FILETYPE", "VARIABLES", "ZONE", "TEXT", "GEOMETRY"),
    *("CUSTOMLABELS", "DATASETAUXDATA", "VARAUXDATA"),
}
_GAP = re.compile(rb"(?:[\s,]+|#.*)*")
_WORD = re.compile(rb""""(?:[^"\\\n]+|\\.)*"?|'[^'\n]*'|\([^()]*\)|=|[^\s,="]+|""")
_NUMBER = re.compile(r"[-+.0-9]|(?i:nan|inf)\b")
_REPEAT = re.compile(rb"([0-9]{1,15})\*")


class Words:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor

    def next(self) -> str:
        """A word, a quoted text, a list in brackets or an equals sign. It is empty at the end."""
        self._skip_gap()
        found = _WORD.match(self.cursor.data, self.cursor.position)
        assert found is not None
        self.cursor.position = found.end()
        return found[0].decode(errors="replace")

    def peek(self) -> str:
        self._skip_gap()
        start, word = self.cursor.position, self.next()
        self.cursor.position = start
        return word

    def at_record(self) -> bool:
        return not (word := self.peek()) or word.upper() in RECORDS

    def at_number(self) -> bool:
        return bool(_NUMBER.match(self.peek()))

    def line_width(self) -> int:
        """How many numbers the next line holds."""
        self._skip_gap()
        start = self.cursor.position
        line = self.cursor.rest_of_line()
        self.cursor.position = start
        return len(line.partition(b"#")[0].replace(b",", b" ").split())

    def value(self) -> str:
        """What follows an equals sign."""
        if self.peek() != "=":
            raise self.cursor.unexpected("'='")
        self.next()
        return self.next()

    def settings(self) -> dict[str, str]:
        """The pairs of a name and a value that head a zone, in capitals."""
        settings = {}
        while not self.at_record() and not self.at_number():
            name = self.next().upper()
            if name == "AUXDATA":
                self.next()
            settings[name] = unquoted(self.value()).upper()
        return settings

    def skip_record(self) -> None:
        while not self.at_record():
            if self.next() == "=":
                self.next()
            self.cursor.run(real=True)

    def numbers(self, count: int, what: str) -> Array:
        """The next values, among which `3*0.5` stands for three."""
        cursor, parts = self.cursor, [np.zeros(0)]
        while count:
            parts.append(cursor.numbers_up_to(count, real=True))
            if count := count - len(parts[-1]):
                self._skip_gap()
                repeat = _REPEAT.match(cursor.data, cursor.position)
                if repeat is None or int(repeat[1]) > count:
                    raise cursor.unexpected(what)
                cursor.position, times = repeat.end(), int(repeat[1])
                parts.append(np.broadcast_to(cursor.numbers(1, what, real=True), times))
                count -= times
        require(32 * sum(map(len, parts)), f"reading {cursor.name}")
        return np.concatenate(parts)

    def _skip_gap(self) -> None:
        gap = _GAP.match(self.cursor.data, self.cursor.position)
        assert gap is not None
        self.cursor.position = gap.end()


def unquoted(word: str) -> str:
    return word[1:-1] if word[:1] in ('"', "'") else word
