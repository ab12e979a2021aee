"""A tool in a process of its own, so that its crash, threads and heap touch no other tool."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
import sys
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path

import numpy as np

from benches.graphs.csr import Ints
from benches.harness.tools import TOOLS, Adapter


class ToolError(Exception):
    """The tool raised an error, crashed or ran out of time."""


@dataclass(frozen=True, kw_only=True)
class _Setup:
    """What a worker's process needs to start."""

    tool: str | Adapter
    threads: int
    warm_up: Path
    warm_up_k: int


class Worker:
    """Starts on first use, keeps its latest graph built, and starts afresh after a failure."""

    def __init__(
        self, tool: str | Adapter, threads: int, warm_up: Path, *, warm_up_k: int = 2
    ) -> None:
        self._setup = _Setup(tool=tool, threads=threads, warm_up=warm_up, warm_up_k=warm_up_k)
        self._running: tuple[BaseProcess, Connection] | None = None

    def run(self, graph: Path, k: int, seed: int, timeout: float) -> tuple[Ints, float]:
        """The labels, and the seconds of the partitioning call."""
        process, pipe = self._running = self._running or self._start()
        try:
            pipe.send((graph, k, seed))
            reply = pipe.recv() if pipe.poll(timeout) else f"no answer in {timeout:g} s"
        except (EOFError, ConnectionError):
            process.join()
            reply = f"crashed with exit code {process.exitcode}"
        if isinstance(reply, str):
            self.close()
            raise ToolError(reply)
        return reply

    def close(self) -> None:
        if self._running is not None:
            process, pipe = self._running
            process.kill()
            process.join()
            pipe.close()
            self._running = None

    def _start(self) -> tuple[BaseProcess, Connection]:
        # The server imports NumPy and SciPy once for all workers, and never loads a tool.
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["benches.harness.track"])
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self._setup), daemon=True)
        process.start()
        theirs.close()
        return process, ours


def _serve(pipe: Connection, setup: _Setup) -> None:
    adapter = TOOLS[setup.tool] if isinstance(setup.tool, str) else setup.tool
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Some peers print from native code, which would break the table.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
    built = None
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            graph, k, seed = pipe.recv()
            try:
                if built is None:
                    # Keeps lazy imports and first page faults out of the first time.
                    adapter(setup.warm_up, setup.threads)(setup.warm_up_k, 0)
                if built != graph:
                    call, built = adapter(graph, setup.threads), graph
                labels, seconds = call(k, seed)
                reply = np.asarray(labels, dtype=np.int32), seconds
            except Exception as error:
                reply = f"{type(error).__name__}: {error}"
            pipe.send(reply)
