//! Graphs built from edge lists. The microbenchmarks use these too.

use partita_core::internal::input::{Amounts, Indices, InputGraph, Values, VertexData};
use partita_core::internal::runtime::{self, Silent, Workers};
use partita_core::{Error, Graph, Weight};

pub fn on_threads<T: Send>(
    threads: usize,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> T {
    runtime::run(threads, usize::MAX / 2, &Silent, work).unwrap()
}

pub fn build(vertex_weights: Vec<Weight>, edges: &[(i32, i32, Weight)]) -> Graph {
    let ends: Vec<i32> = edges.iter().flat_map(|&(v, u, _)| [v, u]).collect();
    let weights: Vec<Weight> = edges.iter().map(|edge| edge.2).collect();
    let count = vertex_weights.len();
    let vertices =
        VertexData { weights: Values::Integers(vertex_weights), ..VertexData::default() };
    let (ends, weights) = (Indices::Narrow(&ends), Amounts::Integers(&weights));
    on_threads(1, |workers| InputGraph::from_edges(count, ends, weights, vertices, workers))
        .graph()
        .clone()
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
