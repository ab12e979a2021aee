//! What the unit tests share: the samples, and strategies for property tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Weight;
use crate::graph::Graph;
pub use crate::samples::*;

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
