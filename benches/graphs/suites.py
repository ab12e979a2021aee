"""Which graphs race at which k, and where each graph comes from."""

from __future__ import annotations

import hashlib
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benches.graphs import csr, generators, varied

OUTPUT = Path(__file__).resolve().parents[2] / "build"
CACHE = OUTPUT / "bench-graphs"


@dataclass(frozen=True)
class Suite:
    graphs: tuple[str, ...]
    ks: tuple[int, ...]


# The large meshes' generators, at about 300,000 vertices.
MEDIUM = ("delaunay-300000", "tetra-45000", "rgg-300000", "grid-67")

SUITES = {
    "mesh": Suite(
        (
            *("3elt", "4elt", "fe_ocean", "crack", "wing_nodal", "fe_sphere"),
            *("cti", "fe_body", "t60k", "wing", "bcsstk33", "finan512"),
        ),
        (2, 8, 64),
    ),
    "network": Suite(
        (
            *("add20", "memplus", "vibrobox", "as-22july06"),
            *("ca-CondMat", "email-Enron", "loc-Brightkite", "musae-github"),
        ),
        (2, 8, 64),
    ),
    "road": Suite(("luxembourg_osm", "usroads"), (2, 8, 64)),
    "medium-mesh": Suite((*MEDIUM, *(f"{name}-shuffled" for name in MEDIUM)), (8, 64)),
    "large-mesh": Suite(("delaunay", "tetra", "rgg", "grid"), (8, 64)),
    "large-network": Suite(("dblp-2010", "cnr-2000"), (8, 64)),
    "varied": Suite(
        ("uniform", "planted", "rmat", "nearest", "tree", "stencil", "field", "rings"), (8, 64)
    ),
}

# Each generator with the argument that gives the size used in the race.
GENERATED: dict[str, tuple[Callable[[int], csr.Csr], int]] = {
    "delaunay": (generators.delaunay, 1_000_000),
    "tetra": (generators.tetra, 150_000),
    "rgg": (generators.rgg, 500_000),
    "grid": (generators.grid, 100),
    "uniform": (varied.uniform, 100_000),
    "planted": (varied.planted, 96_000),
    "rmat": (varied.rmat, 16),
    "nearest": (varied.nearest, 50_000),
    "tree": (varied.tree, 200_000),
    "stencil": (varied.stencil, 400),
    "field": (varied.field, 50),
    "rings": (varied.rings, 150_000),
}


@dataclass(frozen=True)
class Library:
    """Turns a graph's name into a cached `.npz` file, which a tool's process loads at once.

    A name is a generator (`delaunay`), a generator with its size (`delaunay-1000`), the stem of
    a METIS file in `folder` (`wing`), or any of these followed by `-shuffled`.
    """

    folder: Path | None = None
    cache: Path = CACHE

    def path(self, name: str) -> Path:
        if name.endswith("-shuffled"):
            original = self.path(name.removesuffix("-shuffled"))
            return self._cached(name, original, lambda: csr.shuffled(csr.Csr.load(original)))
        kind, _, size = name.partition("-")
        if kind in GENERATED and (not size or size.isdecimal()):
            generate, default = GENERATED[kind]
            recipe = Path(inspect.getfile(generate))
            return self._cached(name, recipe, lambda: generate(int(size or default)))
        file = self._file(name)
        return self._cached(name, file, lambda: csr.read_metis(file))

    def load(self, name: str) -> csr.Csr:
        return csr.Csr.load(self.path(name))

    def _file(self, name: str) -> Path:
        if self.folder is None:
            raise FileNotFoundError(f"{name} is not generated: name its folder with --graphs")
        for file in (self.folder / f"{name}.graph", self.folder / f"{name}.graph.xz"):
            if file.is_file():
                return file
        raise FileNotFoundError(f"{self.folder} has neither {name}.graph nor {name}.graph.xz")

    def _cached(self, name: str, source: Path, build: Callable[[], csr.Csr]) -> Path:
        # The digest keeps an edited file or generator from being served by a stale entry.
        digest = hashlib.sha256(source.read_bytes()).hexdigest()[:12]
        path = self.cache / f"{name}.{digest}.npz"
        if not path.exists():
            self.cache.mkdir(parents=True, exist_ok=True)
            build().save(path)
        return path
