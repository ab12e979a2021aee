"""GEXF, through NetworkX. The tree is first cut down to what is used, in one version's terms."""

import io
from xml.etree.ElementTree import Element, SubElement, tostring

from partita._errors import FormatError
from partita.io import _networkx, _xml
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_NAMESPACE = "http://www.gexf.net/1.2draft"


def read(source: Source, options: ReadOptions) -> Loaded:
    networkx = _networkx.load("GEXF")
    graph = _xml.only_graph(_xml.tree(source, options, "gexf"))
    with _networkx.parsing("GEXF"):
        root = Element("gexf", xmlns=_NAMESPACE, version="1.2")
        root.append(_plain(graph))
        network = networkx.read_gexf(io.BytesIO(tostring(root)))
    return _networkx.converted(network, list(network), options)


def _plain(graph: Element) -> Element:
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    _xml.check_ids(nodes, edges)
    declared = [
        attribute
        for group in graph.findall("attributes[@class='edge']")
        for attribute in group.findall("attribute")
        if _title(attribute) in _networkx.WEIGHT_NAMES
    ]
    # Gephi uses this id without declaring it.
    titles = {"weight": "weight"} | {each.get("id", ""): _title(each) for each in declared}
    default = graph.get("defaultedgetype")
    arcs, is_directed = _xml.as_arcs(
        [(_plain_edge(edge, titles), edge.get("type", default) == "directed") for edge in edges]
    )
    plain = Element("graph", defaultedgetype="directed" if is_directed else "undirected")
    attributes = SubElement(plain, "attributes", {"class": "edge"})
    for title in _networkx.WEIGHT_NAMES:
        SubElement(attributes, "attribute", id=f"_{title}", title=title, type="string")
    defaults = {_title(each): each.findtext("default", "").strip() for each in declared}
    for arc in arcs:
        values = {title: value for title, value in defaults.items() if value} | arc.attrib
        arc.attrib = {key: values.pop(key) for key in ("id", "source", "target")}
        holder = SubElement(arc, "attvalues")
        for title, value in values.items():
            SubElement(holder, "attvalue", {"for": f"_{title}", "value": value})
    SubElement(plain, "nodes").extend([_plain_node(node) for node in nodes])
    SubElement(plain, "edges").extend(arcs)
    return plain


def _title(attribute: Element) -> str:
    title = attribute.get("title") or attribute.get("id", "")
    return title.lower() if title.lower() in _networkx.WEIGHT_NAMES else title


def _plain_node(node: Element) -> Element:
    plain = Element("node", id=node.attrib["id"])
    if (position := node.find("{*}position")) is not None:
        SubElement(plain, f"{{{_NAMESPACE}/viz}}position", position.attrib)
    return plain


def _plain_edge(edge: Element, titles: dict[str, str]) -> Element:
    """The ends, and whatever may be the weight, by its title."""
    values: dict[str, str] = {}
    for entry in edge.findall("attvalues/attvalue"):
        title, value = titles.get(entry.get("for") or entry.get("id", "")), entry.get("value", "")
        if title and values.setdefault(title, value) != value:
            ends = edge.get("source"), edge.get("target")
            raise FormatError(f"the {title} of edge {ends} changes with time; export one moment")
    own = {key: value for key, value in edge.items() if key in ("source", "target", "weight")}
    return Element("edge", values | own)
