use proptest::prelude::*;

use super::*;
use crate::graph::EdgeWeights;
use crate::ordering::testing::{is_permutation, naive_counts, naive_entries};
use crate::random::Random;
use crate::testing::{build, graphs, on_threads, seeded};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_element_is_its_column_of_the_factor(graph in graphs(40), dense in 0..12usize, wake in 0..8u32) {
        // The naive count knows no weights.
        let (offsets, neighbors) = (graph.offsets().to_vec(), graph.all_neighbors().to_vec());
        let graph = Graph::from_valid_parts(offsets, neighbors, EdgeWeights::Unit, Vec::new());
        let reduced = on_threads(1, |workers| ReducedGraph::new(&graph, workers));
        let mut quotient = QuotientGraph::new(&reduced, dense);
        on_threads(1, |workers| quotient.eliminate_up_to(wake, workers));
        quotient.wake(&reduced.graph);
        while let Some(pivot) = quotient.queue.first() {
            let own = quotient.variable_tallies[pivot as usize].rows;
            let (bound, before) = (quotient.variables[pivot as usize].degree, quotient.remaining_rows);
            quotient.eliminate(pivot);
            let retired = before - quotient.remaining_rows;
            let counts = naive_counts(&graph, &reduced.expand(&quotient.order));
            let degree = counts[counts.len() - retired as usize] + 1 - own;
            prop_assert_eq!(quotient.element_tallies[pivot as usize].rows + retired - own, degree);
            prop_assert!(degree <= bound);
        }
        prop_assert!(is_permutation(&reduced.expand(&quotient.order), &graph));
    }
}

#[test]
fn a_tree_is_ordered_without_fill() {
    let random = &mut Random::new(2);
    let edges: Vec<_> = (1..2000).map(|v| (v, random.below(v as usize) as i32, 1)).collect();
    let tree = build(vec![1; 2000], &edges);
    let order = on_threads(1, |workers| {
        let reduced = ReducedGraph::new(&tree, workers)?;
        Ok(reduced.expand(&minimum_degree(&reduced, workers)?))
    });
    assert_eq!(naive_entries(&tree, &order), 1999);
}
