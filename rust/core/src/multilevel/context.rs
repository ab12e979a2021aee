//! What every cycle of a call shares, and what each hands back.

use super::cost_model::CostModel;
use crate::config::Config;
use crate::graph::{Graph, Part, Weight};
use crate::partition::{PartLimits, Score};
use crate::runtime::Workers;
use crate::timings::Timer;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub graph: &'a Graph,
    pub part_limits: &'a PartLimits,
    pub config: &'a Config,
    pub costs: &'a CostModel,
    pub contiguous: bool,
    /// Whether the host's solver makes every coarse bisection.
    pub host_solves: bool,
    pub workers: Workers<'a>,
    pub timer: Timer<'a>,
}

impl Context<'_> {
    /// Whether the cut between parts is all that counts, apart from what the vertices carry.
    pub fn is_plain(&self) -> bool {
        self.costs.is_cut() && !self.contiguous
    }

    /// Whether parts are connected from the first bisection on, and guarded on every level. With
    /// one weight it is cheaper to join stray pieces afterwards. Fixed vertices need paths on the
    /// input.
    pub fn stays_connected(&self) -> bool {
        let attributes = self.graph.attributes();
        self.contiguous && attributes.multi_weights.count() > 0 && attributes.fixed.is_empty()
    }
}

/// A finished partition of the input.
#[derive(Debug, Clone)]
pub(super) struct Candidate {
    pub labels: Vec<Part>,
    /// The pieces too many, where parts should be connected.
    pub strays: usize,
    pub score: Score,
    pub cut: Weight,
}

impl Candidate {
    /// Lower is better.
    pub fn rank(&self) -> (usize, Score) {
        (self.strays, self.score)
    }
}
