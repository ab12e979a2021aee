//! Vertex separators, and nested dissection for sparse factorisations.

mod choice;
mod config;
mod dense_rows;
mod dissection;
mod factor;
mod leaf;
mod minimum_degree;
mod reduction;
mod separator;
mod structure;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

use self::choice::GreedyOrder;
use self::config::DissectionConfig;
pub use self::factor::column_counts;
use self::reduction::pattern;
pub use self::separator::{Exits, SEPARATOR};
use self::separator::{Separation, SeparatorCriteria, SeparatorFm, SeparatorScratch};
use crate::Preset;
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::random::Random;
use crate::runtime::{self, Host};

/// A dissection visits each edge about this many times as often as one separator does.
const LEVELS: usize = 8;
/// No side takes more than this share of its piece, which bounds the depth of the dissection.
const LOOSEST_SIDE: f64 = 0.9;

/// How hard to search, and on how many threads. The result does not depend on the threads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OrderingEffort {
    pub preset: Preset,
    pub seed: u64,
    pub threads: usize,
}

/// Labels 0 and 1 for two sides that share no edge and weigh at most `limit` each, and
/// [`SEPARATOR`] for a light set of vertices between them. Edge weights are not read.
pub fn vertex_separator(
    graph: &Graph,
    limit: Weight,
    options: OrderingEffort,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    runtime::run(options.threads, graph.size(), host, |workers| {
        let graph = &pattern(graph, 0);
        let criteria = SeparatorCriteria { limit: limit.max(0), evenness: 0.0 };
        let search = DissectionConfig::new(options.preset).lone_search();
        let random = &mut Random::new(options.seed);
        let found =
            search.run(graph, criteria, &mut SeparatorScratch::default(), random, workers)?;
        Ok(found.sides.into_iter().map(Part::from).collect())
    })
}

/// Improves the valid labels `sides` by FM. No vertex joins a side that its `exits` forbid, or that
/// would then weigh more than `limit`.
pub fn refine_separator(
    graph: &Graph,
    sides: Vec<u8>,
    exits: Vec<Exits>,
    limit: Weight,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    runtime::run(1, graph.size(), host, |workers| {
        let criteria = SeparatorCriteria { limit, evenness: 0.0 };
        let mut separation = Separation::new(graph, sides, criteria);
        let patience = DissectionConfig::default().lone_search().patience;
        let (mut fm, random) = (SeparatorFm::with_exits(exits), &mut Random::new(0));
        fm.improve(graph, &mut separation, patience, random, workers)?;
        Ok(separation.sides.into_iter().map(Part::from).collect())
    })
}

/// The vertices in an order of elimination that makes little fill. Vertex weights steer the
/// separators, and edge weights are not read. `imbalance`, from 0 to below 1, is the share by which
/// a side may exceed half of its piece; without it the preset chooses, and minimum degree may
/// take the place of dissection.
pub fn nested_dissection(
    graph: &Graph,
    imbalance: Option<f64>,
    options: OrderingEffort,
    host: &dyn Host,
) -> Result<Vec<Vertex>, Error> {
    let mut config = DissectionConfig::new(options.preset);
    if let Some(imbalance) = imbalance {
        if !(0.0..1.0).contains(&imbalance) {
            return Err(Error::Request(format!("imbalance must be below 1, not {imbalance}")));
        }
        config.largest_side = LOOSEST_SIDE.min((1.0 + imbalance) / 2.0);
        config.greedy_order = GreedyOrder::Never;
    }
    runtime::run(options.threads, LEVELS * graph.size(), host, |workers| {
        choice::best_order(graph, &config, options.seed, workers)
    })
}
