"""Where the time of a search went."""

import dataclasses
from collections.abc import Iterator
from typing import Any

from partita import _pickling


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Timings:
    """The seconds that a step took, and the steps within it. It prints as a tree.

    Steps that ran side by side on several threads overlap, so together they may take longer than
    their parent. The names and the shape of the tree may change between releases.
    """

    name: str
    seconds: float
    children: tuple["Timings", ...]

    @classmethod
    def _from_dict(cls, fields: dict[str, Any]) -> "Timings":
        children = tuple(map(cls._from_dict, fields["children"]))
        return cls(name=fields["name"], seconds=fields["seconds"], children=children)

    def to_dict(self) -> dict[str, Any]:
        """The tree as dicts with the keys "name", "seconds" and "children", which JSON can hold."""
        children = [child.to_dict() for child in self.children]
        return {"name": self.name, "seconds": self.seconds, "children": children}

    def _rows(self, indent: str = "") -> Iterator[tuple[str, float]]:
        yield indent + self.name, self.seconds
        for child in self.children:
            yield from child._rows(indent + "  ")

    def __repr__(self) -> str:
        rows = list(self._rows())
        width = max(len(name) for name, _ in rows)
        return "\n".join(f"{name:<{width}} {seconds:>9.4f} s" for name, seconds in rows)

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(**self.to_dict())

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        vars(self).update(vars(self._from_dict(state)))
