"""Graph and label files. The functions are also in `partita` itself."""

from partita.io._coordinates import read_coordinates
from partita.io._graphs import read_graph, write_graph
from partita.io._targets import read_topology
from partita.io.labels._labels import read_labels, write_labels

__all__ = [
    "read_coordinates",
    "read_graph",
    "read_labels",
    "read_topology",
    "write_graph",
    "write_labels",
]
