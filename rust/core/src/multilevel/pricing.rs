//! Puts the options in the engine's terms: a graph that carries its constraints, and integer prices
//! whose sums cannot overflow.

use std::borrow::Cow;

use super::cost_model::CostModel;
use super::{Instance, Start};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, NO_PART, Part, Weight};
use crate::input::narrowest;
use crate::mapping::RoundedTopology;
use crate::options::Objective;

/// The price of a unit of the objective, where other prices must be set beside it.
const UNIT_PRICE: f64 = 4096.0;
/// No term of a cost exceeds this, which leaves room for their sum and for pulls.
const LARGEST_COST: f64 = (1u64 << 56) as f64;
/// Contraction drops edges of weight 0, but they connect. So they get 1, and the others this
/// factor.
const LIFT: f64 = 256.0;
/// Fractional sizes are rounded to integers up to this.
const LARGEST_SIZE: f64 = 4096.0;
/// A vertex on a smooth border has about a third of its edges cut, so this over the mean degree is
/// the volume that a cut edge brings.
const VOLUME_TIMES_DEGREE: f64 = 6.0;

pub(super) struct PricedGraph<'g> {
    pub graph: Cow<'g, Graph>,
    pub costs: CostModel,
}

impl<'g> PricedGraph<'g> {
    pub fn new(instance: Instance<'g>) -> Result<Self, Error> {
        let Instance { graph, limits, options, start, vertex_sizes, .. } = instance;
        let rounded = |topology| RoundedTopology::new(topology, limits.k());
        let topology = options.topology.as_ref().map(rounded).transpose()?;
        let dearest = topology.as_ref().map_or(1, RoundedTopology::dearest).max(1) as f64;
        let migrates = matches!(start, Start::Repartition { prices, .. } if prices.iter().any(|&price| price > 0.0));
        let fewer_neighbors = options.fewer_neighbors;
        let edge = if migrates || fewer_neighbors { UNIT_PRICE as Weight } else { 1 };
        let reweighed = instance.is_reweighed;
        let costs = CostModel { topology, edge, volume: 0, fewer_neighbors, reweighed };
        let mut this = Self { graph: Cow::Borrowed(graph), costs };
        if !options.fixed.is_empty() {
            this.graph.to_mut().attributes_mut().fixed = options.fixed.clone();
        }
        // This is the price of one of the caller's units of the objective.
        let unit = if options.objective == Objective::Volume {
            this.weigh_by_sizes(vertex_sizes, dearest)
        } else if options.contiguous && has_weightless_edge(graph) {
            this.fit_edge_weights(dearest, LIFT)
        } else if edge > 1 || options.topology.is_some() || !options.fixed.is_empty() {
            this.fit_edge_weights(dearest, 1.0)
        } else {
            1.0
        };
        if let Start::Repartition { previous, prices } = start
            && migrates
        {
            this.price_migration(previous, prices, unit, limits.k());
        }
        Ok(this)
    }

    fn price_migration(&mut self, previous: &[Part], prices: &[f64], unit: f64, k: usize) {
        let unit = unit * self.costs.topology.as_ref().map_or(1.0, RoundedTopology::scale);
        let scaled = |price: &f64| (price * unit).min(f64::MAX / (1u64 << 32) as f64);
        let shrink = (LARGEST_COST / prices.iter().map(scaled).sum::<f64>()).min(1.0);
        let priced = |(&part, price)| match (part as usize) < k {
            true => (part, (scaled(price) * shrink).ceil() as Weight),
            false => (NO_PART, 0),
        };
        self.graph.to_mut().attributes_mut().previous =
            previous.iter().zip(prices).map(priced).collect();
    }

    /// Multiplies the weights by up to `lift`, or divides them as far as they need.
    fn fit_edge_weights(&mut self, dearest: f64, lift: f64) -> f64 {
        let graph = &*self.graph;
        let total: f64 = graph.vertices().map(|v| graph.weighted_degree(v) as f64).sum();
        let room = LARGEST_COST / dearest / total.max(1.0);
        let (factor, divisor) = (lift.min(room).floor().max(1.0), room.recip().ceil());
        // Heavy edges are fine enough without a high price.
        self.costs.edge = self.costs.edge.min(((room / factor) as Weight).max(1));
        if lift > 1.0 || divisor > 1.0 {
            self.reweigh(|_, _, weight| (weight * factor as Weight / divisor as Weight).max(1));
        }
        self.costs.edge as f64 * factor / divisor
    }

    /// Replaces each edge's weight by the sizes of its ends, which makes the cut resemble the
    /// volume.
    fn weigh_by_sizes(&mut self, sizes: &[f64], dearest: f64) -> f64 {
        let arcs = self.graph.all_neighbors().len().max(1) as f64;
        let per_edge = (VOLUME_TIMES_DEGREE * self.graph.num_vertices() as f64 / arcs).min(2.0);
        let affordable = (LARGEST_COST / dearest / arcs / 4.0).max(1.0);
        let price = UNIT_PRICE.min(affordable.sqrt()).floor();
        self.costs.volume = price as Weight;
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        if largest == 0.0 {
            self.costs.edge = (per_edge * price).ceil() as Weight;
            if *self.graph.edge_weights() != EdgeWeights::Unit {
                self.reweigh(|_, _, _| 1);
            }
            return price;
        }
        let exact = largest <= affordable / price && sizes.iter().all(|size| size.fract() == 0.0);
        let top = if exact { largest } else { LARGEST_SIZE.min(affordable / price) };
        let sizes: Vec<Weight> =
            sizes.iter().map(|size| (size / largest * top).round() as Weight).collect();
        self.costs.edge = (per_edge * price / 2.0).ceil() as Weight;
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
        self.costs.reweighed = true;
    }
}

fn has_weightless_edge(graph: &Graph) -> bool {
    graph.edge_weights().position(|weight| weight == 0).is_some()
}
