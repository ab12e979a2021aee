"""`partita run`"""

import os
import sys
from pathlib import Path
from typing import NoReturn

import click

from partita.cli.libraries import Variant, chooses_variant
from partita.cli.run.environment import environment

__all__: list[str] = []


@click.command(
    short_help="Run a program with Partita in place of its METIS.",
    context_settings={"allow_interspersed_args": False},
)
@chooses_variant
@click.argument("command", nargs=-1, required=True, type=click.UNPROCESSED)
def run(*, command: tuple[str, ...], version: str, index_bits: str, real_bits: str) -> NoReturn:
    """Run COMMAND, and answer its calls of METIS and of PyMetis with Partita.

    The exit status is the command's. For example: partita run -- gmsh -3 wing.geo -part 16
    """
    variables = environment(Variant(version, index_bits, real_bits), command[0])
    # A bare Python waits for the command. This one has NumPy's memory, and its threads, which
    # would take signals that are meant for the command.
    supervisor = str(Path(__file__).with_name("supervisor.py"))
    os.execve(sys.executable, [sys.executable, "-I", "-S", supervisor, *command], variables)
