import gzip
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from helpers.faces import cells_of, check_solids, edges_of, hanging, solids, volumes

import partita


def header(kind, format="ascii", more=""):
    return (
        "/*--- a banner (with brackets) ---*/\nFoamFile\n{\n  version 2.0; // old\n"
        f"  format {format};\n  class {kind};\n  object any;\n{more}}}\n// * * * //\n"
    )


def write(folder, mesh, dtypes=None, *, compact=False, has_arch=True):
    """In text, or in binary with these types of labels and of scalars."""
    label, scalar = map(np.dtype, dtypes or ("i4", "f8"))
    order = "MSB" if label.byteorder == ">" else "LSB"
    arch = f'  arch "{order};label={8 * label.itemsize};scalar={8 * scalar.itemsize}";\n'

    def listed(values, dtype=label):
        if dtypes:
            return b"\n%d\n(%s)" % (len(values), np.array(values, dtype).tobytes())
        words = [f"({' '.join(map(str, each))})" if np.ndim(each) else each for each in values]
        return f"\n{len(values)}({' '.join(map(str, words))})".encode()

    if compact:
        faces = listed(np.cumsum([0, *map(len, mesh.faces)])) + listed(np.concatenate(mesh.faces))
    else:
        faces = b"%d\n(%s\n)" % (len(mesh.faces), b"".join(map(listed, mesh.faces)))
    files = {
        "points": ("vectorField", listed(mesh.points, scalar)),
        "faces": ("faceCompactList" if compact else "faceList", faces),
        "owner": ("labelList", listed([owner for owner, _ in mesh.sides])),
        "neighbour": ("labelList", listed([other for _, other in mesh.sides if other >= 0])),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, (kind, body) in files.items():
        top = header(kind, "binary" if dtypes else "ascii", arch if has_arch else "")
        (folder / name).write_bytes(top.encode() + body + b"\n\n// ***** //\n")
    return folder


@pytest.mark.parametrize("compact", [False, True])
@pytest.mark.parametrize("dtypes", [None, ("<i4", "<f8"), ("<i8", "<f4"), (">i8", ">f8")])
def test_every_encoding_gives_the_cells_in_order(tmp_path, dtypes, compact):
    check_solids(partita.read_mesh(write(tmp_path, solids(), dtypes, compact=compact)))


def test_sizes_are_found_without_an_arch(tmp_path):
    folder = write(tmp_path, solids(), ("<i8", "<f4"), compact=True, has_arch=False)
    check_solids(partita.read_mesh(folder))


def test_a_case_is_named_in_several_ways(tmp_path):
    case = tmp_path / "a [case]"
    folder = write(case / "constant" / "polyMesh", solids())
    for path in list(folder.iterdir()):
        path.with_suffix(".gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    (case / "case.foam").touch()
    for path in case, case / "constant", folder, case / "case.foam":
        check_solids(partita.read_mesh(path))
    write(case / "2" / "polyMesh", hanging())
    with pytest.warns(UserWarning, match="later one"):
        check_solids(partita.read_mesh(case))


def test_polyhedra_that_share_an_edge_are_no_neighbours(tmp_path):
    mesh = partita.read_mesh(write(tmp_path, hanging()))
    assert np.allclose(volumes(mesh), 1)
    assert "polyhedron(6): 4" in repr(mesh)
    assert edges_of(mesh) == edges_of(pickle.loads(pickle.dumps(mesh))) == hanging().edges
    assert (len(edges_of(mesh)), len(edges_of(mesh, common_nodes=3))) == (4, 6)
    result = partita.partition_mesh(mesh, 2, cell_weights=[3, 1, 1, 1])
    assert result.cell_labels[0] not in result.cell_labels[1:]
    for path in tmp_path / "parts.vtu", tmp_path / "parts.vtk":
        result.write(path)
        assert edges_of(partita.read_mesh(path)) == hanging().edges


def test_a_baffle_parts_its_cells_until_the_cells_change(tmp_path):
    points, faces, sides = solids()
    (first, second), *rest = sides
    baffled = [*faces[1:], faces[0], faces[0][::-1]], [*rest, [first, -1], [second, -1]]
    mesh = partita.read_mesh(write(tmp_path, type(solids())(points, *baffled)))
    assert edges_of(mesh) == solids().edges - {(first, second)}
    mesh.cells.reverse()
    assert edges_of(mesh) == {(3 - v, 3 - u) for u, v in solids().edges}


@pytest.mark.parametrize("neighbour", ["0()", "0", "4{-1}", "(-1 -1 /* old */ -1 -1)"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_short_forms_of_lists(tmp_path, neighbour, line_end):
    bodies = {
        "points": "((0 0 0) (1 0 0) // x)\n(0 1 0) (0 0 1e0))",
        "faces": "4((0 2 1) 3(0 1 3) 3 ( 1 2 3 ) (2 0 3));",
        "owner": "4{0}",
        "neighbour": neighbour,
    }
    for name, body in bodies.items():
        (tmp_path / name).write_bytes((header("list") + body).replace("\n", line_end).encode())
    assert np.allclose(volumes(partita.read_mesh(tmp_path)), [1 / 6])


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("owner", "17(", "99999999999{", "uniform list"),
        ("owner", "17(0", "16(", "16 cells, but there are 17 faces"),
        ("neighbour", "3(1", "3(999999999", "cannot exist"),
        ("faces", "\n3(", "\n4(", "size that it states"),
        ("faces", "faceList", "decomposedBlockData", "collated"),
        ("points", "0.5", "half", r"points.*12.*'half'"),
    ],
)
def test_faults_are_named(tmp_path, name, old, new, cause):
    path = write(tmp_path, solids()) / name
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(partita.FormatError, match=cause):
        partita.read_mesh(tmp_path)


@pytest.mark.parametrize("dtypes", [None, ("i4", "f8")])
@pytest.mark.parametrize("name", ["points", "faces", "owner", "neighbour"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, name, dtypes):
    path = write(tmp_path, solids(), dtypes) / name
    whole = path.read_bytes()
    for length in range(0, whole.rindex(b")"), 7):
        path.write_bytes(whole[:length])
        with pytest.raises(partita.FormatError):
            partita.read_mesh(tmp_path)


@pytest.mark.parametrize(
    ("folder", "cause"),
    [
        ("processor0/constant/polyMesh", "decomposed; run reconstructParMesh"),
        ("processors2/constant/polyMesh", "collated"),
        ("constant/air/polyMesh", "name one of .*air"),
        ("system/other", "no mesh yet"),
        ("other", "no polyMesh"),
    ],
)
def test_a_case_without_one_mesh_is_refused(tmp_path, folder, cause):
    write(tmp_path / folder, solids())
    with pytest.raises(partita.FormatError, match=cause):
        partita.read_mesh(tmp_path)


def test_the_command_takes_a_case(tmp_path):
    write(tmp_path / "case" / "constant" / "polyMesh", hanging())
    command = ["partition", f"{tmp_path / 'case'}/", "2", "-o", tmp_path / "labels", "--json"]
    report = subprocess.check_output([sys.executable, "-m", "partita", *command])
    assert json.loads(report)["cut"] == 2
    assert sorted(partita.read_labels(tmp_path / "labels")) == [0, 0, 1, 1]


# A box, and beside it a block that closes to an edge, which gives wedges.
_DICTIONARIES = {
    "blockMeshDict": """vertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1)
        (2 0 0) (2 0 1));
        blocks (hex (0 1 2 3 4 5 6 7) (4 3 3) simpleGrading (2 1 1)
                hex (1 8 8 2 5 9 9 6) (2 3 3) simpleGrading (1 1 1));
        boundary (); defaultPatch { name walls; type wall; }""",
    "topoSetDict": """actions ({ name fine; type cellSet; action new; source boxToCell;
        box (0 0 0) (0.6 0.6 0.6); });""",
    "fvSchemes": "gradSchemes {} divSchemes {} laplacianSchemes {}",
    "fvSolution": "",
}
_STEPS = {
    "blocks": [],
    "refined": ["topoSet", "refineHexMesh fine -overwrite"],
    "dual": ["polyDualMesh 60 -overwrite"],
}


def run_foam(case, command):
    # Debian's programs do not find their own settings.
    variables = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": str(case)}
    return subprocess.check_output(command.split(), cwd=case, env=variables, text=True)


@pytest.mark.skipif(not shutil.which("blockMesh"), reason="OpenFOAM is not installed")
@pytest.mark.parametrize("steps", _STEPS)
@pytest.mark.parametrize("form", ["ascii off", "binary off", "ascii on"])
def test_check_mesh_agrees(tmp_path, form, steps):
    format, compression = form.split()
    control = f"""deltaT 1; writeInterval 1; writePrecision 12; startTime 0; endTime 1;
        writeFormat {format}; writeCompression {compression};"""
    (tmp_path / "system").mkdir()
    for name, text in {**_DICTIONARIES, "controlDict": control}.items():
        (tmp_path / "system" / name).write_text(header("dictionary") + text)
    for command in "blockMesh", *_STEPS[steps]:
        run_foam(tmp_path, command)
    assert (tmp_path / "constant/polyMesh/faces.gz").exists() == (compression == "on")
    report = run_foam(tmp_path, "checkMesh")

    def stated(name):
        return float(re.search(rf"\n +{name}: +(\d+)", report)[1])

    mesh = partita.read_mesh(tmp_path)
    kinds = Counter(kind for kind, _ in cells_of(mesh))
    assert (len(mesh.points), kinds.total()) == (stated("points"), stated("cells"))
    assert (kinds["hexahedron"], kinds["wedge"]) == (stated("hexahedra"), stated("prisms"))
    assert kinds["polyhedron"] == stated("polyhedra")
    assert (kinds["polyhedron"] > 0) == (steps != "blocks")
    assert len(edges_of(mesh)) == stated("internal faces")
    sizes = re.search(r"Min volume = (\S+)\. Max volume = (\S+)\. +Total volume = (\S+)\.", report)
    found = volumes(mesh)
    assert np.allclose([found.min(), found.max(), found.sum()], np.float64(sizes.groups()), 1e-3)
    if steps == "blocks":
        run_foam(tmp_path, "foamMeshToFluent")
        exported = partita.read_mesh(next((tmp_path / "fluentInterface").glob("*.msh")))
        assert edges_of(exported) == edges_of(mesh)
        assert np.allclose(volumes(exported), found)
