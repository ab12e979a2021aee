"""What a format cannot hold of a graph."""

from partita._arrays import Array
from partita._errors import warn
from partita.graph._graph import Graph
from partita.io import _names
from partita.io._formats import FORMATS


def fitted(graph: Graph, name: str, drop_weights: bool) -> Graph:
    """`graph` as the format `name` can hold it. Lost weights are an error, unless asked for."""
    format, core = FORMATS[name], graph._core
    edge_weights, sizes = core.edge_weights(), core.vertex_sizes()
    weights = None if core.vertex_weights() is None else graph.vertex_weights
    lost = []
    if format.whole_weights and not _are_whole(edge_weights):
        kind = "vast" if _are_vast(edge_weights) else "fractional or negative"
        lost.append(f"{kind} edge weights")
        edge_weights = None
    if weights is not None:
        if format.constraints == "none":
            lost.append("vertex weights")
        elif format.constraints == "one" and weights.ndim > 1:
            lost.append("several weights per vertex")
        elif format.whole_weights and not _are_whole(weights):
            lost.append("fractional vertex weights")
        if lost and "vertex" in lost[-1]:
            weights = None
    if sizes is not None and not format.has_sizes:
        lost.append("vertex sizes")
        sizes = None
    if lost and not drop_weights:
        raise ValueError(
            f"the {name} format cannot hold {' or '.join(lost)}; choose metis or npz,"
            " or give drop_weights=True (--drop-weights)"
        )
    kept = {"vertex weights": weights, "vertex sizes": sizes}
    for noun, values in kept.items():
        if _are_vast(values):
            raise ValueError(
                f"the {noun} are whole floats, which a file gives back as integers, and their sum"
                " is near or past 2^62; scale them down, or pickle the graph"
            )

    dropped = ["names"] if _loses_names(graph, format.names) else []
    if graph.coordinates is not None and not format.has_coordinates:
        dropped.append("coordinates")
    if dropped:
        warn(f"the {name} format leaves out the vertices' {' and '.join(dropped)}; npz holds them")
    if not lost:
        return graph
    rows = core.indptr(), core.indices(), edge_weights
    lighter = Graph.from_csr(*rows, vertex_weights=weights, vertex_sizes=sizes)
    return Graph._wrap(lighter._core, names=graph.names)


def _are_whole(weights: Array | None) -> bool:
    return weights is None or (weights.dtype.kind == "i" and weights.min(initial=0) >= 0)


def _are_vast(values: Array | None) -> bool:
    """A graph holds whole numbers as floats only where integers might overflow."""
    return values is not None and values.dtype.kind == "f" and not (values % 1).any()


def _loses_names(graph: Graph, held: str) -> bool:
    if graph.names is None or held == "any":
        return False
    if held == "numbers":
        return _names.as_scotch_labels(graph.names) is None
    # Names that only count the vertices live on in their order.
    return _names.base_of(_names.as_numbers(graph.names)) is None
