"""A program written against any release still finds every name, parameter, command and flag."""

from collections import namedtuple

import click
import pytest
from helpers import processes
from released.folders import RELEASES, entries
from released.interface import breaks, class_entries, command_entries, describe, function_entry

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@each_release
def test_no_caller_breaks(release):
    assert breaks(entries(release, "interface"), describe()) == []


@each_release
def test_importing_the_package_is_enough_to_reach_its_parts(release):
    modules = [name for name, e in entries(release, "interface").items() if e["kind"] == "module"]
    parts = {".".join(name.split(".")[:2]) for name in modules} - {"partita.cli"}
    assert "partita.classic" in parts
    processes.run_python("\n".join(["import partita", "partita.__version__", *sorted(parts)]))


@pytest.mark.parametrize(
    ("before", "now", "is_break"),
    [
        (lambda a: 0, lambda a, b=1, *rest, c=2, **options: 0, False),
        (lambda a: 0, lambda a=1: 0, False),
        (lambda a, /: 0, lambda b: 0, False),
        (lambda *, a, b: 0, lambda b, *, a: 0, False),
        (lambda *a, **b: 0, lambda *c, d=1, **e: 0, False),
        (lambda a: 0, lambda b: 0, True),
        (lambda a: 0, lambda a, b: 0, True),
        (lambda a: 0, lambda a, *, b: 0, True),
        (lambda a: 0, lambda *, a: 0, True),
        (lambda a: 0, lambda a, /: 0, True),
        (lambda a, b: 0, lambda b, a: 0, True),
        (lambda a=1: 0, lambda a: 0, True),
        (lambda a=1: 0, lambda a=2: 0, True),
        (lambda *, a=1: 0, lambda: 0, True),
        (lambda *a: 0, lambda b=1, *a: 0, True),
        (lambda **a: 0, lambda: 0, True),
    ],
)
def test_a_changed_signature_is_judged(before, now, is_break):
    assert bool(breaks({"f": function_entry(before)}, {"f": function_entry(now)})) == is_break


def a_class(base=object, **members):
    return type("C", (base,), members)


@pytest.mark.parametrize(
    ("before", "now", "is_break"),
    [
        (a_class(), a_class(KeyError, a=property(), B=1), False),
        (a_class(ValueError), a_class(Exception), True),
        (a_class(a=property()), a_class(), True),
        (a_class(a=property()), a_class(a=lambda self: 0), True),
        (a_class(A=1), a_class(A=2), True),
        (a_class(__array__=lambda self: 0), a_class(), True),
        (namedtuple("C", "a"), namedtuple("C", "a b", defaults=[0]), True),
    ],
)
def test_a_changed_class_is_judged(before, now, is_break):
    assert bool(breaks(*(dict(class_entries("C", each)) for each in (before, now)))) == is_break


def option(*flags, **details):
    return click.Option(flags or ["--a"], **details)


@pytest.mark.parametrize(
    ("before", "now", "is_break"),
    [
        ([option()], [option("-a", "--a"), click.Argument(["b"], required=False)], False),
        ([option(type=click.Choice("x"))], [option(type=click.Choice("xy"))], False),
        ([option(type=int)], [option(type=float)], False),
        ([option("-a", "--a")], [option()], True),
        ([option()], [option(is_flag=True)], True),
        ([option()], [option(required=True)], True),
        ([option()], [option(type=click.Choice("x"))], True),
        ([option(type=click.Choice("xy"))], [option(type=click.Choice("x"))], True),
        ([option(type=float)], [option(type=int)], True),
        ([option(default=1)], [option(default=2)], True),
        ([], [click.Argument(["a"])], True),
        ([click.Argument(["a"])], [], True),
    ],
)
def test_a_changed_command_is_judged(before, now, is_break):
    commands = [click.Command("c", params=each) for each in (before, now)]
    assert bool(breaks(*(dict(command_entries("c", each)) for each in commands))) == is_break
