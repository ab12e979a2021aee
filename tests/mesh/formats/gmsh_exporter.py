"""Has Gmsh export one mixed mesh in every way: `gmsh_exporter.py DIMENSION ORDER INCOMPLETE`.

It is a program, because Gmsh brings its own copies of HDF5 and METIS, and crashes on some exports.
Beside each file that Gmsh wrote, NAME.json holds the dual graph by the faces that Gmsh lists.
"""

import json
import os
import sys
from collections import defaultdict
from itertools import combinations, product
from pathlib import Path

import gmsh
import numpy as np

SUFFIXES = (
    "msh3 unv vtk inp key rad cgns med diff ir3 mesh mail m bdf off p3d stl wrl ply2 su2 neu obj"
    " dat x3d pos"
)
FURTHER_OPTIONS = {
    "vtk": [{"Binary": 1}],
    "stl": [{"Binary": 1}, {"StlOneSolidPerSurface": 1}],
    "bdf": [{"BdfFieldFormat": 0}, {"BdfFieldFormat": 2}, {"SaveElementTagType": 2}],
    "inp": [{"SaveGroupsOfNodes": 1}, {"SaveGroupsOfElements": 0}],
    "unv": [{"SaveGroupsOfNodes": 1}, {"UnvStrictFormat": 0}],
    "cgns": [{"CgnsExportCPEX0045": 1}],
    "mesh": [{"SaveAll": 1, "SaveElementTagType": 2}],
}
MSH_OPTIONS = [
    {},
    {"SaveAll": 1},
    {"SaveParametric": 1},
    {"NbPartitions": 3},
    {"NbPartitions": 3, "PartitionCreateGhostCells": 1},
    {"NbPartitions": 2, "PartitionOldStyleMsh2": 0, "SaveAll": 1},
]
# These hold only surfaces, so what Gmsh reads back from them is the truth.
SURFACES = ("stl", "off", "obj")
PYRAMIDS = (7, 14, 19)


def set_options(options):
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)


def make_mixed(dimension, order=1, incomplete=False):
    """Quadrilaterals beside triangles; or hexahedra and wedges under pyramids and tetrahedra.

    Two groups overlap, and a third holds the boundary.
    """
    model, geo = gmsh.model, gmsh.model.geo
    side = geo.extrude([(0, geo.addPoint(0, 0, 0))], 0, 1, 0, [2])[1:2]
    left = geo.extrude(side, 1, 0, 0, [2], recombine=True)
    right = geo.extrude(left[:1], 1, 0, 0, [2])
    if dimension == 3:
        layer = geo.extrude([left[1], right[1]], 0, 0, 1, [2], recombine=True)
        geo.extrude(layer[:1], 0, 0, 1)
    geo.synchronize()
    tags = [tag for _, tag in model.getEntities(dimension)]
    model.addPhysicalGroup(dimension, tags, 1, "all")
    model.addPhysicalGroup(dimension, tags[:1], 2, "first one")
    skin = model.getBoundary(model.getEntities(dimension), oriented=False)
    model.addPhysicalGroup(dimension - 1, [tag for _, tag in skin], 3, "skin")
    set_options({"MeshSizeMin": 1, "SecondOrderIncomplete": incomplete})
    model.mesh.generate(dimension)
    model.mesh.setOrder(order)


def dual(dimension, left_out=()):
    """The centre of each cell's corners, the pairs of cells that share a facet, and the tags."""
    mesh, centres, tags, by_facet = gmsh.model.mesh, [], [], defaultdict(list)
    for kind in sorted(set(mesh.getElementTypes(dimension)) - set(left_out)):
        own = mesh.getElementsByType(kind)[0]
        facets = [(2, mesh.getElementEdgeNodes(kind, primary=True))]
        if dimension == 3:
            facets = [(n, mesh.getElementFaceNodes(kind, n, primary=True)) for n in (3, 4)]
        for width, nodes in facets:
            for cell, faces in enumerate(
                nodes.reshape(len(own), len(nodes) // width // len(own), width)
            ):
                for face in faces:
                    by_facet[frozenset(face.tolist())].append(len(tags) + cell)
        centres += np.reshape(mesh.getBarycenters(kind, -1, False, True), (-1, 3)).tolist()
        tags += own.tolist()
    pairs = {pair for cells in by_facet.values() for pair in combinations(sorted(cells), 2)}
    return {"centres": centres, "pairs": sorted(pairs), "tags": tags}


def export(name, options, dimension):
    # Gmsh leaves pyramids out of a universal file.
    truth = dual(dimension, PYRAMIDS if name.endswith("unv") else ())
    set_options(options)
    if parts := options.get("NbPartitions"):
        gmsh.model.mesh.partition(parts)
    gmsh.write(name)
    if name.endswith(SURFACES if dimension == 3 else "stl"):
        gmsh.clear()
        gmsh.open(name)
        truth = dual(max(d for d in range(4) if len(gmsh.model.mesh.getElementTypes(d))))
    if os.path.getsize(name):
        Path(f"{name}.json").write_text(json.dumps(truth | {"options": options}))


def ways():
    for version, binary, options in product((1, 2.2, 4.0, 4.1), (0, 1), MSH_OPTIONS):
        yield "msh", {"MshFileVersion": version, "Binary": binary, **options}
    for suffix in SUFFIXES.split():
        for options in {}, {"SaveAll": 1}, *FURTHER_OPTIONS.get(suffix, []):
            yield suffix, options


def main(dimension, order, incomplete):
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    make_mixed(dimension, order, incomplete)
    for number, (suffix, options) in enumerate(ways()):
        if not (child := os.fork()):
            try:
                export(f"{number}.{suffix}", options, dimension)
            finally:
                os._exit(0)
        os.waitpid(child, 0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
