"""The default preset under each constraint and objective, against the peer that offers it."""

from __future__ import annotations

import argparse
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benches.engine.problems import PARTITA, PEER, PROBLEMS, Problem, adapter
from benches.graphs import scenarios
from benches.graphs.csr import AnyInts, Csr
from benches.graphs.suites import SUITES
from benches.harness import recount
from benches.harness.checks import Checklist, Figure, check
from benches.harness.samples import Cache, Sample
from benches.harness.tools import partita_call, partita_graph, timed
from benches.harness.track import WARM_UP, Track, note, positive
from benches.harness.worker import ToolError, Worker

KS = (8, 64)
MIGRATION_COST = 0.05

# Partita's result and the peer's, case by case.
Pairs = list[tuple[Sample, Sample]]


@dataclass
class Checks(Checklist):
    graphs: Sequence[str]
    ks: Sequence[int] | None
    cache: Cache
    peers_only: bool
    migration_cost: float

    @staticmethod
    def add_options(parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--graph", action="append", help="this graph in place of the mesh suite")
        add(
            "-k",
            type=positive,
            action="append",
            help="this k in place of 8 and 64; not for mapping",
        )
        add(
            "--peer-cache",
            type=Path,
            metavar="FILE",
            help="keep the peers' runs here, and reuse them",
        )
        add("--peers-only", action="store_true", help="fill the cache, and leave Partita out")
        add(
            "--migration-cost",
            type=float,
            default=MIGRATION_COST,
            metavar="COST",
            help=f"for repartition (default: {MIGRATION_COST})",
        )

    @classmethod
    def from_options(cls, track: Track, options: argparse.Namespace) -> Checks:
        if options.peers_only and options.peer_cache is None:
            raise SystemExit("error: --peers-only needs --peer-cache")
        return cls(
            track,
            graphs=options.graph or SUITES["mesh"].graphs,
            ks=options.k,
            cache=Cache(options.peer_cache),
            peers_only=options.peers_only,
            migration_cost=options.migration_cost,
        )

    @check("three weights that vary by region, at 5%, against METIS")
    def weights(self) -> Iterator[Figure]:
        if pairs := self._race("weights", self.ks or KS):
            yield from _figures(pairs, "cut", "METIS", 0.97)

    @check("communication volume, against METIS's -objtype=vol")
    def volume(self) -> Iterator[Figure]:
        if pairs := self._race("volume", self.ks or KS):
            yield from _figures(pairs, "volume", "METIS", 0.97)

    @check("the connected meshes, against METIS's -contig")
    def contiguous(self) -> Iterator[Figure]:
        if pairs := self._race("contiguous", self.ks or KS):
            yield from _figures(pairs, "cut", "METIS", 0.97)
            yield _count(pairs, "disconnected", "runs with a part in pieces", "METIS")

    @check("hypercubes and meshes of 32 and 64 processors, against scotch_gmap")
    def mapping(self) -> Iterator[Figure]:
        for machine, shape in scenarios.MACHINES.items():
            if pairs := self._race(machine, [math.prod(shape)]):
                yield from _figures(pairs, f"cost on the {machine}", "Scotch", 0.95)
                above = sum(ours.value > theirs.value for ours, theirs in pairs)
                yield Figure("cases above Scotch's cost", above, 0)

    @check("k = 64, against METIS's -minconn")
    def neighbors(self) -> Iterator[Figure]:
        if pairs := self._race("neighbors", self.ks or KS[-1:]):
            yield _ratio("cut / METIS", [(ours.cut, theirs.cut) for ours, theirs in pairs], 1)
            yield from _figures(pairs, "neighbours of a part", "METIS", 1)

    @check("after the weights double in a tenth of each mesh")
    def repartition(self) -> Iterator[Figure]:
        if self.peers_only:
            return
        pairs = []
        for name in self.graphs:
            before = self.track.library.load(name)
            after = scenarios.with_hot_spot(before)
            for k in self.ks or KS:
                runs = [self._after_change(before, after, k, seed) for seed in self.track.seeds]
                ours, fresh = map(Sample.together, zip(*runs, strict=True))
                _note((ours, fresh), kind="repartition", graph=name, k=k)
                pairs.append((ours, fresh))
        yield _ratio("cut / a fresh partition's", [(a.cut, b.cut) for a, b in pairs], 1.08)
        moves = [(ours.value, fresh.value) for ours, fresh in pairs]
        yield _ratio("weight moved / its best relabelling's", moves, 0.5)
        time = geometric_mean(ours.seconds / fresh.seconds for ours, fresh in pairs)
        detail = f"migration_cost={self.migration_cost}; {time:.2f} of the fresh time"
        yield Figure("runs over the limit", sum(ours.over for ours, _ in pairs), 0, detail=detail)

    def _after_change(self, before: Csr, after: Csr, k: int, seed: int) -> tuple[Sample, Sample]:
        """Of `repartition`, and of a fresh partition relabelled. The value is the weight moved."""
        import partita

        threads = self.track.threads
        options = {"migration_cost": self.migration_cost, "seed": seed, "threads": threads}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", partita.ConstraintWarning)
            old, _ = partita_call(before, threads)(k, seed)
            fresh, fresh_seconds = partita_call(after, threads)(k, seed)
            result, seconds = timed(partita.repartition, partita_graph(after), old, k, **options)

        def sample(labels: AnyInts, seconds: float) -> Sample:
            score = recount.recount(after, labels, k)
            moved = recount.moved(after, old, labels)
            return Sample(value=moved, cut=score.cut, seconds=seconds, over=1 - score.balanced)

        relabelled = recount.relabelled(after, old, fresh, k)
        return sample(result.labels, seconds), sample(relabelled, fresh_seconds)

    def _race(self, kind: str, ks: Sequence[int]) -> Pairs:
        """Empty if Partita is left out."""
        problem, library, pairs = PROBLEMS[kind], self.track.library, []
        with ExitStack() as stack:
            workers = {
                tool: stack.enter_context(closing(self._worker(kind, tool, ks[0])))
                for tool in (PARTITA, PEER)
            }
            for name in self.graphs:
                path = library.path(name)
                graph = problem.prepare(Csr.load(path))
                if problem.contiguous and not scenarios.is_connected(graph):
                    note(f"{kind}: {name} is not connected, and is left out")
                    continue
                for k in ks:
                    case = _Case(kind=kind, problem=problem, path=path, graph=graph, k=k)
                    theirs = self._runs(case, PEER, workers[PEER])
                    if not self.peers_only:
                        ours = self._runs(case, PARTITA, workers[PARTITA])
                        _note((ours, theirs), kind=kind, graph=name, k=k)
                        pairs.append((ours, theirs))
        if not pairs and not self.peers_only:
            raise RuntimeError("none of the graphs is connected")
        return pairs

    def _worker(self, kind: str, tool: str, warm_up_k: int) -> Worker:
        warm_up = self.track.library.path(WARM_UP)
        tool_adapter = partial(adapter, kind, tool)
        return Worker(tool_adapter, self.track.threads, warm_up, warm_up_k=min(warm_up_k, 64))

    def _runs(self, case: _Case, tool: str, worker: Worker) -> Sample:
        runs = []
        for seed in self.track.seeds:
            # The stem holds a digest of the graph's file.
            name = f"{case.kind}, {tool} on {case.path.stem}, k = {case.k}, seed {seed}"
            run = partial(case.run, worker, seed, self.track.timeout)
            try:
                runs.append(run() if tool == PARTITA else self.cache.get(name, run))
            except (ToolError, ValueError) as error:
                raise RuntimeError(f"{name}: {error}") from None
        return Sample.together(runs)


@dataclass(frozen=True, kw_only=True)
class _Case:
    kind: str
    problem: Problem
    path: Path
    graph: Csr
    k: int

    def run(self, worker: Worker, seed: int, timeout: float) -> Sample:
        problem, graph = self.problem, self.graph
        labels, seconds = worker.run(self.path, self.k, seed, timeout)
        score = recount.recount(graph, labels, self.k, problem.imbalance)
        value = problem.measure(graph, labels, self.k) if problem.measure else score.cut
        in_pieces = problem.contiguous and not recount.parts_are_connected(graph, labels)
        return Sample(
            value=value,
            cut=score.cut,
            seconds=seconds,
            over=int(not score.balanced),
            disconnected=int(in_pieces),
        )


def _quotient(ours: float, theirs: float) -> float:
    # A value of 0 counts as 1, or it would decide the geometric mean alone.
    return (ours or 1) / (theirs or 1)


def _note(pair: tuple[Sample, Sample], *, kind: str, graph: str, k: int) -> None:
    ours, theirs = pair
    first, second = (
        f"{one.value:8.6g} in {1000 * one.seconds:6.1f} ms{' (over)' * bool(one.over)}"
        f"{' (in pieces)' * bool(one.disconnected)}"
        for one in pair
    )
    ratios = f"{_quotient(ours.value, theirs.value):.3f} @ {ours.seconds / theirs.seconds:.2f}"
    cuts = f"cut {_quotient(ours.cut, theirs.cut):.3f}"
    note(f"{kind} {graph:10} k={k:<3} {ratios}  {cuts}  {first} against {second}")


def _figures(pairs: Pairs, what: str, peer: str, target: float) -> Iterator[Figure]:
    figure = _ratio(f"{what} / {peer}", [(a.value, b.value) for a, b in pairs], target)
    # A peer's failure, such as METIS's on the disconnected fe_body, can flatter the mean.
    sound = [_quotient(ours.value, theirs.value) for ours, theirs in pairs if not theirs.over]
    if 0 < len(sound) < len(pairs):
        extra = f"; {geometric_mean(sound):.3f} on the {len(sound)} where {peer} kept the limit"
        figure = replace(figure, detail=figure.detail + extra)
    yield figure
    yield _ratio(f"time / {peer}", [(ours.seconds, theirs.seconds) for ours, theirs in pairs], 1)
    yield _count(pairs, "over", "runs over the limit", peer)


def _ratio(what: str, values: Sequence[tuple[float, float]], target: float) -> Figure:
    return Figure.of_ratios(what, [_quotient(*pair) for pair in values], target)


def _count(pairs: Pairs, field: str, what: str, peer: str) -> Figure:
    ours, theirs = (sum(getattr(one, field) for one in side) for side in zip(*pairs, strict=True))
    return Figure(what, ours, 0, detail=f"{peer}: {theirs}")


if __name__ == "__main__":
    raise SystemExit(Checks.main())
