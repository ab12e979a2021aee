//! The gain cache. Only vertices on or beside the boundary have an entry (Hendrickson and Leland's
//! lazy initialisation), and an entry has a fixed size whatever the degree or k.

use crate::graph::{Graph, Part, Vertex, Weight};
use crate::tally::Tally;

/// How strongly one vertex is tied to its own part and to the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Links {
    pub vertex: Vertex,
    /// The other part that had the heaviest ties when they were last counted; the vertex's own part
    /// if it had none.
    pub target: Part,
    /// The exact weight of the edges inside the vertex's part.
    pub own: Weight,
    /// The exact weight of the edges to `target`.
    pub best: Weight,
    /// At least the weight of the edges to any third part.
    pub rival: Weight,
}

impl Links {
    #[inline(always)]
    pub fn count(graph: &Graph, labels: &[Part], v: Vertex, tally: &mut Tally<Weight>) -> Self {
        tally.add_row(graph, v, |u, _| labels[u as usize]);
        Self::from_tally(v, labels[v as usize], tally)
    }

    #[inline(always)]
    pub(super) fn from_tally(vertex: Vertex, part: Part, tally: &mut Tally<Weight>) -> Self {
        let mut links = Self::interior(vertex, part, tally.take(part));
        tally.drain(|other, weight| {
            links.rival = links.rival.max(weight.min(links.best));
            links.target = if weight > links.best { other } else { links.target };
            links.best = links.best.max(weight);
        });
        links
    }

    #[inline(always)]
    fn interior(vertex: Vertex, part: Part, own: Weight) -> Self {
        Self { vertex, target: part, own, best: 0, rival: 0 }
    }

    /// At least the gain of any move of this vertex, and exact unless [`Self::is_stale`].
    #[inline(always)]
    pub fn gain(&self) -> Weight {
        self.best.max(self.rival) - self.own
    }

    /// Whether a third part may have overtaken the target.
    #[inline(always)]
    pub fn is_stale(&self) -> bool {
        self.rival > self.best
    }

    #[inline(always)]
    pub fn is_boundary(&self) -> bool {
        self.best | self.rival != 0
    }

    /// This vertex is in `part`, and a neighbour across an edge of this weight has moved.
    #[inline(always)]
    pub(super) fn neighbor_moved(&mut self, part: Part, from: Part, to: Part, weight: Weight) {
        let when = |condition: bool| weight * Weight::from(condition);
        self.own += when(part == to) - when(part == from);
        self.best -= when((part != from) & (self.target == from));
        if (part != to) & !self.is_boundary() {
            self.target = to;
        }
        self.best += when((part != to) & (self.target == to));
        self.rival = self.rival.saturating_add(when((part != to) & (self.target != to)));
    }
}

/// The entries. A vertex without one has no cut edge of positive weight.
#[derive(Debug, Clone)]
pub struct Boundary {
    /// One more than the place of each vertex's entry, so that untouched zero pages mean "none".
    slots: Vec<u32>,
    pub(super) entries: Vec<Links>,
}

impl Boundary {
    pub(super) fn new(slots: Vec<u32>, entries: Vec<Links>) -> Self {
        Self { slots, entries }
    }

    #[inline(always)]
    pub fn entries(&self) -> &[Links] {
        &self.entries
    }

    /// Where `v` is among the entries. It stays there.
    #[inline(always)]
    pub fn place(&self, v: Vertex) -> Option<usize> {
        (self.slots[v as usize] as usize).checked_sub(1)
    }

    /// The links of `v`, which is in `part`, whether or not it has an entry.
    #[inline(always)]
    pub fn links(&self, graph: &Graph, v: Vertex, part: Part) -> Links {
        match self.place(v) {
            Some(place) => self.entries[place],
            None => Links::interior(v, part, graph.weighted_degree(v)),
        }
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, graph: &Graph, v: Vertex, part: Part) -> &mut Links {
        let place = self.place(v).unwrap_or_else(|| {
            self.entries.push(Links::interior(v, part, graph.weighted_degree(v)));
            self.slots[v as usize] = self.entries.len() as u32;
            self.entries.len() - 1
        });
        &mut self.entries[place]
    }
}
