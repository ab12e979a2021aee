"""Node-link JSON, through NetworkX: its own form, D3's and Cytoscape's."""

import json
from collections.abc import Hashable
from typing import Any

from partita._errors import FormatError
from partita.io import _networks, _networkx
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source

_KIND = "node-link JSON"
_ENDS = (("source", "target"), ("from", "to"))


def read(source: Source, options: ReadOptions) -> Loaded:
    text = _networks.decoded(_networks.bytes_of(source), options)
    with _networkx.parsing(_KIND):
        document = _parsed(text)
        nodes, links = _lists(document)
    networkx = _networkx.load(_KIND)
    with _networkx.parsing(_KIND):
        keys = _keys(nodes)
        plain = {
            "directed": document.get("directed") is True,
            "multigraph": document.get("multigraph") is not False,
            "nodes": [node | {"id": place} for place, node in enumerate(nodes)],
            "edges": _by_place(links, keys, has_ids=all("id" in node for node in nodes)),
        }
        network = networkx.node_link_graph(plain, edges="edges")
    return _networkx.converted(network, keys, options)


def _parsed(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg.lower()}, at column {error.colno}"
        if error.msg == "Extra data":
            cause = "the file holds several JSON values, as JSON Lines does, and not one graph"
        raise FormatError(cause, line=error.lineno) from None


def _lists(document: Any) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The nodes and the links, each with all its attributes on one level."""
    holder = document.get("elements", document) if isinstance(document, dict) else None
    if isinstance(holder, list):
        elements = list(map(_flat, holder))
        links = [each for each in elements if "source" in each and "target" in each]
        return [each for each in elements if not ("source" in each and "target" in each)], links
    holder = holder if isinstance(holder, dict) else {}
    found = [holder[key] for key in ("links", "edges") if isinstance(holder.get(key), list)]
    if not found or not isinstance(holder.get("nodes"), list):
        raise FormatError('this is JSON, but has no lists of "nodes" and of "links" or "edges"')
    if len(found) > 1 and all(found):
        raise FormatError('the JSON has both "links" and "edges"; remove one')
    return list(map(_flat, holder["nodes"])), list(map(_flat, max(found, key=len)))


def _flat(element: Any) -> dict[str, Any]:
    if isinstance(element, list) and len(element) in (2, 3):
        return dict(zip(("source", "target", "weight"), element, strict=False))
    if not isinstance(element, dict):
        return {"id": element}
    inner = element.get("data", element.get("attributes"))
    return inner | element if isinstance(inner, dict) else element


def _key(value: Any) -> Any:
    """JSON has no tuples, and D3 replaces an end by its node."""
    if isinstance(value, dict):
        return _key(value.get("id", value.get("name", value.get("index"))))
    return tuple(map(_key, value)) if isinstance(value, list) else value


def _keys(nodes: list[dict[str, Any]]) -> list[Hashable]:
    for attribute in ("id", "key", "name", "label"):
        keys = [_key(node.get(attribute)) for node in nodes]
        if None not in keys and len(set(keys)) == len(keys):
            return keys
        if attribute == "id" and keys.count(None) < len(keys):
            raise FormatError("each node must have an id of its own, or else none may have one")
    return list(range(len(nodes)))


def _by_place(links: list[dict[str, Any]], keys: list[Hashable], has_ids: bool) -> list[Any]:
    """The links, with their ends as places in the list of nodes."""
    source, target = next((pair for pair in _ENDS if links and pair[0] in links[0]), _ENDS[0])
    ends = [_key(link.get(end)) for link in links for end in (source, target)]
    by_key = {str(key): place for place, key in enumerate(keys)}
    by_key |= {key: place for place, key in enumerate(keys)}  # type: ignore[misc]
    places = [by_key.get(end, by_key.get(str(end))) for end in ends]
    are_places = all(type(end) is int and 0 <= end < len(keys) for end in ends)
    has_numbers = has_ids and any(type(key) is int or str(key).isdigit() for key in keys)
    if are_places and not has_numbers:
        places = ends
    if None in places:
        link = places.index(None) // 2
        pair = repr(tuple(ends[2 * link : 2 * link + 2]))[:200]
        raise FormatError(f"link {link}, {pair}, has an end that is no node of the file")
    return [
        {name: link[name] for name in _networkx.WEIGHT_NAMES if name in link}
        | {"source": tail, "target": head}
        for link, tail, head in zip(links, places[::2], places[1::2], strict=True)
    ]
