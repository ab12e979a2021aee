"""Errors, warnings and Ctrl-C, each as one line on standard error."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import click

from partita._extras import MissingExtraError

__all__: list[str] = []


def plain(text: object) -> str:
    """One line that cannot steer a terminal: control characters are spelled out."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in str(text))


@contextmanager
def in_place_of_tracebacks() -> Iterator[None]:
    """Report what a user can cause, and exit. A fault of Partita's own keeps its traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            yield
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "partita"
        _fail(f"{error.format_message()} (see '{command} --help')", error.exit_code)
    except (click.Abort, KeyboardInterrupt):
        _end_by_interrupt()
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error)
    except MemoryError as error:
        _fail(f"out of memory: {error}" if str(error) else "out of memory")
    # `Warning` is raised under PYTHONWARNINGS=error.
    except (click.ClickException, MissingExtraError, ValueError, Warning) as error:
        _fail(error)


def note(text: str) -> None:
    _say(f"note: {text}")


def _say(text: str) -> None:
    with suppress(OSError):
        click.echo(f"partita: {plain(text)}", err=True)


def _show_warning(message: Warning | str, *_origin: object, **_details: object) -> None:
    _say(f"warning: {message}")


def _fail(cause: object, status: int = 1) -> NoReturn:
    _say(f"error: {cause}")
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Standard output is what failed. Left open, it would fail again at exit, and noisily.
        with suppress(OSError):
            sys.stdout.close()
    sys.exit(status)


def _end_by_interrupt() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _say("interrupted")
    if os.name == "posix":
        # A shell stops a loop on Ctrl-C only if the command was killed by the signal.
        signal.raise_signal(signal.SIGINT)
    sys.exit(128 + signal.SIGINT)
