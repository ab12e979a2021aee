use proptest::prelude::*;

use super::{Instance, Solution, Start, solve};
use crate::config::Preset;
use crate::graph::{Graph, Weight};
use crate::options::Options;
use crate::partition::PartLimits;
use crate::runtime::Silent;
use crate::testing::{cut, graphs, overload, part_weights, seeded, triangles};

const PRESETS: [Preset; 3] = [Preset::Fast, Preset::Default, Preset::Strong];

fn solved(
    graph: &Graph,
    limits: &[Weight],
    options: &Options,
    start: Start,
    threads: usize,
) -> Solution {
    let limits = &PartLimits::of_total(graph.total_weight(), &vec![1.0; limits.len()], limits);
    solve(
        Instance { graph, limits, options, threads, start, is_reweighed: false, vertex_sizes: &[] },
        &Silent,
    )
    .unwrap()
}

#[test]
fn every_preset_meets_exact_limits_and_beats_strips_on_any_number_of_threads() {
    let graph = triangles(48);
    for preset in PRESETS {
        let options = Options { preset, ..Options::default() };
        let labels = solved(&graph, &[256; 9], &options, Start::Fresh, 1).labels;
        assert_eq!(part_weights(&graph, &labels, 9), [256; 9]);
        assert!(cut(&graph, &labels) < 8 * 95 * 2 / 3, "{preset:?}");
        assert_eq!(labels, solved(&graph, &[256; 9], &options, Start::Fresh, 3).labels);
    }
}

#[test]
fn the_reported_config_repeats_the_run() {
    let (graph, options) = (triangles(30), Options { preset: Preset::Fast, ..Options::default() });
    let first = solved(&graph, &[185; 5], &options, Start::Fresh, 1);
    let options = Options { config: Some(first.config), ..Options::default() };
    assert_eq!(solved(&graph, &[185; 5], &options, Start::Fresh, 1).labels, first.labels);
}

#[test]
fn the_timings_name_the_three_phases() {
    let timings = solved(&triangles(40), &[824; 2], &Options::default(), Start::Fresh, 1).timings;
    let names: Vec<&str> = timings.children.iter().map(|step| step.name.as_str()).collect();
    assert_eq!(names, ["coarsening", "initial partition", "uncoarsening"]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn refining_a_valid_partition_never_raises_its_cut(graph in graphs(40), seed: u64) {
        let labels: Vec<u32> = graph.vertices().map(|v| v % 2).collect();
        let limits = part_weights(&graph, &labels, 2);
        let options = Options { seed, ..Options::default() };
        let refined = solved(&graph, &limits, &options, Start::Refine(&labels), 1).labels;
        prop_assert_eq!(overload(&graph, &refined, &limits), 0);
        prop_assert!(cut(&graph, &refined) <= cut(&graph, &labels));
    }
}
