"""The flags that several of METIS's programs share."""

from typing import Any

import click

from partita._arrays import Array
from partita.cli import options
from partita.cli.metis.targets import read_targets

__all__: list[str] = []


def one_of(*words: str) -> "click.Choice[str]":
    return click.Choice(words, case_sensitive=False)


def without_effect(name: str, kind: type | list[str] = bool) -> options.Decorator:
    """A flag that tunes a heuristic of METIS's own. Its value is checked and then dropped."""
    details: dict[str, Any] = {"is_flag": True}
    if isinstance(kind, list):
        details = {"type": one_of(*kind)}
    elif kind is int:
        details = {"type": int, "metavar": "N"}
    return click.option(name, expose_value=False, help="No effect in Partita.", **details)


def number(name: str, default: int | None, help: str) -> options.Decorator:
    return click.option(
        name,
        type=int,
        default=default,
        metavar="N",
        # -1 is METIS's way to ask for the default.
        callback=lambda _context, _option, value: default if value == -1 else value,
        help=help,
    )


def _together(*flags: options.Decorator) -> options.Decorator:
    return lambda command: options.added(command, flags)


of_every_program = _together(
    number("-seed", 0, "The same seed gives the same result."),
    click.option("-nooutput", is_flag=True, help="Print the report, but write no file."),
    without_effect("-ctype", ["rm", "shem"]),
    without_effect("-niter", int),
    without_effect("-dbglvl", int),
)

of_partitioners = _together(
    options.graph_file,
    click.argument("k", metavar="K", type=int),
    click.option(
        "-ptype",
        type=one_of("kway", "rb"),
        default="kway",
        help="Chooses the default of -ufactor.",
    ),
    click.option(
        "-objtype",
        type=one_of("cut", "vol"),
        default="cut",
        help="Minimise the cut, or the communication volume.",
    ),
    number(
        "-ufactor",
        None,
        "How many thousandths heavier than its share a part may be."
        "  [default: 30; with -ptype=rb 1, or 10 if vertices have several weights]",
    ),
    click.option(
        "-tpwgts",
        type=options.PATH,
        metavar="FILE",
        help="The parts' shares, in lines such as '0-3 = 0.1'. Unlisted parts split the rest.",
    ),
    click.option("-contig", is_flag=True, help="Keep each part connected."),
    click.option("-minconn", is_flag=True, help="Give up a little cut, so that fewer parts touch."),
    number("-ncuts", 1, "Keep the best of this many partitions."),
    of_every_program,
    without_effect("-iptype", ["grow", "random", "rb"]),
)


def check_outputs(outputs: list[str], file: str, tpwgts: str | None = None) -> None:
    """Refuses, before any work is done, outputs that cannot be written beside `file`."""
    inputs = [file] if tpwgts is None else [file, tpwgts]
    options.check_standard_input(*inputs)
    if outputs and file == "-":
        raise click.UsageError("The output is named after FILE, so standard input needs -nooutput.")
    for output in outputs:
        options.check_output(output, *inputs)


def targets_for(
    tpwgts: str | None, k: int, constraints: int, count: int, items: str
) -> Array | None:
    """Checks k first, since it sizes the array. Messages call the `count` vertices `items`."""
    if not 1 <= k <= count:
        raise ValueError(f"K must be from 1 to the number of {items}, {count}, not {k}")
    return None if tpwgts is None else read_targets(tpwgts, k, constraints)
