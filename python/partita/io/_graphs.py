"""Graph files: the choice of a format."""

from collections.abc import Iterator, Sequence
from typing import Any

from partita._errors import FormatError, warn
from partita._threads import thread_count
from partita.graph._graph import Graph, GraphLike, as_graph
from partita.io._detection import detect, explained
from partita.io._formats import FORMATS, WRITABLE, by_suffix
from partita.io._mesh_formats import mesh_format_by_suffix
from partita.io._options import LAYOUTS, Loaded, ReadOptions, check_choice
from partita.io._reading import Path, opened, shown, suffix_of
from partita.io._writing import write_whole

_METIS_OR_CHACO = FORMATS["metis"]._replace(reader="read_either")


def read_graph(
    path: Path,
    format: str | None = None,
    *,
    weights: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    layout: str | None = None,
    variable: str | None = None,
    encoding: str | None = None,
    threads: int | None = None,
) -> Graph:
    """Reads a graph file, which may be compressed with gzip, bzip2 or xz. "-" is standard input.

    Args:
        format: A name from the manual's table of formats, such as "metis", "csv" or "graphml". By
            default it is told from the name and the content.
        weights: "abs" weighs each edge by the magnitude of its value. By default a matrix gives
            only its pattern, unless `write_graph` wrote it.
        header: Whether a table has a header. This and the next three are told from the file.
        columns: A table's columns for the two ends and any weight: names, or numbers from 1.
        separator: ",", ";", "|", a tab, or " " for any blanks.
        decimal: The decimal mark, "." or ",".
        layout: What a dense array holds: "edges" in its rows, an "edge-index", or a "matrix".
        variable: The matrix to take from a MATLAB file, such as "A" or "Problem.A".
        encoding: The code page of a file that is not Unicode, such as "cp1250".

    Raises:
        FormatError: The file is not valid, or is ambiguous. The message names the file and line.
    """
    table = {"header": header, "columns": columns, "separator": separator, "decimal": decimal}
    array = {"weights": weights, "layout": layout, "variable": variable}
    return load(path, format, encoding=encoding, threads=threads, **table, **array).graph


def load(
    path: Path,
    format: str | None = None,
    *,
    encoding: str | None = None,
    threads: int | None = None,
    **given: Any,
) -> Loaded:
    """As `read_graph`, and tells whether a matrix's values went unused."""
    options, suffix = ReadOptions(shown(path), thread_count(threads), **given), suffix_of(path)
    check_choice("format", format, FORMATS)
    check_choice("weights", options.weights, ["abs"])
    check_choice("layout", options.layout, LAYOUTS)
    with opened(path, encoding) as source:
        asked = [key for key, value in given.items() if value is not None]
        name = format or detect(source, path, asked)
        unused = [key for key in asked if key not in FORMATS[name].options]
        if encoding is not None and FORMATS[name].is_binary:
            unused.append("encoding")
        if unused:
            raise ValueError(f"{options.name} is read as {name}, which has no use for {unused[0]}")
        if format is not None or name != "metis" or suffix == ".metis":
            return FORMATS[name].read(source, options)
        try:
            return _METIS_OR_CHACO.read(source, options)
        except FormatError as error:
            raise explained(error, source, path) from None


def format_to_write(path: Path, format: str | None) -> str:
    """The format in which `write_graph` writes."""
    suffix = suffix_of(path)
    if format is None and mesh_format_by_suffix(path):
        raise ValueError(f"{suffix} is the suffix of a mesh, and a graph has no cells")
    name = by_suffix(suffix) or "metis" if format is None else format
    if format is None and name not in (*WRITABLE, "harwell-boeing"):
        warn(f"Partita does not write the {name} format, so {shown(path)} is a METIS file")
        return "metis"
    check_choice("the format to write", name, WRITABLE)
    return name


def write_graph(
    path: Path, graph: GraphLike, format: str | None = None, *, drop_weights: bool = False
) -> None:
    """Writes a graph file, whole or not at all. A .gz, .bz2 or .xz suffix compresses it.

    `format` is "metis", "chaco", "scotch", "matrix-market", "npz", "edge-list", "csv" or "tsv". By
    default it follows the suffix, or is "metis".

    Weights that the format cannot hold are a `ValueError`, unless `drop_weights` is set.
    Names and coordinates that it cannot hold are left out, with a warning.
    """
    name = format_to_write(path, format)
    write_whole(path, graph_blocks(as_graph(graph, thread_count()), name, drop_weights))


def graph_blocks(graph: Graph, name: str, drop_weights: bool) -> Iterator[bytes]:
    """The bytes of a file in the format `name`."""
    from partita.io._losses import fitted

    return FORMATS[name].write(fitted(graph, name, drop_weights))
