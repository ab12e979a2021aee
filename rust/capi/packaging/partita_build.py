"""The build backend of the Python package. It is maturin's, and builds the C libraries first."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

# A backend runs in the root of the sources.
SCRIPT = Path("rust/capi/build.sh")
LIBRARIES = Path("python/partita/_native")

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    build_libraries()
    return maturin.build_wheel(wheel_directory, config_settings, metadata_directory)


def build_editable(
    wheel_directory: str,
    config_settings: Mapping[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    build_libraries()
    return maturin.build_editable(wheel_directory, config_settings, metadata_directory)


def build_libraries() -> None:
    """Leaves all of the libraries or none. The Python package works without them."""
    shutil.rmtree(LIBRARIES, ignore_errors=True)
    if sys.platform != "linux":
        return
    # Where there is no Rust, maturin installs one, and only this function of its own says where.
    variables = getattr(maturin, "_get_env", lambda: None)()
    try:
        subprocess.run(["sh", SCRIPT, LIBRARIES], env=variables, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        shutil.rmtree(LIBRARIES, ignore_errors=True)
        print(f"warning: Partita is built without its C libraries: {error}", file=sys.stderr)
