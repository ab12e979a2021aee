"""Every sample of a graph, of labels or of coordinates gives what its index says."""

import csv
import re

import pytest
from helpers.paths import SHARED

import partita

GRAPH_KINDS = ("graph", "metis", "chaco", "scotch", "matrix-market", "harwell-boeing", "edge-list")


def samples(*kinds):
    found = []
    for index in filter(lambda each: each.is_file(), SHARED.glob("*/index.csv")):
        if index.parent.name in ("inputs", "formats"):
            for row in csv.DictReader(index.read_text(encoding="utf-8").splitlines()):
                if row.get("reader", row.get("format")) in kinds:
                    found.append(pytest.param(index.parent / row["file"], row, id=row["file"]))
    return pytest.mark.parametrize(("file", "row"), found)


def stated(row, what):
    found = re.search(rf"\[{what} (.*?)\]", row["note"])
    return found and found[1]


@samples(*GRAPH_KINDS)
def test_a_graph(file, row):
    if row["vertices"] == "refuse":
        with pytest.raises(partita.FormatError, match=stated(row, "message names")):
            partita.read_graph(file)
        return
    graph = partita.read_graph(file)
    assert (graph.num_vertices, graph.num_edges) == (int(row["vertices"]), int(row["edges"]))
    if total := stated(row, "edges weigh"):
        assert graph.to_scipy().sum() == 2 * float(total)


@samples("labels")
def test_labels(file, row):
    assert partita.read_labels(file).tolist() == list(map(int, stated(row, "values").split()))


@samples("coordinates", "scotch-xyz")
def test_coordinates(file, row):
    points = partita.read_coordinates(file)
    if values := stated(row, "values"):
        assert points.tolist() == [list(map(float, each.split())) for each in values.split(",")]
    else:
        assert points.shape == (int(re.search(r"(\d+) points", row["note"])[1]), 2)
