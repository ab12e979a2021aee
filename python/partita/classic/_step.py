"""One step of the recursion: a block, its sets, and the ways to place its vertices among them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from partita import _core
from partita._arrays import Array, Labels
from partita.spectral import corners
from partita.spectral.multilevel import multilevel_modes
from partita.spectral.piece import Floats, Piece

# A pass ends when its cost exceeds its best by this many times the cost of cutting off an average
# vertex. A higher value lowers the cut and takes longer.
CLIMB = 10.0
# A pass ends this many moves after its best, which bounds a walk along a plateau.
PATIENCE = 3000
# Refinement ends after this many passes in a row without gain.
# A pass is random, so a second try may succeed.
FAILED_PASSES = 3
# Under a topology, this many placements of the sets are refined, and the best is kept.
PLACEMENTS = 2


class Sets(NamedTuple):
    """The sets that one step makes. The core reads the fields by name."""

    # The target weight of each set.
    goals: list[int]
    least_sizes: list[int]
    # Flat, from shape (sets, sets).
    costs: Floats
    # Flat, from shape (vertices, sets). Empty where no edge out of the block counts.
    terminals: Floats


@dataclass(frozen=True)
class Step:
    block: _core.Block
    # The block's vertices, by their numbers in the whole graph.
    vertices: Array
    sets: Sets
    has_topology: bool
    rng: np.random.Generator

    def coarsen(self, coarse_size: int) -> list[Labels]:
        # A matching at most halves a graph, so each set can still have a vertex.
        size = min(max(coarse_size, 2 * len(self.sets.goals)), len(self.vertices))
        return self.block.coarsen(size, self._seed())

    def spectral_starts(self, maps: list[Labels], tolerance: float, turns: int) -> list[Labels]:
        """Divides the coarsest graph by one, two or three eigenvectors.

        Two or three are rotated towards the corners, and also `turns` times at random.
        """
        piece = Piece(*self.block.arcs())
        dimensions = len(self.sets.goals).bit_length() - 1
        modes = multilevel_modes(piece.connected(), dimensions, self.rng, tolerance)
        starts = self._starts(piece, corners.rotated(modes.vectors, modes.masses), maps)
        for _ in range(turns if dimensions > 1 else 0):
            turn = np.linalg.qr(self.rng.standard_normal((dimensions, dimensions)))[0]
            starts += self._starts(piece, modes.vectors @ turn, maps)
        return starts

    def inertial_starts(self, coordinates: Floats) -> list[Labels]:
        """Divides the block across the principal axis of its vertices."""
        piece, points = Piece(*self.block.arcs()), coordinates[self.vertices]
        masses = piece.vertex_weights if self.block.weight else np.ones(len(points))
        points /= np.abs(points).max() or 1
        points -= np.average(points, axis=0, weights=masses)
        axis = np.linalg.eigh((points.T * masses) @ points)[1][:, -1:]
        return self._starts(piece, points @ (axis * np.sign(axis.flat[np.abs(axis).argmax()])), [])

    def _starts(self, piece: Piece, points: Floats, maps: list[Labels]) -> list[Labels]:
        """The points assigned to corners, in each orientation that may be the cheapest."""
        targets, weights = np.array(self.sets.goals, np.float64), piece.vertex_weights
        labels = corners.assign(points, weights, targets)
        count = len(targets)
        if count == 2 and (self.has_topology or abs(targets[0] - targets[1]) > 1):
            return [labels, corners.assign(-points, weights, targets)]
        if not self.has_topology:
            return [labels]

        pairs = labels[piece.sources] * count + labels[piece.neighbors]
        arc_weights = np.bincount(pairs, piece.edge_weights, count * count)
        connections = arc_weights.reshape(count, count) / 2
        fine, terminal_costs = labels, np.zeros((count, count))
        for groups in reversed(maps):
            fine = fine[groups]
        if len(self.sets.terminals):
            np.add.at(terminal_costs, fine, self.sets.terminals.reshape(-1, count))
        costs = self.sets.costs.reshape(count, count)

        def cost(symmetry: tuple[Floats, Array]) -> float:
            moved = symmetry[1]
            between = (connections * costs[np.ix_(moved, moved)]).sum()
            return float(between + terminal_costs[np.arange(count), moved].sum())

        cheapest = sorted(corners.symmetries(points.shape[1]), key=cost)[:PLACEMENTS]
        return [corners.assign(points @ matrix, weights, targets) for matrix, _ in cheapest]

    def finish(
        self,
        starts: list[Labels],
        *,
        refine: bool,
        early_termination: bool = True,
        refine_every: int = 1,
    ) -> Labels:
        """The block's labels, from the best of `starts`. Without `refine` it is only balanced."""
        limits = (CLIMB, PATIENCE) if early_termination else (np.inf, len(self.vertices))
        effort = (*limits, FAILED_PASSES if refine else 0)
        every = min(refine_every, len(self.vertices))
        return self.block.uncoarsen(starts, self.sets, every, effort, self._seed())

    def _seed(self) -> int:
        return int(self.rng.integers(2**63))
