"""The public names and the command line as plain data, and what a change to them would break."""

import dataclasses
import importlib
import inspect
import pkgutil

import click

import partita
from partita import cli

# Only the package can make one, since the arguments are of private types.
NOT_CONSTRUCTED = {"Partition"}
PROTOCOLS = {"__array__", "__call__", "__getitem__", "__iter__", "__len__", "_repr_html_"}
BY_POSITION = ("positional_only", "positional_or_keyword", "var_positional")
BY_NAME = ("positional_or_keyword", "keyword_only")
VARIADIC = ("var_positional", "var_keyword")
NUMBER_TYPES = ("integer", "float")


def describe():
    """An entry for each public name, member, command and flag."""
    return dict(sorted([*_python_entries(), *command_entries("partita", cli.commands)]))


def public_modules():
    found = pkgutil.walk_packages(partita.__path__, "partita.")
    names = ["partita", *(each.name for each in found if "._" not in each.name)]
    modules = map(importlib.import_module, names)
    return [module for module in modules if getattr(module, "__all__", None)]


def _python_entries():
    for module in public_modules():
        yield module.__name__, {"kind": "module"}
        for name in module.__all__:
            value, place = getattr(module, name), f"{module.__name__}:{name}"
            if inspect.isclass(value):
                yield from class_entries(place, value)
            elif inspect.isroutine(value):
                yield place, function_entry(value)
            else:
                yield place, {"kind": "value"}


def function_entry(function, kind="function"):
    return {"kind": kind, "parameters": _parameters(function)}


def _parameters(function):
    return [
        {"name": each.name, "kind": each.kind.name.lower()}
        | ({} if each.default is each.empty else {"default": repr(each.default)})
        for each in inspect.signature(function).parameters.values()
    ]


def class_entries(place, cls):
    ancestors = cls.__mro__[1:]
    bases = [each.__name__ for each in ancestors if "._" not in each.__module__]
    entry = {"kind": "class", "bases": bases}
    if issubclass(cls, tuple):
        entry["fields"] = list(cls._fields)
    has_constructor = inspect.isfunction(cls.__init__) or inspect.isfunction(cls.__new__)
    if has_constructor and cls.__name__ not in NOT_CONSTRUCTED:
        entry["parameters"] = _parameters(cls)
    yield place, entry

    names = set(dir(cls)).difference(*(dir(b) for b in ancestors if b.__module__ == "builtins"))
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    for name in names:
        if name in PROTOCOLS or not name.startswith("_"):
            yield f"{place}.{name}", _member_entry(cls, name)


def _member_entry(cls, name):
    member = getattr(cls, name, None)
    if isinstance(inspect.getattr_static(cls, name, None), classmethod | staticmethod):
        return function_entry(member)
    if inspect.isfunction(member):
        return function_entry(member, "method")
    if name.isupper():
        return {"kind": "constant", "value": member}
    return {"kind": "attribute"}


def command_entries(place, command, parent=None):
    context = click.Context(command, parent, **command.context_settings)
    for name, each in getattr(command, "commands", {}).items():
        yield from command_entries(f"{place} {name}", each, context)
    parameters = command.get_params(context)
    arguments = [each for each in parameters if isinstance(each, click.Argument)]
    yield f"$ {place}", {"kind": "command"}
    for position, argument in enumerate(arguments, 1):
        yield f"$ {place} argument {position}", _word_entry(argument)
    for option in (each for each in parameters if isinstance(each, click.Option)):
        for flag in option.opts + option.secondary_opts:
            yield f"$ {place} {flag}", {"kind": "flag"} if option.is_flag else _word_entry(option)


def _word_entry(parameter):
    """An argument, or an option that takes a value."""
    info = parameter.to_info_dict()
    entry = {"kind": info["param_type_name"], "required": info["required"], "words": info["nargs"]}
    if info["default"] is not None:
        entry["default"] = str(info["default"])
    if "choices" in info["type"]:
        entry["choices"] = list(info["type"]["choices"])
    if info["type"]["name"] in NUMBER_TYPES:
        entry["number"] = info["type"]["name"]
    return entry


def breaks(released, current):
    """A line for each way in which a caller of `released` would fail on `current`."""
    found = []
    for place, before in released.items():
        faults = _entry_breaks(before, current[place]) if place in current else ["is gone"]
        found += [f"{place} {fault}" for fault in faults]
    for place, entry in current.items():
        command = place.partition(" argument ")[0].partition(" -")[0]
        was_optional = command in released and not released.get(place, {}).get("required")
        if entry.get("required") and was_optional:
            found.append(f"{place} is now required")
    return found


def _entry_breaks(before, now):
    # The fields of a tuple cannot even grow, because callers unpack it.
    for key in ("kind", "value", "fields", "words", "default"):
        if key in before and now.get(key) != before[key]:
            yield f"had {key} {before[key]}, and has {now.get(key)}"
    for base in set(before.get("bases", ())) - set(now.get("bases", ())):
        yield f"is no longer a {base}"
    if "choices" in now and not set(before.get("choices", [None])) <= set(now["choices"]):
        yield f"takes only {now['choices']}"
    if "number" in now and before.get("number") not in ("integer", now["number"]):
        yield f"takes only a number of type {now['number']}"
    if "parameters" in before:
        yield from _signature_breaks(before["parameters"], now.get("parameters", []))


def _signature_breaks(before, now):
    kept = []
    for position, old in enumerate(before):
        new = _successor(old, position, now)
        if new is None:
            yield f"no longer takes {old['name']} as it did"
            continue
        kept.append(new)
        if "default" in old and new.get("default") != old["default"]:
            yield f"no longer defaults to {old['name']}={old['default']}"
    for new in now:
        if new not in kept and "default" not in new and new["kind"] not in VARIADIC:
            yield f"now requires {new['name']}"


def _successor(old, position, now):
    """The parameter that takes every argument that `old` took, or None."""
    by_position, by_name = old["kind"] in BY_POSITION, old["kind"] in BY_NAME
    kinds = [old["kind"]] if old["kind"] in VARIADIC else [old["kind"], "positional_or_keyword"]
    for new in now[position : position + 1] if by_position else now:
        if new["kind"] in kinds and (not by_name or new["name"] == old["name"]):
            return new
    return None
