"""An input is a few bytes that choose among options, and then the text to parse."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import TypeVar

T = TypeVar("T")


class Choices:
    def __init__(self, data: bytes) -> None:
        self.rest = data

    def take(self, length: int) -> bytes:
        """Once the input has run out, every choice is 0."""
        taken, self.rest = self.rest[:length], self.rest[length:]
        return taken.ljust(length, b"\0")

    def among(self, options: Sequence[T]) -> T:
        return options[self.take(1)[0] % len(options)]

    def file(self, path: Path) -> Path:
        """Writes the rest to `path`."""
        return saved(path, self.rest)


def saved(path: Path, data: bytes) -> Path:
    # Overwriting would make some file systems flush.
    path.unlink(missing_ok=True)
    path.write_bytes(data)
    return path


def either(
    *parts: ModuleType,
) -> tuple[Callable[[Path], Iterator[bytes]], Callable[[bytes, Path], None]]:
    """The `seeds` and `check` of a target whose first byte chooses among `parts`."""

    def seeds(folder: Path) -> Iterator[bytes]:
        for index, part in enumerate(parts):
            yield from (bytes([index]) + seed for seed in part.seeds(folder))

    def check(data: bytes, folder: Path) -> None:
        choices = Choices(data)
        choices.among(parts).check(choices.rest, folder)

    return seeds, check
