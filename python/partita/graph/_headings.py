"""What the name of a table's column says about it."""

import re
from collections.abc import Iterator, Sequence

# The search for brackets takes quadratic time.
_LONGEST = 200
# Neo4j gives a column's type after a colon.
_NOISE = re.compile(r"\(.*\)|\[.*\]|:(?i:int|long|float|double|string)$")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")
_PLACEHOLDER = re.compile(r"(v|x|c|col|column|var|field|unnamed)?\d+")

_NOUNS = ("", "id", "node", "nodeid", "vertex", "name")
_DIRECTIONS = (
    *(("source", "target"), ("source", "destination"), ("src", "dst"), ("src", "dest")),
    *(("from", "to"), ("start", "end"), ("tail", "head"), ("origin", "destination")),
)
# Names that no edge is likely to join.
_USUAL_ENDS = [
    *((first + noun, second + noun) for first, second in _DIRECTIONS for noun in _NOUNS),
    *((noun + first, noun + second) for first, second in _DIRECTIONS for noun in _NOUNS[1:]),
]
_ROLES = (
    *_DIRECTIONS,
    *(("src", "tgt"), ("src", "trg"), ("origin", "dest"), ("source", "sink"), ("von", "nach")),
    *(("parent", "child"), ("sender", "receiver"), ("sender", "recipient"), ("ego", "alter")),
    *(("upstream", "downstream"), ("follower", "followee"), ("follower", "followed")),
    *(("caller", "callee"), ("citing", "cited"), ("subject", "object"), ("pre", "post")),
    *(("predecessor", "successor"), ("row", "col"), ("row", "column"), ("left", "right")),
    *(("u", "v"), ("i", "j"), ("a", "b"), ("1", "2")),
)
WEIGHTS = ("weight", "weights", "edgeweight", "w", "value", "cost", "capacity", "count")
_MEASURES = {
    *WEIGHTS,
    *("length", "distance", "score", "rating", "amount", "degree", "size", "duration", "port"),
}
_AXES = {"x", "y", "z", "lat", "lon", "lng", "latitude", "longitude"}
_MOMENTS = {"timestamp", "date", "datetime", "unixts", "ts", "epoch", "year", "month", "created"}
_TIMES = {*_MOMENTS, "time", "t", "day", "hour", "week", "step", "timestep", "frame", "snapshot"}
_IDS = {"id", "index", "idx", "no", "nr", "num", "number", "row", "key", "eid", "fid", "suid"}
_KINDS = {"type", "kind", "relation", "relationship", "interaction", "label", "layer", "category"}


def keyword(name: str) -> str:
    """A column's name, without case, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]", "", _NOISE.sub("", name[:_LONGEST]).lower())


def words_of(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(_NOISE.sub("", name[:_LONGEST]))]


def is_index(name: str) -> bool:
    """R and pandas number the rows in a column that has no name."""
    return not name or re.fullmatch(r"Unnamed: \d+(\.\d+)?|__index_level_\d+__", name) is not None


def is_id(name: str) -> bool:
    return keyword(name) in (*_IDS, "", "edge", "link", "edgeid", "rowid") or any(
        word in _IDS for word in words_of(name)[-1:]
    )


def is_time(name: str) -> bool:
    """Such a column may hold moments, or how long something takes."""
    return keyword(name) in _TIMES or not _TIMES.isdisjoint(set(words_of(name)) - {"t"})


def is_moment(name: str) -> bool:
    words = words_of(name)
    return keyword(name) in _MOMENTS or not _MOMENTS.isdisjoint(words) or words[1:] == ["at"]


def is_measure(name: str) -> bool:
    return keyword(name) in _MEASURES or not _MEASURES.isdisjoint(words_of(name)[-1:])


def is_axis(name: str) -> bool:
    return keyword(name) in _AXES


def is_kind(name: str) -> bool:
    return not _KINDS.isdisjoint(words_of(name)[-1:])


def are_placeholders(names: Sequence[str]) -> bool:
    """Whether a program made the names up, as `V1`, `V2`, `V3` or `a`, `b`, `c`."""
    words = [keyword(name) for name in names if not is_index(name)]
    is_numbered = all(map(_PLACEHOLDER.fullmatch, words))
    return len(words) > 2 and (is_numbered or words == list("abcdefgh")[: len(words)])


def usual_ends(names: Sequence[str]) -> list[int] | None:
    """The columns of a pair such as `source` and `target`."""
    words = list(map(keyword, names))
    known = set(words)
    found = (pair for pair in _USUAL_ENDS if known.issuperset(pair))
    return next(([words.index(first), words.index(second)] for first, second in found), None)


def likely_ends(names: Sequence[str]) -> Iterator[list[int]]:
    """From the left, the pairs of names that differ only in a role: `from_bus` and `to_bus`."""
    split = [tuple(words_of(name)) for name in names]
    places = {words: column for column, words in reversed(list(enumerate(split)))}
    pairs = []
    for column, words in enumerate(split):
        if (_MEASURES | _AXES).isdisjoint(words) and not is_time(names[column]):
            for first, second in _ROLES:
                partner = tuple(second if word == first else word for word in words)
                if partner != words and partner in places:
                    pairs.append([column, places[partner]])
    yield from sorted(pairs, key=min)
    # A tree is often a table of nodes, each with its parent.
    for node in ("id",), ("node",), ("node", "id"):
        for parent in ("parent",), ("parent", "id"):
            if node in places and parent in places:
                yield [places[node], places[parent]]
