"""Cuts bulk data into cards and fields, whether its lines are small, large or free."""

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.io._cursor import Cursor
from partita.mesh.formats._nastran._bulk import BulkData

_BLANK, _COMMA, _STAR, _LINE_END = b" ,*\n"
_NAME_WIDTH = 8
_DATA_WIDTH = 64
_WIDEST_FIELD = 64
_BYTES_PER_LINE = 300


class Cards:
    """The data fields of a card count from 0, across its continuation lines."""

    def __init__(self, bulk: BulkData) -> None:
        self._bulk = bulk
        self._bytes = np.frombuffer(bulk.text + b" " * (_WIDEST_FIELD + 1), np.uint8)
        self._find_lines()
        self._commas = np.append(np.flatnonzero(self._bytes == _COMMA), len(bulk.text))
        self._first_comma = np.searchsorted(self._commas, self._starts)
        self._num_commas = np.searchsorted(self._commas, self._ends) - self._first_comma
        head_ends = np.minimum(self._commas[self._first_comma], self._ends)
        head_ends = np.where(self._num_commas, head_ends, np.minimum(head_ends, self._starts + 8))
        self._heads = self._texts(self._starts, np.minimum(head_ends, self._starts + 16), 16)
        self._per_line = np.where((self._heads == _STAR).any(axis=1), 4, 8)
        self._first_field = np.append(0, np.cumsum(self._field_counts()))
        heads = np.char.strip(self._heads.view("S16").ravel())
        goes_on = np.isin(heads.astype("S1"), [b"", b"+", b"*"])
        self._lines = np.append(np.flatnonzero(~goes_on), len(heads))
        names, self.kinds = np.unique(heads[~goes_on], return_inverse=True)
        self.names = [name.decode(errors="replace").rstrip("* ") for name in names]
        """Card c is a `names[kinds[c]]`."""

    def _find_lines(self) -> None:
        """Those that are not blank."""
        text = self._bytes[: len(self._bulk.text)]
        is_end = text == _LINE_END
        ends = np.flatnonzero(is_end[1:] & ~is_end[:-1]) + 1
        require(_BYTES_PER_LINE * len(ends), "reading the bulk data")
        starts = np.flatnonzero(~is_end & np.append(True, is_end[:-1]))
        is_kept = np.maximum.reduceat(text, starts) > _BLANK
        self._starts, self._ends = starts[is_kept], ends[is_kept]

    def _field_counts(self) -> Array:
        """A free line may be longer than a fixed one, and then ends in data or in a marker."""
        counts = self._per_line.copy()
        long = np.flatnonzero(self._num_commas > self._per_line)
        starts = self._commas[self._first_comma[long] + self._num_commas[long] - 1] + 1
        last = np.char.strip(self._texts(starts, self._ends[long], 16).view("S16").ravel())
        counts[long] = self._num_commas[long] - ~np.char.isdigit(last.astype("S1"))
        return counts

    def named(self, *names: str) -> Array:
        kinds = [kind for kind, name in enumerate(self.names) if name in names]
        return np.flatnonzero(np.isin(self.kinds, kinds))

    def error(self, card: int, cause: str) -> FormatError:
        return self._bulk.error(cause, int(self._starts[self._lines[card]]))

    def check_continuations(self, cards: Array) -> None:
        """Nastran also finds a continuation line elsewhere, by its marker."""
        lines = self._lines[cards]
        follows = self._lines[cards + 1] > lines + 1
        cards, lines = cards[follows], lines[follows]
        starts, ends = self._bounds(lines, self._per_line[lines])
        above, below = (
            np.char.strip(texts.view("S16").ravel(), b"+* ")
            for texts in (self._texts(starts, ends, 16), self._heads[lines + 1])
        )
        is_marked = (above != b"") & (below != b"") & (self._num_commas[lines] <= 9)
        if (is_astray := is_marked & (above != below) & ~np.char.isdigit(above)).any():
            cause = (
                "the next line's marker is not this card's; continuations must follow their card"
            )
            raise self.error(cards[is_astray.argmax()], cause)

    def numbers(self, cards: Array, field: int, *, real: bool = False, blank: int = 0) -> Array:
        """One field of each of `cards`."""
        places = self._first_field[self._lines[cards]] + field
        present = np.flatnonzero(places < self._first_field[self._lines[cards + 1]])
        lines = np.searchsorted(self._first_field, places[present], "right") - 1
        starts, ends = self._bounds(lines, places[present] - self._first_field[lines])
        width = int((ends - starts).max(initial=0))
        if width > _WIDEST_FIELD:
            raise self._bulk.error("a field is too long", int(starts[(ends - starts).argmax()]))
        texts = self._texts(starts, ends, width + 1)
        is_given = (texts != _BLANK).any(axis=1)
        texts, starts = texts[is_given], starts[is_given]
        texts[:, -1] = _LINE_END
        rows = (cursor := Cursor(texts.tobytes(), "the bulk data")).run(real=real)
        if not cursor.at_end() or len(rows.values) != len(texts):
            is_split = rows.widths > 1
            row = is_split.argmax() if is_split.any() else cursor.position // (width + 1)
            found = texts[row].tobytes().strip().decode(errors="replace")
            cause = f"expected {'a number' if real else 'an integer'}, but found {found!r}"
            raise self._bulk.error(cause, int(starts[row]))
        values = np.full(len(cards), blank, rows.values.dtype)
        values[present[is_given]] = rows.values
        return values

    def table(self, cards: Array, fields: range | tuple[int, ...], *, real: bool = False) -> Array:
        return np.column_stack([self.numbers(cards, field, real=real) for field in fields])

    def _bounds(self, lines: Array, fields: Array) -> tuple[Array, Array]:
        """Where the given field of each line starts and ends."""
        width = _DATA_WIDTH // self._per_line[lines]
        fixed = self._starts[lines] + _NAME_WIDTH + fields * width
        comma, is_free = self._first_comma[lines] + fields, self._num_commas[lines] > 0
        starts = np.where(is_free, self._commas.take(comma, mode="clip") + 1, fixed)
        ends = np.where(is_free, self._commas.take(comma + 1, mode="clip"), fixed + width)
        return np.minimum(starts, self._ends[lines]), np.minimum(ends, self._ends[lines])

    def _texts(self, starts: Array, ends: Array, width: int) -> Array:
        """A row of `width` bytes for each stretch, filled with blanks."""
        texts: Array = np.lib.stride_tricks.sliding_window_view(self._bytes, width)[starts]
        texts[np.arange(width) >= (ends - starts)[:, np.newaxis]] = _BLANK
        return texts
