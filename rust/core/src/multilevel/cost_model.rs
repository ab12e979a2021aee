//! What a call minimises, and the prices that follow from it at each stage of a cycle.

use crate::config::Profile;
use crate::graph::{Graph, Shape, Weight};
use crate::mapping::{Distances, RoundedTopology};
use crate::objective::Prices;
use crate::partition::{PartLimits, Score, State};

/// Many moves leave the volume unchanged. The cut, at its price over this, decides among them.
const TIE_BREAKING_DIVISOR: Weight = 32;

#[derive(Debug)]
pub(super) struct CostModel {
    pub topology: Option<RoundedTopology>,
    /// The price of a unit of cut. Under the volume, what a cut edge typically adds to that.
    pub edge: Weight,
    /// The price of a unit of volume; 0 if the cut is the objective.
    pub volume: Weight,
    pub fewer_neighbors: bool,
    /// Whether the graph's edge weights were replaced, so that its cut is not the caller's.
    pub reweighed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// Coarse vertices have no volume, so the cut stands in for it.
    Coarse,
    Finest,
    /// The objective alone, by which finished partitions compare.
    Verdict,
}

impl CostModel {
    pub fn is_volume(&self) -> bool {
        self.volume > 0
    }

    /// Whether the cost between parts is the plain cut.
    pub fn is_cut(&self) -> bool {
        self.topology.is_none() && !self.is_volume() && !self.fewer_neighbors
    }

    /// The cut, if it means something to the caller.
    pub fn reportable(&self, cut: Weight) -> Option<Weight> {
        (!self.reweighed).then_some(cut)
    }

    /// The facts to which a preset is fitted. `graph` carries the prices of migration.
    pub fn profile(&self, graph: &Graph, limits: &PartLimits) -> Profile {
        let previous = &graph.attributes().previous;
        let migration_price = (!previous.is_empty()).then(|| {
            let moving: f64 = previous.iter().map(|&(_, price)| price as f64).sum();
            let arcs: f64 = graph.vertices().map(|v| graph.weighted_degree(v) as f64).sum();
            moving / (arcs * self.edge as f64)
        });
        Profile {
            multi_constraint: graph.multi_weights().count() > 0,
            has_topology: self.topology.is_some(),
            minimises_volume: self.is_volume(),
            migration_price,
            ..Profile::plain(Shape::of(graph), limits.k(), limits.imbalance())
        }
    }

    pub fn prices(&self, stage: Stage) -> Prices<'_> {
        let (edge, volume) = match stage {
            Stage::Finest if self.is_volume() => {
                ((self.edge / TIE_BREAKING_DIVISOR).max(1), self.volume)
            }
            Stage::Verdict if self.is_volume() => (0, self.volume),
            _ => (self.edge, 0),
        };
        let distances = Distances(self.topology.as_ref());
        Prices { distances, edge, volume, contact: self.fewer_neighbors.into() }
    }

    /// The state must have all k parts.
    pub fn set_prices<'g>(&'g self, state: &mut State<'g>, stage: Stage) {
        let prices = self.prices(stage);
        let migrates = !state.graph().attributes().previous.is_empty();
        let is_priced =
            self.topology.is_some() || prices.volume > 0 || migrates || self.fewer_neighbors;
        state.set_prices(is_priced.then_some(prices));
        if self.fewer_neighbors && stage != Stage::Verdict {
            // This is what one more contact adds to the product in `score`.
            let contact = (state.score().cost / (2 * contacts(state).max(1))).max(1);
            state.set_prices(Some(Prices { contact, ..prices }));
        }
    }

    /// How finished partitions compare. For fewer neighbours the cost is multiplied by the root of
    /// the number of contacts, so 2% fewer of them are worth 1% more cut.
    pub fn score<'g>(&'g self, state: &mut State<'g>) -> Score {
        self.set_prices(state, Stage::Verdict);
        let (score, contacts) = (state.score(), contacts(state));
        if contacts == 0 {
            return score;
        }
        let cost = ((score.cost - contacts) as f64 * (contacts as f64).sqrt()) as Weight;
        Score { cost, ..score }
    }
}

fn contacts(state: &State) -> Weight {
    state.cost().map_or(0, |cost| cost.contacts() as Weight)
}
