"""The engine's settings. The core defines the fields, so nothing here names one."""

import functools
import json
import math
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from partita import _core, _pickling
from partita._errors import warn

Fields: TypeAlias = dict[str, Any]
# The names that lead from the whole config to a section or a field.
Path: TypeAlias = tuple[str, ...]


class Config:
    """The settings of a search, or one section of them. It is immutable, and it pickles.

    `Partition.config` returns one; it is not constructed directly. Its fields are attributes, and
    `preset=` takes it back. They are tuning, and a later release may ignore one with a warning.
    """

    # A section keeps the whole, so that the core can check a change to it.
    __slots__ = ("_path", "_whole")

    _whole: Fields
    _path: Path

    def __init__(self, whole: Fields, path: Path = ()) -> None:
        object.__setattr__(self, "_whole", whole)
        object.__setattr__(self, "_path", path)

    def replace(self, **changes: Any) -> "Config":
        """A copy with these fields changed. A section takes a dict of changes, or another section.

        Raises:
            ValueError: A field is unknown, or a value is not valid. The message names the field.
        """
        return Config(_changed(self._whole, dict(_leaves(changes, self._path))), self._path)

    __replace__ = replace

    def to_dict(self) -> dict[str, Any]:
        """The fields as new dicts, lists, numbers and strings, which JSON can hold."""
        copy: Fields = json.loads(json.dumps(_at(self._whole, self._path)))
        return copy

    def _json(self) -> str:
        if self._path:
            raise TypeError(f"preset takes a whole Config, not its section {'.'.join(self._path)}")
        return json.dumps(self._whole)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        fields = _at(self._whole, self._path)
        if name not in fields:
            raise AttributeError(_no_such_field((*self._path, name), fields))
        if isinstance(value := fields[name], dict):
            return Config(self._whole, (*self._path, name))
        return tuple(self.to_dict()[name]) if isinstance(value, list) else value

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Config is immutable; use replace({name}=...)")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Config is immutable")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_at(self._whole, self._path)]

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Config) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(_at(self._whole, self._path)))

    def __repr__(self) -> str:
        return "\n".join(_lines(_at(self._whole, self._path)))

    def __getstate__(self) -> dict[str, Any]:
        return _pickling.stamped(fields=self._whole, path=self._path)

    def __setstate__(self, state: dict[str, Any]) -> None:
        _pickling.check_format(state)
        Config.__init__(self, restored_config(state["fields"])._whole, tuple(state["path"]))


def restored_config(stored: Fields) -> Config:
    """From another release's fields. What is missing or not valid here takes its default."""
    whole, leaves = json.loads(_core.checked_config(None)), dict(_leaves(stored, ()))
    try:
        return Config(_changed(whole, leaves))
    except ValueError:
        pass
    for path, value in leaves.items():
        try:
            whole = _changed(whole, {path: value})
        except ValueError as error:
            warn(f"this release ignores the stored setting {'.'.join(path)}: {error}")
    return Config(whole)


def _at(whole: Fields, path: Path) -> Fields:
    return functools.reduce(lambda fields, name: fields.get(name, {}), path, whole)


def _leaves(value: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    """Each value that is no section, with its path."""
    if isinstance(value, Config):
        value = value.to_dict()
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _leaves(inner, (*path, str(name)))
    else:
        yield path, value


def _changed(whole: Fields, changes: dict[Path, Any]) -> Fields:
    """A copy with the changes, as the core has checked it."""
    copy = json.loads(json.dumps(whole))
    for path, value in changes.items():
        section = copy
        for depth, name in enumerate(path, 1):
            if not isinstance(section, dict) or name not in section:
                raise ValueError(_no_such_field(path[:depth], section))
            parent, section = section, section[name]
        if isinstance(section, dict):
            raise ValueError(f"{'.'.join(path)} is a section, and takes a dict, not {value!r}")
        parent[name] = _for_json(value, path)
    checked: Fields = json.loads(_core.checked_config(json.dumps(copy)))
    return checked


def _for_json(value: Any, path: Path) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_for_json(item, path) for item in value]
    is_finite = isinstance(value, float) and math.isfinite(value)
    if not (is_finite or value is None or isinstance(value, int | str)):
        raise ValueError(f"{'.'.join(path)} cannot be {value!r}")
    return value


def _no_such_field(path: Path, section: object) -> str:
    import difflib

    known = list(section) if isinstance(section, dict) else []
    close = difflib.get_close_matches(path[-1], known, 1)
    hint = f"; did you mean {close[0]}?" if close else ""
    return f"the config has no field {'.'.join(path)}{hint}"


def _lines(fields: Fields, indent: str = "") -> Iterator[str]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield f"{indent}{name}:"
            yield from _lines(value, indent + "  ")
        else:
            yield f"{indent}{name}: {value!r}"
