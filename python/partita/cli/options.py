"""Arguments and options that several commands share."""

import errno
import os
from collections.abc import Callable, Collection
from typing import TypeAlias

import click

__all__: list[str] = []

Command: TypeAlias = Callable[..., None]
Decorator: TypeAlias = Callable[[Command], Command]

# The readers report a file that cannot be opened, in the same words as any other fault in it.
PATH = click.Path(readable=False)

graph_file = click.argument("file", type=PATH)

threads = click.option(
    "--threads",
    type=int,
    help="The most threads to use.  [default: PARTITA_THREADS, OMP_NUM_THREADS or every core]",
)

as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object in place of the summary."
)


def output(help: str) -> Decorator:
    return click.option("-o", "--output", type=PATH, metavar="OUT", help=help)


def preset(help: str) -> Decorator:
    choices = click.Choice(["fast", "default", "strong"])
    return click.option("--preset", type=choices, default="default", help=help)


def label_file(*names: str, help: str) -> Decorator:
    return click.option(*names, type=PATH, metavar="LABELS", help=help)


def added(command: Command, options: Collection[Decorator]) -> Command:
    """`command` with the options, which its help lists in this order."""
    for option in reversed(list(options)):
        command = option(command)
    return command


def check_standard_input(*inputs: str) -> None:
    if inputs.count("-") > 1:
        raise click.UsageError("Only one of the files can be standard input.")


def check_output(output: str, *inputs: str) -> None:
    """Refuse, before any work is done, an output that is an input or has nowhere to go."""
    # A missing input is reported first, because the default output lies in the input's folder.
    existing = [(file, os.stat(file)) for file in inputs if file != "-"]
    if output in ("", "-"):
        raise click.UsageError(f"The output must be the name of a file, not '{output}'.")
    if os.path.isdir(output):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), output)
    folder = os.path.dirname(output) or os.curdir
    if not os.path.isdir(folder):
        raise click.ClickException(f"{output}: there is no folder {folder}")
    if os.path.exists(output):
        for file, status in existing:
            if os.path.samestat(os.stat(output), status):
                raise click.ClickException(f"the output {output} would overwrite the input {file}")
