//! A price for each pair of parts that touch, which stands for a message in a halo exchange.

use std::collections::HashMap;

use super::{Connection, Gain, Proposal};
use crate::graph::{Part, Vertex, Weight};

#[derive(Debug)]
pub(super) struct Contacts {
    price: Weight,
    /// The cut between each two parts that touch. It stays empty without a price.
    cuts: HashMap<[Part; 2], Weight>,
}

impl Contacts {
    pub fn new(price: Weight) -> Self {
        Self { price, cuts: HashMap::new() }
    }

    pub fn count(&self) -> usize {
        self.cuts.len()
    }

    pub fn cost(&self) -> Weight {
        self.price * self.count() as Weight
    }

    /// Changes the cut between two parts.
    #[inline]
    pub fn add(&mut self, a: Part, b: Part, change: Weight) {
        if self.price > 0 && a != b {
            let pair = [a.min(b), a.max(b)];
            let cut = self.cuts.entry(pair).or_default();
            *cut += change;
            if *cut == 0 {
                self.cuts.remove(&pair);
            }
        }
    }

    /// Takes note that a vertex with these connections moves.
    #[inline]
    pub fn record(&mut self, from: Part, to: Part, connections: &[Connection]) {
        for &(part, weight) in connections {
            self.add(to, part, weight);
            self.add(from, part, -weight);
        }
    }
}

impl Gain for Contacts {
    /// A move pays for the contacts that it makes. It is not credited with those that it ends, as
    /// searches that run side by side cannot know which move is the last on a border.
    #[inline(always)]
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        if self.price == 0 {
            return 0;
        }
        let to = proposal.to;
        let is_new = |&&(part, _): &&Connection| {
            part != to && !self.cuts.contains_key(&[part.min(to), part.max(to)])
        };
        -self.price * proposal.connections.iter().filter(is_new).count() as Weight
    }
}
