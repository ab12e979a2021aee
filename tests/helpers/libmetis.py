"""The stand-ins for libmetis, the real ones, and calls to either through ctypes."""

import ctypes
import functools
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from helpers import processes

OK, ERROR_INPUT, ERROR_MEMORY, ERROR = 1, -2, -3, -4
# The places of the options, as METIS's own headers have them.
PLACES = {
    "5.1": {"objtype": 1, "rtype": 4, "seed": 8, "contig": 11, "ufactor": 16, "numbering": 17},
    "5.2": {"objtype": 1, "rtype": 4, "seed": 9, "contig": 13, "ufactor": 18, "numbering": 19},
}


@dataclass(frozen=True)
class Build:
    release: str = "5.1"
    index_bits: int = 32
    real_bits: int = 32

    def __str__(self):
        return f"{self.release}-{self.index_bits}-{self.real_bits}"

    @property
    def flags(self):
        reals = ["--real-bits", "64"] if self.real_bits == 64 else []
        return ["--metis", self.release, "--index-bits", str(self.index_bits), *reals]

    @functools.cache  # noqa: B019 (there are few builds)
    def folders(self):
        if sys.platform != "linux":
            pytest.skip("the C libraries need Linux")
        done = processes.run_command("config", "--libdir", "--includedir", *self.flags)
        assert done.returncode == 0, done.stderr
        return tuple(map(Path, done.stdout.splitlines()))

    @property
    def library(self):
        return self.folders()[0] / "libmetis.so.5"

    @property
    def includedir(self):
        return self.folders()[1]

    def indices(self, values):
        return np.array(values, f"int{self.index_bits}", ndmin=1)

    def reals(self, values):
        return np.array(values, f"float{self.real_bits}", ndmin=1)

    def options(self, **codes):
        array = self.indices([-1] * 40)
        array[[PLACES[self.release][name] for name in codes]] = list(codes.values())
        return array

    def call(self, name, *arguments):
        """Arrays are passed by their addresses, and None as NULL."""
        pointers = [
            None if each is None else ctypes.c_void_p(each.ctypes.data) for each in arguments
        ]
        return getattr(ctypes.CDLL(str(self.library)), name)(*pointers)


BUILDS = [Build(release, *bits) for release in PLACES for bits in [(32, 32), (64, 32), (64, 64)]]


def require_program(name):
    if shutil.which(name) is None:
        pytest.skip(f"{name} is not installed")


def system_library(name):
    """The path of a library that the C compiler would link."""
    require_program("cc")
    path = Path(subprocess.check_output(["cc", f"-print-file-name={name}"], text=True).strip())
    if not path.is_absolute():
        pytest.skip(f"{name} is not installed")
    return path
