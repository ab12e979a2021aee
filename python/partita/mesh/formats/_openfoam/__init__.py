"""OpenFOAM's polyMesh: a folder of points and faces, with the owner and neighbour of each face."""

import glob
import os
import re

import numpy as np

from partita._arrays import Array
from partita._errors import warn
from partita.mesh._builder import MeshBuilder
from partita.mesh._faces import add_faced_cells, cells_of_sides
from partita.mesh._file import MeshFile
from partita.mesh._polyhedra import Polyhedra
from partita.mesh.formats._openfoam._lists import FoamList


def read(file: MeshFile) -> MeshBuilder:
    folder = _poly_mesh(file)
    # It stands for a file in the folder, beside which the others are sought.
    beside = MeshFile(os.path.join(folder, ""))
    beside.name = folder
    points = FoamList(beside.included("points")).points()
    faces = FoamList(beside.included("faces")).faces()
    owner, neighbour = beside.included("owner"), beside.included("neighbour")
    sides = np.full((faces.size, 2), -1)
    sides[:, 0] = _side(owner, faces.size, is_owner=True)
    # Internal faces come first. Old versions also list the others, with -1.
    neighbours = _side(neighbour, faces.size, is_owner=False)
    sides[: len(neighbours), 1] = neighbours
    count = int(sides.max(initial=-1)) + 1
    builder = MeshBuilder()
    builder.add_nodes(points)
    cells = Polyhedra(cells_of_sides(sides, count), faces)
    add_faced_cells(builder, cells, points, np.arange(count))
    builder.neighbours = sides[sides[:, 1] >= 0]
    return builder


def _side(file: MeshFile, num_faces: int, *, is_owner: bool) -> Array:
    source = FoamList(file)
    cells = source.labels(most=num_faces)
    stated = source.internal_faces
    if len(cells) > num_faces or (is_owner and len(cells) < num_faces):
        raise file.error(f"it lists {len(cells)} cells, but there are {num_faces} faces")
    if not is_owner and stated is not None and len(cells) not in (stated, num_faces):
        raise file.error(f"it lists {len(cells)} cells, but its note has {stated} internal faces")
    if (is_wrong := (cells < (0 if is_owner else -1)) | (cells >= num_faces)).any():
        face = is_wrong.argmax()
        raise file.error(f"face {face} has cell {cells[face]}, which cannot exist")
    return cells


def _poly_mesh(file: MeshFile) -> str:
    """The folder of the mesh, from itself, its case, or a file in either, such as case.foam."""
    os.stat(file.path)
    case = file.path if os.path.isdir(file.path) else os.path.dirname(file.path) or os.curdir
    if _holding_faces(case, ""):
        return case
    if found := _holding_faces(case, "polyMesh"):
        return found[0]
    if found := _holding_faces(case, "constant/polyMesh"):
        if later := _holding_faces(case, "[0-9]*/polyMesh"):
            latest = max(later, key=lambda folder: _time(os.path.dirname(folder)))
            warn(f"{file.name}: read the mesh in constant; there is a later one in {latest}")
        return found[0]
    if _holding_faces(case, "processors*/constant/polyMesh"):
        raise file.error("this OpenFOAM case is decomposed and collated; run reconstructParMesh")
    if _holding_faces(case, "processor*/constant/polyMesh"):
        raise file.error(
            "this OpenFOAM case is decomposed; run reconstructParMesh, or name one processor folder"
        )
    others = _holding_faces(case, "constant/*/polyMesh") + _holding_faces(case, "*/polyMesh")
    if others:
        raise file.error(f"this case has no constant/polyMesh; name one of {', '.join(others)}")
    if os.path.isdir(os.path.join(case, "system")):
        raise file.error("this OpenFOAM case has no mesh yet; run blockMesh or another mesher")
    raise file.error("a folder is read as an OpenFOAM case, but this has no polyMesh with faces")


def _holding_faces(case: str, pattern: str) -> list[str]:
    start = os.path.join(glob.escape(case), pattern, "faces")
    return sorted({os.path.dirname(path) for path in glob.glob(start) + glob.glob(start + ".*")})


def _time(folder: str) -> float:
    found = re.match(r"\d+\.?\d*(e[-+]?\d+)?", os.path.basename(folder))
    return float(found[0]) if found else 0
