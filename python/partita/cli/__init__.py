"""The `partita` command. Each subcommand has a file of its own."""

import gc
import os
import sys
from typing import NoReturn

import click

import partita
from partita.cli import messages
from partita.cli.config import config
from partita.cli.convert import convert
from partita.cli.evaluate import evaluate
from partita.cli.metis import PROGRAMS
from partita.cli.order import order
from partita.cli.partition import partition
from partita.cli.plot import plot
from partita.cli.run import run

__all__ = ["main"]


@click.group(
    commands=[partition, evaluate, convert, order, plot, config, run, *PROGRAMS.values()],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(partita.__version__, message="partita %(version)s")
def commands() -> None:
    """Split graphs into balanced parts that few edges join."""


def main() -> NoReturn:
    """Run the command that `sys.argv` names, and exit."""
    # What is imported by now lives until the exit, so the collector need not walk it then.
    gc.freeze()
    # With None, click reads `sys.argv` itself, and expands wildcards on Windows.
    arguments = None if sys.argv[1:] else ["--help"]
    called = os.path.basename(sys.argv[0]).removesuffix(".exe")
    with messages.in_place_of_tracebacks():
        if called in PROGRAMS:
            # The command was started through a link that is named after one of METIS's programs.
            status = PROGRAMS[called].main(prog_name=called, standalone_mode=False)
        else:
            status = commands.main(arguments, prog_name="partita", standalone_mode=False)
    sys.exit(status)
