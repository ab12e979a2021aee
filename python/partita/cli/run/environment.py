"""The environment variables that lead a program, and its children, to Partita."""

import ctypes
import os
import re
import shutil
import subprocess
from pathlib import Path

import click

from partita.cli.libraries import Variant

__all__: list[str] = []

_PYTHON_STARTUP = Path(__file__).absolute().with_name("startup")


def environment(variant: Variant, program: str) -> dict[str, str]:
    variables = dict(os.environ)

    def put_first(name: str, entry: object) -> None:
        variables[name] = os.pathsep.join(filter(None, [str(entry), variables.get(name)]))

    preload = variant.preload
    if re.search("[:;]", str(preload)):
        raise click.ClickException(f"the loader cannot take a path with ':' or ';': {preload}")
    if _lacks_metis(program):
        put_first("LD_LIBRARY_PATH", variant.libdir)
    if " " in str(preload):
        # LD_PRELOAD is split at spaces, and LD_LIBRARY_PATH is not.
        put_first("LD_LIBRARY_PATH", preload.parent)
        put_first("LD_PRELOAD", preload.name)
    else:
        put_first("LD_PRELOAD", preload)
    put_first("PYTHONPATH", _PYTHON_STARTUP)
    # PyPI's `metis` reads these, and so does startup/sitecustomize.py.
    variables["METIS_DLL"] = str(preload)
    variables["METIS_IDXTYPEWIDTH"] = variant.index_bits
    variables["METIS_REALTYPEWIDTH"] = variant.real_bits
    return variables


def _lacks_metis(program: str) -> bool:
    """Whether the loader finds no real METIS, without which a program could not even start.

    Only then may Partita's go on the search path, as a program may need the real one's internals.
    """
    path, ldd = shutil.which(program), shutil.which("ldd")
    if path and ldd:
        listing = subprocess.run(
            [ldd, os.path.abspath(path)], stdin=subprocess.DEVNULL, capture_output=True, check=False
        )
        if found := re.search(rb"libmetis\.so[.\d]* => (.*)", listing.stdout):
            return found[1] == b"not found"
    try:
        ctypes.CDLL("libmetis.so.5")
    except OSError:
        return True
    return False
