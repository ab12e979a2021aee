"""Files are written whole or not at all."""

import contextlib
import errno
import os
import stat
from collections.abc import Iterable
from typing import BinaryIO

from partita.io._compression import COMPRESSIONS
from partita.io._reading import Path

# Names for what the process already has open, such as a redirected standard output.
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def write_whole(path: Path, blocks: Iterable[bytes]) -> None:
    """Writes beside `path` and then renames. A link is followed, and permissions are kept."""
    name = os.fsdecode(path)
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        mode = None
    is_special = mode is not None and not stat.S_ISREG(mode)
    if is_special or name.startswith(_OPEN_FILES) or not os.path.basename(name):
        # A pipe or a device cannot be replaced. For a folder, this raises the usual error.
        with open(name, "ab") as file:
            _write(file, name, blocks)
        return
    if mode is not None and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    target = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(target), f".partita-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, stat.S_IMODE(mode))
            _write(file, name, blocks)
        os.replace(draft, target)
    except BaseException as error:
        with contextlib.suppress(OSError):
            os.remove(draft)
        if isinstance(error, OSError) and error.errno:
            raise OSError(error.errno, error.strerror, name) from None
        raise


def _write(file: BinaryIO, name: str, blocks: Iterable[bytes]) -> None:
    found = next((each for each in COMPRESSIONS if name.lower().endswith(each.suffix)), None)
    with found.wrap(file, "wb") if found else contextlib.nullcontext(file) as stream:
        for block in blocks:
            stream.write(block)
