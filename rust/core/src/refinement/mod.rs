//! Refinement: every refiner improves a [`State`] in place and never makes its score worse.

mod balancer;
mod band;
mod borders;
mod branches;
mod buckets;
mod contacts;
mod contiguity;
mod flow;
mod fm;
mod jet;
mod negative_cycles;
mod pairs;
mod payoff;
mod placement;
#[cfg(test)]
mod tests;
mod two_way;

pub use balancer::{
    Filler, Packer, Route, best_packing, fill_empty_parts, hops_between, rebalance, relay, repack,
};
pub use band::{AGAINST, Band};
pub use branches::pass_branches;
pub use buckets::GainBuckets;
pub use contacts::end_contacts;
pub use contiguity::connect;
pub use flow::FlowCutter;
pub use fm::{Fm, TieBreaking};
pub use jet::Jet;
pub use negative_cycles::NegativeCycles;
pub use pairs::{Exchange, Flow};
pub use placement::Placer;
pub use two_way::{Growth, TwoWay};

use crate::error::Error;
use crate::graph::Graph;
use crate::partition::State;
use crate::random::Random;
use crate::runtime::Workers;

/// Splitting off a part takes about as long as reading this many arcs.
const WORK_PER_PART: usize = 2000;

/// What refiners keep from level to level.
#[derive(Default)]
pub struct Scratch {
    searchers: Vec<fm::Searcher>,
    pairs: Vec<pairs::PairScratch>,
    input_size: usize,
}

impl Scratch {
    /// The refiners then weigh their work on any level against the size of this graph.
    pub fn for_input(input: &Graph) -> Self {
        Self { input_size: input.size(), ..Self::default() }
    }

    /// The work of a sweep over the input, with what every part costs besides.
    fn sweep(&self, state: &State) -> usize {
        self.input_size.max(state.graph().size()) + WORK_PER_PART * state.part_weights().k()
    }

    /// The edges at the boundary, as a share of a sweep.
    fn load(&self, state: &State) -> f64 {
        let (graph, entries) = (state.graph(), state.boundary().entries().len());
        entries as f64 / graph.num_vertices() as f64 * graph.size() as f64
            / self.sweep(state) as f64
    }
}

/// A method that improves a partition, with its settings.
pub trait Refinement: Sync {
    /// Its name in the timings.
    fn name(&self) -> &'static str;

    /// Most methods see only one weight, and cannot tell whether a part stays connected.
    fn applies_to(&self, state: &State) -> bool {
        state.graph().multi_weights().count() == 0 && !state.is_guarded()
    }

    /// The score must not rise, and the result must not depend on the number of threads.
    fn improve(
        &self,
        state: &mut State,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error>;
}
