"""The meshes of OpenFOAM, Fluent, CGNS and Exodus. HDF5 is left to its own library's fuzzing."""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import netcdf_file

import partita
from fuzz import invariants
from fuzz.choices import Choices, saved
from fuzz.targets import _cgns

# The readers load on first use, which would be too late for their counters.
from partita.mesh.formats import _ansys, _exodus, _openfoam  # noqa: F401
from partita.mesh.formats import _cgns as _cgns_reader  # noqa: F401

_WAYS = ("foam", ".cas", ".exo", ".cgns", "tree")
_FOAM_FILES = ("points", "faces", "owner", "neighbour")
# It parts the files of an OpenFOAM mesh.
_NEXT = b"@@"
_POINTS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]])
_FACES = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]], "<i4")
_FLUENT = (
    b"""(0 "a (b")(2 2)(37 ((a "b") (c #\\))))(12 (0 1 3 0))(10 (1 1 5 1 2)(0 0 1 0 1 1 0 1 2 0))
    (12 (2 1 2 1 0)(3 1))(12 (5 3 3 20 3))(58 (3 3 5 2)(2 1 2))(61 (7 7)(1 2))
    (13 (3 1 7 2 2)(2 3 1 2 1 2 1 0 3 4 1 0 4 1 1 0 2 5 2 0 5 3 2 0 2 3 1 2))""",
    b"""(10 (1 1 6 1 3)(0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 0 1 1))(13 (2 1 5 3 0)(
    3 1 2 3 1 0 3 4 6 5 1 0 4 1 4 5 2 1 0 4 2 5 6 3 1 0 4 3 6 4 1 1 0))""",
    b"(3010 (1 1 4 1 3)(%s)End of Binary Section 3010)(2013 (2 1 4 3 3)(%s)End of Binary Section)"
    % (_POINTS.tobytes(), b"".join(struct.pack("<5i", *face + 1, 1, 0) for face in _FACES)),
    b"(10 (1 1 3 1 2)(0 0 1 0 0 1))(12 (1 0 0 1 1)(1 2 3))",
)


def _foam_cases() -> Iterator[list[bytes]]:
    text = b"FoamFile{format ascii;}"
    points = b"5((0 0 0)(1 0 0)(1 1 0)(0 1 0)/**/(0 0 1))"
    faces = b"5(4(0 3 2 1) 3(0 1 4) (1 2 4) 3(2 3 4) 3(3 0 4))//"
    yield [text + body for body in (points, faces, b"5{0}", b"0()")]

    def listed(values: Any) -> bytes:
        return b"%d(%s)\n" % (len(values), values.tobytes())

    compact = listed(3 * np.arange(5, dtype="<i4")) + listed(_FACES.ravel())
    for kind, faces in (b"Compact", compact), (b"", b"4(%s)" % b"".join(map(listed, _FACES))):
        binary = b'FoamFile{format binary;class face%sList;arch "label=32";}' % kind
        yield [binary + body for body in (listed(_POINTS), faces, listed(np.zeros(4, "i4")), b"0")]


def _exodus_file(path: Path, kind: str, arrays: dict[str, Any]) -> bytes:
    with netcdf_file(path, "w") as file:
        file.createDimension("num_nodes", 4)
        for name, values in {"coord": _POINTS.T, **arrays}.items():
            array = np.asarray(values)
            array = array.astype("i4") if array.dtype.kind == "i" else array
            for length in array.shape:
                if f"n{length}" not in file.dimensions:
                    file.createDimension(f"n{length}", length)
            variable: Any = file.createVariable(name, array.dtype, [f"n{n}" for n in array.shape])
            variable[:], variable.elem_type = array, kind
    return path.read_bytes()


def seeds(folder: Path) -> Iterator[bytes]:
    yield from (b"\0" + _NEXT.join(files) for files in _foam_cases())
    yield from (b"\1" + text for text in _FLUENT)
    names = {name: [[b"a", b"X"]] for name in ("name_nod_var", "name_elem_var", "ns_names")}
    fields = {"vals_nod_var1": [[1.0] * 4], "vals_elem_var1eb1": [[1.0]], "node_ns1": [1]}
    plain = {"connect1": [[1, 2, 3, 4]], "elem_num_map": [7], **names, **fields}
    faced = {"facconn1": [1, 2, 3, 4], "ebepecnt1": [4], "fbconn1": _FACES + 1}
    yield b"\2" + _exodus_file(folder / "seed.exo", "TETRA", plain)
    yield b"\2" + _exodus_file(folder / "seed.exo", "NFACED", faced)
    yield b"\3" + _cgns.adf(_cgns.TREES[0])
    for index, tree in enumerate(_cgns.TREES):
        yield bytes([4, index, *(value % 256 for value in _cgns.integers_of(tree))])


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    way = choices.among(_WAYS)
    if way == "foam":
        (path := folder / "polyMesh").mkdir(exist_ok=True)
        for name, text in zip(_FOAM_FILES, choices.rest.split(_NEXT) + [b""] * 3, strict=False):
            saved(path / name, text)
    elif way == "tree":
        tree = _cgns.refilled(choices.among(_cgns.TREES), choices.take)
        path = saved(folder / "mesh.cgns", _cgns.adf(tree))
    elif b"\x89HDF" in data or b"CDF\x05" in data:
        return
    else:
        path = choices.file(folder / f"mesh{way}")
    format = {"foam": "openfoam", ".cas": "ansys", ".exo": "exodus"}.get(way, "cgns")
    mesh = invariants.attempt(lambda: partita.read_mesh(path, format), partita.FormatError)
    if mesh is None:
        return
    with np.errstate(over="ignore"):
        graph = invariants.attempt(lambda: partita.dual_graph(mesh), partita.GraphError)
    if graph:
        invariants.check_valid(graph)
