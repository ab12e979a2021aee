"""`partita mpmetis`"""

from typing import Any

import click
import numpy as np

import partita
from partita._errors import warn
from partita.cli.metis import files, flags, report
from partita.cli.metis.program import Program
from partita.compat._settings import Settings
from partita.mesh import Elements

__all__: list[str] = []


@click.command(cls=Program, short_help="Split a mesh, in place of METIS's mpmetis.")
@click.option(
    "-gtype",
    type=flags.one_of("dual", "nodal"),
    default="dual",
    help="Split the graph of the elements, or that of the nodes.",
)
@flags.number("-ncommon", 1, "The dual graph joins the elements that share this many nodes.")
@flags.of_partitioners
def mpmetis(
    *, file: str, k: int, gtype: str, ncommon: int, tpwgts: str | None, nooutput: bool, **given: Any
) -> None:
    """Split the METIS mesh in FILE into K parts, and write FILE.epart.K and FILE.npart.K.

    The first holds each element's part, and the second each node's.
    """
    settings = Settings(**given)
    outputs = [] if nooutput else [f"{file}.epart.{k}", f"{file}.npart.{k}"]
    flags.check_outputs(outputs, file, tpwgts)
    watch = report.Stopwatch()
    with watch.timing("I/O"):
        mesh = files.read_mesh(file)
        targets = flags.targets_for(tpwgts, k, *_vertices_to_split(mesh, gtype))
    with watch.timing("Partitioning"):
        if gtype == "dual":
            cost, cells, nodes = settings.part_mesh(mesh, k, targets, ncommon)
        else:
            if mesh.weights is not None and np.ptp(mesh.weights, axis=0).any():
                message = "-gtype=nodal balances the nodes, so the elements' weights are not used"
                warn(message)
            cost, cells, nodes = settings.part_mesh(mesh, k, targets)
    with watch.timing("I/O"):
        for output, labels in zip(outputs, (cells, nodes), strict=False):
            partita.write_labels(output, labels, "metis")
    line = f" - {'Volume' if given['objtype'] == 'vol' else 'Edgecut'}: {cost}."
    counts = {"Elements": len(cells), "Nodes": len(nodes), "Parts": k}
    report.show("mpmetis", file, counts, [line], watch)


def _vertices_to_split(mesh: Elements, gtype: str) -> tuple[int, int, str]:
    """The number of weights per vertex, the number of vertices, and what messages call them."""
    if gtype == "nodal":
        return 1, len(np.unique(mesh.nodes)), "nodes in use"
    constraints = 1 if mesh.weights is None or mesh.weights.ndim == 1 else mesh.weights.shape[1]
    return constraints, len(mesh.offsets) - 1, "elements"
