import gzip

import meshio
import numpy as np
import pytest
from helpers.faces import (
    SOLID_POINTS,
    SOLIDS,
    check_solids,
    edges_of,
    faced,
    hanging,
    solids,
    volumes,
)

import partita

SCHEME = rb"""(0 "a comment :-) (13 (1 1 1 2 2)(")
(0 "C:\meshes\")
(37 ((title "a \"quoted\" (") (bracket #\() (nested ((10 (1 2)) ()))))
(39 (2 fluid fluid 1)((material . air)))
"""


def section(index, header, rows, precision=0):
    top = b"(%d (%s)\n(" % (index + precision, " ".join(f"{n:x}" for n in header).encode())
    if not precision:
        spelled = str if index == 10 else "{:x}".format
        return top + "".join(f"\n{' '.join(map(spelled, row))}" for row in rows).encode() + b"))\n"
    dtype = "<i4" if index != 10 else "<f4" if precision == 2000 else "<f8"
    body = np.concatenate(rows).astype(dtype).tobytes()
    return top + body + b")\nEnd of Binary Section   %d)\n" % (index + precision)


def fluent(mesh, precision=0, shape=0):
    points, faces, sides = mesh
    count, axes = np.max(sides) + 1, points.shape[1]
    rows = [
        [len(face), *np.add(face, 1), other + 1, owner + 1][shape in (2, 3, 4) :]
        for face, (owner, other) in zip(faces, sides, strict=True)
    ]
    return b"".join(
        [
            SCHEME,
            b"(2 %d)(10 (0 1 %x 0))(12 (0 1 %x 0))\n" % (axes, len(points), count),
            b"(13 (0 1 %x 0))\n" % len(faces),
            section(10, [2, 3, len(points), 1, axes], points[2:], precision),
            section(10, [1, 1, 2, 1, axes], points[:2], precision),
            section(40, [3, 1, 2, 2], [[0x29, 0x28]], precision),
            section(13, [4, 1, 2, 2, shape], rows[:2], precision),
            section(13, [5, 3, len(rows), 3, shape], rows[2:], precision),
            section(12, [3, 1, count, 1, 0], [[7] * count], precision),
        ]
    )


def read(tmp_path, data, name="mesh.cas"):
    (tmp_path / name).write_bytes(data)
    return partita.read_mesh(tmp_path / name)


@pytest.mark.parametrize("precision", [0, 2000, 3000])
def test_solids_come_from_their_faces(tmp_path, precision):
    mesh = read(tmp_path, fluent(solids(), precision))
    check_solids(mesh)
    assert mesh.partita_element_ids.tolist() == [1, 2, 3, 4]
    check_solids(read(tmp_path, gzip.compress(fluent(solids(), precision)), "mesh.msh.gz"))


def test_solids_are_upright_however_their_faces_turn(tmp_path):
    random = np.random.default_rng(0)
    for _ in range(20):
        points, faces, sides = solids()
        order = random.permutation(len(faces))
        turned = [np.roll(faces[f], random.integers(4))[:: random.choice([1, -1])] for f in order]
        check_solids(read(tmp_path, fluent((points, turned, [sides[f] for f in order]))))


@pytest.mark.parametrize("precision", [0, 3000])
def test_polyhedra(tmp_path, precision):
    mesh = read(tmp_path, fluent(hanging(), precision, shape=5))
    assert np.allclose(volumes(mesh), 1)
    assert edges_of(mesh) == hanging().edges


def plane():
    points = [(0, 0), (2, 0), (2, 2), (0, 2), (2, 1), (3, 0), (3, 1)]
    rings = [[0, 1, 4, 2, 3], [4, 6, 5, 1], [4, 6, 2]]
    return faced(points, [list(zip(ring, np.roll(ring, -1), strict=True)) for ring in rings])


@pytest.mark.parametrize("precision", [0, 2000])
def test_a_plane_mesh_has_anticlockwise_rings(tmp_path, precision):
    mesh = read(tmp_path, fluent(plane(), precision, shape=2))
    assert [block.type for block in mesh.cells] == ["polygon", "quad", "triangle"]
    rings = [mesh.points[block.data[0]].T for block in mesh.cells]
    assert [(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 for x, y in rings] == [4, 1, 0.5]
    assert edges_of(mesh) == {(0, 1), (0, 2), (1, 2)}


# Cell 4 is split into 2 and 3, and its face 0xb beside cell 1 into 1 and 2.
REFINED = b"""(2 2)(12 (0 1 4 0))
(10 (1 1 8 1 2)(0 0 1 0 1 2 0 2 1 1 2 0 2 1 2 2))
(12 (2 1 3 1 3))
(13 (3 1 3 2 2)(2 5 1 2 5 3 1 3 5 7 3 2))
(13 (4 4 A 3 2)(1 2 1 0 3 4 1 0 4 1 1 0 2 6 2 0 6 7 2 0 7 8 3 0 8 3 3 0))
"""


@pytest.mark.parametrize(
    "parents",
    [
        b"(12 (5 4 4 20 3))(13 (6 b b 1f 2)(2 3 1 4))",
        b"(12 (5 4 4 1 3))(13 (6 b b 2 2)(2 3 1 4))(58 (4 4 5 2)(2 2 3))(59 (b b 6 3)(2 1 2))",
    ],
)
def test_parents_of_refined_cells_are_left_out(tmp_path, parents):
    mesh = read(tmp_path, REFINED + parents)
    assert [block.data.shape for block in mesh.cells] == [(1, 5), (2, 4)]
    assert edges_of(mesh) == {(0, 1), (0, 2), (1, 2)}


def test_an_interface_joins_cells_that_share_no_node(tmp_path):
    text = b"""(2 2)(10 (1 1 6 1 2)(0 0 1 0 1 1 1 0 2 0 1 2))(12 (2 1 2 1 1))
    (13 (3 1 6 3 2)(1 2 1 0 2 3 1 0 3 1 1 0 4 5 2 0 5 6 2 0 6 4 2 0))
    (13 (4 7 7 3ea 2)(2 3 1 2))"""
    mesh = read(tmp_path, text)
    assert (mesh.cells[0].data.shape, edges_of(mesh)) == ((2, 3), {(0, 1)})


def test_a_surface_without_cells_gives_its_faces(tmp_path):
    text = b"(10 (1 1 4 2 3)(0 0 0 1 0 0 0 1 0 1 1 1))(12 (0 0 0 0))"
    mesh = read(tmp_path, text + b"(13 (3 1 2 3 3)(1 2 3 0 0 2 4 3 0 0))", "surface.msh")
    assert mesh.cells[0].data.tolist() == [[0, 1, 2], [1, 3, 2]]


@pytest.mark.parametrize("dtype", ["i4", "i8"])
@pytest.mark.parametrize("binary", [False, True])
def test_what_meshio_writes(tmp_path, binary, dtype):
    cells = [(kind, np.array([nodes], dtype)) for kind, nodes in SOLIDS]
    meshio.ansys.write(tmp_path / "a.msh", meshio.Mesh(SOLID_POINTS, cells), binary=binary)
    check_solids(partita.read_mesh(tmp_path / "a.msh"))


@pytest.mark.parametrize("precision", [0, 3000])
def test_a_file_that_is_cut_short_is_refused(tmp_path, precision):
    whole = fluent(solids(), precision)
    for length in range(0, whole.rindex(b"12 (3 1") - 4, 3):
        with pytest.raises(partita.FormatError):
            read(tmp_path, whole[:length])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"2 5 1 2", b"2 5 1 g", "4.*hexadecimal number.*'g'"),
        (b"2 5 1 2", b"2 9 1 2", "node 9"),
        (b"2 5 1 2", b"2 5 1 7", "cell 7"),
        (b"2 5 1 2", b"2 8 1 2", "cell 1 do not form one ring"),
        (b"(3 1 3 2 2)", b"(3 1 3 2 9)", "faces of type 9"),
        (b"(0 1 4 0)", b"(0 1 fffffffff 0)", "only 10 faces"),
    ],
)
def test_faults_are_named(tmp_path, old, new, cause):
    with pytest.raises(partita.FormatError, match=cause):
        read(tmp_path, REFINED.replace(old, new, 1) + b"(12 (5 4 4 20 3))")


@pytest.mark.parametrize("name", ["a.cas", "a.cas.h5", "a.msh.h5"])
def test_the_hdf5_form_is_refused_by_name(tmp_path, name):
    with pytest.raises(partita.FormatError, match="Fluent's HDF5 format"):
        read(tmp_path, b"\x89HDF\r\n\x1a\n" + bytes(100), name)
