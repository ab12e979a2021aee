"""The options that say how a graph file is read, and the reading itself."""

import functools
from typing import Any, NamedTuple

import click

from partita import Graph, GraphError
from partita.cli import messages, options
from partita.io._formats import FORMATS
from partita.io._graphs import load
from partita.io._options import LAYOUTS
from partita.io._reading import shown

__all__: list[str] = []


def _listed(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
    return None if text is None else text.split(",")


def _character(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    return {"tab": "\t", "space": " "}.get(text or "", text)


_OPTIONS = {
    "format": click.option(
        "--format",
        type=click.Choice(list(FORMATS)),
        metavar="NAME",
        help=f"FILE's format: {', '.join(FORMATS)}.  [default: told from the name and content]",
    ),
    "weights": click.option(
        "--weights",
        type=click.Choice(["abs"]),
        help="Weigh each edge by the magnitude of its value.  [default: a matrix's pattern]",
    ),
    "header": click.option(
        "--header/--no-header", default=None, help="Whether a table's first row is a header."
    ),
    "columns": click.option(
        "--columns",
        callback=_listed,
        metavar="A,B[,W]",
        help="A table's columns for the two ends and the weight: names, or numbers from 1.",
    ),
    "separator": click.option(
        "--separator",
        callback=_character,
        metavar="MARK",
        help="What separates a table's columns: ',', ';', '|', tab or space.",
    ),
    "decimal": click.option(
        "--decimal", metavar="MARK", help="A table's decimal mark: '.' or ','."
    ),
    "layout": click.option(
        "--layout",
        type=click.Choice(LAYOUTS),
        metavar="NAME",
        help="What a dense array holds: edges (in rows), edge-index (in columns) or matrix.",
    ),
    "variable": click.option(
        "--variable", metavar="NAME", help="The matrix to take from a MATLAB file."
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="The code page of a FILE that is not Unicode."
    ),
}


class Reading(NamedTuple):
    given: dict[str, Any]
    """The options that were given, by `read_graph`'s names."""

    def graph(self, file: str, threads: int | None, *, quiet: bool = False) -> Graph:
        loaded = load(file, threads=threads, **self.given)
        if loaded.values_unused and not quiet:
            messages.note(
                f"{shown(file)} is a matrix, so only its pattern is used;"
                " --weights abs takes its values as edge weights"
            )
        return loaded.graph

    def square(self, file: str, threads: int | None) -> Graph:
        loaded = load(file, threads=threads, **self.given)
        if loaded.shape and loaded.shape[0] != loaded.shape[1]:
            raise GraphError(
                f"{shown(file)}: the matrix must be square, not of shape {loaded.shape}"
            )
        return loaded.graph


def reads_graphs(command: options.Command) -> options.Command:
    """Adds the options, and hands them to the command as one argument, `reading`.

    It goes below `accepts_meshes`, which must see `--format` first.
    """

    @functools.wraps(command)
    def gathered(**arguments: Any) -> None:
        values = {name: arguments.pop(name) for name in _OPTIONS}
        given = {name: value for name, value in values.items() if value is not None}
        if given and arguments.get("mesh"):
            raise click.UsageError(f"--{next(iter(given))} is for graph files, not for a mesh.")
        command(reading=Reading(given), **arguments)

    return options.added(gathered, _OPTIONS.values())
