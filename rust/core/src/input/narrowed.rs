//! The graph that a search runs on if the caller's edge weights range too widely for it.

use super::grid::{MOST_EDGE_TOTAL_BITS, round_edge_weights};
use super::range::{Narrowing, Octaves};
use super::{InputGraph, narrowest};
use crate::graph::{EdgeWeights, Graph};

/// The bits that edge weights may span if prices or distances will multiply them.
const PRICED_SPAN_BITS: u32 = 44;

/// Edge weights that need narrowing. The prices of migration are narrowed with them, so that the
/// two compare as before.
pub(crate) struct WideRange<'a> {
    input: &'a InputGraph,
    /// In the caller's units.
    migration: Vec<f64>,
    octaves: Octaves,
    span_bits: u32,
    tiers: Option<Narrowing>,
}

pub(crate) struct NarrowedGraph {
    pub graph: Graph,
    /// The price of moving each vertex, in the new weights.
    pub migration: Vec<f64>,
}

impl<'a> WideRange<'a> {
    /// `None` if the search can take the weights as they are. None may be negative. `migration` is
    /// counted in [`InputGraph::edge_step`]s.
    pub fn of(input: &'a InputGraph, is_priced: bool, migration: &[f64]) -> Option<Self> {
        // Integers are exact as they are, unless they must make room for prices.
        let may_be_wide = matches!(input.graph().edge_weights(), EdgeWeights::Wide(_))
            && (is_priced || input.real_edge_weights().is_some());
        let span_bits = if is_priced { PRICED_SPAN_BITS } else { MOST_EDGE_TOTAL_BITS };
        let octaves = may_be_wide.then(|| Octaves::of(arc_weights(input)));
        let mut octaves = octaves.filter(|octaves| octaves.exceed(span_bits))?;
        let migration: Vec<f64> =
            migration.iter().map(|price| (price * input.edge_step()).min(f64::MAX)).collect();
        octaves.add(migration.iter().copied());
        Some(Self { input, migration, span_bits, tiers: octaves.tiers(span_bits), octaves })
    }

    /// Whether some ratios between similar weights must be given up.
    pub fn is_smooth(&self) -> bool {
        self.tiers.is_none()
    }

    /// A smooth range keeps its ratios just below `known_cut`, if there is one.
    pub fn narrowed(&self, known_cut: Option<f64>) -> NarrowedGraph {
        let map = self.tiers.clone().unwrap_or_else(|| match known_cut {
            Some(cut) => Narrowing::around(cut),
            None => self.octaves.squeezed(self.span_bits),
        });
        let weights: Vec<f64> = arc_weights(self.input).map(|weight| map.apply(weight)).collect();
        let (rounded, step) = round_edge_weights(&weights, weights.iter().sum());
        let mut graph = self.input.graph().clone();
        graph.set_edge_weights(narrowest(rounded).expect("rounded weights have a small total"));
        let migration = self.migration.iter().map(|&price| map.apply(price) / step).collect();
        NarrowedGraph { graph, migration }
    }
}

fn arc_weights(input: &InputGraph) -> impl Iterator<Item = f64> {
    (0..input.graph().all_neighbors().len()).map(|arc| input.arc_weight(arc).real())
}
