"""OBJ, STL, OFF and PLY files, written from their specifications."""

import struct

import numpy as np
import pytest

import partita

POINTS = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [2, 0, 0], [2, 2, 0]]
FACES = [[0, 1, 2, 3], [1, 4, 2], [4, 5, 3, 2, 1]]


def lines(rows, pattern="{}"):
    return "".join(pattern.format(" ".join(map(str, row))) + "\n" for row in rows)


COUNTED = [[len(face), *face] for face in FACES]
OBJ = lines(POINTS, "v {}")
OFF = lines(POINTS) + lines(COUNTED)
PLY = (
    "ply\nformat {} 1.0\ncomment a\nelement vertex 6\nproperty uchar red\nproperty float x\n"
    "property float y\nproperty float z\nelement face 3\nproperty short cost\n"
    "property list uchar int vertex_index\nproperty list int double texcoord\n"
    "element camera 1\nproperty float a\nend_header\n"
)
PLY_TEXT = PLY.format("ascii") + lines(POINTS, "200 {}") + lines(COUNTED, "7 {} 1 0.5") + "1\n"
FACET = "facet normal 0 0 1\nouter loop\nvertex {}\nvertex {}\nvertex {}\nendloop\nendfacet\n"
FACETS = [FACET.format("0 0 0", "1 0 0", "1 1 0"), FACET.format("-0 0 0", "1 1 0", "0 1 0")]


def binary_ply(order):
    body = b"".join(struct.pack(f"{order}B3f", 200, *point) for point in POINTS)
    for face in FACES:
        body += struct.pack(f"{order}hB{len(face)}iid", 7, len(face), *face, 1, 0.5)
    name = "binary_little_endian" if order == "<" else "binary_big_endian"
    return PLY.format(name).encode() + body + struct.pack("f", 1)


def binary_stl(count=2):
    facets = (np.ravel([[0, 0, 1], *np.take(POINTS, each, 0)]) for each in ([0, 1, 2], [0, 2, 3]))
    body = b"".join(struct.pack("<12fH", *facet, 0) for facet in facets)
    return b"solid a".ljust(80) + struct.pack("<I", count) + body


@pytest.fixture
def read(tmp_path):
    def read(suffix, content):
        path = tmp_path / f"a.{suffix}"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return partita.read_mesh(path)

    return read


def cells_of(mesh):
    return [cell for block in mesh.cells for cell in block.data.tolist()]


POLYGON_FILES = {
    "obj slashes": OBJ + "vt 0 0\nvn 0 0 1\nf 1/1 2/1 3/1 4/1\nf 2//1 5//1 3//1\nf 5 6 4 3 2\n",
    "obj negative": lines(POINTS[:4], "v {}")
    + "f -4 -3 -2 -1\n"
    + lines(POINTS[4:], "v {}")
    + "f 2 -2 3\nf -2 -1 4 3 2\n",
    "obj continued": "mtllib a/b.mtl\n"
    + lines(POINTS, " v\t{} 1 0.5 0 # red")
    + "o a\ns off\nf 1 2 \\\n3 \\\n 4\nusemtl f\nf 2 5 3\nf 5 6 4 3 2",
    "off": "OFF\n# a\n6 3 0\n\n" + OFF,
    "off counts": "OFF 6 3 0\n" + OFF,
    "off no space": "OFF6 3 0\n" + OFF,
    "off no keyword": "6 3 9\n" + OFF,
    "off one line": "OFF\n6 3 0\n" + OFF.replace("\n", " "),
    "off colours": "COFF\n6 3 0\n" + lines(POINTS, "{} 1 1 1 1") + lines(COUNTED, "{} .5 0 1 # a"),
    "off normals": "NOFF\n6 3 0\n" + lines(POINTS, "{} 0 0 1") + lines(COUNTED, "{} 4"),
    "ply text": PLY_TEXT,
    "ply windows": PLY_TEXT.replace("\n", "\r\n"),
    "ply bare comment": PLY_TEXT.replace("comment a", "Made by a program, from:"),
    "ply little": binary_ply("<"),
    "ply big": binary_ply(">"),
}


@pytest.mark.parametrize("name", POLYGON_FILES)
def test_mixed_polygons(name, read):
    mesh = read(name[:3], POLYGON_FILES[name])
    assert [block.type for block in mesh.cells] == ["quad", "triangle", "polygon"]
    assert (mesh.points.tolist(), cells_of(mesh)) == (POINTS, FACES)
    if name.startswith("ply"):
        assert mesh.point_data["red"].tolist() == [200] * 6
        assert np.concatenate(mesh.cell_data["cost"]).tolist() == [7] * 3


def test_many_mixed_faces_of_a_binary_ply(read):
    faces = [FACES[kind] for kind in np.random.default_rng(0).integers(0, 3, 3000)]
    header = "ply\nformat binary_little_endian 1.0\nelement vertex 6\nproperty double x\n"
    header += "element face 3000\nproperty list uchar uint vertex_indices\nend_header\n"
    body = b"".join(struct.pack(f"<B{len(face)}I", len(face), *face) for face in faces)
    assert cells_of(read("ply", header.encode() + bytes(48) + body)) == faces


def test_the_strips_of_a_ply_become_triangles(read):
    header = "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nelement tristrips 1\n"
    header += "property list int int vertex_indices\nend_header\n0 1 2 3 4 5\n"
    mesh = read("ply", header + "8 0 1 3 2 -1 1 4 2\n")
    assert cells_of(mesh) == [[0, 1, 3], [3, 1, 2], [1, 4, 2]]


def test_obj_groups_and_lines(read):
    mesh = read("obj", OBJ + "f 1 2 3\ng a\ng b\nf 1 3 4\nl 1 2\n")
    assert [block.type for block in mesh.cells] == ["triangle", "triangle", "line"]
    assert np.concatenate(mesh.cell_data["obj:group_ids"]).tolist() == [-1, 1, 1]
    lines_alone = partita.dual_graph(read("obj", OBJ + "l 1 2 3\nl 2 5\nl 4 6\n"))
    assert (lines_alone.num_vertices, lines_alone.num_edges) == (3, 1)


STL_FILES = {
    "solids": "".join(f"solid vertex 1\n{facet}endsolid vertex 1\n\n" for facet in FACETS),
    "capitals": f"solid\n{''.join(FACETS)}endsolid".upper(),
    "one line": f"solid a {''.join(FACETS)}endsolid".replace("\n", " "),
    "no normal": f"solid\n{''.join(FACETS)}endsolid".replace("0 0 1", "-1.#IND00 nan 1.#QNAN0"),
    "binary": binary_stl(),
    "binary padded": binary_stl() + b"\0\0",
}


@pytest.mark.parametrize("name", STL_FILES)
def test_the_facets_of_an_stl_share_their_corners(name, read):
    mesh = read("stl", STL_FILES[name])
    assert (mesh.points.tolist(), cells_of(mesh)) == (POINTS[:4], [[0, 1, 2], [0, 2, 3]])


REFUSED = {
    "line 7: the statement 'surf'": ("obj", OBJ + "surf 0 1 0 1 1 2 3 4\n"),
    "line 607: there is no vertex 9": ("obj", OBJ + "\n" * 600 + "f 9 1 2\n"),
    "line 7: there is no vertex 0": ("obj", OBJ + "f 0 1 2\n"),
    "line 9: there is no vertex -7": ("obj", OBJ + "f 1 2 \\\n3\nf -7 1 2\n"),
    "line 8: expected a statement": ("obj", OBJ + "f 1 2 3\n4 5\n"),
    "line 7: this vertex lacks": ("obj", OBJ + "v 1 2\nf 1 2 3\n"),
    "line 11: more follows the 2 faces": ("off", "OFF\n6 2 0\n" + OFF),
    "4 faces, but the file ends": ("off", "OFF\n6 4 0\n" + OFF),
    "line 9: this face": ("off", "OFF\n6 1 0\n" + lines(POINTS) + "4 0 1 2\n"),
    "binary OFF": ("off", "OFF BINARY\n\0\0"),
    "ends within face 3 of 3": ("ply", binary_ply("<")[:-9]),
    "line 26: more follows": ("ply", PLY_TEXT + "3 0 1 2\n"),
    "'elment vertex 6' is no line": ("ply", PLY_TEXT.replace("element v", "elment v")),
    "'property half a' is no line": ("ply", PLY_TEXT.replace("float a", "half a")),
    "ends within the 3 facets": ("stl", binary_stl(3)),
    "counts 0 facets": ("stl", binary_stl(0)),
    "before endsolid": ("stl", "solid\n" + FACETS[0]),
    "line 7: a facet must": (
        "stl",
        f"solid\n{FACETS[0]}endsolid".replace("endloop", "vertex 1 2 3"),
    ),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(message, read):
    with pytest.raises(partita.FormatError, match=message):
        read(*REFUSED[message])
