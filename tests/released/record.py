"""Stores the promises of the installed release in a new folder, named for its version.

Run it from `tests/`, as `mpiexec -n 2 python -m released.record`. Use the lowest NumPy that the
release allows: NumPy 2 reads the pickles of NumPy 1, but 1.24 cannot read those of 2.
"""

import json
import pickle
from pathlib import Path

import numpy as np
from mpi4py import MPI
from released import files, interface, samples
from released.contents import contents

import partita

# The default of Python 3.10 to 3.13.
PROTOCOL = 4


def write_entries(path, entries):
    """JSON with one entry a line, so that a search finds a whole entry."""
    lines = [f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(folder, objects):
    # This fails on an existing folder, because what a release has stored never changes.
    folder.mkdir()
    write_entries(folder / "interface.json", interface.describe())

    (folder / "pickles").mkdir()
    pickles = {f"{name}.pickle": value for name, value in objects.items()}
    for name, value in pickles.items():
        (folder / "pickles" / name).write_bytes(pickle.dumps(value, PROTOCOL))
    write_entries(folder / "pickles.json", {name: contents(each) for name, each in pickles.items()})

    (folder / "files").mkdir()
    write_entries(folder / "files.json", files.write(folder / "files"))


if __name__ == "__main__":
    if MPI.COMM_WORLD.size != 2 or not np.__version__.startswith("1."):
        raise SystemExit(__doc__)
    distributed = samples.distributed(MPI.COMM_WORLD)
    if MPI.COMM_WORLD.rank == 0:
        record(Path(__file__).parent / partita.__version__, samples.objects() | distributed)
