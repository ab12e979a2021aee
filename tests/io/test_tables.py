"""Edge lists and coordinates as people save them."""

import numpy as np
import pytest

import partita
from partita.io import _reading

WEIGHTS = [[0, 1.5, 2], [1.5, 0, 1234], [2, 1234, 0]]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="in.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", ["in.CSV", "in"])
@pytest.mark.parametrize(
    "text",
    [
        "1,2,1.5\n2,3,1234\n3,1,2",
        "1 2 1.5\n2\t3  1234 # a remark\n\n3 1 2\n1 3 1\n",
        "1\t2\t1.5\n2\t3\t1234\n3 1 2\n",
        "1 2 1,5\n2 3 1234\n3 1 2\n",
        "1.0e+00 2.0e+00 1.5e+00\n2.0e+00 3.0e+00 1.234e+03\n3.0e+00 1.0e+00 2.0e+00\n",
        "% sym posweighted\n% 3 3 3\n1 2 1.5 99\n2 3 1234 99\n3 1 2 99\n",
        "1 2 {'weight': 1.5}\n2 3 {'a': 0, 'weight': 1234}\n3 1 {'weight': 2}\n1 2 {}\n",
        "Roads, 2024\n\nfrom,to,weight\r\n1,2,1.5\r\n,,\r\n2,3,1234\r\n3,1,2\r\n",
        "My own roads\na b c\n1 2 1.5\n2 3 1234\n3 1 2\n",
        "Wege;;\nVon;Nach;Länge;\n1;2;1,5;\n2;3;1.234,00;\n3;1;2;\n",
        "sep=;\nWeight (kg);Target;Source\n1,5;2;1\n1234;3;2\n2;1;3\n",
        '"","V1","V2","V3"\n"7","1","2",1.5\n"8","2","3","1,234.0"\n"9","3","1",2\n',
        'src,dst,note,weight\n1,2,"two\nlines, ""quoted""",1.5\n2,3,,1234\n3,1,x,2\n',
        "# weight source target\n1.5 1 2\n1234 2 3\n2 3 1\n",
    ],
)
def test_spellings_of_one_edge_list(saved, text, name, monkeypatch):
    monkeypatch.setattr(_reading, "BLOCK_LENGTH", 1)
    graph = partita.read_graph(saved(text, name))
    assert (graph.to_scipy().toarray().tolist(), graph.names) == (WEIGHTS, (1, 2, 3))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0,2\n2,1\n", None),
        ("70,-3\n5,5\n", (-3, 5, 70)),
        ("02134,2134\n2134,7\n", ("02134", "2134", "7")),
        ("New York, Rio\nRio,Oslo\n", ("New York", "Rio", "Oslo")),
        ("start,end\nend,next\n", ("start", "end", "next")),
        ("u,v\nb,#tag\n# a remark\n#tag,c\n", ("b", "#tag", "c")),
        ("Friends\nWer;Wen;Jahre\nAl;Bo;1\nCy;Di;2\n", ("Al", "Bo", "Cy", "Di")),
        ("% bip unweighted\n1 1\n2 1\n", ("left 1", "left 2", "right 1")),
    ],
)
def test_ids_are_kept_as_names(saved, text, names):
    assert partita.read_graph(saved(text)).names == names


@pytest.mark.parametrize(
    ("text", "option", "value", "total"),
    [
        ("Wer,Wen\nAl,Bo\nBo,Cy\n", "header", True, 2),
        ("Wer,Wen\nAl,Bo\nBo,Cy\n", "header", False, 3),
        ("4 3\n1 2\n2 3\n1 4\n", "header", True, 3),
        ("1;2;1.234\n", "decimal", ",", 1234),
        ("1\t2\t1,250\n", "decimal", ",", 1.25),
        ("1;2;0,5\n2;3;1.000\n", "decimal", ",", 1000.5),
        ("1,2,30,40\n", "columns", [1, 2, 4], 40),
        ("1,2,30,40\n", "columns", [1, 2], 1),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(saved, text, option, value, total):
    with pytest.raises(partita.FormatError, match=f"line .*{option}="):
        partita.read_graph(saved(text))
    assert partita.read_graph(saved(text), **{option: value}).to_scipy().sum() == 2 * total


def test_an_unused_column_and_a_mistyped_id_are_pointed_out(saved):
    file = saved("source,target,year\n1,2,1999\n")
    with pytest.warns(UserWarning, match="year"):
        assert partita.read_graph(file).to_scipy().max() == 1
    assert partita.read_graph(file, columns=["source", "target", "Year"]).to_scipy().max() == 1999
    with pytest.warns(UserWarning, match="line 21: '1O'"):
        partita.read_graph(saved("".join(f"{v},{v + 1}\n" for v in range(20)) + "1O,3\n"))


def test_names_that_only_look_alike_are_pointed_out(saved):
    with pytest.warns(UserWarning, match="accent"):
        assert partita.read_graph(saved("from,to\nZo\u00eb,Zoe\u0308\n")).num_vertices == 2


def test_a_separator_can_be_named(saved):
    assert partita.read_graph(saved("a;b,c;d\n"), separator=",").names == ("a;b", "c;d")


def test_code_pages(saved):
    text = "from;to\nZoë;Åsa\n"
    for encoding in ("utf-8-sig", "utf-16"):
        assert partita.read_graph(saved(text, encoding=encoding)).names == ("Zoë", "Åsa")
    with pytest.warns(UserWarning, match="encoding="):
        assert partita.read_graph(saved(text, encoding="cp1252")).names == ("Zoë", "Åsa")
    file = saved("from;to\nŁódź;Brno\n", encoding="cp1250")
    assert partita.read_graph(file, encoding="cp1250").names == ("Łódź", "Brno")


@pytest.mark.parametrize(
    "text",
    [
        "0.5 -2\n1E1\t3\n4 5.25",
        "0,5 -2\n10 3\n4 5,25\n",
        "Survey 2024\n\nx;y\n0,5;-2\n;\n10;3\n4;5,25\n",
        "name,lat,lon,size\na,-2,.5,7\nb,3,10,7\nc,5.25,4,7\n",
        "id,east,north\n1,0.5,-2\n2,10,3\n3,4,5.25\n",
        ",0,1\n0,0.5,-2\n1,10,3\n2,4,5.25\n",
        "2\n3\n2 10 3\n1 0.5 -2\n3 4 5.25\n",
    ],
)
def test_spellings_of_three_points(saved, text):
    points = partita.read_coordinates(saved(text))
    assert (points.dtype, points.tolist()) == (np.float64, [[0.5, -2], [10, 3], [4, 5.25]])


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("", 1),
        ("x,y\n#DIV/0!,2\n3,4\n", 2),
        ("x,y\nn/a,2\n3,4\n", 2),
        ("a,b\n,2\n3,4\n", 2),
        ("x 2\n3 4\n", 1),
        ("1 2\n3\n4 5\n", 2),
        ("1 x\n2 3\n", 1),
        ("x,y\n1,2\n3,inf\n", 3),
        ("2\n2\n0 1 1\n", 2),
    ],
)
def test_bad_coordinates_are_refused_with_their_line(saved, text, line):
    with pytest.raises(partita.FormatError, match=rf"in\.csv, line {line}: "):
        partita.read_coordinates(saved(text))
