//! The few figures of a graph to which a preset is fitted.

use std::collections::HashSet;

use crate::graph::{EdgeWeights, Graph, Vertex};
use crate::random::Random;

/// A graph has hubs if its mean squared degree is this many times its squared mean degree.
const HUB_SPREAD: f64 = 2.0;
/// The neighbourhoods that [`tangle`] samples, their size, and the most edges read of one vertex.
const SAMPLES: usize = 16;
const BALL: usize = 4096;
const MOST_READ: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    pub vertices: u64,
    pub arcs: u64,
    /// The sum of the squares of the degrees.
    pub squared_degrees: f64,
    /// Whether some edge weighs other than 1.
    pub weighted: bool,
}

impl Shape {
    pub fn of(graph: &Graph) -> Self {
        Self {
            vertices: graph.num_vertices() as u64,
            arcs: graph.all_neighbors().len() as u64,
            squared_degrees: Self::squared_degrees(graph.offsets()),
            weighted: *graph.edge_weights() != EdgeWeights::Unit,
        }
    }

    pub fn squared_degrees(offsets: &[u32]) -> f64 {
        offsets.windows(2).map(|ends| u64::from(ends[1] - ends[0]).pow(2)).sum::<u64>() as f64
    }

    pub fn mean_degree(self) -> f32 {
        self.arcs as f32 / self.vertices as f32
    }

    /// Whether the degrees spread more widely than their mean, as in social and web graphs.
    pub fn has_hubs(self) -> bool {
        let arcs = self.arcs as f64;
        self.squared_degrees * self.vertices as f64 > HUB_SPREAD * arcs * arcs
    }
}

/// How badly the edges contract: the share of a neighbourhood's edges, besides those that span it,
/// that lead out of it. It is near 0 in a mesh, and near 1 in a large random graph.
pub fn tangle(graph: &Graph) -> f64 {
    let (arcs, random) = (graph.all_neighbors(), &mut Random::new(0));
    let row = |v: Vertex| graph.neighbors(v).iter().take(MOST_READ);
    let (mut leaving, mut all) = (0, 0);
    for _ in 0..SAMPLES.min(arcs.len()) {
        let mut ball = vec![arcs[random.below(arcs.len())]];
        let (mut inside, mut next): (HashSet<Vertex>, _) = (ball.iter().copied().collect(), 0);
        while next < ball.len() && ball.len() < BALL.min(graph.num_vertices() / 8) {
            ball.extend(row(ball[next]).filter(|&&u| inside.insert(u)));
            next += 1;
        }
        let ends = || ball.iter().flat_map(|&v| row(v));
        leaving += ends().filter(|u| !inside.contains(u)).count();
        all += ends().count().saturating_sub(2 * (ball.len() - 1));
    }
    leaving as f64 / all.max(leaving).max(1) as f64
}
