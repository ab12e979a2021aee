import meshio
import numpy as np
import pytest
from helpers.exodus import letters, write
from helpers.faces import (
    CUBE,
    SOLID_POINTS,
    SOLIDS,
    check_middle_nodes,
    check_solids,
    edges_of,
    faces_of,
    hanging,
)

import partita

FORMATS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]
NAMES = ["PYRAMID5", "hex8", "TETRA4", "WEDGE"]
BLOCKS = [(name, [nodes]) for name, (_, nodes) in zip(NAMES, SOLIDS, strict=True)]


@pytest.mark.parametrize("format", FORMATS)
def test_blocks_ids_and_fields(tmp_path, format):
    more = {
        "elem_num_map": [40, 10, 30, 20],
        "name_elem_var": letters("cost"),
        "vals_elem_var1eb2": [[7.0], [8.0]],
        "name_nod_var": letters("heat"),
        "vals_nod_var": np.arange(24.0).reshape(2, 1, 12),
    }
    mesh = partita.read_mesh(write(tmp_path / "a.gen", SOLID_POINTS, BLOCKS, more, format))
    check_solids(mesh)
    assert mesh.partita_element_ids.tolist() == [40, 10, 30, 20]
    assert np.concatenate(mesh.cell_data["cost"]).tolist() == [0, 7, 0, 0]
    assert mesh.point_data["heat"].tolist() == list(range(12))


@pytest.mark.parametrize("format", FORMATS)
def test_a_file_that_is_cut_short_is_refused(tmp_path, format):
    whole = write(tmp_path / "a.e", SOLID_POINTS, BLOCKS, format=format).read_bytes()
    for length in np.linspace(0, len(whole) - 1, 20).astype(int):
        (tmp_path / "b.e").write_bytes(whole[:length])
        with pytest.raises(partita.FormatError):
            partita.read_mesh(tmp_path / "b.e")


@pytest.mark.parametrize(
    ("kind", "width", "axes", "type"),
    [
        ("SHELL4", 4, 3, "quad"),
        ("SHELL", 8, 3, "quad8"),
        ("SHELL", 3, 3, "triangle"),
        ("SHELL3", 3, 2, "line3"),
        ("TRISHELL6", 6, 3, "triangle6"),
        ("TRUSS", 2, 2, "line"),
        ("CIRCLE", 1, 2, "vertex"),
        ("TET", 10, 3, "tetra10"),
        ("HEXSHELL", 12, 3, "hexahedron12"),
        ("nsided", 5, 2, "polygon"),
    ],
)
def test_a_type_goes_by_its_name_and_width(tmp_path, kind, width, axes, type):
    path = write(tmp_path / "a.exo", SOLID_POINTS[:, :axes], [(kind, [range(width)])])
    (block,) = partita.read_mesh(path).cells
    assert (block.type, block.data.tolist()) == (type, [list(range(width))])


def test_a_hexahedron_of_27_nodes(tmp_path):
    between = "01 12 23 30 04 15 26 37 45 56 67 74 06 02 46 07 16 05 36"
    points = np.array(
        [*CUBE, *(np.add(CUBE[int(a)], CUBE[int(b)]) / 2 for a, b in between.split())]
    )
    mesh = partita.read_mesh(write(tmp_path / "a.exo", points, [("HEX27", [range(27)])]))
    assert check_middle_nodes(mesh) == {"hexahedron27"}
    mesh.write(tmp_path / "b.exo")
    check_middle_nodes(partita.read_mesh(tmp_path / "b.exo"))


def test_polyhedra_join_each_other_and_plain_solids(tmp_path):
    points, faces, sides = hanging()
    cells = [[face for face, pair in enumerate(sides) if cell in pair] for cell in range(4)]
    more = {"fbconn1": np.concatenate(faces) + 1, "fbepecnt1": list(map(len, faces))}
    blocks = [("PYRAMID", [[0, 2, 3, 1, len(points)]]), ("NFACED", cells)]
    assert set(faces_of("pyramid", blocks[0][1][0])[0]) in list(map(set, faces))
    path = write(tmp_path / "a.exo", np.vstack([points, [-1, 0, 0]]), blocks, more)
    joined = {(u + 1, v + 1) for u, v in hanging().edges}
    assert edges_of(partita.read_mesh(path)) == {(0, 1), *joined}


def test_what_meshio_writes(tmp_path):
    fields = {name: np.arange(12.0) + at for at, name in enumerate(["uX", "uY", "uZ", "t"])}
    cells = [(kind, [nodes]) for kind, nodes in SOLIDS]
    sets = {"top": np.array([4, 5])}
    meshio.Mesh(SOLID_POINTS, cells, fields, point_sets=sets).write(tmp_path / "a.e")
    mesh, theirs = partita.read_mesh(tmp_path / "a.e"), meshio.read(tmp_path / "a.e")
    check_solids(mesh)
    np.testing.assert_equal(mesh.point_data, theirs.point_data)
    assert (mesh.point_data["u"].shape, mesh.point_sets["top"].tolist()) == ((12, 3), [4, 5])


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (("SUPER", [[0, 1, 2]]), "type 'SUPER'"),
        (("HEX", [[0, 1, 2]]), "'HEX' with 3 nodes"),
        (("TRI", [[0, 1, 12]]), "element 1 has node"),
        (("NFACED", [[0, 1, 2, 3]]), "no faces"),
    ],
)
def test_faults_are_named(tmp_path, block, cause):
    with pytest.raises(partita.FormatError, match=cause):
        partita.read_mesh(write(tmp_path / "a.exo", SOLID_POINTS, [block]))
