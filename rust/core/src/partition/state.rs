//! The labels of one level, with everything that refiners need kept in step.

use super::boundary::find_boundary;
use super::pieces::Probe;
use super::{Boundary, Bounds, GainEntry, Move, PartWeights};
use crate::error::Error;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::objective::{Connection, Cost, Cut, Gain, Prices, Proposal};
use crate::runtime::Workers;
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
    pub(super) part_weights: PartWeights,
    pub(super) boundary: Boundary,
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
        let length = workers.task_length(labels.len(), graph.size());
        let stretch = |start: usize| start as Vertex..labels.len().min(start + length) as Vertex;
        let all = ((0..labels.len()).step_by(length).map(stretch).collect(), length);
        Self::with_suspects(graph, labels, part_weights, all, workers)
    }

    /// For each stretch of some length, `suspects` has the vertices that may be on the boundary.
    pub(super) fn with_suspects(
        graph: &'g Graph,
        labels: Vec<Part>,
        part_weights: PartWeights,
        suspects: (Vec<impl IntoIterator<Item = Vertex> + Send>, usize),
        workers: Workers,
    ) -> Result<Self, Error> {
        let (boundary, cut) = find_boundary(graph, &labels, part_weights.k(), suspects, workers)?;
        Ok(Self {
            graph,
            labels,
            tally: Tally::new(part_weights.k()),
            part_weights,
            boundary,
            cut,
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

    /// The place of the vertex's entry, which an interior vertex gets now.
    pub fn cache(&mut self, v: Vertex) -> usize {
        self.boundary.enter(self.graph, v, self.labels[v as usize])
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
        let mut all = Vec::with_capacity(picked.iter().map(Vec::len).sum());
        for piece in picked {
            workers.check()?;
            all.extend(piece);
        }
        Ok(all)
    }
}
