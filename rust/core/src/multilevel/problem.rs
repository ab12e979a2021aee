//! Puts a request in the engine's terms: a graph that carries its constraints, and integer prices
//! whose sums cannot overflow.

use std::borrow::Cow;

use super::request::{Objective, Request};
use super::rules::Rules;
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, NO_PART, Weight};
use crate::input::narrowest;
use crate::mapping::RoundedTopology;

/// The price of a unit of the objective, where other prices must be set beside it.
const UNIT_PRICE: f64 = 4096.0;
/// No term of a cost exceeds this, which leaves room for their sum and for pulls.
const LARGEST_COST: f64 = (1u64 << 56) as f64;
/// Contraction drops edges of weight 0, but they connect. So they get 1, and the others this factor.
const LIFT: f64 = 256.0;
/// Fractional sizes are rounded to integers up to this.
const LARGEST_SIZE: f64 = 4096.0;
/// A vertex on a smooth border has about a third of its edges cut, so this over the mean degree is
/// the volume that a cut edge brings.
const VOLUME_TIMES_DEGREE: f64 = 6.0;

pub(super) struct Problem<'g> {
    pub graph: Cow<'g, Graph>,
    topology: Option<RoundedTopology>,
    edge: Weight,
    volume: Weight,
    cut_is_true: bool,
}

impl<'g> Problem<'g> {
    pub fn new(graph: &'g Graph, request: &Request) -> Result<Self, Error> {
        let k = request.k();
        let topology = request
            .topology
            .as_ref()
            .map(|topology| RoundedTopology::new(topology, k))
            .transpose()?;
        let mut this =
            Self { graph: Cow::Borrowed(graph), topology, edge: 1, volume: 0, cut_is_true: true };
        let migration =
            request.migration.as_ref().filter(|old| old.prices.iter().any(|&price| price > 0.0));
        if migration.is_some() || request.fewer_neighbors {
            this.edge = UNIT_PRICE as Weight;
        }
        if !request.fixed.is_empty() {
            this.graph.to_mut().attributes_mut().fixed = request.fixed.clone();
        }
        let dearest = this.topology.as_ref().map_or(1, RoundedTopology::dearest).max(1) as f64;
        // The price of one of the caller's units of the objective.
        let unit = match &request.objective {
            Objective::Volume(sizes) => this.weigh_by_sizes(sizes, dearest),
            _ if request.contiguous && has_weightless_edge(graph) => {
                this.fit_edge_weights(dearest, LIFT)
            }
            _ if this.edge > 1 || this.topology.is_some() || !request.fixed.is_empty() => {
                this.fit_edge_weights(dearest, 1.0)
            }
            _ => 1.0,
        };
        if let Some(old) = migration {
            let unit = unit * this.topology.as_ref().map_or(1.0, RoundedTopology::scale);
            let price = |price: &f64| (price * unit).min(f64::MAX / (1u64 << 32) as f64);
            let shrink = (LARGEST_COST / old.prices.iter().map(price).sum::<f64>()).min(1.0);
            let previous = old.previous.iter().zip(&old.prices).map(|(&home, cost)| {
                match (home as usize) < k {
                    true => (home, (price(cost) * shrink).ceil() as Weight),
                    false => (NO_PART, 0),
                }
            });
            this.graph.to_mut().attributes_mut().previous = previous.collect();
        }
        Ok(this)
    }

    pub fn rules(&self, request: &Request) -> Rules<'_> {
        let (&Self { edge, volume, cut_is_true, .. }, &Request { contiguous, fewer_neighbors, .. }) =
            (self, request);
        Rules {
            topology: self.topology.as_ref(),
            edge,
            volume,
            contiguous,
            fewer_neighbors,
            cut_is_true,
        }
    }

    /// Multiplies the weights by up to `lift`, or divides them as far as they need.
    fn fit_edge_weights(&mut self, dearest: f64, lift: f64) -> f64 {
        let graph = &*self.graph;
        let total: f64 = graph.vertices().map(|v| graph.weighted_degree(v) as f64).sum();
        let room = LARGEST_COST / dearest / total.max(1.0);
        let (factor, divisor) = (lift.min(room).floor().max(1.0), room.recip().ceil());
        // Heavy edges are fine enough without a high price.
        self.edge = self.edge.min(((room / factor) as Weight).max(1));
        if lift > 1.0 || divisor > 1.0 {
            self.reweigh(|_, _, weight| (weight * factor as Weight / divisor as Weight).max(1));
        }
        self.edge as f64 * factor / divisor
    }

    /// Replaces each edge's weight by the sizes of its ends, which makes the cut resemble the volume.
    fn weigh_by_sizes(&mut self, sizes: &[f64], dearest: f64) -> f64 {
        let arcs = self.graph.all_neighbors().len().max(1) as f64;
        let per_edge = (VOLUME_TIMES_DEGREE * self.graph.num_vertices() as f64 / arcs).min(2.0);
        let affordable = (LARGEST_COST / dearest / arcs / 4.0).max(1.0);
        let price = UNIT_PRICE.min(affordable.sqrt()).floor();
        self.volume = price as Weight;
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        if largest == 0.0 {
            self.edge = (per_edge * price).ceil() as Weight;
            if *self.graph.edge_weights() != EdgeWeights::Unit {
                self.reweigh(|_, _, _| 1);
            }
            return price;
        }
        let exact = largest <= affordable / price && sizes.iter().all(|size| size.fract() == 0.0);
        let top = if exact { largest } else { LARGEST_SIZE.min(affordable / price) };
        let sizes: Vec<Weight> =
            sizes.iter().map(|size| (size / largest * top).round() as Weight).collect();
        self.edge = (per_edge * price / 2.0).ceil() as Weight;
        self.reweigh(|v, u, _| (sizes[v] + sizes[u]).max(1));
        self.graph.to_mut().attributes_mut().sizes = sizes;
        (price * top / largest).min(f64::MAX.sqrt())
    }

    fn reweigh(&mut self, weight: impl Fn(usize, usize, Weight) -> Weight) {
        let mut weights = Vec::with_capacity(self.graph.all_neighbors().len());
        for v in self.graph.vertices() {
            self.graph.for_each_edge(v, |u, old| weights.push(weight(v as usize, u as usize, old)));
        }
        let weights = narrowest(weights).expect("the new weights were scaled to fit");
        self.graph.to_mut().set_edge_weights(weights);
        self.cut_is_true = false;
    }
}

fn has_weightless_edge(graph: &Graph) -> bool {
    graph.edge_weights().position(|weight| weight == 0).is_some()
}
