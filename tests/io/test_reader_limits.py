"""Files that are too long, that promise too much, or that do not fit the memory."""

import bz2
import gzip
import io
import json
import lzma
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import processes

import partita
from partita.io import _compression, _lines, _reading

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
N = 2_000_000_000


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def npy(shape, dtype="<i4"):
    header = {"descr": dtype, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


def npz(method=zipfile.ZIP_DEFLATED, **changes):
    """A matrix with one entry. A member is an array, or its bytes."""
    members = {"format": "coo", "shape": (2, 2), "row": [0], "col": [1], "data": [1]}
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, member in (members | changes).items():
            np.save(array := io.BytesIO(), member)
            archive.writestr(f"{name}.npy", member if type(member) is bytes else array.getvalue())
    return file.getvalue()


GRAPHS = {
    "a.graph": f"{N} 1\n2\n1\n",
    "weights.graph": f"1 0 10 {N}\n1\n",
    "a.chaco": f"{N} 1 100\n1 2\n2 1\n",
    "a.grf": f"0\n{N} 2\n0 000\n1 1\n1 0\n",
    "degree.grf": f"0\n1 {N}\n0 000\n{N} 0\n",
    "a.mtx": f"%%MatrixMarket matrix coordinate pattern general\n{N} {N} 1\n1 2\n",
    "entries.mtx": f"%%MatrixMarket matrix coordinate pattern general\n2 2 {N}\n1 2\n",
    "dense.mtx": f"%%MatrixMarket matrix array real symmetric\n{N} {N}\n1\n",
    "flat.mtx": f"%%MatrixMarket matrix array real general\n{N} 0\n",
    "a.rb": f"t\n2 1 1 0\nPUA {N} {N} 1\n(2I2) (1I2)\n1 2\n1\n",
    "tall.rb": f"t\n2 1 1 0\nPUA {N} 1 1\n(2I2) (1I2)\n1 2\n1\n",
    "a.npz": npz(shape=(N, N)),
    "row.npz": npz(row=npy((N,))),
    "names.npz": npz(partita_graph=1, names=npy((N,), "<U0")),
}
MESHES = {
    "a.mesh": f"{N}\n1 2 3\n",
    "medit.mesh": f"MeshVersionFormatted 2\nDimension 2\nVertices\n{N}\n0 0 0\n",
    "a.msh": f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{N}\n1 0 0 0\n",
    "4.msh": f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 {N} 1 {N}\n0 1 0 1\n1\n0 0 0\n",
    "a.vtk": f"# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {N} float\n",
    "a.vtu": '<VTKFile type="UnstructuredGrid"><UnstructuredGrid>'
    f'<Piece NumberOfPoints="{N}" NumberOfCells="1"/></UnstructuredGrid></VTKFile>',
    "a.su2": f"NDIME= 2\nNPOIN= {N}\n0 0\n",
    "a.off": f"OFF\n{N} 1 0\n0 0 0\n",
    "a.ply": f"ply\nformat ascii 1.0\nelement vertex {N}\nproperty float x\nend_header\n0\n",
    "a.avs": f"{N} 1 0 0 0\n1 0 0 0\n",
    "a.ugrid": f"{N} 1 0 0 0 0 0\n0 0 0\n",
    "a.vol": f"mesh3d\ndimension\n3\npoints\n{N}\n0 0 0\n",
    "faces.vol": f"mesh3d\ndimension\n3\nsurfaceelements\n{N}\n",
    "a.tec": f'VARIABLES = "X", "Y"\nZONE N={N}, E=1, F=FEPOINT, ET=TRIANGLE\n0 0\n',
    "a.stl": bytes(80) + N.to_bytes(4, "little"),
    "a.f3grid": bytes(8) + N.to_bytes(4, "little"),
    "a.obj": f"v 0 0 0\nf 1 1 {N}\n",
    "a.inp": f"*Node\n1, 0, 0\n*Element, type=CPS3\n1, 1, 1, {N}\n",
}
LABELS = {
    "a.npy": npy((N,)),
    "a.map": f"{N}\n0 1\n1 0\n",
    "a.labelList": f"FoamFile {{}}\n{N}(0 1)\n",
    "equal.labelList": f"FoamFile {{}}\n{N}{{0}}\n",
}
CLAIMS = {
    "read_graph": (GRAPHS, "partition {} 2"),
    "read_mesh": (MESHES, "partition {} 2"),
    "read_labels": (LABELS, "evaluate pair.graph {}"),
    "read_coordinates": (
        {"a.xyz": f"2\n{N}\n0 1 2\n"},
        "plot pair.graph 2 --coordinates {} -o a.png",
    ),
}


def save(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def under_cap(script):
    """The lines that `script` prints under 1 GiB."""
    cap = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))\nimport partita\n"
    )
    variables = processes.environment(OPENBLAS_NUM_THREADS="1")
    return processes.run_python(cap + script, env=variables).stdout.splitlines()


@linux_only
@pytest.mark.parametrize("reader", CLAIMS)
def test_a_claim_of_two_billion_is_refused_under_a_cap(reader):
    files, line = CLAIMS[reader]
    save("pair.graph", "2 1\n2\n1\n")
    names = [save(*each) for each in files.items()]
    printed = under_cap(f"""
import contextlib, sys
from partita import cli
for name in {names}:
    try:
        partita.{reader}(name)
    except (partita.FormatError, MemoryError):
        print(name)
    sys.argv = ["partita", *{line!r}.format(name).split()]
    with contextlib.redirect_stderr(sys.stdout), contextlib.suppress(SystemExit):
        cli.main()
""")
    assert printed[::2] == names
    for name, message in zip(names, printed[1::2], strict=True):
        assert message.startswith("partita: error:") and (name in message or "memory" in message)


@pytest.mark.parametrize("name", ["medit.mesh", "a.msh", "4.msh", "a.vtk", "a.off", "faces.vol"])
def test_a_mesh_is_refused_for_its_count(name):
    with pytest.raises(partita.FormatError, match=f"{N}|cut short"):
        partita.read_mesh(save(name, MESHES[name]))


@linux_only
def test_a_huge_id_is_only_a_name():
    save("a.edges", f"0 {N}\n")
    assert under_cap("print(partita.read_graph('a.edges').names)") == [f"(0, {N})"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npz(row=npy((N,))), "promises an array of shape"),
        (npz(row=npy((N, 0))), "promises an array of shape"),
        (npz(format=b"\n" * 99), "'format.npy' is no array"),
        (npz(zipfile.ZIP_BZIP2), "not compressed as NumPy does it"),
    ],
    ids=["long", "empty rows", "blank lines", "bzip2"],
)
def test_an_archive_is_checked_before_it_is_unpacked(content, message):
    assert partita.read_graph(save("a.npz", npz())).num_edges == 1
    with pytest.raises(partita.FormatError, match=message):
        partita.read_graph(save("a.npz", content))


@pytest.mark.parametrize("library", [gzip, bz2, lzma])
@pytest.mark.parametrize("filler", [b"\n", b"1 "], ids=["blank lines", "one line"])
@pytest.mark.parametrize("piped", [False, True])
def test_unpacking_has_a_limit(monkeypatch, library, filler, piped):
    monkeypatch.setattr(_compression, "FREE_SIZE", 1 << 16)
    packed = library.compress(b"1 0\n" + filler * (1 << 20))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(packed))))
    with pytest.raises(partita.FormatError, match="unpacks to over 65,536 bytes plus 200 times"):
        partita.read_graph("-" if piped else save("a.graph", packed))


@pytest.mark.parametrize("library", [gzip, bz2, lzma])
@pytest.mark.parametrize("line", [b"\n", b" \r\n", b",,\n", "\n".encode("utf-16-le")])
def test_blank_lines_have_a_lower_limit(monkeypatch, library, line):
    monkeypatch.setattr(_compression, "FREE_BLANKS", 1 << 16)
    save("a", library.compress(line * (1 << 20)))
    for reader in (partita.read_graph, partita.read_labels, partita.read_coordinates):
        with pytest.raises(partita.FormatError, match="65,536 bytes of blank lines"):
            reader("a")
    with pytest.raises(partita.FormatError, match="blank lines"), _reading.opened("a") as source:
        source.binary()


def test_files_that_compress_well_are_read(monkeypatch):
    monkeypatch.setattr(_reading, "BLOCK_LENGTH", 1 << 13)
    save("a.graph", gzip.compress(b"100002 1\n100002\n" + b"\n" * 100_000 + b"1\n"))
    assert partita.read_graph("a.graph").num_edges == 1
    monkeypatch.setattr(_compression, "FREE_BLANKS", 0)
    for name in ("a.part.xz", "a.npy.xz"):
        partita.write_labels(name, np.repeat([0, 10, 32], 100_000))
        assert len(partita.read_labels(name)) == 300_000


def test_a_zip_file_has_the_same_limit(monkeypatch):
    monkeypatch.setattr(_compression, "FREE_SIZE", 1 << 16)
    with pytest.raises(partita.FormatError, match="unpacks to over"):
        partita.read_graph(save("a.npz", npz(data=np.zeros(1 << 20))))


@linux_only
def test_an_endless_line_is_refused_before_it_is_held():
    # The members of a gzip file follow on from each other.
    save("a.graph", gzip.compress(b"9 9\n") + gzip.compress(b"1 " * (1 << 22)) * 400)
    message, peak = under_cap("""
partita.io._compression.FREE_SIZE = 200 << 20
try:
    partita.read_graph("a.graph")
except partita.FormatError as error:
    print(error)
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
""")
    assert "unpacks to over" in message and int(peak) << 10 < 150 << 20


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_line_may_be_long_up_to_the_limit(monkeypatch, pack):
    monkeypatch.setattr(_reading, "BLOCK_LENGTH", 100)
    monkeypatch.setattr(_reading, "_HEAD_LENGTH", 100)
    monkeypatch.setattr(_lines, "_LONG_LINE", 500)
    leaves = " ".join(map(str, range(2, 1002)))
    save("star.graph", pack(f"1001 1000\n{leaves}\n".encode() + b"1\n" * 1000))
    assert partita.read_graph("star.graph").to_scipy().indptr[1] == 1000
    monkeypatch.setattr(_lines, "LONGEST_LINE", 3000)
    with pytest.raises(partita.FormatError, match="a line is longer than the limit of 3,000"):
        partita.read_graph("star.graph")


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (partita.read_labels, lambda: "1" * (1 << 23), "a word is longer than"),
        (partita.read_coordinates, lambda: "1," * 20_000, "more than 16384 columns"),
        (partita.read_topology, lambda: "meshXD 2000" + " 1" * 2000, "over 1000 words"),
        (partita.read_coordinates, lambda: f"2\n{'1' * 5000}\n0 1 2\n", "line"),
        # Each of these would take hours in a pattern that backtracks.
        (partita.read_graph, lambda: "{'" * 500_000 + "\n", "found one column"),
        (partita.read_coordinates, lambda: "(" * 1_000_000 + "\n", "no coordinates"),
    ],
    ids=["word", "columns", "axes", "count", "braces", "brackets"],
)
def test_an_absurd_file_is_refused(reader, content, message):
    with pytest.raises(partita.FormatError, match=message):
        reader(save("a.txt", content()))


SWEEP = """
import json, os, resource, partita, partita.io.formats._edge_list

def outcome(room):
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + room
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    try:
        partita.read_graph({name!r}, threads=2)
    except MemoryError:
        os._exit(9)
    os._exit(0)

print(json.dumps([outcome(int(2**20 * 1.5**step)) for step in range(5, 16)]))
"""


@linux_only
@pytest.mark.parametrize("name", ["a.graph", "a.graph.gz", "a.grf", "a.mtx", "a.edges", "a.csv"])
def test_any_cap_gives_a_graph_or_a_memory_error(name):
    ends = np.arange(300_000)
    graph = partita.Graph.from_edges(np.column_stack([ends, ends + 1]), ends % 7)
    if name == "a.csv":
        save(name, "from,to\n" + "".join(f"v{end},v{end + 1}\n" for end in ends.tolist()))
    else:
        partita.write_graph(name, graph)
    outcomes = json.loads(processes.run_python(SWEEP.format(name=name)).stdout)
    assert (outcomes[0], outcomes[-1], set(outcomes)) == (9, 0, {0, 9})
