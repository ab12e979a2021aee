"""`partita partition`"""

import sys
from typing import Any

import click

import partita
from partita.cli import messages, options, report, values
from partita.cli.criteria import Criteria, accepts_criteria
from partita.cli.labels import LabelReader, files_among
from partita.cli.mesh import MeshInput, accepts_meshes
from partita.cli.reading import Reading, reads_graphs
from partita.cli.trace import Trace
from partita.io.labels._label_formats import LABEL_FORMATS, label_format
from partita.mesh import is_mesh_file

__all__: list[str] = []


@click.command(short_help="Split a graph into K parts.")
@options.graph_file
@click.argument("k", required=False, callback=values.parsed_by(values.part_count))
@options.output(
    "The file for the labels, or a .vtu for a mesh with its parts.  [default: FILE.part.K]"
)
@click.option(
    "--output-format",
    type=click.Choice(LABEL_FORMATS),
    help="How the labels are written.  [default: told from OUT's suffix, or metis]",
)
@click.option(
    "--element-ids",
    is_flag=True,
    help="For a mesh, write a CSV file with every cell's element id and part.",
)
@accepts_criteria
@options.label_file("--fixed", help="A label file with each vertex's part, or -1 if it is free.")
@options.label_file(
    "--groups", help="A label file with each vertex's group, or -1. A group stays in one part."
)
@click.option("--contiguous", is_flag=True, help="Keep each part connected.")
@click.option(
    "--fewer-neighbors", is_flag=True, help="Give up a little cut, so that fewer parts touch."
)
@options.label_file(
    "--repartition",
    "previous",
    help="Move little weight away from these old parts. A new vertex has -1.",
)
@click.option(
    "--migration-cost",
    type=float,
    metavar="COST",
    help="With --repartition, the price in edge weight of moving a unit of weight.  [default: 1]",
)
@options.preset("Trades time for a lower cut.")
@click.option("--seed", type=int, default=0, help="The same seed gives the same labels.")
@options.threads
@click.option(
    "--coarse-solver",
    type=click.Choice(["auto", "growing", "spectral"]),
    default="auto",
    help="The method that splits the coarsest graph.",
)
@click.option(
    "--search-time",
    type=float,
    metavar="SECONDS",
    help="Improve the result for this long. Ctrl-C then writes the best so far.",
)
@click.option(
    "--mpi",
    is_flag=True,
    help="Under mpiexec, let each rank read and hold a share of a METIS FILE.",
)
@options.as_json
@click.option("-q", "--quiet", is_flag=True, help="Print no summary and no progress bar.")
@click.option("-v", "--verbose", is_flag=True, help="Print the time and cut of each step.")
@accepts_meshes
@reads_graphs
def partition(
    *,
    file: str,
    k: int | None,
    output: str | None,
    output_format: str | None,
    element_ids: bool,
    criteria: Criteria,
    fixed: str | None,
    groups: str | None,
    previous: str | None,
    migration_cost: float | None,
    coarse_solver: str,
    threads: int | None,
    mpi: bool,
    as_json: bool,
    quiet: bool,
    verbose: bool,
    mesh: MeshInput | None,
    reading: Reading,
    **parameters: Any,
) -> None:
    """Split the graph or mesh in FILE into K parts, and write each vertex's or cell's label.

    With one number as --max-weights, K may be left out or be "auto": the fewest parts that fit.
    """
    if k is None and not criteria.max_weights:
        raise click.UsageError("Missing argument 'K': give a number, or one --max-weights to fit.")
    if k is None and (mpi or previous is not None):
        raise click.UsageError(f"{'--mpi' if mpi else '--repartition'} needs a number as K.")
    if quiet and verbose:
        raise click.UsageError("Choose one of --quiet and --verbose.")
    if output is None and file == "-" and not mpi:
        raise click.UsageError("With standard input, -o must name the file for the labels.")
    if output_format and is_mesh_file(output or ""):
        raise click.UsageError(f"--output-format is for labels, but {output} names a mesh.")
    if element_ids and not mesh:
        raise click.UsageError(f"--element-ids needs a mesh, not {file}.")
    if element_ids and (is_mesh_file(output or "") or _names_other_than_csv(output, output_format)):
        raise click.UsageError("--element-ids writes CSV, but the output is of another format.")
    if previous is None and migration_cost is not None:
        raise click.UsageError("--migration-cost needs --repartition.")
    if previous is not None and coarse_solver != "auto":
        raise click.UsageError("--coarse-solver is for a new partition, not for --repartition.")
    is_named_later = output is None and k is None
    if output is None:
        output = f"{file}.part.{'K' if k is None else k}"
    if mpi and k is not None:
        from partita.cli import mpi as distributed

        distributed.partition(file, k, output, criteria)
        return
    inputs = file, *criteria.files(), *files_among(fixed, groups, previous)
    options.check_standard_input(*inputs)
    options.check_output(output, *inputs)

    trace = Trace(silent=not verbose)
    show_bar = not quiet and sys.stderr is not None and sys.stderr.isatty()
    with trace.step("read"):
        parameters |= criteria.read(k)
        graph = mesh.read(threads, output) if mesh else reading.graph(file, threads, quiet=quiet)
        reader = LabelReader(file, graph, mesh)
        for name, source in ("fixed", fixed), ("groups", groups):
            if source is not None:
                parameters[name] = reader.read(source, name)
        previous_labels = None if previous is None else reader.read(previous)
    parameters |= {"threads": threads, "progress": trace if verbose else show_bar}
    if migration_cost is not None:
        parameters["migration_cost"] = migration_cost
    try:
        if previous_labels is None:
            result = partita.partition(graph, k, coarse_solver=coarse_solver, **parameters)
        else:
            result = partita.repartition(graph, previous_labels, k, **parameters)
    except partita.SearchInterrupted as interrupt:
        result = interrupt.best
        click.echo("The search was interrupted; this is its best partition so far.", err=True)
    if is_named_later:
        output = f"{file}.part.{result.k}"
        options.check_output(output, *inputs)
    with trace.step("write"):
        if mesh and is_mesh_file(output):
            mesh.with_parts(result).write(output)
        elif mesh and element_ids:
            mesh.write_with_ids(output, result)
        else:
            labels = mesh.for_label_file(result) if mesh else result
            partita.write_labels(output, labels, output_format)
    trace.print_totals(result.timings)

    if as_json or not quiet:
        report.show(result, as_json=as_json)
    if not as_json and not quiet:
        click.echo(f"\nLabels written to {messages.plain(output)}")


def _names_other_than_csv(output: str | None, format: str | None) -> bool:
    """A name with no known suffix would give METIS's format, but does not ask for it."""
    return format == "metis" or label_format(output or "", format) not in ("csv", "metis")
