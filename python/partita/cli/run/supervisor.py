"""Runs the command in its arguments, passes signals on to it, and ends as the command did.

`partita run` turns into this script, which imports only the standard library.
"""

import os
import signal
import sys
import tempfile
from contextlib import suppress
from typing import NoReturn

__all__: list[str] = []

# Linux's `si_code` for a signal that no process sent.
_FROM_KERNEL = 0x80


def _say(text: str) -> None:
    with suppress(OSError):
        os.write(2, os.fsencode(f"partita: {text}\n"))


def _run(command: list[str], mark: str) -> int:
    """The command's exit status, or minus the signal that killed it."""
    # The terminal sends these to the command too.
    typed = {signal.SIGINT, signal.SIGQUIT, signal.SIGWINCH}
    sent = {signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM}
    awaited = {signal.SIGCHLD, *typed, *sent}
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    # Open files are inherited, as MPI's launchers need. Python itself ignores the two signals.
    child = os.posix_spawnp(
        command[0],
        command,
        {**os.environ, "PARTITA_RUN_MARK": mark},
        setsigmask=mask,
        setsigdef=[signal.SIGPIPE, signal.SIGXFSZ],
    )
    while True:
        received = signal.sigwaitinfo(awaited)
        if received.si_signo == signal.SIGCHLD:
            ended, status = os.waitpid(child, os.WNOHANG)
            if ended:
                return os.waitstatus_to_exitcode(status)
        elif not (received.si_signo in typed and received.si_code == _FROM_KERNEL):
            with suppress(PermissionError):
                os.kill(child, received.si_signo)


def _die_of(number: int) -> NoReturn:
    import resource

    # A core file of this process would overwrite the command's.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if number != signal.SIGKILL:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
    signal.raise_signal(number)
    sys.exit(128 + number)


def _main(command: list[str]) -> NoReturn:
    with tempfile.TemporaryDirectory(prefix="partita-run-") as folder:
        mark = os.path.join(folder, "called")
        try:
            status = _run(command, mark)
        except (OSError, ValueError) as error:
            _say(f"error: cannot run {command[0]!r}: {getattr(error, 'strerror', error)}")
            # As a shell does.
            sys.exit(127 if isinstance(error, FileNotFoundError | ValueError) else 126)
        if status >= 0 and not os.path.exists(mark):
            _say(
                f"warning: {command[0]!r} ended without having called Partita. Either it did not"
                " use METIS, or its METIS is linked statically and cannot be replaced."
            )
    if status < 0:
        _die_of(-status)
    sys.exit(status)


if __name__ == "__main__":
    _main(sys.argv[1:])
