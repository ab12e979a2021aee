"""Scotch targets, the command's values and value files, and METIS's flags and target weights."""

import contextlib
import io
from collections.abc import Callable, Iterator
from pathlib import Path

import click
import numpy as np

import partita
from fuzz.choices import Choices
from fuzz.invariants import attempt
from partita.cli import values
from partita.cli.metis import PROGRAMS
from partita.cli.metis.targets import read_targets

_MOST_PARTS = 64


def _check_topology(topology: partita.Topology | None) -> None:
    if topology is not None and topology.k <= _MOST_PARTS:
        costs = topology.to_numpy()
        assert costs.shape == (topology.k, topology.k) and (costs == costs.T).all()
        assert (costs >= 0).all() and np.isfinite(costs).all() and not costs.diagonal().any()


def _target_file(path: Path) -> None:
    _check_topology(attempt(lambda: partita.read_topology(path), partita.FormatError))


def _cost_file(path: Path) -> None:
    _check_topology(attempt(values.TopologySpec(f"matrix:{path}").read, partita.FormatError))


def _part_file(path: Path) -> None:
    rows = attempt(lambda: values.PerPart(str(path)).read(3), partita.FormatError)
    assert rows is None or np.array(rows, float).size


def _share_file(path: Path) -> None:
    shares = attempt(lambda: read_targets(str(path), 5, 2), partita.FormatError)
    if shares is not None:
        assert shares.shape == (5, 2) and np.isfinite(shares).all()
        assert (shares >= 0).all() and (shares.sum(axis=0) > 0).all()


def _argument(path: Path) -> str:
    """The file's bytes as the system would pass them in an argument."""
    return path.read_bytes().replace(b"\0", b"").decode(errors="surrogateescape")


def _spelling(path: Path) -> None:
    """A value that names a file is not read, as it could name any file at all."""
    text = _argument(path)
    attempt(lambda: values.per_constraint(text), ValueError)
    if (listed := attempt(lambda: values.PerPart(text), ValueError)) and listed.file is None:
        assert len(listed.read(None)) == text.count(",") + 1
    if (spec := attempt(lambda: values.TopologySpec(text), ValueError)) and spec.file is None:
        _check_topology(spec.read())


def _flags(path: Path) -> None:
    """The commands parse their arguments, and do not run."""
    for name, program in PROGRAMS.items():
        refusals = (click.UsageError, click.exceptions.Exit)
        with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(*refusals):
            given = program.make_context(name, _argument(path).split(" ")).params
            assert isinstance(given["file"], str) and isinstance(given["seed"], int)


_SEEDS: dict[Callable[[Path], None], list[str]] = {
    _target_file: ["cmplt 4", "hcub\n3\n", "mesh2D 2 3", "torusXD 3 2 2 4", "tleaf 2 4 10 2 1"],
    _cost_file: ["0 1 2\n1 0 1.5\n2 1.5 0\n", "# costs\n0, 1e3\n1e3, 0 % two\n"],
    _part_file: ["1\n2\n3\n", "0.5, 0.25, 0.25\n", "1 2\n3 4\n5 inf\n"],
    _share_file: ["0-1 = 0.1\n2:1 = .3 % third\n", "0 - 4 : 0 - 1 = 2e-1\n"],
    _spelling: ["0.03,1e-2", "hypercube:3", "mesh:2x3", "torus:4x4", "hierarchy:2x3:10,1.5"],
    _flags: [
        "-ptype=rb -ufactor 30 --seed=-1 -contig -tpwgts=t -objtype=vol -ncuts=2 g 4",
        "-ubvec=1.03 -noout -ctype shem -- g 2",
        "-gtype=nodal -ncommon=2 m 3",
        "-nseps=2 -rtype=1sided g",
    ],
}


def seeds(folder: Path) -> Iterator[bytes]:
    for way, texts in enumerate(_SEEDS.values()):
        yield from (bytes([way]) + text.encode() for text in texts)


def check(data: bytes, folder: Path) -> None:
    choices = Choices(data)
    choices.among(list(_SEEDS))(choices.file(folder / "values"))
