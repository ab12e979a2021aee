"""GraphML, through NetworkX. The tree is first cleared of what NetworkX would drop or refuse."""

from xml.etree.ElementTree import Element, tostring

from partita._errors import FormatError
from partita.io import _networkx, _xml
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_UNREAD = {"hyperedge": "is a hypergraph, with <hyperedge>", "locator": "refers to another file"}


def read(source: Source, options: ReadOptions) -> Loaded:
    networkx = _networkx.load("GraphML")
    root = _xml.tree(source, options, "graphml")
    with _networkx.parsing("GraphML"):
        graph = _flattened(_xml.only_graph(root))
        plain = Element("graphml", xmlns=_NAMESPACE)
        plain.extend([*_text_keys(root, graph), graph])
        network = networkx.parse_graphml(tostring(plain, "unicode"), force_multigraph=True)
    # igraph and yEd make up such ids, and keep the user's names in an attribute.
    is_made_up = all(key == f"n{number}" for number, key in enumerate(network))
    names = _networkx.labels(network, "name", "label") if is_made_up else list(network)
    return _networkx.converted(network, names, options)


def _flattened(top: Element) -> Element:
    """One graph with the nodes and edges of all the nested ones."""
    for tag, cause in _UNREAD.items():
        if top.find(f".//{tag}") is not None:
            raise FormatError(f"the GraphML file {cause}, which Partita does not read")
    nodes, edges = list(top.iter("node")), []
    for graph in top.iter("graph"):
        default = "true" if graph.get("edgedefault") == "directed" else "false"
        for edge in graph.findall("edge"):
            edges.append((edge, edge.attrib.pop("directed", default) in ("true", "1")))
    _xml.check_ids(nodes, (edge for edge, _ in edges))
    for element in (*nodes, *(edge for edge, _ in edges)):
        element[:] = element.findall("data")
        element.attrib.pop("yfiles.foldertype", None)
    arcs, is_directed = _xml.as_arcs(edges)
    flat = Element("graph", edgedefault="directed" if is_directed else "undirected")
    flat.extend([*nodes, *arcs])
    return flat


def _text_keys(root: Element, graph: Element) -> list[Element]:
    """Every attribute as text, so that one of the wrong type matters only if it is used."""
    keys = {data.get("key", ""): Element("key") for data in graph.iter("data")}
    keys |= {key.get("id", ""): key for key in root.findall("key")}
    for name, key in keys.items():
        owner = key.get("for", "all")
        key.attrib = {
            "id": name,
            "for": "edge" if owner == "all" else owner,
            "attr.name": key.get("attr.name", name),
            "attr.type": "string",
        }
        key[:] = [default for default in key.findall("default") if (default.text or "").strip()]
    return list(keys.values())
