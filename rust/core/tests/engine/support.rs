//! Small random graphs, and measures that are counted without the engine.

use partita_core::{Graph, Part, Weight};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub use crate::samples::{build, on_threads, triangles};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Graphs with unit, small, zero and very large weights, often disconnected.
pub fn graphs(most_vertices: i32) -> impl Strategy<Value = Graph> {
    let weights = || prop_oneof![Just(1..2 as Weight), Just(0..6), Just(0..1 << 40)];
    (2..=most_vertices, weights(), weights()).prop_flat_map(|(count, of_vertices, of_edges)| {
        let edges = vec((0..count, 0..count, of_edges), 0..4 * count as usize);
        (vec(of_vertices, count as usize), edges)
            .prop_map(|(weights, edges)| build(weights, &edges))
    })
}

pub fn cut(graph: &Graph, labels: &[Part]) -> Weight {
    let mut cut = 0;
    for v in graph.vertices() {
        graph.for_each_edge(v, |u, weight| {
            if v < u && labels[v as usize] != labels[u as usize] {
                cut += weight;
            }
        });
    }
    cut
}

pub fn part_weights(graph: &Graph, labels: &[Part], k: usize) -> Vec<Weight> {
    let mut weights = vec![0; k];
    graph.vertices().for_each(|v| weights[labels[v as usize] as usize] += graph.vertex_weight(v));
    weights
}

pub fn overload(graph: &Graph, labels: &[Part], limits: &[Weight]) -> Weight {
    let weights = part_weights(graph, labels, limits.len());
    weights.iter().zip(limits).map(|(weight, limit)| (weight - limit).max(0)).sum()
}
