//! The gain of every possible move, in a bucket structure for each ordered pair of sets.

use super::sets::Sets;
use partita_core::internal::graph::{Graph, Part, Vertex, Weight};
use partita_core::internal::refinement::GainBuckets;

const INACTIVE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy)]
pub struct SetMove {
    pub vertex: Vertex,
    pub to: usize,
    pub gain: f64,
}

/// A vertex has gains only once it is active (section 3.5), and then keeps them (section 3.4).
pub struct MoveGains<'a> {
    pub graph: &'a Graph,
    pub sets: &'a Sets,
    labels: Vec<Part>,
    /// Each vertex's place in `active`. The buckets hold these places.
    slots: Vec<u32>,
    active: Vec<Vertex>,
    /// For each active vertex and set, the weight of the edges between them.
    connections: Vec<Weight>,
    buckets: &'a mut [GainBuckets],
}

impl<'a> MoveGains<'a> {
    /// `buckets` has an entry for each pair of sets.
    pub fn new(
        graph: &'a Graph,
        sets: &'a Sets,
        labels: Vec<Part>,
        buckets: &'a mut [GainBuckets],
    ) -> Self {
        buckets.iter_mut().for_each(GainBuckets::clear);
        let slots = vec![INACTIVE; labels.len()];
        Self { graph, sets, labels, slots, active: Vec::new(), connections: Vec::new(), buckets }
    }

    pub fn set_of(&self, v: Vertex) -> usize {
        self.labels[v as usize] as usize
    }

    fn connections(&self, slot: u32) -> &[Weight] {
        &self.connections[slot as usize * self.sets.count()..][..self.sets.count()]
    }

    fn activate(&mut self, v: Vertex) -> u32 {
        if self.slots[v as usize] == INACTIVE {
            self.slots[v as usize] = self.active.len() as u32;
            self.active.push(v);
            let start = self.connections.len();
            self.connections.resize(start + self.sets.count(), 0);
            let (connections, labels) = (&mut self.connections[start..], &self.labels);
            self.graph
                .for_each_edge(v, |u, weight| connections[labels[u as usize] as usize] += weight);
        }
        self.slots[v as usize]
    }

    /// The cost of an active vertex's edges if it lay in `set`. The gain of equation 1 is the
    /// difference between two of these.
    fn cost_in(&self, v: Vertex, set: usize) -> f64 {
        let edges = self.connections(self.slots[v as usize]).iter().zip(self.sets.costs_from(set));
        edges.fold(self.sets.terminal(v, set), |sum, (&connection, cost)| {
            sum + connection as f64 * cost
        })
    }

    /// Puts each move of `v` at the front of the bucket for its present gain.
    pub fn offer(&mut self, v: Vertex) {
        let (slot, from, count) = (self.activate(v), self.set_of(v), self.sets.count());
        let here = self.cost_in(v, from);
        for to in (0..count).filter(|&to| to != from) {
            let gain = here - self.cost_in(v, to);
            self.buckets[from * count + to].set(slot, gain as f32);
        }
    }

    /// Takes the moves of `v` out of the buckets.
    pub fn withdraw(&mut self, v: Vertex) {
        let (slot, from, count) = (self.slots[v as usize], self.set_of(v), self.sets.count());
        self.buckets[from * count..][..count].iter_mut().for_each(|buckets| buckets.remove(slot));
    }

    pub fn best(&mut self, from: usize, to: usize) -> Option<SetMove> {
        let (slot, _) = self.buckets[from * self.sets.count() + to].peek()?;
        let vertex = self.active[slot as usize];
        Some(SetMove { vertex, to, gain: self.cost_in(vertex, from) - self.cost_in(vertex, to) })
    }

    /// Moves a withdrawn vertex. Its neighbours' buckets are stale until they are offered again.
    pub fn shift(&mut self, v: Vertex, to: usize) {
        let (from, count) = (self.set_of(v), self.sets.count());
        self.labels[v as usize] = to as Part;
        self.graph.for_each_edge(v, |u, weight| {
            let slot = self.slots[u as usize];
            if slot != INACTIVE {
                self.connections[slot as usize * count + from] -= weight;
                self.connections[slot as usize * count + to] += weight;
            }
        });
    }

    /// The labels, and which vertices an edge or a terminal draws towards another set.
    pub fn finish(self) -> (Vec<Part>, Vec<bool>) {
        let mut boundary = vec![false; self.labels.len()];
        for (slot, &v) in (0..).zip(&self.active) {
            let own = self.set_of(v);
            boundary[v as usize] =
                self.connections(slot).iter().enumerate().any(|(set, &connection)| {
                    (set != own && connection != 0)
                        || self.sets.terminal(v, set) < self.sets.terminal(v, own)
                });
        }
        (self.labels, boundary)
    }
}
