//! The order in which clustering visits the vertices of a chunk.

use std::ops::Range;

use super::clustering::Clustering;
use crate::graph::{Graph, Members, Vertex};
use crate::random::Random;

/// Vertices are shuffled in runs of this length. Longer runs vary the clusters more, but miss the
/// cache.
const SHUFFLED_RUN: usize = 2048;

/// Empty for memory order.
pub(super) struct VisitingOrder(Vec<u32>);

impl VisitingOrder {
    pub fn new(
        graph: &Graph,
        chunk: Range<Vertex>,
        settings: Clustering,
        random: &mut Random,
    ) -> Self {
        let mut order = Vec::new();
        if settings.shuffled {
            order.extend(0..chunk.len() as u32);
            order.chunks_mut(SHUFFLED_RUN).for_each(|run| random.shuffle(run));
        }
        let order = Self(order);
        if settings.passes == 1 {
            return order;
        }
        // Low degrees first, so that hubs choose among clusters and not among single leaves.
        let class = |step| (graph.degree(chunk.start + order.at(step)) + 1).ilog2();
        let classes: Vec<u32> = (0..chunk.len()).map(class).collect();
        Self(Members::new(&classes, 33).all().iter().map(|&step| order.at(step as usize)).collect())
    }

    #[inline(always)]
    pub fn at(&self, step: usize) -> u32 {
        self.0.get(step).copied().unwrap_or(step as u32)
    }
}
