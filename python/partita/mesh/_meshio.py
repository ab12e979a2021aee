"""meshio, with its messages kept off the terminal."""

import contextlib
import functools
import re
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from partita._extras import require

_messages: ContextVar[list[str] | None] = ContextVar("meshio_messages", default=None)


class _Collector:
    def __init__(self, messages: list[str]) -> None:
        self._messages = messages

    def print(self, text: str, **_style: object) -> None:
        plain = re.sub(r"\[bold\]\w+:|\[/?(bold|yellow|red)\]", "", text)
        self._messages.append(" ".join(plain.split()))


@functools.cache
def load() -> Any:
    meshio = require("meshio", "mesh", "This mesh format")
    console = meshio._common.Console

    # meshio prints through this one name. Redirecting sys.stderr would silence other threads too;
    # this leaves everything as it was outside `collected_messages`.
    def choose_console(*arguments: Any, **options: Any) -> Any:
        messages = _messages.get()
        return console(*arguments, **options) if messages is None else _Collector(messages)

    meshio._common.Console = choose_console
    _mend(meshio)
    return meshio


def _mend(meshio: Any) -> None:
    """Two kinds of valid file on which meshio 5.3 raises."""
    # It parses these types, and then lacks their dimension.
    for cell_type in ("wedge15", "pyramid13"):
        meshio._mesh.topological_dimension.setdefault(cell_type, 3)
    # It splits a Gmsh 2 field among the blocks by the length of each (type, cells) pair.
    split = meshio._common.cell_data_from_raw
    meshio.gmsh._gmsh22.cell_data_from_raw = lambda blocks, fields: split(
        [block[1] if isinstance(block, tuple) else block for block in blocks], fields
    )


@contextlib.contextmanager
def collected_messages() -> Iterator[list[str]]:
    messages: list[str] = []
    token = _messages.set(messages)
    try:
        yield messages
    finally:
        _messages.reset(token)
