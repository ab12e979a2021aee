"""CGNS: every zone of every base, structured or not."""

import math

import numpy as np

from partita._errors import GraphError, warn
from partita.mesh._builder import MeshBuilder
from partita.mesh._file import MeshFile
from partita.mesh._matching import neighbours_by_faces
from partita.mesh.formats._cgns._adf import adf_root, is_adf
from partita.mesh.formats._cgns._connections import join_zones
from partita.mesh.formats._cgns._tree import Node, hdf5_root
from partita.mesh.formats._cgns._zones import Zone, add_zone, coordinates


def read(file: MeshFile) -> MeshBuilder:
    if is_adf(file.data):
        return _read_tree(adf_root(file.data), file)
    if b"\x89HDF\r\n" not in file.data:
        raise file.error("a CGNS file is stored as HDF5 or ADF, but this is neither")
    with hdf5_root(file) as root:
        return _read_tree(root, file)


def _read_tree(root: Node, file: MeshFile) -> MeshBuilder:
    bases = root.labelled("CGNSBase_t")
    if not bases:
        return _read_unlabelled(root)
    builder, num_points = MeshBuilder(), 0
    zones: list[Zone] = []
    for base in bases:
        # The CGNS library numbers the zones in the order of their names.
        for node in sorted(base.labelled("Zone_t"), key=lambda node: node.name):
            zones.append(add_zone(builder, base, node, num_points))
            num_points += math.prod(zones[-1].shape)
    if unjoined := join_zones(builder, zones, num_points):
        warn(
            f"{file.name}: no cells are neighbours across {unjoined[0]!r}, or any other connection"
            " that does not match the points of two zones"
        )
    builder.neighbours = neighbours_by_faces(builder.runs)
    return builder


def _read_unlabelled(root: Node) -> MeshBuilder:
    """meshio writes tetrahedra under fixed names, without labels or types."""
    zone = root.child("Base").child("Zone1")
    elements = zone.child("GridElements")
    count = int(elements.child("ElementRange").integers(2)[1])
    nodes = elements.child("ElementConnectivity").integers()
    if len(nodes) != 4 * count:
        raise GraphError("its elements have no type, and are not tetrahedra")
    builder = MeshBuilder()
    builder.add_nodes(coordinates(zone), first=1)
    builder.add_cells("tetra", nodes.reshape(-1, 4), 1 + np.arange(count))
    return builder
