"""`partita partition --mpi`"""

import json
import math
import sys
import warnings
from typing import Any

import click

from partita.cli import messages, options
from partita.cli.criteria import Criteria
from partita.engine._options import Options
from partita.engine._result import show
from partita.io.labels._label_formats import label_format
from partita.mesh import is_mesh_file
from partita.mesh._formats import holds_mesh
from partita.mpi import DistributedPartition
from partita.mpi._agreement import agreed
from partita.mpi._files import read_share, write_labels
from partita.mpi._network import connected, mpi
from partita.mpi._partitioning import AgreedCall

__all__: list[str] = []

_ACCEPTED = {
    *("file", "k", "output", "mpi", "imbalance", "targets", "underload", "min_weights"),
    *("preset", "seed", "threads", "as_json", "quiet"),
}
_ACCEPTED_VALUES = {("format", "metis"), ("output_format", "metis"), ("objective", "cut")}
_JSON_KEYS = ("k", "cut", "imbalance", "underload", "balanced")


def partition(file: str, k: int, output: str, criteria: Criteria) -> None:
    """Only rank 0 prints, as all ranks have the same messages. All exit with the same status."""
    given = click.get_current_context().params
    comm = mpi().COMM_WORLD
    if comm.rank:
        warnings.showwarning = lambda *_arguments, **_details: None
    try:
        _check_options(file, output)
        with connected(comm) as network:
            with agreed(network):
                terms = criteria.read(k)
                if network.rank == 0:
                    options.check_output(output, file, *criteria.files())
            share, count = read_share(network, file)
            threads = 1 if given["threads"] is None else given["threads"]
            chosen = Options(
                imbalance=terms["imbalance"],
                targets=terms["targets"],
                underload=terms["underload"],
                min_weights=terms["min_weights"],
                preset=given["preset"],
                seed=given["seed"],
                threads=threads,
            )
            result = AgreedCall(network, count, k, chosen).run(share)
            write_labels(network, output, result.labels)
    except (click.ClickException, MemoryError, OSError, ValueError, Warning) as error:
        if comm.rank == 0:
            raise
        # Leaving MPI waits for rank 0, so its message is out before the launcher ends the job.
        sys.exit(getattr(error, "exit_code", 1))
    if comm.rank == 0 and given["as_json"]:
        click.echo(json.dumps(_measures(result)))
    elif comm.rank == 0 and not given["quiet"]:
        click.echo(_summary(result, f"{count:,} vertices, {share.num_edges:,} edges", comm.size))
        click.echo(f"\nLabels written to {messages.plain(output)}")


def _check_options(file: str, output: str) -> None:
    context = click.get_current_context()
    for option in context.command.params:
        name = option.name or ""
        is_given = context.get_parameter_source(name) != click.core.ParameterSource.DEFAULT
        value = context.params.get(name)
        if is_given and name not in _ACCEPTED and (name, str(value)) not in _ACCEPTED_VALUES:
            raise click.UsageError(f"{option.opts[-1]} cannot be combined with --mpi.")
    if file == "-" or (holds_mesh(file) and context.params["format"] is None):
        raise click.UsageError(f"--mpi reads a METIS graph file, not '{file}'.")
    if is_mesh_file(output) or label_format(output, context.params["output_format"]) != "metis":
        raise click.UsageError(f"--mpi writes one label a line, but {output} names another format.")


def _measures(result: DistributedPartition) -> dict[str, Any]:
    measures = {key: getattr(result, key) for key in _JSON_KEYS}
    measures = {key: None if value == math.inf else value for key, value in measures.items()}
    return measures | {"cost": result.cut, "part_weights": result.part_weights.tolist()}


def _summary(result: DistributedPartition, size: str, ranks: int) -> str:
    weights = result.part_weights.tolist()
    verdict = "balanced" if result.balanced else "not balanced"
    rows = {
        "graph": size,
        "ranks": f"{ranks:,}",
        "parts": f"{result.k:,}",
        "cut": show(result.cut),
        "part weights": f"{show(min(weights))} to {show(max(weights))}",
        "imbalance": f"{result.imbalance:.2%} ({verdict})",
        "underload": f"{result.underload:.2%}",
    }
    return "\n".join(f"{name:<14}{value}" for name, value in rows.items())
