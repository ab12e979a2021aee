"""XML graph files as trees. No entity is declared or expanded, and no other file is opened."""

import copy
import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from partita._errors import FormatError
from partita.io import _networks
from partita.io._options import ReadOptions
from partita.io._reading import Source

_CODE_PAGE = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.I)
_ENDS_EARLY = ("no element found", "unclosed token", "partial character")


def tree(source: Source, options: ReadOptions, root_name: str) -> Element:
    """Tags of the root's namespace are plain, and the others keep theirs in braces."""
    data = _networks.bytes_of(source)
    blank_lines = data.count(b"\n", 0, len(data) - len(data.lstrip()))
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8", "}")
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = _refuse_declarations
    try:
        parser.Parse(_in_utf8(data.lstrip(), options), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        cause = "the file ends early, and may be cut short" if cause in _ENDS_EARLY else cause
        raise FormatError(f"not valid XML: {cause}", line=error.lineno + blank_lines) from None
    root = builder.close()
    namespace, _, name = root.tag.rpartition("}")
    if name != root_name:
        raise FormatError(f"expected XML with the root <{root_name}>, but found <{name[:80]}>")
    for element in root.iter():
        space, _, name = element.tag.rpartition("}")
        element.tag = name if space in (namespace, "") else f"{{{space}}}{name}"
        element.attrib = {key: value for key, value in element.items() if "}" not in key}
    return root


def _in_utf8(data: bytes, options: ReadOptions) -> bytes:
    """Text that is already UTF-8 may have been converted since it declared its code page."""
    declared = _CODE_PAGE.match(data)
    for encoding in ("utf-8", declared[1].decode() if declared else "utf-8"):
        try:
            return data.decode(encoding).encode()
        except (ValueError, LookupError):
            continue
    return _networks.decoded(data, options).encode()


def _refuse_declarations(_name: str, _system: object, _public: object, has_subset: bool) -> None:
    if has_subset:
        raise FormatError("the DOCTYPE declares entities or defaults, which are not read")


def only_graph(root: Element) -> Element:
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise FormatError(f"expected one <graph>, but the file has {len(graphs)}")
    return graphs[0]


def check_ids(nodes: Iterable[Element], edges: Iterable[Element]) -> None:
    """NetworkX would make up a node for an id that is missing or mistyped."""
    ids: set[str] = set()
    for node in nodes:
        if (key := node.get("id")) is None or key in ids:
            raise FormatError("a node has no id" if key is None else f"two nodes are {key!r}")
        ids.add(key)
    for edge in edges:
        ends = edge.get("source"), edge.get("target")
        if not ids.issuperset(ends):
            raise FormatError(f"edge {ends} has an end that is no node of the file")


def as_arcs(edges: list[tuple[Element, bool]]) -> tuple[list[Element], bool]:
    """From each edge and whether it is directed, edges of one kind and whether they are.

    NetworkX reads no mixed graph, so there an edge becomes two arcs. It also merges parallel edges
    that share an id, so each gets its own.
    """
    is_directed = any(is_arc for _, is_arc in edges)
    found = [edge for edge, _ in edges]
    for edge in (edge for edge, is_arc in edges if is_directed and not is_arc):
        found.append(back := copy.copy(edge))
        back.attrib = edge.attrib | {
            "source": edge.attrib["target"],
            "target": edge.attrib["source"],
        }
    for number, edge in enumerate(found, 1):
        edge.set("id", str(number))
    return found, is_directed
