"""libpartita through ctypes, and the compilers that build programs with it."""

import ctypes
import functools
import shlex
import shutil
import sys
from ctypes import c_char_p, c_double, c_int, c_int32, c_int64, c_void_p
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from helpers import processes

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the C libraries need Linux")
FIGURES = ["k", "cut", "volume", "cost", "imbalance", "underload", "balanced", "migrated"]
ARRAYS = {"offsets": np.int32, "offsets64": np.int64, "neighbors": np.int32}
ARRAYS |= {"edge_weights": float, "vertex_weights": float, "vertex_sizes": float}


class Graph(ctypes.Structure):
    _fields_ = [(name, c_int32) for name in ("num_vertices", "base", "constraints")] + [
        (name, c_void_p) for name in ARRAYS
    ]


@functools.cache
def config(*options):
    done = processes.run_command("config", *options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def succeed(*arguments, **options):
    """The output of a tool. The test is skipped if the tool is not installed."""
    if shutil.which(arguments[0]) is None:
        pytest.skip(f"needs {arguments[0]}")
    done = processes.run(arguments, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def compile_c(program, source, *flags):
    """Builds the text `source` with the flags of `partita config`."""
    program.with_suffix(".c").write_text(source)
    found = shlex.split(config("--cflags", "--libs"))
    succeed("cc", program.with_suffix(".c"), *found, *flags, "-o", program)
    return program


@functools.cache
def function(name, returns=c_void_p):
    found = ctypes.CDLL(Path(config("--libdir")) / "libpartita.so")[f"partita_{name}"]
    found.restype = returns
    return found


def rows(matrix, base=0, **others):
    """The fields of a `partita_graph`."""
    fields = {"num_vertices": matrix.shape[0], "base": base, "edge_weights": matrix.data}
    return fields | {"offsets": matrix.indptr + base, "neighbors": matrix.indices + base} | others


def new_options(values):
    options = c_void_p(function("options_new")())
    for name, value in values.items():
        start = options, name.encode()
        if isinstance(value, str):
            function("set_text", None)(*start, value.encode())
        elif np.isscalar(value):
            function("set_number", None)(*start, c_double(value))
        else:
            is_whole = np.asarray(value).dtype.kind == "i"
            array = np.ascontiguousarray(value, np.int32 if is_whole else float)
            setter = function("set_integers" if is_whole else "set_numbers", None)
            setter(*start, c_int64(array.size), array.ctypes)
    return options


def call(name, fields, *arguments, **values):
    """Calls `partita_NAME` on the graph, and returns a copy of all that its result holds."""
    arrays = {
        key: np.ascontiguousarray(fields[key], kind)
        for key, kind in ARRAYS.items()
        if fields.get(key) is not None
    }
    graph = Graph(**fields | {key: array.ctypes.data for key, array in arrays.items()})
    options = new_options(values)
    result = c_void_p(function(name)(ctypes.byref(graph), *map(_converted, arguments), options))
    function("options_free", None)(options)
    found = _read(result, graph)
    function("result_free", None)(result)
    return found


def _converted(argument):
    if isinstance(argument, list | np.ndarray):
        return np.ascontiguousarray(argument, np.int32).ctypes
    return c_double(argument) if isinstance(argument, float) else argument


def _read(result, graph):
    def copied(name, kind, count):
        start = function(name, ctypes.POINTER(kind))(result)
        return np.array(start[: int(count)]) if start else None

    found = SimpleNamespace(
        **{name: function("figure", c_double)(result, name.encode()) for name in FIGURES},
        status=function("status", c_int)(result),
        message=function("message", c_char_p)(result).decode(),
        labels=copied("labels", c_int32, graph.num_vertices),
        permutation=copied("permutation", c_int32, graph.num_vertices),
        violations=[],
    )
    found.part_weights = copied("part_weights", c_double, found.k * max(graph.constraints, 1))
    while sentence := function("violation", c_char_p)(result, len(found.violations)):
        found.violations.append(sentence.decode())
    return found
