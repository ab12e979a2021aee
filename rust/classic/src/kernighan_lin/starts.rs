//! Starting partitions (§3.2).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Trial;
use partita_core::Error;
use partita_core::internal::graph::{Graph, Members, Part, Vertex, Weight, induced_subgraph};

/// Vertices placed between two checks for Ctrl-C.
const VERTICES_PER_CHECK: usize = 1 << 14;

impl Trial<'_> {
    pub(super) fn random_start(
        &mut self,
        graph: &Graph,
        limits: &[Weight],
    ) -> Result<Vec<Part>, Error> {
        let order = self.random.permutation(graph.num_vertices());
        self.deal(graph, &order, limits)
    }

    /// Heaviest vertices first: less random, but it fits tighter limits.
    pub(super) fn packed_start(
        &mut self,
        graph: &Graph,
        limits: &[Weight],
    ) -> Result<Vec<Part>, Error> {
        let mut order = self.random.permutation(graph.num_vertices());
        order.sort_by_key(|&v| Reverse(graph.vertex_weight(v)));
        self.deal(graph, &order, limits)
    }

    /// Gives each vertex in turn to the part with most room.
    fn deal(&self, graph: &Graph, order: &[Vertex], limits: &[Weight]) -> Result<Vec<Part>, Error> {
        let mut rooms: BinaryHeap<(Weight, Part)> = limits.iter().copied().zip(0..).collect();
        let mut labels = vec![0; order.len()];
        for batch in order.chunks(VERTICES_PER_CHECK) {
            self.workers.check()?;
            for &v in batch {
                let mut roomiest = rooms.peek_mut().expect("there is at least one part");
                roomiest.0 -= graph.vertex_weight(v);
                labels[v as usize] = roomiest.1;
            }
        }
        self.fill_empty_parts(graph, &mut labels, limits);
        Ok(labels)
    }

    /// Gives the lightest vertices that their parts can spare to the empty parts, the tightest first.
    pub(super) fn fill_empty_parts(&self, graph: &Graph, labels: &mut [Part], limits: &[Weight]) {
        let mut sizes = vec![0; limits.len()];
        labels.iter().for_each(|&part| sizes[part as usize] += 1);
        let mut empty: Vec<usize> = (0..limits.len()).filter(|&part| sizes[part] == 0).collect();
        if self.expands || empty.is_empty() {
            return;
        }
        empty.sort_by_key(|&part| Reverse(limits[part]));
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| graph.vertex_weight(v));
        for v in order {
            let label = &mut labels[v as usize];
            if sizes[*label as usize] > 1 {
                let Some(part) = empty.pop() else { break };
                sizes[*label as usize] -= 1;
                *label = part as Part;
            }
        }
    }

    /// Splits into as many groups of parts as the smallest factor of k, and then each group.
    pub(super) fn recursive_start(
        &mut self,
        graph: &Graph,
        limits: &[Weight],
    ) -> Result<Vec<Part>, Error> {
        let k = limits.len();
        let Some(ways) = (2..=k.isqrt()).find(|&ways| k.is_multiple_of(ways)) else {
            return self.split(graph, limits);
        };
        let groups: Vec<&[Weight]> = limits.chunks(k / ways).collect();
        let group_labels = self.split(graph, &group_limits(graph, &groups))?;
        let members = Members::new(&group_labels, ways);
        let (ranks, mut labels) = (members.ranks(), vec![0; graph.num_vertices()]);
        for (group, limits) in groups.into_iter().enumerate() {
            let subgraph = induced_subgraph(graph, members.of(group), &group_labels, &ranks);
            for (&v, part) in members.of(group).iter().zip(self.recursive_start(&subgraph, limits)?)
            {
                labels[v as usize] = (group * limits.len()) as Part + part;
            }
        }
        Ok(labels)
    }

    /// Splits each part in turn from all that is left.
    pub(super) fn break_off_start(
        &mut self,
        graph: &Graph,
        limits: &[Weight],
    ) -> Result<Vec<Part>, Error> {
        let mut labels = vec![0; graph.num_vertices()];
        let (mut rest, mut vertices) = (graph.clone(), Vec::from_iter(graph.vertices()));
        for next in 1..limits.len() {
            let groups = [&limits[next - 1..next], &limits[next..]];
            let sides = self.split(&rest, &group_limits(&rest, &groups))?;
            let members = Members::new(&sides, 2);
            rest = induced_subgraph(&rest, members.of(1), &sides, &members.ranks());
            vertices = members.of(1).iter().map(|&v| vertices[v as usize]).collect();
            vertices.iter().for_each(|&v| labels[v as usize] = next as Part);
        }
        Ok(labels)
    }

    fn split(&mut self, graph: &Graph, limits: &[Weight]) -> Result<Vec<Part>, Error> {
        let mut labels = self.random_start(graph, limits)?;
        self.pairwise(graph, &mut labels, limits)?;
        Ok(labels)
    }
}

/// Each group's share of the graph's weight, rounded up. Any slack is left for the last stage.
fn group_limits(graph: &Graph, groups: &[&[Weight]]) -> Vec<Weight> {
    let sum = |limits: &[Weight]| limits.iter().map(|&limit| limit as u128).sum::<u128>();
    let all: u128 = groups.iter().map(|limits| sum(limits)).sum();
    // Keeps the products below 2¹²⁸.
    let shift = (128 - all.leading_zeros()).saturating_sub(64);
    let (total, all) = (graph.total_weight() as u128, (all >> shift).max(1));
    groups.iter().map(|limits| (total * (sum(limits) >> shift)).div_ceil(all) as Weight).collect()
}
