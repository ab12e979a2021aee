//! The memory that a search needs, from a few sampled figures of its graph.
//!
//! The constants are bytes of address space. `benches/engine/memory.py` holds the result against
//! the true peak.

use std::fmt::{self, Display};

use super::Need;
use crate::coarsening::chunk_length;
use crate::config::{Preset, Profile, fit};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Part, Shape, tangle};
use crate::input::InputGraph;
use crate::random::Random;
use crate::wording::grouped;

/// The labels, the map and the first coarse level of a mesh whose clusters are grown.
const PER_VERTEX: f64 = 26.0;
const PER_ARC: f64 = 1.2;
/// Label propagation leaves larger levels.
const PER_PROPAGATED_ARC: f64 = 10.0;
/// An edge that does not contract stays on the levels until they are sparsified.
const PER_LASTING_ARC: f64 = 28.0;
/// Where they never are, this is for each halving of the vertices.
const PER_KEPT_ARC: f64 = 5.0;
const PER_BOUNDARY_VERTEX: f64 = 150.0;
/// Where the boundary is everywhere, the balancer's queue holds an entry for many arcs.
const PER_RELAYED_ARC: f64 = 45.0;
/// The boundary's share of a solid mesh is at most this times the root of the parts per vertex.
const SURFACE: f64 = 7.0;
const PER_PART: f64 = 900.0;
const PER_EXTRA_WEIGHT: f64 = 40.0;
/// A thread's share of a cycle, where it does not run one of its own.
const THREAD_SHARE: f64 = 0.25;
/// No search on fewer vertices and arcs needs enough to ask.
const TINY: usize = 2000;
const SAMPLED: usize = 256;

/// What a search holds beside one plain cycle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Holdings {
    pub per_vertex: f64,
    pub per_arc: f64,
    /// Constraints and tight limits keep bands and lists, which grow with a tangled graph.
    pub is_constrained: bool,
    /// Whether its levels are never sparsified.
    pub keeps_every_edge: bool,
}

impl Holdings {
    /// For levels that outlive the call, or that shrink slowly, and for the orderings.
    pub const fn of_levels(per_vertex: f64, per_arc: f64) -> Self {
        Self { per_vertex, per_arc, is_constrained: false, keeps_every_edge: true }
    }
}

/// A search on a graph, as far as its memory goes.
#[derive(Debug, Clone, Copy)]
pub struct SearchNeed<'a> {
    pub graph: &'a InputGraph,
    pub k: usize,
    pub preset: Preset,
    /// The labels that it starts from, if any.
    pub start: &'a [Part],
    pub holdings: Holdings,
    pub extra_bytes: usize,
    /// Whether each thread runs cycles of its own.
    pub has_cycle_per_thread: bool,
}

/// What makes one graph dearer than another of its size.
#[derive(Clone, Copy)]
struct MemoryProfile {
    is_propagated: bool,
    is_renumbered: bool,
    /// From 0 to 1: how badly its edges contract.
    tangle: f64,
    /// The share of its vertices that are on the boundary.
    boundary: f64,
    /// The share that are leaves of a hub in another part.
    leaves: f64,
}

impl MemoryProfile {
    const WORST: Self =
        Self { is_propagated: true, is_renumbered: true, tangle: 1.0, boundary: 1.0, leaves: 1.0 };

    fn of(search: SearchNeed) -> Self {
        let (graph, k) = (search.graph.graph(), search.k as f64);
        let (shape, count) = (Shape::of(graph), graph.num_vertices() as f64);
        let config = fit(search.preset, &Profile::plain(shape, search.k, 1.0));
        let is_scattered = chunk_length(graph, graph.num_vertices()).is_none();
        // The neighbourhood of a hub looks closed, so the numbering must vouch for it too.
        let doubt = if shape.has_hubs() { (1.3 * far_share(graph)).min(1.0) } else { 0.0 };
        let tangle = tangle(graph).max(doubt);
        let surface = SURFACE * (10.0 * tangle).clamp(0.7, 1.0) * (k / count).sqrt();
        // A hub that outgrows its part loses its leaves.
        let leaves = 2.0 * k * shape.squared_degrees / (shape.arcs.max(1) as f64 * count);
        Self {
            is_propagated: config.coarsening.grown_levels == 0 && !shape.has_hubs(),
            is_renumbered: config.renumber && is_scattered,
            tangle,
            boundary: surface.max(boundary_share(graph, search.start)).min(1.0),
            leaves: leaves.min(1.0),
        }
    }
}

/// The share of the edges whose ends are over a sixteenth of the vertices apart in the numbering.
fn far_share(graph: &Graph) -> f64 {
    let (arcs, random) = (graph.all_neighbors(), &mut Random::new(0));
    let is_far = |&arc: &usize| {
        let v = graph.offsets().partition_point(|&start| start as usize <= arc) - 1;
        v.abs_diff(arcs[arc] as usize) > graph.num_vertices() / 16
    };
    let sample = (0..SAMPLED.min(arcs.len())).map(|_| random.below(arcs.len()));
    sample.filter(is_far).count() as f64 / SAMPLED as f64
}

/// A vertex without an edge counts too, since labels can keep it from joining any cluster.
fn boundary_share(graph: &Graph, labels: &[Part]) -> f64 {
    let random = &mut Random::new(0);
    let is_on_it = |v: &usize| {
        let row = graph.neighbors(*v as u32);
        row.is_empty() || row.iter().take(SAMPLED).any(|&u| labels[u as usize] != labels[*v])
    };
    let sample = (0..SAMPLED.min(labels.len())).map(|_| random.below(labels.len()));
    sample.filter(is_on_it).count() as f64 / SAMPLED as f64
}

impl<'a> SearchNeed<'a> {
    pub fn new(graph: &'a InputGraph, k: usize, holdings: Holdings) -> Self {
        let (preset, start) = (Preset::Default, &[][..]);
        Self { graph, k, preset, start, holdings, extra_bytes: 0, has_cycle_per_thread: false }
    }

    /// Fails unless the search fits, and returns how many of `threads` fit too.
    pub fn threads_that_fit(self, threads: usize) -> Result<usize, Error> {
        let is_tiny = self.graph.num_vertices() + 2 * self.graph.num_edges() < TINY;
        let fit = |profile| self.need(profile).threads_that_fit(threads, self);
        // The graph is only looked at if the worst that it could be does not fit.
        if is_tiny || fit(MemoryProfile::WORST) == Ok(threads) {
            return Ok(threads);
        }
        fit(MemoryProfile::of(self))
    }

    fn need(self, profile: MemoryProfile) -> Need {
        let MemoryProfile { is_propagated, is_renumbered, tangle, boundary, leaves } = profile;
        let Holdings { per_vertex, per_arc, is_constrained, keeps_every_edge } = self.holdings;
        let (count, arcs) = (self.graph.num_vertices() as f64, 2.0 * self.graph.num_edges() as f64);
        // The bytes of an arc in the input, and how much dearer than usual a coarse one is.
        let (arc_bytes, width) = match self.graph.graph().edge_weights() {
            EdgeWeights::Unit => (4.0, 1.0),
            EdgeWeights::Narrow(_) => (8.0, 1.0),
            EdgeWeights::Wide(_) => (12.0, 2.5),
        };
        let per_lasting_arc =
            if keeps_every_edge { PER_KEPT_ARC * count.log2() } else { PER_LASTING_ARC };
        let coarsening = per_lasting_arc * tangle.powf(1.3) * (arcs - 2.0 * count).max(0.0)
            + f64::from(is_propagated) * PER_PROPAGATED_ARC * arcs;
        let refinement = PER_BOUNDARY_VERTEX * boundary.max(leaves) * count
            + PER_RELAYED_ARC * boundary.powi(4) * arcs;
        let mut cycle = (PER_VERTEX + PER_EXTRA_WEIGHT * (self.graph.constraints() - 1) as f64)
            * count
            + PER_ARC * arcs
            + refinement.max(width * coarsening);
        if is_constrained {
            // A forest looks untangled, but its parts fall into many pieces.
            cycle *= if arcs <= 2.0 * count { 2.5 } else { 3f64.min(1.0 + 5.0 * tangle) };
        }
        cycle += per_vertex * count + per_arc * width * arcs;
        let copy = f64::from(is_renumbered) * (20.0 * count + arc_bytes * arcs);
        let bytes = cycle + copy + PER_PART * self.k as f64 + self.extra_bytes as f64;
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
