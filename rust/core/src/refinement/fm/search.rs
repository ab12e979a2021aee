//! Localized k-way FM searches: start at one boundary vertex, climb through losses, and roll back
//! to the best point. They read a frozen [`State`] and keep their moves in a private overlay, so
//! any number of them can run at once.
//!
//! The search is compiled twice: `PLAIN` is the cut with one weight and no fixed vertex.

use super::{Fm, TieBreaking};
use crate::graph::{Part, Vertex, Weight};
use crate::objective::Cut;
use crate::partition::{Move, State};
use crate::random::Random;
use crate::refinement::GainBuckets;
use crate::tally::Tally;

/// Average rows that a search may read per move of its patience. This keeps hubs out of searches
/// that start at their leaves.
const ROWS_PER_MOVE: usize = 4;
/// A vertex that touches more parts than this is priced only for those that it is connected to
/// strongly.
const MOST_PRICED: usize = 8;

/// The overlay's view of a vertex that a search has reached.
#[derive(Debug, Clone, Copy)]
struct Record {
    vertex: Vertex,
    part: Part,
    target: Part,
    /// Moved by the running search.
    locked: bool,
    /// Moved by any search of this task, and so not worth a search of its own.
    tried: bool,
    /// An estimate, which costs O(1) to update. The true gain is counted when the vertex is picked.
    gain: Weight,
}

/// A record's estimate before it changed.
#[derive(Debug, Clone, Copy)]
struct Change {
    record: u32,
    target: Part,
    gain: Weight,
}

/// The moves that a task's searches kept. Each search's moves end at one of `ends`.
#[derive(Debug, Default)]
pub struct MoveSequences {
    pub moves: Vec<Move>,
    pub ends: Vec<usize>,
    /// The arcs that the searches read.
    pub work: usize,
}

#[derive(Default)]
pub struct Searcher {
    /// One more than each vertex's record; all 0 between tasks.
    slots: Vec<u32>,
    records: Vec<Record>,
    /// Each vertex's part in the overlay XOR that in the state: quicker to read than its record,
    /// for prices that look at the neighbours' neighbours. Not kept when `PLAIN`.
    flips: Vec<Part>,
    /// The weight that the overlay has added to each cell of the part weights; all 0 between tasks.
    added: Vec<Weight>,
    queue: GainBuckets,
    tally: Tally<Weight>,
    /// The records and edge weights around the vertex being weighed.
    row: Vec<(u32, Weight)>,
    /// That vertex's edge weight to each part.
    connections: Vec<(Part, Weight)>,
    changes: Vec<Change>,
    /// The running search's moves: a record, and the part that it left.
    trail: Vec<(u32, Part)>,
}

impl Searcher {
    /// One search from each seed, each seeing what the earlier ones kept.
    pub fn explore(
        &mut self,
        state: &State,
        seeds: &mut [Vertex],
        fm: &Fm,
        random: &mut Random,
    ) -> MoveSequences {
        if fm.tie_breaking == TieBreaking::Random {
            random.shuffle(seeds);
        }
        if state.cost().is_none() && state.graph().attributes().is_empty() {
            self.explore_as::<true>(state, seeds, fm, random)
        } else {
            self.explore_as::<false>(state, seeds, fm, random)
        }
    }

    fn explore_as<const PLAIN: bool>(
        &mut self,
        state: &State,
        seeds: &[Vertex],
        fm: &Fm,
        random: &mut Random,
    ) -> MoveSequences {
        if self.slots.len() < state.labels().len() {
            self.slots = vec![0; state.labels().len()];
        }
        if !PLAIN && self.flips.len() < state.labels().len() {
            self.flips = vec![0; state.labels().len()];
        }
        if self.added.len() != state.part_weights().limits().len() {
            self.added = vec![0; state.part_weights().limits().len()];
            self.tally = Tally::new(state.part_weights().k());
        }
        let mut sequences = MoveSequences::default();
        for seeds in seeds.chunks(fm.seeds_per_search) {
            for &seed in seeds {
                let index = reach::<PLAIN>(&mut self.slots, &mut self.records, state, seed);
                let record = self.records[index as usize];
                if !record.tried {
                    self.queue.set(index, record.gain as f32);
                }
            }
            self.search::<PLAIN>(state, fm, random, &mut sequences);
        }
        for record in self.records.drain(..) {
            self.slots[record.vertex as usize] = 0;
        }
        for step in &sequences.moves {
            if !PLAIN {
                self.flips[step.vertex as usize] = 0;
            }
            for part in [step.to, state.part(step.vertex)] {
                self.added[part as usize..]
                    .iter_mut()
                    .step_by(state.part_weights().k())
                    .for_each(|added| *added = 0);
            }
        }
        sequences
    }

    fn search<const PLAIN: bool>(
        &mut self,
        state: &State,
        fm: &Fm,
        random: &mut Random,
        sequences: &mut MoveSequences,
    ) {
        let graph = state.graph();
        let (mut gained, mut best): (Weight, Weight) = (0, 0);
        let (mut kept_moves, mut kept_changes) = (0, 0);
        let (mut fruitless, mut deepest, mut spent) = (0, f32::INFINITY, 0);
        let arcs_allowed = fm.patience * ROWS_PER_MOVE * (graph.size() / graph.num_vertices());
        // Among equal gains, the point at which the moves have evened the parts most is kept.
        let (mut evenness, mut best_evenness) = (0.0, 0.0);
        while let Some(index) = self.queue.pop() {
            let Record { vertex, gain: estimate, part: from, .. } = self.records[index as usize];
            if (best - gained).saturating_sub(estimate) as f32 > deepest {
                break;
            }
            if spent > 0 && spent + graph.degree(vertex) > arcs_allowed {
                continue;
            }
            spent += graph.degree(vertex);
            sequences.work += 1 + graph.degree(vertex);
            let Some((to, gain, stake)) = self.weigh::<PLAIN>(state, index) else { continue };
            if gain < estimate && self.queue.holds_better(gain as f32) {
                self.note(index, to, gain);
                self.queue.set(index, gain as f32);
                continue;
            }
            if self.trail.is_empty() {
                // On a chain, nothing is found without cutting one edge more.
                deepest = stake * fm.max_loss.max(1.0 / graph.degree(vertex) as f32);
            }
            let weight = graph.vertex_weight(vertex);
            evenness += weight as f32
                * (self.room(state, to) as f32 - weight as f32 - self.room(state, from) as f32);
            self.advance::<PLAIN>(state, index, to, gain);
            self.update_neighbors::<PLAIN>(state, from, to, fm.tie_breaking, random);
            gained += gain;

            if gained > best || gained == best && evenness > best_evenness {
                if gained > best {
                    fruitless = 0;
                    spent = 1;
                } else {
                    fruitless += 1;
                }
                (best, best_evenness) = (gained, evenness);
                (kept_moves, kept_changes) = (self.trail.len(), self.changes.len());
            } else {
                fruitless += 1;
            }
            if fruitless >= fm.patience {
                break;
            }
        }
        self.roll_back::<PLAIN>(state, kept_moves, kept_changes, sequences);
    }

    #[inline(always)]
    fn room(&self, state: &State, part: Part) -> Weight {
        state.rooms_after(&self.added).of(part)
    }

    #[inline(always)]
    fn shift<const PLAIN: bool>(&mut self, state: &State, v: Vertex, from: Part, to: Part) {
        let weight = state.graph().vertex_weight(v);
        self.added[from as usize] -= weight;
        self.added[to as usize] += weight;
        if !PLAIN {
            self.flips[v as usize] ^= from ^ to;
            for (constraint, &weight) in state.graph().multi_weights().of(v).iter().enumerate() {
                self.added[state.part_weights().cell(from, constraint)] -= weight;
                self.added[state.part_weights().cell(to, constraint)] += weight;
            }
        }
    }

    /// The best move of a vertex into a neighbouring part with room: that part, the gain, and the
    /// cost of the edges at stake. Ties go to the part with more room.
    #[inline(always)]
    fn weigh<const PLAIN: bool>(
        &mut self,
        state: &State,
        index: u32,
    ) -> Option<(Part, Weight, f32)> {
        let Self { slots, records, row, tally, added, .. } = self;
        let Record { vertex, part, .. } = records[index as usize];
        let is_free = if PLAIN { !state.is_frozen(vertex) } else { state.is_free(vertex) };
        let (rooms, weight) = (state.rooms_after(added), state.graph().vertex_weight(vertex));
        let lack = rooms.lack_without(part, weight);
        // Only a light part may take from a part that has nothing to spare.
        if !is_free || lack > 0 && state.part_weights().underload() == 0 {
            return None;
        }
        row.clear();
        tally.add_row(
            state.graph(),
            vertex,
            #[inline(always)]
            |u, weight| {
                let neighbor = reach::<PLAIN>(slots, records, state, u);
                row.push((neighbor, weight));
                records[neighbor as usize].part
            },
        );
        if !PLAIN {
            return self.weigh_connections(state, vertex, part);
        }
        let best = Cut::best_target(tally, part, |to| {
            rooms.admit_weight(to, weight, lack).then(|| rooms.of(to))
        });
        best.to.map(|to| (to, best.gain(), best.own as f32 + best.connection as f32))
    }

    /// The rest of [`Self::weigh`], under any prices and constraints.
    #[inline(always)]
    fn weigh_connections(
        &mut self,
        state: &State,
        v: Vertex,
        from: Part,
    ) -> Option<(Part, Weight, f32)> {
        self.tally.drain_into(&mut self.connections);
        let (rooms, connections) = (state.rooms_after(&self.added), &self.connections);
        let own =
            connections.iter().find(|&&(part, _)| part == from).map_or(0, |&(_, weight)| weight);
        let (labels, flips) = (state.labels(), &self.flips[..state.labels().len()]);
        let part_of = |u: Vertex| labels[u as usize] ^ flips[u as usize];
        let strongest = connections.iter().map(|connection| connection.1).max().unwrap_or(0);
        let mut best = None;
        for &(to, connection) in connections {
            let serious = connections.len() <= MOST_PRICED || connection > strongest / 2;
            if to != from && serious && rooms.admit_vertex(state.graph(), v, from, to) {
                let gain = state.gain_under(part_of, Move { vertex: v, to }, connections);
                best = best.max(Some((gain, rooms.of(to), to, connection)));
            }
        }
        let unit = state.cost().map_or(1, |cost| cost.unit);
        best.map(|(gain, _, to, connection)| {
            (to, gain, (own as f32 + connection as f32) * unit as f32)
        })
    }

    #[inline(always)]
    fn note(&mut self, index: u32, target: Part, gain: Weight) {
        let record = &mut self.records[index as usize];
        self.changes.push(Change { record: index, target: record.target, gain: record.gain });
        (record.target, record.gain) = (target, gain);
    }

    /// Moves the vertex that was last weighed.
    #[inline(always)]
    fn advance<const PLAIN: bool>(&mut self, state: &State, index: u32, to: Part, gain: Weight) {
        let record = &mut self.records[index as usize];
        let (v, from) = (record.vertex, record.part);
        (record.part, record.locked, record.tried) = (to, true, true);
        self.shift::<PLAIN>(state, v, from, to);
        self.trail.push((index, from));
        self.note(index, from, -gain);
    }

    /// Updates the estimates around that vertex, and queues the neighbours that it left behind.
    #[inline(always)]
    fn update_neighbors<const PLAIN: bool>(
        &mut self,
        state: &State,
        from: Part,
        to: Part,
        tie_breaking: TieBreaking,
        random: &mut Random,
    ) {
        let unit = if PLAIN { 1 } else { state.cost().map_or(1, |cost| cost.unit) };
        // The last neighbour queued wins a tie, so a random start breaks ties at random.
        let count = self.row.len();
        let start = if tie_breaking == TieBreaking::Random { random.below(count) } else { 0 };
        for step in start..start + count {
            let (neighbor, weight) = self.row[if step < count { step } else { step - count }];
            let Record { part, target, locked, gain, .. } = self.records[neighbor as usize];
            let (left, joined) = (part == from, part == to);
            let factor = 2 * Weight::from(left)
                - Weight::from(joined)
                - Weight::from(!left & (target == from))
                + Weight::from(!left & !joined & (target == to));
            let gain = gain.saturating_add(weight.saturating_mul(factor * unit));
            self.note(neighbor, if left { to } else { target }, gain);
            if !locked & (factor > 0) {
                self.queue.set(neighbor, gain as f32);
            } else if factor < 0 {
                self.queue.remove(neighbor);
            }
        }
    }

    fn roll_back<const PLAIN: bool>(
        &mut self,
        state: &State,
        kept_moves: usize,
        kept_changes: usize,
        sequences: &mut MoveSequences,
    ) {
        self.queue.clear();
        for &Change { record, target, gain } in self.changes[kept_changes..].iter().rev() {
            let record = &mut self.records[record as usize];
            (record.target, record.gain) = (target, gain);
        }
        self.changes.clear();
        for step in 0..self.trail.len() {
            let (index, from) = self.trail[step];
            let record = &mut self.records[index as usize];
            record.locked = false;
            if step < kept_moves {
                sequences.moves.push(Move { vertex: record.vertex, to: record.part });
            } else {
                let (v, part) = (record.vertex, std::mem::replace(&mut record.part, from));
                self.shift::<PLAIN>(state, v, part, from);
            }
        }
        self.trail.clear();
        if kept_moves > 0 {
            sequences.ends.push(sequences.moves.len());
        }
    }
}

/// The record of `v`, made on first use. No neighbour of `v` can have moved before that, so the
/// frozen state's gain is still right.
#[inline(always)]
fn reach<const PLAIN: bool>(
    slots: &mut [u32],
    records: &mut Vec<Record>,
    state: &State,
    v: Vertex,
) -> u32 {
    let slot = &mut slots[v as usize];
    if *slot == 0 {
        let part = state.part(v);
        let entry = state.boundary().gains(state.graph(), v, part);
        let (target, gain) =
            (entry.target, if PLAIN { entry.gain() } else { state.estimate(&entry) });
        records.push(Record { vertex: v, part, target, locked: false, tried: false, gain });
        *slot = records.len() as u32;
    }
    *slot - 1
}
