"""Vertex names on their way into and out of files."""

import functools
import itertools
import unicodedata
from collections.abc import Hashable, Sequence

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError, warn
from partita._memory import require

# A number as an object of Python, in a list and in a tuple.
_NUMBER_BYTES = 48


def as_numbers(names: Sequence[Hashable]) -> Array | None:
    """The names as int64, if all are whole numbers that fit."""
    kinds = set(map(type, names))
    if bool in kinds or not all(issubclass(kind, int | np.integer) for kind in kinds):
        return None
    try:
        return np.fromiter(map(int, names), np.int64, len(names))  # type: ignore[arg-type]
    except OverflowError:
        return None


def base_of(numbers: Array | None) -> int | None:
    """0 or 1, if the numbers only count the vertices from there."""
    if numbers is None:
        return None
    base = 1 if len(numbers) and numbers[0] == 1 else 0
    return base if np.array_equal(numbers, np.arange(base, base + len(numbers))) else None


def from_numbers(numbers: Array, what: str) -> tuple[int, ...] | None:
    """A file's vertex numbers as names. None if they are the graph's own."""
    if base_of(numbers) == 0:
        return None
    require(_NUMBER_BYTES * len(numbers), what)
    return tuple(numbers.tolist())


def as_column(names: Sequence[Hashable] | None, count: int) -> Array:
    """What stands for each vertex in a table: int64, or objects that are strings."""
    numbers = np.arange(count, dtype=np.int64) if names is None else as_numbers(names)
    if numbers is not None:
        return numbers
    texts = list(map(str, names or ()))
    if len(set(texts)) < len(texts) or "" in texts:
        raise ValueError("as text, the names of the vertices must differ and must not be empty")
    return np.array(texts, object)


def decoded(words: list[bytes], file: str) -> list[str]:
    """UTF-8, or else, with a warning, the code page of Windows in western Europe."""
    if not words:
        return []
    # No name holds a zero byte.
    joined = b"\0".join(words)
    try:
        text = joined.decode()
    except UnicodeDecodeError:
        text = joined.decode("cp1252", "replace")
        example = next(name for name in text.split("\0") if not name.isascii())
        warn(
            f"{file} is not UTF-8, so its names, such as {example!r}, were read as Windows-1252;"
            " encoding= (--encoding) names the code page"
        )
    names = text.split("\0")
    if "\ufffd" in text:
        example = next(name for name in names if "\ufffd" in name)
        remedy = "check encoding= (--encoding)"
        if len(set(names)) < len(names):
            raise FormatError(f"names such as {example!r} differ only in lost characters; {remedy}")
        warn(f"{file}: the name {example!r} has a lost character; {remedy}")
    if not unicodedata.is_normalized("NFC", text):
        composed = set(map(functools.partial(unicodedata.normalize, "NFC"), names))
        if len(composed) < len(set(names)):
            warn(f"{file}: names that differ only in how an accent is encoded were kept apart")
    return names


def check_spellings(names: list[str], keys: Array, file: str, is_own: bool) -> None:
    """Warns of a name that is used once and is another but for case, width or a full stop."""
    text = "\0".join(names) + "\0"
    # Accents in two encodings have a warning of their own.
    if not unicodedata.is_normalized("NFC", text):
        return
    folded = unicodedata.normalize("NFKC", text).casefold().replace(".\0", "\0").split("\0")[:-1]
    places = dict(zip(folded, itertools.count()))
    if len(places) == len(names):
        return
    twins = np.fromiter(map(places.get, folded), np.int64)
    uses = np.bincount(keys.ravel(), minlength=len(names))
    least, most = np.minimum(uses, uses[twins]), np.maximum(uses, uses[twins])
    # Single letters often differ by case alone. In our own files, two rare names are no sign.
    is_long = np.fromiter(map(len, names), np.int64) > 2
    is_slip = (twins != np.arange(len(names))) & is_long & (least == 1) & (most > is_own)
    if is_slip.any():
        index = int(np.argmax(is_slip))
        warn(f"{file}: {names[index]!r} and {names[twins[index]]!r} were kept as two vertices")


def as_scotch_labels(names: Sequence[Hashable]) -> Array | None:
    """The names as int64, if Scotch can hold them: whole numbers that fit 31 bits."""
    numbers = as_numbers(names)
    return numbers if numbers is not None and np.all((numbers >= 0) & (numbers < 2**31)) else None
