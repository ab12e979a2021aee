//! Ranges of vertices that can be clustered apart because few edges run between them.

use crate::graph::Graph;

/// The share of edges that may cross between chunks. More gives the threads more chunks, but a
/// level cannot contract those edges.
const MOST_CROSSING: f64 = 0.06;
const SHORTEST_CHUNK: usize = 1024;
const SAMPLED_VERTICES: usize = 256;
const SAMPLED_EDGES_PER_VERTEX: usize = 16;

/// The length of the chunks among the first `count` vertices, which depends on the graph alone.
/// `None` if their numbering is too scattered.
pub fn chunk_length(graph: &Graph, count: usize) -> Option<usize> {
    if count < 2 * SHORTEST_CHUNK {
        return None;
    }
    let mut random = crate::random::Random::new(0);
    let mut edges = Vec::new();
    for _ in 0..SAMPLED_VERTICES {
        let v = random.below(count) as u32;
        let row = graph.neighbors(v);
        let step = row.len().div_ceil(SAMPLED_EDGES_PER_VERTEX).max(1);
        edges.extend(row.iter().step_by(step).filter(|&&u| (u as usize) < count).map(|&u| (v, u)));
    }
    let lengths = (1..=8).rev().map(|halvings| count.div_ceil(1 << halvings));
    lengths.filter(|&length| length >= SHORTEST_CHUNK).find(|&length| {
        let crosses = |&&(v, u): &&(u32, u32)| v / length as u32 != u / length as u32;
        edges.iter().filter(crosses).count() as f64 <= MOST_CROSSING * edges.len() as f64
    })
}
