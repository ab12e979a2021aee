"""Joins the zones that meet point for point. Periodic boundaries stay apart."""

import numpy as np

from partita._arrays import Array
from partita._errors import GraphError
from partita.mesh._builder import MeshBuilder
from partita.mesh._polyhedra import Polyhedra
from partita.mesh.formats._cgns._tree import Node
from partita.mesh.formats._cgns._zones import Zone

_LABELS = ("GridConnectivity1to1_t", "GridConnectivity_t")


def join_zones(builder: MeshBuilder, zones: list[Zone], num_points: int) -> list[str]:
    """Cells get the first copy of each shared point. Returns the connections left unjoined."""
    named = {(zone.base, zone.node.name): zone for zone in zones}
    pairs, unjoined = [], []
    for zone in zones:
        for connection in _connections(zone.node):
            base, _, name = connection.text().rpartition("/")
            donor = named.get((base.lstrip("/") or zone.base, name))
            if donor and (shared := _shared_points(connection, zone, donor)) is not None:
                pairs.append(shared)
            else:
                unjoined.append(connection.name)
    if pairs:
        firsts = _first_copies(np.concatenate(pairs), num_points)
        for place, run in enumerate(builder.runs):
            if isinstance(run.nodes, Polyhedra):
                nodes = run.nodes.with_nodes(firsts[run.nodes.faces.values])
                builder.runs[place] = run._replace(nodes=nodes)
            else:
                builder.runs[place] = run._replace(nodes=firsts[run.nodes])
    return unjoined


def _connections(zone: Node) -> list[Node]:
    groups = zone.labelled("ZoneGridConnectivity_t")
    found = [each for group in groups for each in group.children() if each.label in _LABELS]
    return [each for each in found if not _is_periodic(each)]


def _is_periodic(connection: Node) -> bool:
    return any(each.find("Periodic") for each in connection.labelled("GridConnectivityProperty_t"))


def _shared_points(connection: Node, zone: Zone, donor: Zone) -> Array | None:
    """Pairs of places in the mesh, or None if the connection does not list any."""
    if connection.label == "GridConnectivity1to1_t":
        own = _range(connection.child("PointRange"), zone)
        theirs = _transformed(connection, own - own[0], donor)
    elif (
        connection.text_of("GridConnectivityType", "Overset") == "Abutting1to1"
        and connection.text_of("GridLocation", "Vertex") == "Vertex"
        and (listed := connection.find("PointListDonor"))
    ):
        span = connection.find("PointRange")
        own = _range(span, zone) if span else _indices(connection.child("PointList"), zone)
        theirs = _indices(listed, donor)
    else:
        return None
    if len(own) != len(theirs):
        raise GraphError(f"the two sides of connection {connection.name!r} differ in length")
    return np.column_stack([zone.points_at(own), donor.points_at(theirs)])


def _indices(node: Node, zone: Zone) -> Array:
    values = node.integers()
    if len(values) % len(zone.shape):
        raise GraphError(f"{node.name} does not fit zone {zone.node.name!r}")
    return values.reshape(-1, len(zone.shape))


def _range(node: Node, zone: Zone) -> Array:
    """The indices from one corner to the other, with i fastest. A range may run backwards."""
    ends = node.integers(2 * len(zone.shape)).reshape(2, -1)
    zone.points_at(ends)
    steps = np.indices((np.abs(ends[1] - ends[0]) + 1)[::-1])[::-1].reshape(len(zone.shape), -1)
    indices: Array = ends[0] + np.sign(ends[1] - ends[0]) * steps.T
    return indices


def _transformed(connection: Node, steps: Array, donor: Zone) -> Array:
    """Entry a of Transform is the donor's axis, from 1 and with a sign, for this zone's axis a."""
    rank = steps.shape[1]
    node = connection.find("Transform")
    axes = node.integers(rank) if node else np.arange(1, rank + 1)
    matrix = np.sign(axes)[:, np.newaxis] * (np.abs(axes)[:, np.newaxis] == np.arange(1, rank + 1))
    first, last = connection.child("PointRangeDonor").integers(2 * rank).reshape(2, -1)
    indices: Array = first + steps @ matrix
    if rank != len(donor.shape) or (indices[-1] != last).any():
        raise GraphError(f"the ranges of connection {connection.name!r} do not fit its Transform")
    return indices


def _first_copies(pairs: Array, num_points: int) -> Array:
    from scipy.sparse import coo_matrix, csgraph

    links = coo_matrix((np.ones(len(pairs), bool), tuple(pairs.T)), (num_points, num_points))
    groups = csgraph.connected_components(links, directed=False)[1]
    firsts: Array = np.unique(groups, return_index=True)[1][groups]
    return firsts
