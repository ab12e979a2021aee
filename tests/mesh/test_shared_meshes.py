"""Real mesh files, each with the counts of its dual graph or with the cause of its refusal."""

import csv
import re

import pytest
from helpers import meshes
from helpers.paths import SHARED

import partita

KINDS = {"mesh", "metis-mesh", "gmsh", "vtk", "vtu", "medit", "abaqus", "su2"}


def mesh_rows():
    for index in SHARED / "formats" / "index.csv", SHARED / "inputs" / "index.csv":
        for row in csv.DictReader(index.read_text().splitlines()) if index.exists() else ():
            if row.get("reader", row.get("format")) in KINDS:
                yield pytest.param(index.parent / row["file"], row, id=row["file"])


@pytest.mark.parametrize("path, row", list(mesh_rows()))
def test_a_file_gives_its_result_in_silence(path, row, command, tmp_path, capsys):
    if row["vertices"] == "refuse":
        words = re.search(r"\[message names (.*)\]", row["note"])[1]
        with pytest.raises(partita.FormatError, match=words):
            partita.read_mesh(path)
        return
    graph = partita.dual_graph(partita.read_mesh(path))
    assert (graph.num_vertices, graph.num_edges) == (int(row["vertices"]), int(row["edges"]))
    assert capsys.readouterr() == ("", "")
    if row.get("format") != "metis-mesh":
        assert command(f"partition {path} 2 -q -o {tmp_path / 'parts.vtu'}").status == 0
        copy = partita.dual_graph(partita.read_mesh(tmp_path / "parts.vtu"))
        assert meshes.edges(copy) == meshes.edges(graph)
