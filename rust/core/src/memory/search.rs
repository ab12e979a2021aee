//! The memory that a search needs, in multiples of a plain multilevel cycle.
//!
//! The figures are bytes of address space, and lie above the peaks that `benches/engine/awkward.py`
//! prints under `PARTITA_CHECK_MEMORY=0`. With the check on, its trial allocation is the peak.

use std::fmt::{self, Display};

use super::Need;
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Shape, tangle};
use crate::input::InputGraph;
use crate::wording::grouped;

const PER_VERTEX: f64 = 70.0;
/// With hubs, every vertex has its gains cached.
const PER_VERTEX_WITH_HUBS: f64 = 150.0;
const PER_ARC: f64 = 8.0;
/// An edge that does not contract stays on every level. This is for each halving of the vertices.
const PER_LASTING_ARC: f64 = 5.0;
const PER_BOUNDARY_VERTEX: f64 = 150.0;
const PER_PART: f64 = 900.0;
const PER_EXTRA_WEIGHT: f64 = 40.0;
/// A thread's share of a cycle, where it does not run one of its own.
const THREAD_SHARE: f64 = 0.25;
/// No search on fewer vertices and arcs needs enough to ask.
const TINY: usize = 2000;

/// A search on a graph, as far as its memory goes.
#[derive(Debug, Clone, Copy)]
pub struct SearchNeed<'a> {
    pub graph: &'a InputGraph,
    pub k: usize,
    /// How many plain cycles it takes the memory of.
    pub cycles: f64,
    pub extra_bytes: usize,
    /// Whether each thread runs cycles of its own.
    pub has_cycle_per_thread: bool,
}

/// What makes one graph dearer than another of its size.
#[derive(Clone, Copy)]
struct MemoryProfile {
    has_hubs: bool,
    has_wide_edge_weights: bool,
    /// From 0 to 1: how badly its edges contract.
    tangle: f64,
}

impl MemoryProfile {
    const WORST: Self = Self { has_hubs: true, has_wide_edge_weights: true, tangle: 1.0 };

    fn of(graph: &Graph) -> Self {
        Self {
            has_hubs: Shape::of(graph).has_hubs(),
            has_wide_edge_weights: matches!(graph.edge_weights(), EdgeWeights::Wide(_)),
            tangle: tangle(graph),
        }
    }
}

impl<'a> SearchNeed<'a> {
    /// For the orderings, and for levels that are kept in the caller's weights.
    pub const DOUBLE: f64 = 2.0;
    /// For several cycles, a start of any quality, or a second copy of the graph.
    pub const HEAVY: f64 = 3.0;

    pub fn new(graph: &'a InputGraph, k: usize, cycles: f64) -> Self {
        Self { graph, k, cycles, extra_bytes: 0, has_cycle_per_thread: false }
    }

    /// Fails unless the search fits, and returns how many of `threads` fit too.
    pub fn threads_that_fit(self, threads: usize) -> Result<usize, Error> {
        let is_tiny = self.graph.num_vertices() + 2 * self.graph.num_edges() < TINY;
        let fit = |profile| self.need(profile).threads_that_fit(threads, self);
        // The graph is only looked at if the worst that it could be does not fit.
        if is_tiny || fit(MemoryProfile::WORST) == Ok(threads) {
            return Ok(threads);
        }
        fit(MemoryProfile::of(self.graph.graph()))
    }

    fn need(self, profile: MemoryProfile) -> Need {
        let (count, arcs) = (self.graph.num_vertices() as f64, 2.0 * self.graph.num_edges() as f64);
        let per_vertex = if profile.has_hubs { PER_VERTEX_WITH_HUBS } else { PER_VERTEX }
            + PER_BOUNDARY_VERTEX * (self.k as f64 / count).cbrt()
            + PER_EXTRA_WEIGHT * (self.graph.constraints() - 1) as f64;
        let lasting_arcs = profile.tangle.powi(2) * (arcs - 2.0 * count).max(0.0) * count.log2();
        let width = if profile.has_wide_edge_weights { 2.0 } else { 1.0 };
        let cycle = per_vertex * count + width * (PER_ARC * arcs + PER_LASTING_ARC * lasting_arcs);
        let bytes = self.cycles * cycle + PER_PART * self.k as f64 + self.extra_bytes as f64;
        Need {
            bytes,
            per_thread: if self.has_cycle_per_thread { bytes } else { THREAD_SHARE * cycle },
        }
    }
}

impl Display for SearchNeed<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (vertices, edges) =
            (grouped(self.graph.num_vertices()), grouped(self.graph.num_edges()));
        write!(out, "a search on {vertices} vertices and {edges} edges")
    }
}
