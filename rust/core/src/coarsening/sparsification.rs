//! Sparsification (Gottesbüren, Maas, Rosch, Sanders and Seemaier 2025). A graph without a small cut
//! keeps nearly all of its edges on every level, so each level would cost as much as the input.
//! Such a level keeps only its heaviest edges.

use std::ops::Range;

use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, Weight};
use crate::random::Random;
use crate::runtime::{Workers, chunks};
use crate::tally::Summand;

use super::rows::{CoarseRows, piece_length};

/// The threshold is estimated from this many arcs.
const SAMPLED: usize = 1024;

/// The graph with about `wanted` of its arcs, the heaviest. Chance decides among equals.
pub(super) fn sparsify(
    graph: &Graph,
    wanted: usize,
    random: &mut Random,
    workers: Workers,
) -> Result<Graph, Error> {
    match graph.edge_weights() {
        EdgeWeights::Unit => Ok(graph.clone()),
        EdgeWeights::Narrow(weights) => {
            Threshold::new(weights, wanted, random).apply(graph, EdgeWeights::Narrow, workers)
        }
        EdgeWeights::Wide(weights) => {
            Threshold::new(weights, wanted, random).apply(graph, EdgeWeights::Wide, workers)
        }
    }
}

struct Threshold {
    weight: Weight,
    /// An edge of just that weight stays if its hash is below this.
    chance: u32,
    salt: u64,
}

impl Threshold {
    fn new<A: Copy + Into<Weight>>(weights: &[A], wanted: usize, random: &mut Random) -> Self {
        let mut sample: Vec<Weight> =
            (0..SAMPLED).map(|_| weights[random.below(weights.len())].into()).collect();
        sample.sort_unstable_by(|a, b| b.cmp(a));
        let kept = (SAMPLED * wanted / weights.len()).min(SAMPLED - 1);
        let weight = sample[kept];
        let heavier = sample.partition_point(|&other| other > weight);
        let equal = sample.partition_point(|&other| other >= weight) - heavier;
        let chance = ((((kept - heavier) as u64) << 32) / equal as u64) as u32;
        Self { weight, chance, salt: random.bits() | 1 }
    }

    /// Both ends of an edge get the same answer.
    #[inline(always)]
    fn keeps(&self, v: Vertex, u: Vertex, weight: Weight) -> bool {
        let ends = u64::from(v.min(u)) << 32 | u64::from(v.max(u));
        let hash = (ends.wrapping_mul(self.salt) >> 32) as u32;
        (weight > self.weight) | (weight == self.weight) & (hash < self.chance)
    }

    fn apply<A: Summand>(
        &self,
        graph: &Graph,
        wrap: fn(Vec<A>) -> EdgeWeights,
        workers: Workers,
    ) -> Result<Graph, Error> {
        let count = graph.num_vertices();
        let ranges = chunks(count, piece_length(count, graph.size(), workers));
        let thin = |_: &mut (), range: Range<usize>| {
            let mut rows = CoarseRows::with_capacity(range.len(), 0);
            for v in range.start as Vertex..range.end as Vertex {
                rows.push(graph.vertex_weight(v), graph.degree(v), |row| {
                    graph.for_each_edge(v, |u, weight| {
                        row.add_if(self.keeps(v, u, weight), u, A::from_weight(weight));
                    });
                });
            }
            rows
        };
        let sparse = CoarseRows::gather((count, wrap), ranges, || (), thin, workers)?;
        Ok(sparse.with_attributes(graph.attributes().clone()))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::samples::{build, on_threads};

    #[test]
    fn the_heaviest_edges_stay_at_both_ends() {
        let pairs = (0..200).flat_map(|v| (0..v).map(move |u| (u, v)));
        let edges: Vec<_> = pairs.map(|(u, v)| (u, v, Weight::from(1 + (u + v) % 4))).collect();
        let (graph, wanted) = (build(vec![1; 200], &edges), 2 * edges.len() * 3 / 8);
        let [sparse, again] = [1, 3].map(|threads| {
            on_threads(threads, |workers| sparsify(&graph, wanted, &mut Random::new(0), workers))
        });
        assert_eq!(sparse, again);
        let mut arcs = HashMap::new();
        for v in sparse.vertices() {
            sparse.for_each_edge(v, |u, weight| _ = arcs.insert((v, u), weight));
        }
        assert!(arcs.len().abs_diff(wanted) < wanted / 8);
        assert!(arcs.iter().all(|(&(v, u), weight)| *weight >= 3 && arcs[&(u, v)] == *weight));
        let mut heaviest = edges.iter().filter(|edge| edge.2 == 4);
        assert!(heaviest.all(|&(u, v, _)| arcs.contains_key(&(u as Vertex, v as Vertex))));
    }
}
