"""`partita plot`"""

import click

import partita
from partita.cli import messages, options
from partita.cli.labels import LabelReader, files_among
from partita.cli.mesh import MeshInput, accepts_meshes
from partita.cli.reading import Reading, reads_graphs

__all__: list[str] = []


@click.command(short_help="Draw the parts of a graph or mesh.")
@click.argument("file", type=options.PATH)
@click.argument("parts", metavar="K|LABELS")
@options.output("The picture, such as parts.png, parts.svg or parts.pdf.  [default: FILE.png]")
@click.option(
    "--coordinates",
    type=options.PATH,
    metavar="POINTS",
    help="A file with each vertex's place.  [default: the mesh's, or a computed layout]",
)
@options.threads
@accepts_meshes
@reads_graphs
def plot(
    *,
    file: str,
    parts: str,
    output: str | None,
    coordinates: str | None,
    threads: int | None,
    mesh: MeshInput | None,
    reading: Reading,
) -> None:
    """Draw the graph or mesh in FILE, split into K parts or by the labels in the file LABELS."""
    from partita.plot._figure import check_name

    if output is None and file == "-":
        raise click.UsageError("With standard input, -o must name the picture.")
    output = f"{file}.png" if output is None else output
    labels_file = None if parts.isdecimal() else parts
    options.check_output(output, *filter(None, (file, *files_among(labels_file), coordinates)))
    check_name(output)

    graph = mesh.read(threads) if mesh else reading.graph(file, threads)
    points = None
    if coordinates is not None:
        points = partita.read_coordinates(coordinates)
        if len(points) != graph.num_vertices:
            own = f"{graph.num_vertices} {'cells' if mesh else 'vertices'}"
            raise click.ClickException(
                f"{coordinates} has {len(points)} points, but {file} has {own}"
            )
    if labels_file is None:
        result = partita.partition(graph, int(parts), threads=threads)
    else:
        labels = LabelReader(file, graph, mesh).read(labels_file)
        result = partita.evaluate(graph, labels, threads=threads)
    if mesh and points is None:
        mesh.with_parts(result).plot(output)
    else:
        result.plot(output, coordinates=points)
    click.echo(f"Picture written to {messages.plain(output)}")
