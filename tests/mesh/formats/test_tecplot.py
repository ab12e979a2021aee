"""Tecplot's text files, written from its Data Format Guide."""

import numpy as np
import pytest

import partita

HEAD = 'TITLE = "a ZONE"\n# b\nVARIABLES = "X", "Y", "p"\n'
POINT = "0 0 5\n1 0 5\n2 0 5\n0 1 5\n1 1 5\n2 1 5\n"
BLOCK = "0 1 2 0 1 2\n0 0 0 1 1 1\n5 5 5 5 5 5\n"
QUADS = "1 2 5 4\n2 3 6 5\n"
ZONE = f"ZONE N=6, E=2, F=FEPOINT, ET=QUADRILATERAL\n{POINT}{QUADS}"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "a.tec").write_text(text)
        return partita.read_mesh(tmp_path / "a.tec")

    return read


def counts(mesh):
    graph = partita.dual_graph(mesh)
    return graph.num_vertices, graph.num_edges


ZONES = {
    "old point": ZONE,
    "old block": f"zone n = 6 e = 2 f = feblock et = quadrilateral\n{BLOCK}{QUADS}",
    "new": 'DATASETAUXDATA a="1"\nZONE T="ZONE, N=1"\n STRANDID=0, SOLUTIONTIME=-1.5\n'
    " Nodes=6, Elements=2, ZONETYPE=FEQuadrilateral\n DATAPACKING=BLOCK\n"
    f' AUXDATA Common.A="b"\n DT=(SINGLE SINGLE DOUBLE )\n{BLOCK}{QUADS}',
    "ordered point": f"ZONE I=3, J=2, F=POINT\n{POINT}",
    "ordered flat": f"ZONE I=3, J=1, K=2, ZONETYPE=Ordered, DATAPACKING=BLOCK\n{BLOCK}",
    "no packing point": f"ZONE I=3 J=2\n{POINT}",
    "no packing block": f"ZONE I=3 J=2\n{BLOCK}",
    "repeats": "ZONE I=3 J=2 F=BLOCK\n0, 1, 2, 0, 1, 2.0D0\n3*0, 3*1.0 6*5\n",
    "annotated": f'TEXT X=1, Y=2, T="ZONE"\n{ZONE}GEOMETRY T=LINE, M=GRID\n1\n2\n0 0\n1 1\n',
    "neighbours": ZONE.replace("E=2", "E=2 FACENEIGHBORCONNECTIONS=1") + "1 2 2\n",
}


@pytest.mark.parametrize("name", ZONES)
def test_one_zone(name, read):
    mesh = read(HEAD + ZONES[name])
    assert mesh.points.tolist() == [[x, y] for y in range(2) for x in range(3)]
    assert mesh.cells_dict["quad"].tolist() == [[0, 1, 4, 3], [1, 2, 5, 4]]
    assert mesh.point_data["p"].tolist() == [5] * 6


def test_values_at_the_centres(read):
    zone = "ZONE I=3 J=2 DATAPACKING=BLOCK VARLOCATION=([1,2]=NODAL, [3]=CELLCENTERED)\n"
    mesh = read(HEAD + 2 * (zone + BLOCK.replace("5 5 5 5 5 5", "7 8")))
    assert np.concatenate(mesh.cell_data["p"]).tolist() == [7, 8, 7, 8]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (ZONE, (4, 2)),
        ("ZONE N=6 E=1 F=FEPOINT ET=TRIANGLE D=(1,2,3)\n3 6 6\n", (3, 2)),
        (
            "ZONE N=6 E=1 ZONETYPE=FETRIANGLE VARSHARELIST=([1-2]=1) PASSIVEVARLIST=[3]\n1 4 4",
            (3, 2),
        ),
        ("ZONE N=6 E=2 F=FEBLOCK VARSHARELIST=([1,2]) CONNECTIVITYSHAREZONE=1\n6*9\n", (2, 1)),
        (f"ZONE N=6 E=2 F=FEPOINT D=(FECONNECT)\n{POINT}", (4, 2)),
    ],
    ids=["apart", "old sharing", "shared nodes", "later time", "shared elements"],
)
def test_a_second_zone(second, expected, read):
    assert counts(read(HEAD + ZONE + second)) == expected


def test_a_node_that_a_brick_repeats_counts_once(read):
    points = "".join(f"{node} {node**2} {node**3}\n" for node in range(10))
    # A wedge, a tetrahedron on its top, and another that touches only one of its edges.
    bricks = "1 2 3 3 4 5 6 6\n4 5 6 6 7 7 7 7\n9 10 3 3 6 6 6 6\n"
    assert counts(read(f"VARIABLES=x y z\nZONE N=10 E=3 F=FEPOINT ET=BRICK\n{points}{bricks}")) == (
        3,
        1,
    )


REFUSED = {
    "binary Tecplot": "#!TDV112\1\0\0\0",
    "line 4: zones of the type FEPOLYGON": HEAD + "ZONE ZONETYPE=FEPOLYGON NODES=3\n",
    "nodes of 2 elements, but the file ends": HEAD + ZONE[:-4],
    "line 13: expected a record": HEAD + ZONE + "1 2 5 4\n",
    "node 7, but this zone has 6": HEAD + ZONE.replace("3 6", "3 7") + ZONE,
    "needs a count as ELEMENTS": HEAD + ZONE.replace("E=2,", ""),
    "does not come before it": HEAD + ZONE.replace("E=2", "E=2 VARSHARELIST=([1]=1)"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(message, read):
    with pytest.raises(partita.FormatError, match=message):
        read(REFUSED[message])
