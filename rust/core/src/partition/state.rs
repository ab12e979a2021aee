//! The labels of one level, with everything that refiners need kept in step.

use super::pieces::Probe;
use super::{Boundary, Bounds, GainEntry, Move, PartWeights};
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::objective::{Connection, Cost, Cut, Gain, Prices, Proposal};
use crate::runtime::{Workers, split_by_lengths};
use crate::tally::Tally;

/// Lower is better: the upper limits come first, then the lower bounds, and then the cost.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub overload: Weight,
    pub underload: Weight,
    /// The cut, unless the state has prices.
    pub cost: Weight,
}

impl Score {
    /// The score without the cost.
    pub fn imbalance(self) -> (Weight, Weight) {
        (self.overload, self.underload)
    }
}

#[derive(Debug)]
pub struct State<'g> {
    graph: &'g Graph,
    pub(super) labels: Vec<Part>,
    part_weights: PartWeights,
    boundary: Boundary,
    cut: Weight,
    tally: Tally<Weight>,
    cost: Option<Cost<'g>>,
    /// Present while moves must keep the parts connected.
    pub(super) probe: Option<Probe>,
    /// Empty, or whether refiners must leave each vertex where it is.
    pub(super) frozen: Vec<bool>,
}

impl<'g> State<'g> {
    /// Sweeps over every edge.
    pub fn new(
        graph: &'g Graph,
        labels: Vec<Part>,
        bounds: impl Into<Bounds>,
        workers: Workers,
    ) -> Result<Self, Error> {
        let part_weights = PartWeights::count(graph, &labels, bounds);
        let (boundary, cut) = find_boundary(graph, &labels, part_weights.k(), |_| true, workers)?;
        let tally = Tally::new(part_weights.k());
        Ok(Self {
            graph,
            labels,
            tally,
            part_weights,
            boundary,
            cut,
            cost: None,
            probe: None,
            frozen: Vec::new(),
        })
    }

    /// The same partition on the finer graph that `map` sends to this one. Reads only the edges of
    /// vertices whose coarse vertex is on the boundary. Prices must be set again.
    pub fn project<'f>(
        self,
        fine: &'f Graph,
        map: &[Vertex],
        bounds: impl Into<Bounds>,
        workers: Workers,
    ) -> Result<State<'f>, Error> {
        let mut on_boundary = vec![false; self.labels.len()];
        for entry in self.boundary.entries() {
            on_boundary[entry.vertex as usize] = entry.is_boundary();
        }
        let Self { labels: coarse_labels, part_weights, tally, .. } = self;
        let k = part_weights.k();
        let mut labels = vec![0; map.len()];
        let length = workers.task_length(map.len(), map.len());
        let mut counts = Vec::new();
        let tasks = labels.chunks_mut(length).zip(map.chunks(length));
        workers.map_with(
            &mut counts,
            || vec![0u32; k],
            tasks,
            |sizes, (labels, map)| {
                for (label, &coarse) in labels.iter_mut().zip(map) {
                    *label = coarse_labels[coarse as usize];
                    sizes[*label as usize] += 1;
                }
            },
        )?;
        let sizes = (0..k).map(|part| counts.iter().map(|sizes| sizes[part]).sum()).collect();
        let suspect = |v: Vertex| on_boundary[map[v as usize] as usize];
        let (boundary, cut) = find_boundary(fine, &labels, k, suspect, workers)?;
        Ok(State {
            graph: fine,
            labels,
            part_weights: part_weights.projected(bounds.into(), sizes),
            boundary,
            cut,
            tally,
            cost: None,
            probe: None,
            frozen: Vec::new(),
        })
    }

    #[inline(always)]
    pub fn graph(&self) -> &'g Graph {
        self.graph
    }

    #[inline(always)]
    pub fn labels(&self) -> &[Part] {
        &self.labels
    }

    pub fn into_labels(self) -> Vec<Part> {
        self.labels
    }

    #[inline(always)]
    pub fn part(&self, v: Vertex) -> Part {
        self.labels[v as usize]
    }

    #[inline(always)]
    pub fn part_weights(&self) -> &PartWeights {
        &self.part_weights
    }

    pub fn set_limits(&mut self, bounds: impl Into<Bounds>) {
        self.part_weights.set_limits(bounds);
    }

    #[inline(always)]
    pub fn boundary(&self) -> &Boundary {
        &self.boundary
    }

    #[inline(always)]
    pub fn score(&self) -> Score {
        let cost = self.cost.as_ref().map_or(self.cut, Cost::total);
        Score {
            overload: self.part_weights.overload(),
            underload: self.part_weights.underload(),
            cost,
        }
    }

    pub fn cut(&self) -> Weight {
        self.cut
    }

    /// From now on the cost is counted at these prices. With none it is the cut.
    pub fn set_prices(&mut self, prices: Option<Prices<'g>>) {
        let Self { graph, labels, boundary, tally, .. } = self;
        let vertices =
            boundary.entries().iter().filter(|entry| entry.is_boundary()).map(|entry| entry.vertex);
        self.cost = prices.map(|prices| Cost::count(prices, graph, labels, vertices, tally));
    }

    #[inline(always)]
    pub fn cost(&self) -> Option<&Cost<'g>> {
        self.cost.as_ref()
    }

    /// The gain of a vertex's best move, as far as its cached entry tells.
    #[inline(always)]
    pub fn estimate(&self, entry: &GainEntry) -> Weight {
        let Some(cost) = &self.cost else { return entry.gain() };
        cost.estimate(self.graph, entry.vertex, self.part(entry.vertex), entry.target, entry.gain())
    }

    /// The gain of a move, given the vertex's connections.
    #[inline]
    pub fn gain(&self, step: Move, connections: &[Connection]) -> Weight {
        self.gain_under(|u| self.part(u), step, connections)
    }

    /// The same under a search's private view of the labels.
    #[inline(always)]
    pub fn gain_under(
        &self,
        part_of: impl Fn(Vertex) -> Part,
        step: Move,
        connections: &[Connection],
    ) -> Weight {
        let (graph, Move { vertex, to }) = (self.graph, step);
        let proposal = Proposal { graph, vertex, from: part_of(vertex), to, connections, part_of };
        match &self.cost {
            Some(cost) => cost.gain(&proposal),
            None => Cut.gain(&proposal),
        }
    }

    /// Moves every vertex whose label differs from `labels`.
    pub fn relabel(&mut self, labels: &[Part]) {
        (0..).zip(labels).for_each(|(vertex, &to)| _ = self.apply(Move { vertex, to }));
    }

    /// Makes a move, whatever it does to the balance, and returns the move that undoes it.
    pub fn apply(&mut self, Move { vertex, to }: Move) -> Move {
        let Self { graph, labels, boundary, tally, .. } = self;
        let from = labels[vertex as usize];
        if from != to {
            if let Some(cost) = &mut self.cost {
                cost.record(graph, labels, vertex, to, tally);
            }
            let own_before = boundary.entry(graph, vertex, from).own;
            tally.add_row(
                graph,
                vertex,
                #[inline(always)]
                |u, weight| {
                    let part = labels[u as usize];
                    boundary.entry(graph, u, part).neighbor_moved(part, from, to, weight);
                    part
                },
            );
            let entry = GainEntry::from_tally(vertex, to, tally);
            *boundary.entry(graph, vertex, to) = entry;
            labels[vertex as usize] = to;
            self.cut += own_before - entry.own;
            self.part_weights.shift_vertex(graph, vertex, from, to);
        }
        Move { vertex, to: from }
    }

    /// Applies the moves that [`Self::apply`] returned, last first.
    pub fn undo(&mut self, undos: impl DoubleEndedIterator<Item = Move>) {
        for undo in undos.rev() {
            self.apply(undo);
        }
    }

    /// Gives interior vertices an entry too, for refiners that may move any vertex.
    pub fn cache_every_vertex(&mut self) {
        if self.boundary.entries().len() < self.labels.len() {
            for v in self.graph.vertices() {
                self.boundary.entry(self.graph, v, self.labels[v as usize]);
            }
        }
    }

    /// Recounts the stale entries that `matters` picks, and returns `pick` of each picked entry.
    pub fn refresh<T: Send>(
        &mut self,
        workers: Workers,
        matters: impl Fn(&GainEntry) -> bool + Sync,
        pick: impl Fn(&GainEntry) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let Self { graph, labels, boundary, part_weights, .. } = self;
        let length = workers.task_length(boundary.entries.len(), 4 * boundary.entries.len());
        let tasks = boundary.entries.chunks_mut(length);
        let picked = workers.map_with(
            &mut Vec::new(),
            || Tally::new(part_weights.k()),
            tasks,
            |tally, entries| {
                let mut picked = Vec::new();
                for entry in entries {
                    if entry.is_stale() && matters(entry) {
                        *entry = GainEntry::count(graph, labels, entry.vertex, tally);
                    }
                    if matters(entry) {
                        picked.push(pick(entry));
                    }
                }
                picked
            },
        )?;
        Ok(picked.into_iter().flatten().collect())
    }
}

/// The boundary among the vertices that `suspect` picks, in vertex order, and the cut.
fn find_boundary(
    graph: &Graph,
    labels: &[Part],
    k: usize,
    suspect: impl Fn(Vertex) -> bool + Sync,
    workers: Workers,
) -> Result<(Boundary, Weight), Error> {
    let length = workers.task_length(labels.len(), graph.size() / 2);
    let starts = (0..labels.len()).step_by(length);
    let found = workers.map_with(
        &mut Vec::new(),
        || Tally::new(k),
        starts.clone(),
        |tally, start| {
            let (mut entries, mut twice_the_cut) = (Vec::new(), 0u64);
            for v in start as Vertex..(start + length).min(labels.len()) as Vertex {
                if suspect(v) {
                    let part = labels[v as usize];
                    let differs = |any, &u: &Vertex| any | (labels[u as usize] != part);
                    let row = graph.neighbors(v);
                    if row.len() > 8 || row.iter().fold(false, differs) {
                        let entry = GainEntry::count(graph, labels, v, tally);
                        if entry.is_boundary() {
                            twice_the_cut += (graph.weighted_degree(v) - entry.own) as u64;
                            entries.push(entry);
                        }
                    }
                }
            }
            (entries, twice_the_cut)
        },
    )?;
    let cut = (found.iter().map(|(_, cut)| cut).sum::<u64>() / 2) as Weight;
    let lengths = found.iter().map(|(entries, _)| entries.len());
    let count: usize = lengths.clone().sum();
    let mut entries = Vec::with_capacity(labels.len().min(2 * count));
    entries.resize(count, GainEntry { vertex: 0, target: 0, own: 0, best: 0, runner_up: 0 });
    let mut slots = vec![0; labels.len()];
    let firsts =
        lengths.clone().scan(0, |next, count| Some(std::mem::replace(next, *next + count)));
    let outputs = split_by_lengths(&mut entries, lengths).into_iter().zip(slots.chunks_mut(length));
    let tasks = outputs.zip(&found).zip(starts.zip(firsts));
    workers.map(tasks, |(((entries, slots), (found, _)), (start, first))| {
        entries.copy_from_slice(found);
        for (slot, entry) in (first as u32 + 1..).zip(found) {
            slots[entry.vertex as usize - start] = slot;
        }
    })?;
    Ok((Boundary::new(slots, entries), cut))
}
