//! A limit that the caller did not give is a wish, as in METIS.
//!
//! Where single vertices are heavy beside the room that the limit leaves, meeting it is a packing
//! puzzle, whose solutions have poor cuts. So several limits are tried, and each result is scored
//! by its cost and its heaviest part together.

use partita_core::{Error, InputGraph, Number, Partition, Vertex};

use crate::{Parts, Scheme, Settings};

/// The imbalances to try, in grains, the most promising first.
const STEPS: [f64; 12] = [0.25, 0.5, 0.125, 1.0, 0.35, 0.7, 0.0625, 0.18, 0.3, 0.42, 0.6, 0.85];
/// The tries together take about as long as one partition of this many edges, but at least one is
/// made.
const EDGES_FOR_TRIES: usize = 200_000;

pub(crate) struct Wish {
    imbalance: f64,
    /// For each constraint, what each part should weigh.
    dues: Vec<Vec<f64>>,
    /// For each constraint, the weight of a typical vertex over that of the mean part.
    grains: Vec<f64>,
    /// The weight of the lightest edge. It is added to costs, so that they have a ratio to 0.
    edge_weight: f64,
    /// By how many percent the cost must fall to pay for a fullest part that is 1% heavier.
    price: f64,
    tries: usize,
}

impl Wish {
    /// `None` if the limit is strict: the caller gave it, or the weights only count vertices.
    pub fn of(
        settings: &Settings,
        graph: &InputGraph,
        parts: &Parts,
    ) -> Result<Option<Self>, Error> {
        let (constraints, vertices) = (graph.constraints(), 0..graph.num_vertices() as Vertex);
        let Some(imbalance) = settings.default_imbalance(constraints) else { return Ok(None) };
        let weights = |each| vertices.clone().map(move |v| graph.vertex_weight(v, each));
        if (0..constraints).flat_map(weights).all(|weight| matches!(weight, Number::Integer(0 | 1)))
        {
            return Ok(None);
        }
        let (mut dues, mut grains) = (parts.shares(constraints)?, Vec::new());
        for (each, column) in dues.iter_mut().enumerate() {
            let total = weights(each).map(Number::real).sum::<f64>().max(f64::MIN_POSITIVE);
            column.iter_mut().for_each(|share| *share *= total);
            // A vertex is typical by the weight that it holds, so idle ones do not count.
            let squares: f64 = weights(each).map(|weight| (weight.real() / total).powi(2)).sum();
            grains.push(squares * parts.k as f64);
        }
        let arcs = vertices.flat_map(|v| graph.edges(v)).map(|(_, weight)| weight.real());
        let edge_weight = arcs.filter(|&weight| weight > 0.0).reduce(f64::min).unwrap_or(1.0);
        let tries = (EDGES_FOR_TRIES / graph.num_edges().max(1)).max(1);
        let price = price_of_weight(settings.ptype, grains.iter().copied().fold(0.0, f64::max));
        Ok(Some(Self { imbalance, dues, grains, edge_weight, price, tries }))
    }

    /// What else to try, given the partition under the wished limit. Each entry has an imbalance
    /// for each constraint.
    pub fn other_imbalances(&self, first: &Partition) -> Vec<Vec<f64>> {
        if first.balanced() && self.grains.iter().all(|&grain| grain <= self.imbalance) {
            return Vec::new();
        }
        // A constraint whose vertices are light beside its room is never tightened.
        let base = |grain: f64| if grain > self.imbalance { 0.0 } else { self.imbalance };
        let at = |step: f64| self.grains.iter().map(|&grain| base(grain) + step * grain).collect();
        STEPS.into_iter().take(self.tries).map(at).collect()
    }

    /// Less is better.
    pub fn score(&self, found: &Partition, cost: f64) -> f64 {
        let (weights, constraints) = (found.part_weights(), self.dues.len());
        let mut fullest = 1.0f64;
        for (place, weight) in weights.into_iter().map(Number::real).enumerate() {
            let due = self.dues[place % constraints][place / constraints];
            if due > 0.0 {
                fullest = fullest.max(weight / due);
            }
        }
        (cost + self.edge_weight).ln() + self.price * fullest.ln()
    }
}

/// The finer the grain, the closer to equal a caller expects the parts. METIS's k-way method keeps
/// closer to its limit than its recursive bisection does, and the figures follow that.
fn price_of_weight(scheme: Scheme, grain: f64) -> f64 {
    let (per_grain, least) = match scheme {
        Scheme::Recursive => (0.045, 0.6),
        Scheme::Kway => (0.08, 2.0),
    };
    (per_grain / grain.max(f64::EPSILON)).max(least)
}
