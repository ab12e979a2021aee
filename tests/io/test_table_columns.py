"""Finding the columns of the tables that other programs write."""

import itertools
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import partita

EDGES = [(1, 7), (1, 4), (2, 7), (2, 3), (3, 5), (4, 5), (4, 6), (6, 7)]
WEIGHTS = [3, 9, 2, 2, 8, 4, 3, 5]
TREES = ["", "Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch"]
POINTS = [[0.5, 0.25], [2.5, 0.5], [1.5, 1.75], [0.25, 2.5], [3.5, 2.25]]
PARTS = [0, 0, 1, 2, 1, 0]


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="in.csv"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def edge_table(header, row):
    rows = [
        row.format(i=i, u=u, v=v, a=TREES[u], b=TREES[v], w=w, t=1_700_000_000 + 20 * i, id=500 + i)
        for i, ((u, v), w) in enumerate(zip(EDGES, WEIGHTS, strict=True), 1)
    ]
    return saved("\n".join([header, *rows]).lstrip("\n") + "\n")


def weights_of(graph):
    """By the numbers of the two ends in EDGES."""
    names = [TREES.index(name) if name in TREES else name for name in graph.names]
    arcs = graph.to_scipy().todok().items()
    return {(names[u], names[v]): w for (u, v), w in arcs if names[u] < names[v]}


def expected(is_weighted):
    return dict(zip(EDGES, WEIGHTS if is_weighted else itertools.repeat(1), strict=False))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("pipe_id,upstream,downstream", "{id},{u},{v}"),
        ("id,parent,child", "{i},{u},{v}"),
        ("id,stop,next", "{i},{u},{v}"),
        ("Leitung;Anfang;Ende", "{id};{u};{v}"),
        ("edge,town,neighbour,weight", "e{i},{a},{b},{w}"),
        ("line,weight,from_bus,to_bus", "{i},{w},{u},{v}"),
        ("protein1 protein2 combined_score", "{a} {b} {w}"),
        ("n,x,y", "{i},{u},{v}"),
        ("score,p,q", "{w}.0,{u},{v}"),
        ("frame,p,q", "1,{u},{v}"),
        ("", "{u},{v},{w},1{w}0000000{i}"),
        ("time,i,j", "{t},{u},{v}"),
        ("t i j", "{i}0 {u} {v}"),
        ("sender,receiver,timestamp", "{a},{b},{t}"),
        ("wer,wen,wann", "{a},{b},{t}"),
        ("sender,receiver,amount", "{a},{b},{w}"),
        ("Datum,Wer,Wen", "2024-01-0{i} 10:00,{a},{b}"),
        ("start,end,u,v", "2024-01-0{i},2024-02-0{i},{u},{v}"),
        ("u,v,key", "{u},{v},0"),
        ('"from" "to"', '"{i}" {u} {v}'),
        ('"V1" "V2" "V3"', '"{id}" {u} {v} {w}'),
        ("from\tto\tweight", "{i}\t{a}\t{b}\t{w}"),
        ("from to", "{i} {u} {v}"),
        (",Unnamed: 0,0,1", "{i},{i},{u},{v}"),
        (",0,1,2", "{i},{u},{v},{w}"),
        ("Source,Target,Type,Id,Label,timeset,Weight", "{u},{v},Undirected,{i},,,{w}.0"),
        (":START_ID(Tree),weight:int,:END_ID(Tree),:TYPE", "{a},{w},{b},NEAR"),
        ("_start,_end,_type", "{u},{v},NEAR"),
        ("SUID,interaction,name,selected,weight", "{id},pp,{a} (binds to) {b},false,{w}"),
        ("SOURCE_SUBREDDIT\tTARGET_SUBREDDIT\tPOST_ID", "{a}\t{b}\tp{i}"),
        ("head,relation,tail", "{b},near,{a}"),
        ("# FromNodeId\tToNodeId", "{u}\t{v}"),
        ("% sym positive", "{u} {v} {w} {t}"),
        ("", "{i},{u},{v}"),
        ("", "{id} {u} {v} {w}"),
        ("", "e{i},{a},{b}"),
        ("", "{i},{a},{b},{w}"),
        ("", "{t},{u},{v}"),
        ("", "{u},{v},{w},{t}"),
        ("", "2024-01-0{i},{u},{v}"),
        ("", "{a},near,{b}"),
    ],
)
def test_the_ends_and_the_weight_are_found(header, row):
    assert weights_of(partita.read_graph(edge_table(header, row))) == expected("{w}" in row)


def test_a_time_with_no_name_is_no_weight():
    with pytest.warns(UserWarning, match="column 3 was taken for a time"):
        assert weights_of(partita.read_graph(edge_table("", "{u} {v} {t}"))) == expected(False)


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3\n2,3,4\n3,4,1\n4,5,2\n5,6,3\n",
        "2,1,70\n3,1,50\n4,2,90\n5,2,60\n6,3,80\n",
        "0,1,3\n0,2,1\n0,3,2\n0,4,5\n0,5,4\n",
        "id,manager,salary\n2,1,70\n3,1,50\n4,2,90\n5,2,60\n6,3,80\n",
    ],
)
def test_a_path_a_tree_or_a_star_keeps_its_first_column(text):
    graph = partita.read_graph(saved(text))
    total = sum(int(line.split(",")[2]) for line in text.split()[-5:])
    assert (graph.num_vertices, graph.to_scipy().sum()) == (6, 2 * total)


def test_two_readings_are_both_shown():
    file = saved("1,0,3\n2,0,4\n3,1,4\n4,2,3\n5,3,4\n6,1,2\n")
    both = r"line 1: .*from 1 to 0 of weight 3, with columns=\[1, 2, 3\].*from 0 to 3.*=\[2, 3\]"
    with pytest.raises(partita.FormatError, match=both):
        partita.read_graph(file)
    assert partita.read_graph(file, columns=[2, 3]).num_vertices == 5


@pytest.mark.parametrize("data", [True, False, ["weight"]])
@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_networkx_may_write_tuples(data, delimiter):
    grid = nx.grid_2d_graph(3, 4)
    nx.set_edge_attributes(grid, 2, "weight")
    nx.write_edgelist(grid, "in.edgelist", data=data, delimiter=delimiter)
    graph = partita.read_graph("in.edgelist")
    assert set(graph.names) == set(map(str, grid))
    assert graph.to_scipy().sum() == 2 * 17 * (2 if data else 1)


def test_a_name_with_a_blank_is_no_title():
    with pytest.raises(partita.FormatError, match="line 1: expected 3 columns"):
        partita.read_graph(saved("New York Rome {}\nRome Oslo {}\nOslo Voss {}\n", "in.edgelist"))


def adjacency(size):
    rng = np.random.default_rng(size)
    upper = np.triu(rng.integers(0, 3, (size, size)) + np.eye(size, k=1, dtype=int), 1)
    return upper + upper.T


@pytest.mark.parametrize("size", [3, 4, 9, 300])
@pytest.mark.parametrize(
    ("is_named", "header", "index"),
    [each for each in itertools.product([False, True], repeat=3) if each != (False, False, True)],
)
def test_a_dense_matrix_from_pandas(size, is_named, header, index):
    pandas = pytest.importorskip("pandas")
    names = [f"tree {i}" for i in range(size)] if is_named else None
    pandas.DataFrame(adjacency(size), names, names).to_csv("in.csv", header=header, index=index)
    graph = partita.read_graph("in.csv")
    assert np.array_equal(graph.to_scipy().toarray(), adjacency(size))
    assert graph.names == (tuple(names) if is_named and (header or index) else None)


@pytest.mark.parametrize(
    "text",
    [
        "Roads\n\n;a;b;c\na;;1,5;\nb;1,5;;2\nc;;2;\n",
        "town,c,a,b\na,0,0,1.5\nb,2,1.5,0\nc,0,0,2\n",
        '"a" "b" "c"\n"a" 0 1.5 0\n"b" 0 0 2\n"c" 0 0 0\n',
    ],
)
def test_spellings_of_one_named_matrix(text):
    graph = partita.read_graph(saved(text))
    assert graph.to_scipy().toarray().tolist() == [[0, 1.5, 0], [1.5, 0, 2], [0, 2, 0]]
    assert graph.names == ("a", "b", "c")


def test_a_matrix_that_is_cut_short_is_refused():
    np.savetxt("in.txt", adjacency(12)[:-1], "%d")
    with pytest.raises(partita.FormatError, match=r"12 columns .* but 11 rows"):
        partita.read_graph("in.txt", "dense")


def test_a_matrix_may_have_remarks_and_a_broken_entry_is_named():
    text = ",a,b,c,d,note\na,0,1,0,0,x\nb,1,0,1,0,x\nc,0,1,0,1,\nd,0,0,1,0,x\n"
    assert partita.read_graph(saved(text)).num_edges == 3
    with pytest.raises(partita.FormatError, match=r'line 3: .*found "n/a"'):
        partita.read_graph(saved(text.replace("b,1,0", "b,1,n/a")))
    with pytest.raises(partita.FormatError, match="line 2: expected a vertex"):
        partita.read_graph(saved(",a,b,c,d\n,0,1,0,0\n,1,0,1,0\n,0,1,0,1\n,0,0,1,0\n"))


@pytest.mark.parametrize("read", [partita.read_graph, partita.read_coordinates])
def test_a_row_of_totals_is_no_data(read):
    with pytest.raises(partita.FormatError, match="line 5: the last row is a total"):
        read(saved("id,u,v\n1,1,2\n2,1,3\n3,2,3\nTotal,4,8\n"))


@pytest.mark.parametrize("slip", ["OSLO", "Oslo.", "\uff2fslo"])
def test_a_second_spelling_of_a_name_is_pointed_out(slip):
    with pytest.warns(UserWarning, match="kept as two vertices"):
        partita.read_graph(saved(f"from,to\nOslo,Voss\nVoss,Moss\nMoss,{slip}\n"))


def test_a_metis_header_with_words_needs_no_suffix():
    assert partita.read_graph(saved("3 2 vertices edges\n2\n1 3\n2\n", "in")).num_edges == 2


def test_a_pattern_may_have_values():
    text = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1 7\n3 2 7\n"
    assert partita.read_graph(saved(text, "in.mtx")).to_scipy().data.tolist() == [1] * 4


@pytest.mark.parametrize("way", ["frame", "parquet", "excel"])
@pytest.mark.parametrize("is_named", [False, True])
def test_frames_and_sheets_follow_the_same_rule(way, is_named):
    pandas = pytest.importorskip("pandas")
    ends = np.array(TREES)[np.array(EDGES)] if is_named else np.array(EDGES)
    columns = {"id": range(8), "one": ends[:, 0], "other": ends[:, 1], "weight": WEIGHTS}
    frame = pandas.DataFrame(columns, index=[5, 3, 9, 1, 0, 2, 7, 8])
    if way == "frame":
        graph = partita.Graph.from_pandas(frame)
        assert partita.evaluate(frame, range(7)).cut == sum(WEIGHTS)
    else:
        pytest.importorskip({"parquet": "pyarrow", "excel": "openpyxl"}[way])
        getattr(frame, f"to_{way}")(file := f"in.{way.replace('excel', 'xlsx')}")
        graph = partita.read_graph(file)
        assert weights_of(partita.read_graph(file, columns=["one", "other"])) == expected(False)
        assert partita.read_labels(file, columns=["id", "weight"]).tolist() == WEIGHTS
        assert partita.read_coordinates(file, columns=["weight"]).ravel().tolist() == WEIGHTS
        Path(file).write_bytes(Path(file).read_bytes()[:-30])
        with pytest.raises(partita.FormatError, match="expected a"):
            partita.read_graph(file)
    assert weights_of(graph) == expected(True)


def test_a_square_frame_stays_a_matrix_unless_it_names_two_ends():
    pandas = pytest.importorskip("pandas")
    matrix = pandas.DataFrame(adjacency(3), columns=["u", "v", "w"])
    assert partita.evaluate(matrix, range(3)).cut == adjacency(3).sum() // 2
    edges = pandas.DataFrame({"source": ["a", "b"], "target": ["b", "c"]})
    assert partita.evaluate(edges, range(3)).cut == 2
    with pytest.raises(partita.GraphError, match="'target' has no value in row 1"):
        partita.Graph.from_pandas(edges.assign(target=["b", None]))


@pytest.mark.parametrize(("file", "module"), [("a.parquet", "pyarrow"), ("a.xlsx", "openpyxl")])
def test_a_missing_library_is_named(file, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ModuleNotFoundError, match=rf"{module}.*pip install.*\[tables\]"):
        partita.read_graph(saved("PAR1\x15" if module == "pyarrow" else "PK\x03\x04", file))


@pytest.mark.parametrize("is_named", [False, True])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Id,Label,modularity_class", "{v},{v},{p}"),
        ("Id,Label,timeset,modularity_class,degree", "{v},{a},,{p},3"),
        (",node,part", "{i},{v},{p}"),
        (",station,community", "{i},{v},{p}"),
        ("id,node,cluster", "{i},{v},{p}"),
        (",0,1", "{i},{v},{p}"),
        (",0", "{v},{p}"),
        ("x,y,vertex,part", "0.5,1.5,{v},{p}"),
        ('"node" "membership"', '"{i}" {v} {p}'),
        ("Gruppe;Knoten", "{p};{v}"),
        ("# part vertex", "{p} {v}"),
        ("", "{i},{v},{p}"),
    ],
)
def test_the_vertex_and_its_part_are_found(header, row, is_named):
    order = enumerate([3, 2, 0, 5, 1, 4])
    rows = [row.format(i=i, v=v, a=TREES[v + 1], p=PARTS[v]) for i, v in order]
    file = saved("\n".join([header, *rows]).lstrip("\n"))
    assert partita.read_labels(file, names=range(6) if is_named else None).tolist() == PARTS


def test_two_columns_of_parts_are_both_shown():
    file = saved("node,community,cluster\n0,1,2\n1,1,0\n")
    with pytest.raises(partita.FormatError, match=r"1, with columns=\[1, 2\].*2, with .*\[1, 3\]"):
        partita.read_labels(file)
    assert partita.read_labels(file, columns=["node", "cluster"]).tolist() == [2, 0]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{i} {x} {y}"),
        ("", "10{i},{x},{y}"),
        ("", "2024-01-0{i},{x},{y}"),
        ("station_id,easting,northing", "{i},{x},{y}"),
        ("Punkt;Rechts;Hoch", "{i};{x};{y}"),
        ("time,pos_y,pos_x,speed", "{i}.5,{y},{x},3"),
        (",site_no,a,b", "{i},7{i}3,{x},{y}"),
        ('"V1" "V2"', '"{i}" {x} {y}'),
        ("x\ty", "{i}\t{x}\t{y}"),
    ],
)
def test_the_axes_are_found(header, row):
    rows = [row.format(i=i, x=x, y=y) for i, (x, y) in enumerate(POINTS, 1)]
    assert partita.read_coordinates(saved("\n".join([header, *rows]))).tolist() == POINTS


def test_a_first_column_of_whole_numbers_may_be_an_axis():
    assert partita.read_coordinates(saved("0 0 .5\n1 0 .7\n2 0 .1\n3 0 .2\n")).shape == (4, 3)
    with pytest.raises(partita.FormatError, match=r"\(5, 7\), with columns=\[2, 3\].*\(1, 5, 7\)"):
        partita.read_coordinates(saved("1 5 7\n2 3 4\n3 8 1\n4 0 2\n"))
