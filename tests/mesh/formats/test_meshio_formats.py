"""The formats that are left to meshio, and WKT: right, silent and finite."""

import contextlib
import gzip
import sys
import threading
import warnings

import meshio
import numpy as np
import pytest
from helpers import meshes

import partita
from partita.mesh import _meshio

NAMES = {
    "avsucd": "a.avs",
    "dolfin-xml": "a.xml",
    "flac3d": "a.f3grid",
    "h5m": "a.h5m",
    "hmf": "a.hmf",
    "mdpa": "a.mdpa",
    "med": "a.med",
    "netgen": "a.vol",
    "neuroglancer": "a.bin",
    "permas": "a.post",
    "ugrid": "a.b8.ugrid",
    "wkt": "a.wkt",
    "xdmf": "a.xdmf",
}
ONLY_BY_NAME = {"hmf", "neuroglancer", "permas", "wkt"}


def written(folder, format):
    is_surface = format in ("neuroglancer", "wkt")
    points, cells = meshes.simplices(12, 2 if is_surface else 3)
    points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])]).round(3)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mesh = meshio.Mesh(points, [("triangle" if is_surface else "tetra", cells)])
        mesh.write(folder / NAMES[format], format)
    return folder / NAMES[format], meshes.sharing(cells, cells.shape[1] - 1)


@pytest.mark.filterwarnings("ignore:.*experimental")
@pytest.mark.parametrize("format", NAMES)
def test_a_file_is_read_rightly_and_a_cut_one_ends_in_silence(format, tmp_path, capfd):
    path, expected = written(tmp_path, format)
    capfd.readouterr()
    mesh = partita.read_mesh(path, format if format in ONLY_BY_NAME else None)
    assert meshes.edges(partita.dual_graph(mesh)) == expected
    whole = path.read_bytes()
    for length in range(0, len(whole), len(whole) // 23):
        path.write_bytes(whole[:length])
        with contextlib.suppress(partita.FormatError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            count = partita.dual_graph(partita.read_mesh(path, format)).num_vertices
            # These do not count their cells.
            assert count == len(mesh.cells[0]) or format in ("flac3d", "neuroglancer", "permas")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("format", ["avsucd", "flac3d", "mdpa", "netgen"])
def test_text_may_be_compressed_utf_16(format, tmp_path):
    path, expected = written(tmp_path, format)
    path.write_bytes(gzip.compress(path.read_text().encode("utf-16")))
    assert meshes.edges(partita.dual_graph(partita.read_mesh(path))) == expected


def test_other_threads_still_reach_standard_error(capsys):
    with _meshio._printed() as kept:
        print("mine", end="", file=sys.stderr)
        other = threading.Thread(target=lambda: print("theirs", file=sys.stderr))
        other.start()
        other.join()
    assert ("".join(kept), capsys.readouterr().err) == ("mine", "theirs\n")
