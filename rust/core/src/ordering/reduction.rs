//! The graph that is ordered. The densest rows are set aside to be ordered last, and twins, which
//! are adjacent vertices with the same other neighbours, become one vertex.

use super::dense_rows::full_degree;
use crate::coarsening::Level;
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Members, Vertex, Weight, induced_subgraph};
use crate::random::Random;
use crate::runtime::Workers;

/// Twins are merged if that removes this share of the vertices. It costs a copy of the graph.
const LEAST_TWINS: f64 = 0.02;

pub(super) struct ReducedGraph {
    pub graph: Graph,
    /// For each vertex of `graph`, the rows that it stands for, as places in `rows`.
    twins: Members,
    /// The rows that were kept, and then those set aside, by rising degree.
    rows: Vec<Vertex>,
}

/// The same edges at weight 1, with one weight of at least `lightest` per vertex.
pub(super) fn pattern(graph: &Graph, lightest: Weight) -> Graph {
    // Halved, so that raising the lightest cannot pass the bound on the sum.
    let halvings = u32::from(lightest > 0 && graph.total_weight() >= 1 << 61);
    let weights = graph.vertex_weights().unwrap_or_default().iter();
    Graph::from_valid_parts(
        graph.offsets().to_vec(),
        graph.all_neighbors().to_vec(),
        EdgeWeights::Unit,
        weights.map(|weight| (weight >> halvings).max(lightest)).collect(),
    )
}

impl ReducedGraph {
    /// Sets the full rows aside.
    pub fn new(input: &Graph, workers: Workers) -> Result<Self, Error> {
        Self::without_rows_above(full_degree(input), input, workers)
    }

    pub fn without_rows_above(
        degree: usize,
        input: &Graph,
        workers: Workers,
    ) -> Result<Self, Error> {
        let count = input.num_vertices() as f64;
        let dense: Vec<u32> =
            input.vertices().map(|v| u32::from(input.degree(v) > degree)).collect();
        let kinds = Members::new(&dense, 2);
        workers.check()?;
        // Weightless vertices would let one side of a separator take all.
        let mut graph = pattern(input, 1);
        if !kinds.of(1).is_empty() {
            graph = induced_subgraph(&graph, kinds.of(0), &dense, &kinds.ranks());
        }
        workers.check()?;
        let mut rows = kinds.all().to_vec();
        rows[graph.num_vertices()..].sort_by_key(|&v| input.degree(v));

        let tags = first_twins(&graph, workers)?;
        let merged = (0..).zip(&tags).filter(|&(v, &tag)| v != tag).count();
        let map = if merged as f64 > LEAST_TWINS * count {
            let level = Level::from_labels(&graph, tags, workers)?;
            graph = level.graph;
            level.map
        } else {
            graph.vertices().collect()
        };
        Ok(Self { twins: Members::new(&map, graph.num_vertices()), graph, rows })
    }

    /// How many rows a vertex stands for.
    #[inline(always)]
    pub fn multiplicity(&self, v: Vertex) -> usize {
        self.twins.of(v as usize).len()
    }

    /// The unknowns of a vertex: its weight, unless the weights are too large to count unknowns.
    #[inline]
    pub fn unknowns(&self, v: Vertex) -> u32 {
        if self.graph.total_weight() <= i32::MAX.into() {
            self.graph.vertex_weight(v) as u32
        } else {
            self.multiplicity(v) as u32
        }
    }

    /// The order of the input's rows, given that of the reduced graph.
    pub fn expand(&self, order: &[Vertex]) -> Vec<Vertex> {
        let kept = order.iter().flat_map(|&v| self.twins.of(v as usize));
        let dense = &self.rows[self.twins.all().len()..];
        kept.map(|&place| self.rows[place as usize]).chain(dense.iter().copied()).collect()
    }
}

/// For each vertex, the first with the same neighbours, itself counted. Rows are compared by a
/// 64-bit hash alone: a collision could cost a little fill, but the order would still be valid.
fn first_twins(graph: &Graph, workers: Workers) -> Result<Vec<u32>, Error> {
    let random = &mut Random::new(0);
    let keys: Vec<u64> = graph.vertices().map(|_| random.bits()).collect();
    let hashes = for_each_row(graph, workers, |v, row| {
        row.iter().fold(keys[v as usize], |sum, &u| sum.wrapping_add(keys[u as usize]))
    })?;
    for_each_row(graph, workers, |v, row| {
        let twins = row.iter().filter(|&&u| hashes[u as usize] == hashes[v as usize]);
        twins.fold(v, |first, &u| first.min(u))
    })
}

fn for_each_row<T: Send + Default + Clone>(
    graph: &Graph,
    workers: Workers,
    value: impl Fn(Vertex, &[Vertex]) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let mut values = vec![T::default(); graph.num_vertices()];
    let length = workers.task_length(values.len(), graph.size());
    workers.map(values.chunks_mut(length).enumerate(), |(task, values)| {
        for (v, slot) in ((task * length) as Vertex..).zip(values) {
            *slot = value(v, graph.neighbors(v));
        }
    })?;
    Ok(values)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::ordering::testing::is_permutation;
    use crate::testing::{build, graphs, on_threads, seeded};

    fn closed_row(graph: &Graph, v: Vertex) -> BTreeSet<Vertex> {
        graph.neighbors(v).iter().copied().chain([v]).collect()
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn each_distinct_row_becomes_one_vertex(graph in graphs(10)) {
            let reduced = on_threads(1, |workers| ReducedGraph::new(&graph, workers));
            let distinct: BTreeSet<_> = graph.vertices().map(|v| closed_row(&graph, v)).collect();
            prop_assert_eq!(reduced.graph.num_vertices(), distinct.len());
            for v in reduced.graph.vertices() {
                let twins = reduced.expand(&[v]);
                prop_assert_eq!(twins.len(), reduced.multiplicity(v));
                prop_assert!(twins.iter().all(|&u| closed_row(&graph, u) == closed_row(&graph, twins[0])));
                let weight: Weight = twins.iter().map(|&u| graph.vertex_weight(u).max(1)).sum();
                prop_assert_eq!(reduced.graph.vertex_weight(v), weight);
            }
            let order = reduced.expand(&Vec::from_iter(reduced.graph.vertices()));
            prop_assert!(is_permutation(&order, &graph));
        }
    }

    #[test]
    fn full_rows_come_last_by_rising_degree() {
        let mut edges: Vec<_> = (2..399).map(|v| (v, v + 1, 1)).collect();
        edges.extend((2..400).map(|v| (0, v, 1)).chain((2..390).map(|v| (1, v, 1))));
        let graph = build(vec![1; 400], &edges);
        let reduced = on_threads(1, |workers| ReducedGraph::new(&graph, workers));
        assert_eq!((reduced.graph.num_vertices(), reduced.graph.num_edges()), (398, 397));
        let order = reduced.expand(&Vec::from_iter(reduced.graph.vertices()));
        assert!(is_permutation(&order, &graph));
        assert_eq!(order[398..], [1, 0]);
    }
}
