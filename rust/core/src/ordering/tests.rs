//! Whole separators and dissections.

use proptest::prelude::*;

use super::reduction::ReducedGraph;
use super::testing::{hourglass, is_permutation, naive_entries, side_weights};
use super::*;
use crate::runtime::Silent;
use crate::testing::{build, graphs, on_threads, seeded, triangles};

const PRESETS: [Preset; 3] = [Preset::Fast, Preset::Default, Preset::Strong];

fn options(preset: Preset) -> OrderingEffort {
    OrderingEffort { preset, seed: 1, threads: 1 }
}

fn separator_weights(graph: &Graph, limit: Weight, preset: Preset) -> [Weight; 3] {
    let labels = vertex_separator(graph, limit, options(preset), &Silent).unwrap();
    let sides: Vec<u8> = labels.into_iter().map(|label| label as u8).collect();
    side_weights(graph, &sides).expect("no edge joins the sides")
}

/// Small leaves make even a small graph go through several levels of dissection.
fn dissect_finely(graph: &Graph, preset: Preset, threads: usize) -> Vec<Vertex> {
    let mut config = DissectionConfig::new(preset);
    (config.leaf_size, config.largest_leaf) = (config.leaf_size / 25, config.largest_leaf / 25);
    on_threads(threads, |workers| {
        let reduced = ReducedGraph::new(graph, workers)?;
        Ok(reduced.expand(&dissection::dissect(&reduced, &config, 1, workers)?))
    })
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_sides_are_apart_and_within_the_limit(graph in graphs(60), tenths in 0..10i64, preset in 0..3usize) {
        let limit = graph.total_weight() * tenths / 10;
        let [first, second, _] = separator_weights(&graph, limit, PRESETS[preset]);
        prop_assert!(first.max(second) <= limit);
    }

    #[test]
    fn an_order_is_a_permutation(graph in graphs(40), preset in 0..3usize) {
        prop_assert!(is_permutation(&dissect_finely(&graph, PRESETS[preset], 1), &graph));
    }
}

#[test]
fn a_waist_is_found_and_ordered_last() {
    let graph = hourglass(11);
    for preset in PRESETS {
        assert_eq!(separator_weights(&graph, 140, preset), [121, 121, 1]);
    }
    // The strong preset may order so small a graph as one leaf.
    for preset in [Preset::Fast, Preset::Default] {
        let order = nested_dissection(&graph, None, options(preset), &Silent).unwrap();
        assert_eq!(order.last(), Some(&242));
    }
}

#[test]
fn dissecting_a_mesh_makes_less_fill_than_its_banded_order() {
    let graph = triangles(20);
    let banded = naive_entries(&graph, &Vec::from_iter(graph.vertices()));
    let dissected = naive_entries(&graph, &dissect_finely(&graph, Preset::Fast, 1));
    assert!(4 * dissected < 3 * banded, "{dissected} entries against {banded}");
}

#[test]
fn the_order_does_not_depend_on_the_threads() {
    for (preset, side) in [(Preset::Fast, 36), (Preset::Default, 36), (Preset::Strong, 12)] {
        let graph = triangles(side);
        let alone = dissect_finely(&graph, preset, 1);
        for threads in [2, 5] {
            assert_eq!(dissect_finely(&graph, preset, threads), alone);
        }
    }
}

#[test]
fn graphs_without_edges_are_ordered() {
    for count in [0, 1, 300] {
        let graph = build(vec![1; count], &[]);
        let order = nested_dissection(&graph, None, options(Preset::Default), &Silent).unwrap();
        assert!(is_permutation(&order, &graph));
    }
}

#[test]
fn an_imbalance_out_of_range_is_refused() {
    for imbalance in [-0.1, 1.0, f64::NAN] {
        let order =
            nested_dissection(&triangles(2), Some(imbalance), options(Preset::Fast), &Silent);
        assert!(order.unwrap_err().to_string().starts_with("imbalance must be"));
    }
}
