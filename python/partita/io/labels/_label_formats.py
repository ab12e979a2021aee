"""The label formats, and the names of files and columns that tell them."""

import os

from partita.io._options import check_choice
from partita.io._reading import Path, suffix_of

LABEL_FORMATS = ("metis", "npy", "csv", "scotch", "openfoam")
# The names of a column of parts: the surest, and those that other programs give it.
PART_HEADERS = ("part", "partition", "block", "partid", "partitionid", "blockid")
GROUP_HEADERS = (
    *("label", "modularityclass", "community", "communityid", "cluster", "clusterid", "class"),
    *("group", "membership", "domain", "subdomain", "rank", "proc", "processor", "color", "colour"),
)
_SUFFIXES = {".npy": "npy", ".csv": "csv", ".map": "scotch", ".labellist": "openfoam"}
# The name under which OpenFOAM itself stores a decomposition.
_OPENFOAM_NAME = "cellDecomposition"


def label_format(path: Path, format: str | None) -> str:
    """The format in which labels are written to `path`."""
    check_choice("format", format, LABEL_FORMATS)
    file = os.path.basename(os.fsdecode(path))
    default = "openfoam" if file in (_OPENFOAM_NAME, f"{_OPENFOAM_NAME}.gz") else "metis"
    return format or _SUFFIXES.get(suffix_of(path), default)
