use partita_core::Preset;
use partita_core::internal::samples::{cut, overload, part_weights, random_graph, triangles};

use super::*;
use crate::{DistributedOptions, partition};

/// Equal parts within 5% of their share, of a graph that is gathered at 120 vertices.
fn options(graph: &Graph, k: usize) -> DistributedOptions {
    let limit = (1.05 * graph.total_weight() as f64 / k as f64).ceil() as Weight;
    let (shares, limits) = (vec![1.0; k], vec![limit; k]);
    let least = vec![(0.95 * graph.total_weight() as f64 / k as f64) as Weight; k];
    DistributedOptions { shares, limits, least, preset: Preset::Fast, seed: 1, gathered: 120 }
}

/// Labels that have been checked for balance and for empty parts.
fn valid_labels(graph: &Graph, options: &DistributedOptions, ranks: usize) -> Vec<Part> {
    let labels = joined(graph, ranks, |input, team| partition(input, options, team));
    assert_eq!(overload(graph, &labels, &options.limits), 0);
    let weights = part_weights(graph, &labels, options.limits.len());
    assert!(weights.iter().zip(&options.least).all(|(&weight, &least)| weight >= least.max(1)));
    labels
}

#[test]
fn a_mesh_is_cut_better_than_into_strips() {
    let graph = triangles(24);
    // Four parts come from one cycle. Nine are too many for the gathered graph, and take two steps.
    for k in [4, 9] {
        let strips: Vec<Part> = graph.vertices().map(|v| v * k as Part / 576).collect();
        for ranks in 1..=4 {
            let labels = valid_labels(&graph, &options(&graph, k), ranks);
            assert!(cut(&graph, &labels) < cut(&graph, &strips), "{k} parts on {ranks} ranks");
        }
    }
}

#[test]
fn a_graph_whose_edges_mostly_join_ranks_is_split_repeatably() {
    let graph = random_graph(300, 600, 4, 1);
    let options = DistributedOptions { preset: Preset::Default, ..options(&graph, 3) };
    for ranks in [2, 4] {
        let labels = valid_labels(&graph, &options, ranks);
        assert!(2 * cut(&graph, &labels) < cut(&graph, &striped(0..300, 3)));
        assert_eq!(valid_labels(&graph, &options, ranks), labels);
    }
}

#[test]
fn a_tiny_graph_takes_any_number_of_parts() {
    let graph = triangles(3);
    for k in [1, 2, 9] {
        for ranks in 1..=4 {
            valid_labels(&graph, &options(&graph, k), ranks);
        }
    }
}

#[test]
fn unequal_shares_are_met() {
    let graph = triangles(20);
    let (shares, limits) = (vec![1.0, 3.0], vec![100, 300]);
    let least = limits.clone();
    valid_labels(&graph, &DistributedOptions { shares, limits, least, ..options(&graph, 2) }, 3);
}
