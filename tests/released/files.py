"""The files that a release writes, each with how to read it and what went into it."""

import subprocess
import sys

import numpy as np
from released import samples
from released.contents import contents

import partita

TABLES = "edges csv tsv"
# The suffixes of the formats that can hold each graph.
GRAPH_SUFFIXES = {
    "plain": f"graph chaco grf mtx npz {TABLES}",
    "edge-weights": f"graph chaco grf mtx npz {TABLES} graph.gz graph.bz2 graph.xz",
    "fractions": f"graph chaco mtx npz {TABLES}",
    "vertex-weights": "graph chaco grf npz",
    "several-weights": "graph npz",
    "everything": "npz",
    "names": f"npz {TABLES}",
    "numbers": f"grf npz {TABLES}",
}
LABEL_SUFFIXES = "part npy csv map labelList part.gz"


def write(folder):
    """Fills `folder`, and returns an entry for each file."""
    entries = {}
    for writer in (_graphs, _labels, _meshes, _orderings):
        for name, reader, options, value in writer(folder):
            entries[name] = {"reader": reader, "options": options, "contents": contents(value)}
    return entries


def read(path, entry):
    if entry["reader"] == "mesh_parts":
        mesh = partita.read_mesh(path)
        return _mesh_values(mesh, np.concatenate(mesh.cell_data["part"]))
    return getattr(partita, entry["reader"])(path, **entry["options"])


def _graphs(folder):
    for stem, graph in samples.graphs().items():
        for suffix in GRAPH_SUFFIXES[stem].split():
            partita.write_graph(folder / (name := f"{stem}.{suffix}"), graph)
            options = {"weights": "abs"} if suffix == "mtx" and stem != "plain" else {}
            yield name, "read_graph", options, graph


def _labels(folder):
    labels = np.array([0, 1, -1, 0, 12, 3], np.int32)
    for suffix in LABEL_SUFFIXES.split():
        partita.write_labels(folder / (name := f"labels.{suffix}"), labels)
        yield name, "read_labels", {}, labels
    for name, names in ("by-name.csv", samples.NAMES), ("by-number.map", range(5, 11)):
        partita.write_labels(folder / name, labels, names=names)
        # Asking in another order shows that the file holds the names.
        yield name, "read_labels", {"names": list(names)[::-1]}, labels[::-1]


def _meshes(folder):
    mesh = samples.meshes()["meshio"]
    result = partita.partition_mesh(mesh, 2)
    for suffix in ("vtu", "vtk", "msh"):
        result.write(folder / (name := f"mesh.{suffix}"))
        yield name, "mesh_parts", {}, _mesh_values(mesh, result.cell_labels)


def _mesh_values(mesh, parts):
    cells = [[block.type, block.data.tolist()] for block in mesh.cells]
    return [mesh.points.tolist(), cells, [int(part) for part in parts]]


def _orderings(folder):
    """Only the commands write these. NumPy says what the files hold."""
    commands = {
        "order.perm": "order order -o order.perm --format metis",
        "order.npy": "order order -o order.npy --format metis",
        "order.iperm": "ndmetis order",
    }
    partita.write_graph(folder / "order", samples.ladder(), "metis")
    for name, words in commands.items():
        command = [sys.executable, "-m", "partita", *words.split()]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        load = np.load if name.endswith(".npy") else np.loadtxt
        yield name, "read_labels", {}, load(folder / name).astype(np.int32)
    (folder / "order").unlink()
