//! Clusters grown one at a time: each free vertex takes in the free vertices that are connected
//! most strongly to its cluster. On a mesh this makes compact clusters of even size in one sweep,
//! where label propagation mostly makes pairs.

use std::ops::Range;

use super::clustering::Clusters;
use super::visiting_order::VisitingOrder;

/// A vertex is taken only if its connection reaches this share of the cluster's heaviest edge. Less
/// shrinks the graph faster, but contracts the light edges that a good cut would use.
const WEAKEST_CONNECTION: f32 = 0.3;

const TAKEN: f32 = f32::NEG_INFINITY;

pub(super) struct ClusterGrower {
    /// Each free vertex's connections to the growing cluster. The last entry is all that is out of
    /// reach.
    connections: Vec<f32>,
    frontier: Vec<u32>,
}

impl ClusterGrower {
    pub fn new(chunk_length: usize) -> Self {
        let mut connections = vec![0.0; chunk_length + 1];
        connections[chunk_length] = TAKEN;
        Self { connections, frontier: Vec::new() }
    }

    // Inlined into its caller, this loop makes a whole run take up to 4% more instructions.
    #[inline(never)]
    pub fn sweep(&mut self, clusters: &mut Clusters, order: &VisitingOrder, steps: Range<usize>) {
        for seed in steps.map(|step| order.at(step)) {
            if self.connections[seed as usize] != TAKEN {
                self.grow(clusters, seed);
            }
        }
    }

    #[inline(always)]
    fn grow(&mut self, clusters: &mut Clusters, seed: u32) {
        let (limits, first, connections) =
            (clusters.limits, clusters.first, &mut self.connections[..]);
        let outside = connections.len() as u32 - 1;
        let (mut newest, mut weight) = (seed, clusters.weights[seed as usize]);
        let (mut count, mut heaviest_edge) = (0, 0);
        connections[seed as usize] = TAKEN;
        while weight < limits.full {
            let most = count + limits.graph.degree(first + newest);
            if self.frontier.len() <= most {
                self.frontier.resize(2 * most + 1, 0);
            }
            let frontier = &mut self.frontier[..];
            limits.graph.for_each_edge(
                first + newest,
                #[inline(always)]
                |u, edge| {
                    let u = u.wrapping_sub(first).min(outside);
                    let connection = &mut connections[u as usize];
                    frontier[count] = u;
                    count += usize::from(connection.to_bits() == 0);
                    *connection += edge as f32;
                    heaviest_edge = heaviest_edge.max(edge);
                },
            );
            // Ratings sort as their bits do. Ties go to the vertex met first, nearest the seed.
            let mut best = 0;
            for (place, &u) in (0u32..).zip(&frontier[..count]) {
                let own = clusters.weights[u as usize];
                let allowed = (weight + own <= limits.cap) & clusters.same_region(seed, u);
                let rating = connections[u as usize] / (own + limits.damping);
                let rating = if allowed { rating } else { TAKEN };
                best = best.max(i64::from(rating.to_bits() as i32) << 32 | i64::from(!place));
            }
            if best >> 32 <= 0 {
                break;
            }
            newest = frontier[!(best as u32) as usize];
            if connections[newest as usize] < WEAKEST_CONNECTION * heaviest_edge as f32 {
                break;
            }
            connections[newest as usize] = TAKEN;
            clusters.labels[newest as usize] = seed;
            weight += std::mem::take(&mut clusters.weights[newest as usize]);
        }
        clusters.weights[seed as usize] = weight;
        for &u in &self.frontier[..count] {
            let connection = &mut connections[u as usize];
            *connection = if *connection < 0.0 { TAKEN } else { 0.0 };
        }
    }
}
