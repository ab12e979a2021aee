//! What is asked besides balance, and the prices that follow from it at each stage of a cycle.

use crate::graph::Weight;
use crate::mapping::RoundedTopology;
use crate::partition::{Prices, Score, State};

/// Under the volume, the cut still leads across the many moves that leave the volume unchanged.
const TIE_BREAKING_DIVISOR: Weight = 32;

#[derive(Debug, Clone, Copy)]
pub(super) struct Rules<'a> {
    pub topology: Option<&'a RoundedTopology>,
    /// The price of a unit of cut. Under the volume, what it typically adds to that.
    pub edge: Weight,
    /// The price of a unit of volume; 0 if the cut is the objective.
    pub volume: Weight,
    pub contiguous: bool,
    pub fewer_neighbors: bool,
    /// Whether the graph has the caller's edge weights, so that its cut may be reported.
    pub cut_is_true: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// Coarse vertices have no volume, so the cut stands in for it.
    Coarse,
    Finest,
    /// The objective alone.
    Verdict,
}

impl<'a> Rules<'a> {
    pub fn is_plain(&self) -> bool {
        self.topology.is_none() && self.volume == 0 && !self.contiguous && !self.fewer_neighbors
    }

    /// The state must have all k parts.
    pub fn set_prices<'g>(&self, state: &mut State<'g>, stage: Stage)
    where
        'a: 'g,
    {
        let (edge, volume) = match stage {
            Stage::Finest if self.volume > 0 => {
                ((self.edge / TIE_BREAKING_DIVISOR).max(1), self.volume)
            }
            Stage::Verdict if self.volume > 0 => (0, self.volume),
            _ => (self.edge, 0),
        };
        let prices =
            Prices { topology: self.topology, edge, volume, contact: self.fewer_neighbors.into() };
        let has_previous = !state.graph().attributes().previous.is_empty();
        let priced = self.topology.is_some() || volume > 0 || has_previous || self.fewer_neighbors;
        state.set_prices(priced.then_some(prices));
        if self.fewer_neighbors && stage != Stage::Verdict {
            // The slope of the product in `score`.
            let contact = (state.score().cost / (2 * contacts(state).max(1))).max(1);
            state.set_prices(Some(Prices { contact, ..prices }));
        }
    }

    /// How finished partitions compare. For fewer neighbours the cost is multiplied by the root of
    /// the number of contacts: 2% fewer of them are worth 1% more cut.
    pub fn score<'g>(&self, state: &mut State<'g>) -> Score
    where
        'a: 'g,
    {
        self.set_prices(state, Stage::Verdict);
        let (score, contacts) = (state.score(), contacts(state));
        if contacts == 0 {
            return score;
        }
        Score {
            cost: ((score.cost - contacts) as f64 * (contacts as f64).sqrt()) as Weight,
            ..score
        }
    }
}

fn contacts(state: &State) -> Weight {
    state.pricing().map_or(0, |pricing| pricing.contacts() as Weight)
}
