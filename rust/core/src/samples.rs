//! Sample graphs, and measures that are counted without the engine, for the tests and benchmarks
//! of every crate.

use crate::error::Error;
use crate::graph::{Graph, Part, Weight};
use crate::input::GraphBuilder;
use crate::random::Random;
use crate::runtime::{self, Silent, Workers};

pub fn on_threads<T: Send>(
    threads: usize,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> T {
    runtime::run(threads, usize::MAX / 2, &Silent, work).unwrap()
}

pub fn build(vertex_weights: Vec<Weight>, edges: &[(i32, i32, Weight)]) -> Graph {
    let ends: Vec<[i32; 2]> = edges.iter().map(|&(v, u, _)| [v, u]).collect();
    let weights: Vec<Weight> = edges.iter().map(|edge| edge.2).collect();
    let builder = GraphBuilder::from_edges(vertex_weights.len(), &ends).edge_weights(&weights);
    builder.vertex_weights(&vertex_weights).build().unwrap().graph().clone()
}

/// A square of triangles with unit weights.
pub fn triangles(side: i32) -> Graph {
    let cells = (0..side).flat_map(|row| (0..side).map(move |column| (row, column)));
    let edges = cells.flat_map(|(row, column)| {
        let steps = [(0, 1), (1, 0), (1, 1)].into_iter();
        let inside = steps.filter(move |(down, right)| row + down < side && column + right < side);
        inside.map(move |(down, right)| {
            (row * side + column, (row + down) * side + column + right, 1)
        })
    });
    build(vec![1; (side * side) as usize], &edges.collect::<Vec<_>>())
}

/// About `edges` random edges among `count` vertices. All weights are from 1 to `heaviest`.
pub fn random_graph(count: usize, edges: usize, heaviest: usize, seed: u64) -> Graph {
    let mut random = Random::new(seed);
    let mut below = |bound| random.below(bound) as i32;
    let weights = (0..count).map(|_| Weight::from(1 + below(heaviest))).collect();
    let edge = |_| (below(count), below(count), Weight::from(1 + below(heaviest)));
    build(weights, &(0..edges).map(edge).collect::<Vec<_>>())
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
