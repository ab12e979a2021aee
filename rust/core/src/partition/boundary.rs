//! The gain cache. Only vertices on or beside the boundary have an entry (Hendrickson and Leland's
//! lazy initialisation), and an entry has a fixed size whatever the degree or k.

use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::runtime::{Workers, split_by_lengths};
use crate::tally::Tally;

/// How strongly one vertex is connected to its own part and to the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct GainEntry {
    pub vertex: Vertex,
    /// The other part that had the strongest connection when they were last counted; the vertex's
    /// own part if it had none.
    pub target: Part,
    /// The exact weight of the edges inside the vertex's part.
    pub own: Weight,
    /// The exact weight of the edges to `target`.
    pub best: Weight,
    /// At least the weight of the edges to any third part.
    pub runner_up: Weight,
}

impl GainEntry {
    #[inline(always)]
    pub fn count(graph: &Graph, labels: &[Part], v: Vertex, tally: &mut Tally<Weight>) -> Self {
        tally.add_row(graph, v, |u, _| labels[u as usize]);
        Self::from_tally(v, labels[v as usize], tally)
    }

    #[inline(always)]
    pub(super) fn from_tally(vertex: Vertex, part: Part, tally: &mut Tally<Weight>) -> Self {
        let mut entry = Self::interior(vertex, part, tally.take(part));
        tally.drain(|other, weight| {
            entry.runner_up = entry.runner_up.max(weight.min(entry.best));
            entry.target = if weight > entry.best { other } else { entry.target };
            entry.best = entry.best.max(weight);
        });
        entry
    }

    #[inline(always)]
    fn interior(vertex: Vertex, part: Part, own: Weight) -> Self {
        Self { vertex, target: part, own, best: 0, runner_up: 0 }
    }

    /// At least the gain of any move of this vertex, and exact unless [`Self::is_stale`].
    #[inline(always)]
    pub fn gain(&self) -> Weight {
        self.best.max(self.runner_up) - self.own
    }

    /// Whether a third part may have overtaken the target.
    #[inline(always)]
    pub fn is_stale(&self) -> bool {
        self.runner_up > self.best
    }

    #[inline(always)]
    pub fn is_boundary(&self) -> bool {
        self.best | self.runner_up != 0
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
        self.runner_up = self.runner_up.saturating_add(when((part != to) & (self.target != to)));
    }
}

/// The entries. A vertex without one has no cut edge of positive weight.
#[derive(Debug, Clone)]
pub struct Boundary {
    /// One more than the place of each vertex's entry, so that untouched zero pages mean "none".
    slots: Vec<u32>,
    pub(super) entries: Vec<GainEntry>,
}

impl Boundary {
    #[inline(always)]
    pub fn entries(&self) -> &[GainEntry] {
        &self.entries
    }

    /// Where `v` is among the entries. It stays there.
    #[inline(always)]
    pub fn place(&self, v: Vertex) -> Option<usize> {
        (self.slots[v as usize] as usize).checked_sub(1)
    }

    /// The connections of `v`, which is in `part`, whether or not it has an entry.
    #[inline(always)]
    pub fn gains(&self, graph: &Graph, v: Vertex, part: Part) -> GainEntry {
        match self.place(v) {
            Some(place) => self.entries[place],
            None => GainEntry::interior(v, part, graph.weighted_degree(v)),
        }
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, graph: &Graph, v: Vertex, part: Part) -> &mut GainEntry {
        let place = self.enter(graph, v, part);
        &mut self.entries[place]
    }

    /// The place of the entry of `v`, which is in `part`. It is made if there is none.
    #[inline(always)]
    pub(super) fn enter(&mut self, graph: &Graph, v: Vertex, part: Part) -> usize {
        if self.slots[v as usize] == 0 {
            self.entries.push(GainEntry::interior(v, part, graph.weighted_degree(v)));
            self.slots[v as usize] = self.entries.len() as u32;
        }
        self.slots[v as usize] as usize - 1
    }
}

/// The boundary in vertex order, and the cut. For each stretch of `length` vertices, `suspects` has
/// those that may be on it.
pub(super) fn find_boundary(
    graph: &Graph,
    labels: &[Part],
    k: usize,
    (suspects, length): (Vec<impl IntoIterator<Item = Vertex> + Send>, usize),
    workers: Workers,
) -> Result<(Boundary, Weight), Error> {
    let search =
        |tally: &mut Tally<Weight>, suspects| entries_among(graph, labels, suspects, tally);
    let found = workers.map_with(&mut Vec::new(), || Tally::new(k), suspects, search)?;
    let cut = (found.iter().map(|(_, cut)| cut).sum::<u64>() / 2) as Weight;
    let lengths: Vec<usize> = found.iter().map(|(entries, _)| entries.len()).collect();
    let count: usize = lengths.iter().sum();
    let mut entries = Vec::with_capacity(labels.len().min(2 * count));
    let mut slots = vec![0; labels.len()];
    let firsts = lengths.iter().scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
    let rooms = split_by_lengths(entries.spare_capacity_mut(), lengths.iter().copied());
    let tasks = rooms.into_iter().zip(slots.chunks_mut(length).enumerate()).zip(firsts.zip(found));
    workers.map(tasks, |((room, (task, slots)), (first, (found, _)))| {
        for ((slot, entry), place) in (first as u32 + 1..).zip(found).zip(room) {
            slots[entry.vertex as usize - task * length] = slot;
            place.write(entry);
        }
    })?;
    // SAFETY: every task has run, and has filled its room.
    unsafe { entries.set_len(count) };
    Ok((Boundary { slots, entries }, cut))
}

/// The entries of the `suspects` that are on the boundary, and the weight of their cut edges.
fn entries_among(
    graph: &Graph,
    labels: &[Part],
    suspects: impl IntoIterator<Item = Vertex>,
    tally: &mut Tally<Weight>,
) -> (Vec<GainEntry>, u64) {
    let (mut entries, mut cut) = (Vec::new(), 0);
    for v in suspects {
        // Most boundary vertices touch one other part, which takes no tally to find.
        let (part, mut own, mut other) = (labels[v as usize], 0, 0);
        let (mut lowest, mut highest) = (Part::MAX, 0);
        graph.for_each_edge(
            v,
            #[inline(always)]
            |u, weight| {
                let difference = labels[u as usize] ^ part;
                own += weight * Weight::from(difference == 0);
                other += weight * Weight::from(difference != 0);
                (lowest, highest) =
                    (lowest.min(difference.wrapping_sub(1)), highest.max(difference));
            },
        );
        if other != 0 {
            cut += other as u64;
            entries.push(if lowest + 1 == highest {
                GainEntry { vertex: v, target: part ^ highest, own, best: other, runner_up: 0 }
            } else {
                GainEntry::count(graph, labels, v, tally)
            });
        }
    }
    (entries, cut)
}
