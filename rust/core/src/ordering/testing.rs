//! Naive counts by which the ordering's tests judge.

use std::collections::BTreeSet;

use super::SEPARATOR;
use super::separator::Separation;
use crate::graph::{Graph, Vertex, Weight};

/// A graph on which vertices are eliminated one by one, with every fill edge added.
struct EliminationGraph(Vec<BTreeSet<Vertex>>);

impl EliminationGraph {
    fn new(graph: &Graph) -> Self {
        Self(graph.vertices().map(|v| graph.neighbors(v).iter().copied().collect()).collect())
    }

    /// Joins the neighbours of `v` in a clique, and returns their number.
    fn eliminate(&mut self, v: Vertex) -> u32 {
        let clique = std::mem::take(&mut self.0[v as usize]);
        for &u in &clique {
            self.0[u as usize].remove(&v);
            self.0[u as usize].extend(clique.iter().filter(|&&other| other != u));
        }
        clique.len() as u32
    }
}

pub fn naive_counts(graph: &Graph, order: &[Vertex]) -> Vec<u32> {
    let mut remaining = EliminationGraph::new(graph);
    order.iter().map(|&v| remaining.eliminate(v)).collect()
}

pub fn naive_entries(graph: &Graph, order: &[Vertex]) -> u64 {
    naive_counts(graph, order).into_iter().map(u64::from).sum()
}

pub fn is_permutation(order: &[Vertex], graph: &Graph) -> bool {
    let mut sorted = order.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().eq(graph.vertices())
}

/// The weights of the sides and of the separator, or `None` if an edge joins the sides.
pub fn side_weights(graph: &Graph, sides: &[u8]) -> Option<[Weight; 3]> {
    let mut weights = [0; 3];
    for (v, &side) in graph.vertices().zip(sides) {
        weights[side as usize] += graph.vertex_weight(v);
        if side == 0 && graph.neighbors(v).iter().any(|&u| sides[u as usize] == 1) {
            return None;
        }
    }
    Some(weights)
}

/// Asserts that the sides are apart and within the limit, and that the records match the labels.
pub fn assert_valid(graph: &Graph, separation: &Separation) {
    assert_eq!(side_weights(graph, &separation.sides), Some(separation.weights));
    assert!(separation.weights[..2].iter().all(|&weight| weight <= separation.criteria.limit));
    let mut listed = separation.separator.clone();
    listed.sort_unstable();
    let labelled = graph.vertices().filter(|&v| separation.sides[v as usize] == SEPARATOR);
    assert_eq!(listed, labelled.collect::<Vec<_>>());
}

/// Two squares of triangles, `side` by `side`, joined only through the last vertex.
pub fn hourglass(side: i32) -> Graph {
    let (square, size) = (crate::testing::triangles(side), side * side);
    let mut edges = Vec::new();
    for first in [0, size] {
        for v in square.vertices() {
            edges.extend(
                square.neighbors(v).iter().map(|&u| (first + v as i32, first + u as i32, 1)),
            );
        }
    }
    edges.extend((size - side..size + side).map(|v| (v, 2 * size, 1)));
    crate::testing::build(vec![1; 2 * size as usize + 1], &edges)
}
