"""I-deas universal files, written from the descriptions of their datasets."""

import pytest

import partita

pytest.importorskip("meshio")


def record(*numbers):
    rows = (numbers[at : at + 8] for at in range(0, len(numbers), 8))
    return "".join("".join(f"{number:10}" for number in row) + "\n" for row in rows)


def dataset(number, *records):
    return f"    -1\n{number:6}\n{''.join(records)}    -1\n"


def nodes(number):
    between = "" if number == 15 else "\n"
    heads = ((n, record(n, 1, 1, 11).rstrip()) for n in range(1, 21))
    return dataset(number, *(f"{head}{between}  {n}.0D+00  0.0 -1.0E+00\n" for n, head in heads))


BEAM = record(5, 24, 1, 1, 7, 3) + record(0, 1, 1) + record(1, 2, 3)
TETRAHEDRON = record(9, 118, 2, 1, 7, 10) + record(*range(1, 11))


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "a.unv").write_text(text)
        return partita.read_mesh(tmp_path / "a.unv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        dataset(164, "         1  SI: Meter\n") + nodes(2411) + dataset(2412, BEAM, TETRAHEDRON),
        nodes(781)
        + dataset(
            780,
            record(5, 24, 1, 1, 1, 1, 7, 3) + record(0, 1, 1, 1, 1) + record(1, 2, 3),
            record(9, 118, 1, 2, 1, 1, 7, 10) + record(*range(1, 11)),
        ),
        nodes(15)
        + dataset(
            71,
            record(5, 1, 24, 1, 1, 7, 3) + record(1, 2, 3),
            record(9, 15, 118, 2, 1, 7, 10) + record(*range(1, 11)),
        ),
    ],
    ids=["2412", "780", "71"],
)
def test_each_generation_of_datasets(text, read):
    mesh = read(text)
    assert [(block.type, block.data.tolist()) for block in mesh.cells] == [
        ("line3", [[0, 2, 1]]),
        ("tetra10", [[0, 2, 4, 9, 1, 3, 5, 6, 7, 8]]),
    ]
    assert mesh.points[19].tolist() == [20, 0, -1]
    assert mesh.partita_element_ids.tolist() == [5, 9]
    assert [values.tolist() for values in mesh.cell_data["unv:property"]] == [[1], [2]]


def test_a_straight_descriptor_has_its_corners_first(read):
    mesh = read(nodes(2411) + dataset(2412, record(1, 94, 1, 1, 7, 12), record(*range(1, 13))))
    assert mesh.cells[0].data.tolist() == [[0, 1, 2, 3]]


def test_groups_become_sets(read):
    group = record(1, 0, 0, 0, 0, 0, 0, 2) + "12 left\n" + record(8, 9, 0, 0, 7, 3, 0, 0)
    mesh = read(nodes(2411) + dataset(2412, BEAM, TETRAHEDRON) + dataset(2467, group))
    assert [places.tolist() for places in mesh.cell_sets["12 left"]] == [[], [0]]
    assert mesh.point_sets["12 left"].tolist() == [2]


@pytest.mark.parametrize(
    ("elements", "message"),
    [
        (dataset(2412, BEAM.replace(" 24", " 12")), "line 46: elements of type 12 with 3 nodes"),
        (dataset(2412, BEAM, TETRAHEDRON[:-11] + "\n"), "line 49: this element's records"),
        (dataset(2412, BEAM)[:-7], "line 44: .*cut short"),
    ],
    ids=["type", "short element", "open dataset"],
)
def test_refusals(elements, message, read):
    with pytest.raises(partita.FormatError, match=message):
        read(nodes(2411) + elements)
