"""Whether a text mesh was cut off, in formats that neither count nor close their lists."""

import re

from partita._errors import GraphError, warn

# How a line that lists a cell starts.
_CELL = {"flac3d": rb"\s*[ZF]\s", "obj": rb"\s*f\s"}
_REMEDY = "if the file is whole, end its last line"


class Ending:
    """Is shown a file's blocks of whole lines, in order."""

    def __init__(self, format: str) -> None:
        self._format = format
        self._lines = [b"", b""]

    def see(self, block: bytes) -> None:
        if self._format in _CELL:
            *_, above, last = [b"", *(self._lines[0] + b"\n" + block).rsplit(b"\n", 2)]
            self._lines = [above, last]

    def check(self, name: str) -> None:
        """Raises if the file was cut off, and warns if it may have been."""
        above, last = (line.replace(b",", b" ").split() for line in self._lines)
        if not last or self._lines[1].lstrip().startswith((b"#", b"*")):
            return
        is_cell = re.match(_CELL[self._format], self._lines[1] + b" ")
        if is_cell and self._is_short(last, above):
            raise GraphError(f"the last line is cut off; {_REMEDY}")
        nodes = [word.partition(b"/")[0] for word in last[{"flac3d": 3}.get(self._format, 1) :]]
        # A cut inside the last number leaves a valid cell.
        is_open = is_cell and nodes and self._lines[1][-1:].isdigit() and b"/" not in last[-1]
        if is_open and len(nodes[-1]) < max(map(len, nodes)):
            warn(f"{name}: the last cell may be cut off in its last node; {_REMEDY}")

    def _is_short(self, last: list[bytes], above: list[bytes]) -> bool:
        if self._format == "flac3d":
            # The name of a shape, such as B8, ends in its number of nodes.
            count = last[1][1:] if len(last) > 1 else b""
            return not (len(count) == 1 and count.isdigit()) or len(last) < 3 + int(count)
        if self._format == "obj":
            lacks_corners = len(last) < max(4, len(above) if above[:1] == [b"f"] else 0)
            return lacks_corners or last[-1].count(b"/") < last[1].count(b"/")
        return False
