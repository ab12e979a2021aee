//! Refinement: every refiner improves a [`State`] in place and never makes its score worse.

mod balancer;
mod band;
mod borders;
mod buckets;
mod contacts;
mod contiguity;
mod flow;
mod fm;
mod jet;
mod negative_cycles;
mod pairs;
mod placement;
mod two_way;

pub use balancer::{Packer, best_packing};
pub use balancer::{Route, rebalance};
pub use balancer::{fill_empty_parts, repack};
pub use balancer::{hops_between, relay};
pub use band::{AGAINST, Band};
pub use buckets::GainBuckets;
pub use contacts::end_contacts;
pub use contiguity::connect;
pub use flow::FlowCutter;
pub use fm::{Fm, TieBreaking};
pub use jet::Jet;
pub use negative_cycles::NegativeCycles;
pub use pairs::{PairMethod, Pairs};
pub use placement::place;
pub use two_way::{Growth, TwoWay};

use crate::error::Error;
use crate::partition::State;
use crate::random::Random;
use crate::runtime::Workers;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Refiner {
    Fm(Fm),
    Pairs(Pairs),
    NegativeCycles(NegativeCycles),
    Jet(Jet),
}

/// Memory that refiners keep from level to level.
#[derive(Default)]
pub struct Scratch {
    searchers: Vec<fm::Searcher>,
    pairs: Vec<pairs::PairScratch>,
}

impl Refiner {
    pub fn improve(
        &self,
        state: &mut State,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        // The others see one weight, and cannot tell whether a part stays connected.
        let fm_alone = state.graph().multi_weights().count() > 0 || state.is_guarded();
        match self {
            Self::Fm(fm) => fm.improve(state, &mut scratch.searchers, random, workers),
            _ if fm_alone => Ok(()),
            Self::Pairs(pairs) => pairs.improve(state, &mut scratch.pairs, random, workers),
            Self::NegativeCycles(paths) => paths.improve(state, random, workers),
            Self::Jet(rounds) => rounds.improve(state, random, workers),
        }
    }
}
