"""The formats of network tools, judged on the files that NetworkX and igraph write."""

import gzip
import json
import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import partita


def dump(convert, **options):
    return lambda graph, path: Path(path).write_text(json.dumps(convert(graph, **options)))


WRITERS = {
    "g.graphml": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "old.gexf": lambda graph, path: nx.write_gexf(graph, path, version="1.1draft"),
    "g.gml": nx.write_gml,
    "g.net": nx.write_pajek,
    "links.json": dump(nx.node_link_data, edges="links"),
    "edges.json": dump(nx.node_link_data, edges="edges"),
    "g.cyjs": dump(nx.cytoscape_data),
}
TOWNS = ["Oslo", "Mo i Rana", "Tromsø", "A&B", "Voss"]
ARCS = [(0, 1, 2), (1, 0, 5), (0, 1, 4), (1, 2, 1e-05), (2, 2, 9), (3, 2, 2.5)]


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, name="in", **options):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return partita.read_graph(name, **options)


def edges(graph):
    names, matrix = graph.names or range(graph.num_vertices), graph.to_scipy().tocoo()
    rows = zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True)
    return {(names[tail], names[head]): weight for tail, head, weight in rows if tail < head}


def town_edges(heaviest):
    return {(TOWNS[0], TOWNS[1]): heaviest, (TOWNS[1], TOWNS[2]): 1e-05, (TOWNS[2], TOWNS[3]): 2.5}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(
    ("kind", "heaviest"),
    [(nx.Graph, 4), (nx.DiGraph, 5), (nx.MultiGraph, 11), (nx.MultiDiGraph, 6)],
)
def test_networkx_files_are_read_by_name_or_content(name, kind, heaviest):
    network = kind()
    network.add_nodes_from(TOWNS)
    network.add_weighted_edges_from((TOWNS[tail], TOWNS[head], w) for tail, head, w in ARCS)
    WRITERS[name](network, name)
    Path("nameless").write_bytes(gzip.compress(Path(name).read_bytes()))
    for file in (name, "nameless"):
        graph = partita.read_graph(file)
        assert (graph.names, edges(graph)) == (tuple(TOWNS), town_edges(heaviest))
        assert graph.coordinates is None


@pytest.mark.parametrize("format", ["graphml", "graphmlz", "gml", "pajek"])
@pytest.mark.parametrize(("directed", "heaviest"), [(False, 11), (True, 6)])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_igraph_files_keep_names_weights_and_places(format, directed, heaviest):
    network = igraph.Graph(5, [arc[:2] for arc in ARCS], directed)
    network.es["weight"] = [arc[2] for arc in ARCS]
    network.vs["name"], network.vs["x"], network.vs["y"] = TOWNS, range(5), [0.5, 1, 0, 0, 2]
    network.write("file", format)
    graph = partita.read_graph("file")
    assert (graph.names, edges(graph)) == (tuple(TOWNS), town_edges(heaviest))
    assert graph.coordinates.tolist() == [[0, 0.5], [1, 1], [2, 0], [3, 0], [4, 2]]


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek", "dimacs"])
def test_igraph_files_without_attributes(format):
    network = igraph.Graph.Famous("Zachary") + 2
    options = {"source": 0, "target": 1, "capacity": [1] * 78} if format == "dimacs" else {}
    network.write("file", format, **options)
    matrix = partita.read_graph("file").to_scipy().toarray()
    assert matrix.tolist() == network.get_adjacency().data


@pytest.mark.parametrize("name", WRITERS)
def test_numbered_nodes_need_no_names(name):
    WRITERS[name](nx.path_graph(12), name)
    graph = partita.read_graph(name)
    assert (graph.names, edges(graph)) == (None, {(v, v + 1): 1 for v in range(11)})


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "g.net"])
@pytest.mark.parametrize("attribute", ["weight", "Weight", "value"])
def test_weights_may_be_text_or_missing(name, attribute):
    WRITERS[name](nx.Graph([("a", "b", {attribute: "-7"}), ("b", "c", {})]), name)
    assert edges(partita.read_graph(name, weights="abs")) == {("a", "b"): 7, ("b", "c"): 1}


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("g.gexf", lambda x: {"viz": {"position": {"x": x, "y": 2.0, "z": 0.0}}}),
        ("g.gml", lambda x: {"graphics": {"x": x, "y": 2.0}}),
        ("g.net", lambda x: {"x": x, "y": 2.0}),
        ("edges.json", lambda x: {"pos": (x, 2.0)}),
    ],
)
def test_coordinates_are_kept(name, place):
    network = nx.Graph()
    network.add_nodes_from((node, place(x)) for node, x in [("a", 1.0), ("b", 3.5)])
    WRITERS[name](network, name)
    assert partita.read_graph(name).coordinates.tolist() == [[1, 2], [3.5, 2]]


@pytest.mark.parametrize("delimiter", [" ", "\t", ",", ";"])
@pytest.mark.parametrize("network", [nx.ladder_graph(6), nx.florentine_families_graph()])
def test_adjacency_lists(network, delimiter):
    nx.write_adjlist(network, "file.txt", delimiter=delimiter)
    graph = partita.read_graph("file.txt")
    assert set(map(frozenset, edges(graph))) == set(map(frozenset, network.edges))


def test_adjacency_lists_of_a_grid_and_of_many_lines():
    nx.write_adjlist(nx.grid_2d_graph(3, 4), "grid.adjlist")
    graph = partita.read_graph("grid.adjlist")
    assert (graph.num_vertices, graph.num_edges, graph.names[0]) == (12, 17, "(0, 0)")
    nx.write_multiline_adjlist(nx.path_graph(3), "long.adjlist")
    with pytest.raises(partita.FormatError, match="multiline adjacency list"):
        partita.read_graph("long.adjlist")


NODES = '<node id="a"/><node id="b"/><node id="c"/>'
AB, BC = 'source="a" target="b"', 'source="b" target="c"'
PATH = {("a", "b"): 3, ("b", "c"): 1}
PLAIN = {("a", "b"): 1, ("b", "c"): 1}
BY_HAND = {
    "default.graphml": f"""<graphml><key id="w" attr.name="weight" attr.type="int">
        <default>3</default></key><graph>{NODES}<edge {AB}/>
        <edge {BC}><data key="w">1.0</data></edge></graph></graphml>""",
    "nested.graphml": f"""<graphml><graph edgedefault="directed"><node id="a"><graph><node id="b"/>
        <node id="c"/><edge {BC}/></graph></node><edge id="e" {AB}/><edge id="e" {AB}/>
        <edge source="b" target="a" directed="false"/></graph></graphml>""",
    "new.gexf": f"""<gexf xmlns="http://gexf.net/1.3"><graph><attributes class="edge">
        <attribute id="0" title="Weight" type="bigdecimal"><default>3</default></attribute>
        </attributes><nodes>{NODES}</nodes><edges><edge {AB} type="directed"/>
        <edge {BC} weight="1"/></edges></graph></gexf>""",
    "yed.gml": """Creator "y\nEd" # a " mark\ngraph\n[ node [ id 5 label "a" ]
        node [ id 2 label "b" ] node [ id 3 label "c" ]
        edge [ source 5 target 2 value 3e0 ] edge [ source 2 target 3 ] ]""",
    "d3.json": """{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
        "links": [{"source": 0, "target": 1, "value": 3}, {"source": 1, "target": 2}]}""",
    "elements.json": """{"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}},
        {"data": {"source": "a", "target": "b", "weight": 3}}, {"data": {"id": "c"}},
        {"data": {"id": "e", "source": "c", "target": "b"}}]}""",
    "mixed.net": """% Note\n*Network x\n*Vertices 3\n1 "a" ic Red\n3 c\n2 "b"\n*Arcs :1 "likes"
        1 2 2 c Blue\n*Edges\n2 1\n*Arcslist\n3 2\n*Partition p\n*Vertices 3\n1\n1\n2\n""",
    "matrix.net": "*Vertices 3\n1 a\n2 b\n3 c\n*Matrix\n0 3 0\n2 0 1\n0 0 0\n",
}


@pytest.mark.parametrize("name", BY_HAND)
def test_what_other_tools_write(name):
    for file in (name, "nameless"):
        assert edges(read(BY_HAND[name], file)) == PATH
    assert edges(read(BY_HAND[name].replace("\n", "\r\n").encode("utf-16"))) == PATH


@pytest.mark.parametrize(
    ("name", "text", "count", "expected"),
    [
        ("a", "# x\np edge 4 3\ne 1 2\nc\ne 2 1\ne 2 3\n", 4, {(0, 1): 1, (1, 2): 1}),
        ("a", "c\n" * 3000 + "p col 2 1\ne\t1\t2", 2, {(0, 1): 1}),
        ("a.gr", "p sp 3 3\na 1 2 4\na 2 1 5\na 3 2 1.5\n", 3, {(0, 1): 5, (1, 2): 1.5}),
        ("a.gr", "p tw 3 2\n1 2\nc 1 3\n2 3\n", 3, {(0, 1): 1, (1, 2): 1}),
        ("a.dimacs", "3 2\n2\n1 3\n2\n", 3, {(0, 1): 1, (1, 2): 1}),
        ("a.net", "a b\nb c\nc a\n", 3, PLAIN | {("a", "c"): 1}),
        ("a.net", "*Vertices 3 1\n*Matrix\n4 5\n", 3, {(0, 1): 4, (0, 2): 5}),
        ("a.net", "*Vertices 2\n1 x\n2 x\n*Edgeslist\n1 2\n", 2, {(1, 2): 1}),
        ("a.txt", "a pp b\nb pd c a\nd\n", 4, PLAIN),
        ("a.sif", "a b\tlinks to\tc\n", 2, {("a b", "c"): 1}),
        ("a.txt", "1 a\n2 b\n3 c\n4 d e\n#\n1 2 knows\n3 2 7\n", 4, PLAIN),
        ("a.tgf", "a\nb\nc\n#\na b\nb c\n", 3, PLAIN),
        ("a.adjlist", "a: b\nb: a c\nd:\n", 4, PLAIN),
        ("a.adjlist", "0\n2 1\n3 2\n", 4, {(1, 2): 1, (2, 3): 1}),
    ],
)
def test_line_formats(name, text, count, expected):
    graph = read(text, name)
    assert (graph.num_vertices, edges(graph)) == (count, expected)


def test_dimacs_vertex_weights_and_counts():
    assert read("p edge 3 1\nn 2 7\ne 1 2\n").vertex_weights.tolist() == [1, 7, 1]
    with pytest.warns(UserWarning, match="promises 2 edges, but the file has 1"):
        assert read("p edge 3 2\ne 1 2\n").num_edges == 1


def test_columns_still_read_a_table_that_looks_like_sif():
    assert edges(read("a pp b 3\nb pp c 1\n", columns=[1, 3, 4], header=False)) == PATH


def test_xml_in_a_declared_code_page():
    text = (
        '<?xml version="1.0" encoding="cp1250"?><graphml><graph><node id="Łódź"/></graph></graphml>'
    )
    for options in ({}, {"encoding": "cp1250"}):
        assert read(text.encode("cp1250"), **options).names == ("Łódź",)


LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'<!DOCTYPE g [<!ENTITY e0 "a">{LAUGHS}]><graphml>&e12;</graphml>', "declares entities"),
        ('<!DOCTYPE g [<!ENTITY e SYSTEM "in">]><gexf>&e;</gexf>', "declares entities"),
        (f"<graphml><graph>\n{NODES}", "line 2: .*cut short"),
        ("<graphml><graph/><graph/></graphml>", "the file has 2"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hypergraph"),
        (f'<gexf><graph><node id="a"/><edge {AB}/></graph></gexf>', "no node"),
        (f'<gexf><graph>{NODES}<edge {AB} weight="1,5"/></graph></gexf>', "'1,5'"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "undefined target"),
        ("graph [" + " a [" * 5000, "nested too deeply"),
        ('{"name": "package"}', "JSON, but"),
        ('{"nodes": [1],\n"links": [[1, 2]]}', "no node"),
        ('{"a": 1}\n{"a": 2}\n', "line 2: .*JSON Lines"),
        ("*Vertices 2\n*Edges\n1 2\n\n1 3\n", "line 5: vertex 3"),
        ("*Vertices 2\n1 a\n1 b\n", "line 3"),
        ("*Vertices 2\n*Events\n", "events"),
        ("*Vertices 1\n*Network b\n*Vertices 1\n", "line 2: a second network"),
        ("*Vertices 2000000000\n", "too large"),
        ("c\np edge 2 1\ne 1 0\n", "line 3: vertex 0"),
        ("p edge 2 1\nf 1 2\n", "line 2: .*'f'"),
        ("p edge 3 3\ne 1 2\n", "cut short"),
        ("graph [" + "\n" * 2**21, "blank lines"),
        ("A title\np edge 2 1\ne 1 2\n", "line 1: expected DIMACS"),
        ("A title\n*Vertices 2\n*Edges\n1 2\n", "line 1: expected Pajek"),
        ("a pp b\nb pp c\0\n", "line 2: .*control character"),
        ("p min 2 1\na 1 2 0 4 1\n", "'min'"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(partita.FormatError, match=message):
        read(text)


def test_an_external_definition_is_not_opened():
    Path("other.dtd").write_text("not a definition")
    text = f'<!DOCTYPE graphml SYSTEM "other.dtd"><graphml><graph>{NODES}</graph></graphml>'
    assert read(text).names == ("a", "b", "c")


def test_a_missing_networkx_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(
        ModuleNotFoundError, match=r'GML needs networkx; run pip install ".\[networks'
    ):
        read("graph [ ]")


def test_the_command_reads_a_pipe():
    text = "\n".join(nx.generate_graphml(nx.barbell_graph(4, 0)))
    command = [sys.executable, "-m", "partita", "convert", "-", "out.graph"]
    subprocess.run(command, input=gzip.compress(text.encode()), check=True)
    matrix = partita.read_graph("out.graph").to_scipy().toarray()
    assert np.array_equal(matrix, nx.to_numpy_array(nx.barbell_graph(4, 0)))
