use super::{Attempts, Blocks, split_blocks};
use crate::config::Config;
use crate::graph::{Graph, NO_PART, Part};
use crate::partition::PartLimits;
use crate::random::Random;
use crate::testing::{build, cut, on_threads, overload, triangles};

fn split_fully(graph: &Graph, limits: &PartLimits, threads: usize) -> Vec<Part> {
    let initial = Config::default().initial;
    on_threads(threads, |workers| {
        let attempts = Attempts {
            bisection: initial.bisection,
            solvers: vec![&initial.portfolio; 4],
            slack: 0.0,
            connecting_fm: None,
            topology: None,
            resplits: 0,
            edge_price: 1.0,
            workers,
        };
        let (mut blocks, mut labels) = (Blocks::whole(limits), vec![0; graph.num_vertices()]);
        let random = &mut Random::new(1);
        while !blocks.is_complete() {
            labels = split_blocks(graph, labels, &mut blocks, &attempts, random)?;
        }
        Ok(labels)
    })
}

#[test]
fn a_path_is_cut_once_between_each_two_unequal_parts() {
    let graph = build(vec![1; 60], &(0..59).map(|v| (v, v + 1, 1)).collect::<Vec<_>>());
    let labels = split_fully(&graph, &PartLimits::of_total(60, &[1.0, 2.0, 3.0], &[10, 20, 30]), 1);
    assert_eq!((overload(&graph, &labels, &[10, 20, 30]), cut(&graph, &labels)), (0, 2));
}

#[test]
fn fixed_vertices_end_in_their_parts() {
    let mut graph = triangles(20);
    let corners = [(0, 3), (19, 0), (380, 1), (399, 2)];
    graph.attributes_mut().fixed = vec![NO_PART; 400];
    corners.iter().for_each(|&(v, part)| graph.attributes_mut().fixed[v] = part);
    let labels = split_fully(&graph, &PartLimits::of_total(400, &[1.0; 4], &[105; 4]), 1);
    assert!(corners.iter().all(|&(v, part)| labels[v] == part));
}

#[test]
fn splits_are_the_same_on_any_number_of_threads() {
    let (graph, limits) = (triangles(30), PartLimits::of_total(900, &[1.0; 7], &[133; 7]));
    assert_eq!(split_fully(&graph, &limits, 1), split_fully(&graph, &limits, 3));
}
