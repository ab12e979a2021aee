"""Under `partita run`, `import pymetis` finds this file, and gets `partita.compat.pymetis`."""

import importlib
import importlib.util
import sys
from pathlib import Path


def _import_own_partita() -> None:
    """For a Python in which Partita is not installed. It must have NumPy and SciPy."""
    spec = importlib.util.spec_from_file_location(
        "partita", Path(__file__).parents[3] / "__init__.py"
    )
    assert spec and spec.loader
    sys.modules["partita"] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(sys.modules["partita"])
    except BaseException:
        del sys.modules["partita"]
        raise


if __name__ == "pymetis":
    found = importlib.util.find_spec("partita")
    # A mere folder of that name has no origin.
    if found is None or found.origin is None:
        _import_own_partita()
    for submodule in "", "._internal", ".version":
        stand_in = importlib.import_module(f"partita.compat.pymetis{submodule}")
        sys.modules[f"pymetis{submodule}"] = stand_in
