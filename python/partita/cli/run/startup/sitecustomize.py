"""`partita run` puts this folder on PYTHONPATH, so every Python that it starts runs this file.

A library that ctypes opens by name is searched before any preloaded one. So a request for METIS is
turned into one for Partita's stand-in.
"""

import os
import sys


def _redirect_ctypes(stand_in: str) -> None:
    try:
        import _ctypes
    except ImportError:
        return
    dlopen = _ctypes.dlopen

    def redirected(name: str, *mode: int) -> int:
        is_metis = name and os.path.basename(os.fsdecode(name)).startswith("libmetis.so")
        return dlopen(stand_in if is_metis else name, *mode)

    vars(_ctypes)["dlopen"] = redirected
    if "ctypes" in sys.modules:
        vars(sys.modules["ctypes"])["_dlopen"] = redirected


def _run_hidden_sitecustomize() -> None:
    """Runs the file that Python would have run without this one."""
    path, this = sys.path[:], sys.modules.pop(__name__)
    # A nested `partita run` may have added the folder again, from any installation.
    ending = os.path.join("partita", "cli", "run", "startup")
    ours = [entry for entry in path if entry.endswith(ending)]
    sys.path[:] = [entry for entry in path if entry not in ours]
    try:
        __import__(__name__)
    except ImportError as error:
        if error.name != __name__:
            raise
    finally:
        sys.path[:0] = ours
        sys.modules.setdefault(__name__, this)


if __name__ == "sitecustomize":
    if "METIS_DLL" in os.environ:
        _redirect_ctypes(os.environ["METIS_DLL"])
    _run_hidden_sitecustomize()
