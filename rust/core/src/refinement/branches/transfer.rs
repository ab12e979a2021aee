//! Moves a given weight across one border, and keeps both parts connected. A vertex takes along its
//! branch: whatever would be cut off from its part without it.

use std::collections::BinaryHeap;

use crate::graph::{Graph, Part, Vertex, Weight};
use crate::partition::{Move, State};
use crate::random::Random;

/// The weight that one part should hand to a neighbour.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    pub from: Part,
    pub to: Part,
    /// `None` if vertices have one weight each.
    pub constraint: Option<usize>,
    pub least: Weight,
    pub most: Weight,
}

impl Transfer {
    fn weight(self, graph: &Graph, v: Vertex) -> Weight {
        self.constraint.map_or(graph.vertex_weight(v), |each| graph.multi_weights().of(v)[each])
    }

    fn total(self, graph: &Graph, vertices: &[Vertex]) -> Weight {
        vertices.iter().map(|&v| self.weight(graph, v)).sum()
    }
}

/// A vertex on the border. The greatest moves first, so idle vertices move only to reach weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    has_weight: bool,
    gain: Weight,
    tie_breaker: u64,
    vertex: Vertex,
}

pub(super) struct Carrier {
    /// Each part's vertices with a cut edge. Moves only add to these lists, so they hold others
    /// too.
    borders: Vec<Vec<Vertex>>,
    /// The parts beside each part, unless a move has outdated the list.
    neighbors: Vec<Option<Vec<Part>>>,
    /// All false between searches.
    seen: Vec<bool>,
    undos: Vec<Move>,
    random: Random,
    work_left: usize,
}

impl Carrier {
    pub fn new(state: &State, work: usize, seed: u64) -> Self {
        let (graph, k) = (state.graph(), state.part_weights().k());
        let mut borders = vec![Vec::new(); k];
        for v in graph.vertices().filter(|&v| has_cut_edge(state, v)) {
            borders[state.part(v) as usize].push(v);
        }
        Self {
            borders,
            neighbors: vec![None; k],
            seen: vec![false; graph.num_vertices()],
            undos: Vec::new(),
            random: Random::new(seed),
            work_left: work,
        }
    }

    pub fn has_work_left(&self) -> bool {
        self.work_left > 0
    }

    /// The parts beside `part`, in random order.
    pub fn neighbors(&mut self, state: &State, part: Part) -> &[Part] {
        let mut parts = self.neighbors[part as usize].take().unwrap_or_else(|| {
            let border = self.border(state, part);
            let beside = border.iter().flat_map(|&v| state.graph().neighbors(v));
            let mut parts: Vec<Part> =
                beside.map(|&u| state.part(u)).filter(|&other| other != part).collect();
            parts.sort_unstable();
            parts.dedup();
            parts
        });
        self.spend(1 + parts.len());
        self.random.shuffle(&mut parts);
        self.neighbors[part as usize].insert(parts)
    }

    /// Returns the weight moved, which may fall short of the least, and never passes the most.
    pub fn carry(&mut self, state: &mut State, transfer: Transfer) -> Weight {
        let moved = self.advance(state, transfer);
        if moved >= transfer.least {
            return moved;
        }
        // No branch is light enough, so a heavier one is exchanged for others.
        let (least, most, start) =
            (transfer.least - moved, transfer.most - moved, self.undos.len());
        let generous = most.saturating_add(state.graph().heaviest_vertex()).saturating_mul(2);
        let sent = self.advance(state, Transfer { least, most: generous, ..transfer });
        let (from, to) = (transfer.to, transfer.from);
        let back = Transfer { from, to, least: sent - most, most: sent - least, ..transfer };
        let exchanged = sent - self.advance(state, back);
        if (1..=most).contains(&exchanged) {
            return moved + exchanged;
        }
        self.undo_to(state, start);
        moved
    }

    /// The moves so far can no longer be undone.
    pub fn keep(&mut self) {
        self.undos.clear();
    }

    /// Undoes all but the first `count` moves.
    pub fn undo_to(&mut self, state: &mut State, count: usize) {
        for undo in self.undos.split_off(count).into_iter().rev() {
            self.apply(state, undo);
        }
    }

    /// Pushes the border into the giving part, best gain first, and returns the weight moved.
    fn advance(&mut self, state: &mut State, transfer: Transfer) -> Weight {
        if transfer.least <= 0 {
            return 0;
        }
        let (graph, border) = (state.graph(), self.border(state, transfer.from));
        let mut queue: BinaryHeap<Offer> =
            border.into_iter().filter_map(|v| self.offer(state, v, transfer)).collect();
        let (mut moved, mut useful_moves) = (0, self.undos.len());
        while moved < transfer.least && self.has_work_left() {
            let Some(Offer { vertex, .. }) = queue.pop() else { break };
            let room = transfer.most - moved;
            if state.part(vertex) != transfer.from || transfer.weight(graph, vertex) > room {
                continue;
            }
            let branch = self.branch(state, vertex, transfer);
            let weight = transfer.total(graph, &branch);
            let is_whole_part = branch.len() == state.part_weights().size(transfer.from) as usize;
            if weight > room || is_whole_part || !branch.iter().all(|&v| state.is_free(v)) {
                continue;
            }
            for &vertex in &branch {
                let undo = self.apply(state, Move { vertex, to: transfer.to });
                self.undos.push(undo);
            }
            queue.extend(
                graph.neighbors(vertex).iter().filter_map(|&u| self.offer(state, u, transfer)),
            );
            if weight > 0 {
                (moved, useful_moves) = (moved + weight, self.undos.len());
            }
        }
        self.undo_to(state, useful_moves);
        moved
    }

    fn offer(&mut self, state: &State, vertex: Vertex, transfer: Transfer) -> Option<Offer> {
        if state.part(vertex) != transfer.from || !state.is_free(vertex) {
            return None;
        }
        let (graph, mut gain, mut touches) = (state.graph(), 0, false);
        self.spend(graph.degree(vertex));
        graph.for_each_edge(vertex, |u, weight| {
            if state.part(u) == transfer.to {
                (gain, touches) = (gain + weight, true);
            } else if state.part(u) == transfer.from {
                gain -= weight;
            }
        });
        let has_weight = transfer.weight(graph, vertex) > 0;
        touches.then(|| Offer { has_weight, gain, tie_breaker: self.random.bits(), vertex })
    }

    /// `vertex`, and all but the heaviest of the pieces into which its part falls without it.
    fn branch(&mut self, state: &mut State, vertex: Vertex, transfer: Transfer) -> Vec<Vertex> {
        if state.keeps_connected(Move { vertex, to: transfer.to }) {
            return vec![vertex];
        }
        let (graph, mut pieces) = (state.graph(), Vec::new());
        self.seen[vertex as usize] = true;
        for &start in graph.neighbors(vertex) {
            if state.part(start) == transfer.from && !self.seen[start as usize] {
                pieces.push(self.piece(state, start));
            }
        }
        pieces.iter().flatten().chain([&vertex]).for_each(|&v| self.seen[v as usize] = false);
        pieces.sort_by_cached_key(|piece| {
            (piece.iter().any(|&v| !state.is_free(v)), transfer.total(graph, piece), piece.len())
        });
        pieces.pop();
        pieces.into_iter().flatten().chain([vertex]).collect()
    }

    /// The unseen vertices that `start` reaches within its part. They are then seen.
    fn piece(&mut self, state: &State, start: Vertex) -> Vec<Vertex> {
        let (mut piece, mut next) = (vec![start], 0);
        self.seen[start as usize] = true;
        while let Some(&v) = piece.get(next) {
            for &u in state.graph().neighbors(v) {
                if state.part(u) == state.part(start) && !self.seen[u as usize] {
                    self.seen[u as usize] = true;
                    piece.push(u);
                }
            }
            self.spend(state.graph().degree(v));
            next += 1;
        }
        piece
    }

    fn border(&mut self, state: &State, part: Part) -> Vec<Vertex> {
        self.spend(self.borders[part as usize].len());
        let border = &mut self.borders[part as usize];
        border.sort_unstable();
        border.dedup();
        border.retain(|&v| state.part(v) == part && has_cut_edge(state, v));
        border.clone()
    }

    fn apply(&mut self, state: &mut State, step: Move) -> Move {
        let undo = state.apply(step);
        self.neighbors[undo.to as usize] = None;
        for &v in state.graph().neighbors(step.vertex).iter().chain([&step.vertex]) {
            self.borders[state.part(v) as usize].push(v);
            self.neighbors[state.part(v) as usize] = None;
        }
        self.spend(state.graph().degree(step.vertex));
        undo
    }

    fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }
}

fn has_cut_edge(state: &State, v: Vertex) -> bool {
    state.graph().neighbors(v).iter().any(|&u| state.part(u) != state.part(v))
}
