"""Text meshes that were cut off, in the formats that do not count their cells."""

import warnings

import pytest

import partita

CORNERS = [(x, y, z) for z in range(3) for y in range(2) for x in range(2)]
CUBES = [[1, 2, 4, 3, 5, 6, 8, 7], [5, 6, 8, 7, 9, 10, 12, 11]]
SQUARES = [[1, 2, 4, 3], [9, 10, 12, 11]]


def rows(pattern, lists, separator=" "):
    texts = (separator.join(map(str, each)) for each in lists)
    return "".join(pattern.format(number, text) + "\n" for number, text in enumerate(texts, 1))


ABAQUS = f"*Node\n{rows('{}, {}', CORNERS, ', ')}*Element, type=C3D8\n{rows('{}, {}', CUBES, ', ')}"
TEXTS = {
    "a.inp": ABAQUS,
    "a.obj": rows("v {1}", CORNERS) + rows("f {1}", SQUARES),
    "a.f3grid": rows("G {} {}", CORNERS) + rows("Z B8 {} {}", CUBES),
}


@pytest.mark.parametrize("name", TEXTS)
def test_no_cut_in_the_last_line_passes_in_silence(name, tmp_path):
    text, path = TEXTS[name], tmp_path / name
    for length in range(text.rindex("\n", 0, -1) + 2, len(text) - 1):
        path.write_text(text[:length])
        with warnings.catch_warnings(), pytest.raises((partita.FormatError, UserWarning)):
            warnings.simplefilter("error")
            partita.read_mesh(path)


@pytest.mark.parametrize("name", TEXTS)
def test_a_whole_last_line_needs_no_end(name, tmp_path):
    (tmp_path / name).write_text(TEXTS[name].rstrip())
    assert partita.dual_graph(partita.read_mesh(tmp_path / name)).num_vertices == 2


def test_a_cut_that_cannot_be_told_for_sure_gives_a_warning(tmp_path):
    (tmp_path / "a.obj").write_text(TEXTS["a.obj"][:-2])
    with pytest.warns(UserWarning, match="a.obj: the last cell may be cut off"):
        partita.read_mesh(tmp_path / "a.obj")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.inp", "*Part, name=a\n" + ABAQUS, r"ends before \*END PART"),
        ("a.inp", ABAQUS + "*Elem", "cut off"),
        ("a.inp", ABAQUS + "3, 1, 2, 4, 3, 5, 6, 8, 70\n", "number 70"),
        ("a.obj", TEXTS["a.obj"] + "f 1 2 70\n", "line 15: there is no vertex 70"),
        ("a.f3grid", TEXTS["a.f3grid"] + "Z T4 3 1 2 3 70\n", "number 70"),
    ],
    ids=["open part", "keyword", "abaqus node", "obj node", "flac3d node"],
)
def test_other_signs_of_a_cut(name, text, message, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(partita.FormatError, match=message):
        partita.read_mesh(tmp_path / name)


@pytest.mark.parametrize("name", TEXTS)
def test_a_whole_file_may_be_in_utf_16(name, tmp_path):
    (tmp_path / name).write_text(TEXTS[name], "utf-16")
    assert len(partita.read_mesh(tmp_path / name).cells[0]) == 2
