"""The counts at the start of a mesh file. meshio takes their memory before it reads on."""

import re

from partita._errors import GraphError

# Each group holds counts of points or cells.
_COUNTS = {
    "avsucd": rb"(?m)\A(?:#.*\n)*[ \t]*(\d+[ \t]+\d+)",
    "gmsh": rb"(?m)^\$(?:Nodes|Elements)\s+(\d+(?:[ \t]+\d+)?)",
    "medit": rb"(?m)^[ \t]*(?:Vertices|Edges|Triangles|Quadrilaterals|[A-Za-z]+hedra)\s+(\d+)",
    "netgen": rb"(?m)^(?:points|(?:surface|volume)elements\w*|edgesegments\w*)\s+(\d+)",
    "off": rb"(?m)\AOFF\s*\n(?:#.*\n)*[ \t]*(\d+[ \t]+\d+)",
    "ply": rb"(?m)^element (?:vertex|face) (\d+)",
    "tecplot": rb"(?i)[ ,](?:N|E|NODES|ELEMENTS) *= *(\d+) *,",
    "tetgen": rb"(?m)\A(?:#.*\n)*[ \t]*(\d+)",
    "ugrid": rb"\A[ \t]*(\d+(?:[ \t]+\d+){6})",
    "vtk": rb"(?m)^(?:POINTS|CELLS|CELL_TYPES) +(\d+)",
}


def check_counts(format: str, head: bytes, size: int) -> None:
    """No point or cell takes less than one of the file's `size` bytes."""
    for counts in re.findall(_COUNTS[format], head) if format in _COUNTS else ():
        for count in counts.split():
            if float(count) > size:
                shown = count[:24].decode()
                raise GraphError(f"it announces {shown} points or cells, but has {size} bytes")
