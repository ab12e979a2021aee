//! The order in which vertices get their parts. Everywhere else they are numbered by it.

use std::cmp::Reverse;

use super::{VertexSet, members};
use crate::graph::{Graph, Vertex, Weight};

pub(super) struct BranchingOrder {
    pub vertices: Vec<Vertex>,
    /// Each vertex's neighbours and the weights of its edges, lightest first.
    pub edges: Vec<Vec<(usize, Weight)>>,
    pub neighbors: Vec<VertexSet>,
}

impl BranchingOrder {
    /// Heavy vertices first, so that a packing fails early.
    pub fn by_weight(graph: &Graph) -> Self {
        let mut vertices: Vec<Vertex> = graph.vertices().collect();
        vertices.sort_by_key(|&v| (graph.attributes().is_free(v), Reverse(graph.vertex_weight(v))));
        Self::new(graph, vertices)
    }

    /// Each vertex is strongly connected to those before it, so that the cut shows early.
    pub fn by_connection(graph: &Graph) -> Self {
        let mut ratings: Vec<f64> =
            graph.vertices().map(|v| graph.weighted_degree(v) as f64).collect();
        let (mut waiting, mut vertices): (Vec<Vertex>, _) = (graph.vertices().collect(), vec![]);
        while let Some(place) = (0..waiting.len()).max_by_key(|&place| {
            let v = waiting[place];
            (!graph.attributes().is_free(v), ratings[v as usize].to_bits())
        }) {
            let v = waiting.swap_remove(place);
            graph.for_each_edge(v, |u, weight| ratings[u as usize] += 2.0 * weight as f64);
            vertices.push(v);
        }
        Self::new(graph, vertices)
    }

    fn new(graph: &Graph, vertices: Vec<Vertex>) -> Self {
        let mut places = vec![0; vertices.len()];
        vertices.iter().enumerate().for_each(|(place, &v)| places[v as usize] = place);
        let row = |&v: &Vertex| {
            let mut row = Vec::with_capacity(graph.degree(v));
            graph.for_each_edge(v, |u, weight| row.push((places[u as usize], weight)));
            row.sort_by_key(|&(_, weight)| weight);
            row
        };
        let edges: Vec<Vec<_>> = vertices.iter().map(row).collect();
        let neighbors = edges.iter().map(|row| row.iter().map(|&(u, _)| 1 << u).sum()).collect();
        Self { vertices, edges, neighbors }
    }

    /// The vertices from `depth` on.
    pub fn open(&self, depth: usize) -> VertexSet {
        ((1u128 << self.vertices.len()) - (1u128 << depth)) as VertexSet
    }

    /// How many pieces of the graph on `within` hold a vertex of `seeds`.
    pub fn pieces(&self, mut seeds: VertexSet, within: VertexSet) -> usize {
        let mut count = 0;
        while seeds != 0 {
            let (mut frontier, mut unseen): (VertexSet, _) = (1 << seeds.trailing_zeros(), within);
            while frontier != 0 && seeds != 0 {
                (unseen, seeds) = (unseen & !frontier, seeds & !frontier);
                frontier = members(frontier).fold(0, |set, v| set | self.neighbors[v]) & unseen;
            }
            count += 1;
        }
        count
    }
}
