//! k-way FM in rounds. Batches of searches run against a frozen state; their moves are then applied
//! in a fixed order and checked again, so the result is the same on any number of threads.

mod search;

use search::MoveSequences;
pub(super) use search::Searcher;

use serde::{Deserialize, Serialize};

use super::payoff::Payoff;
use super::{Refinement, Scratch};
use crate::error::Error;
use crate::graph::{Members, Vertex};
use crate::partition::{GainEntry, Move, State};
use crate::random::Random;
use crate::runtime::{Workers, chunks};

/// Tasks per round, and seeds per task. More tasks keep more threads busy, but their searches
/// repeat each other.
const TASKS: usize = 256;
const SHORTEST_TASK: usize = 32;
const LONGEST_TASK: usize = 512;
/// Batches per round, and tasks per batch. More batches see a fresher state, but each waits for its
/// slowest task.
const BATCHES: usize = 16;
const SHORTEST_BATCH: usize = 4;
const LONGEST_BATCH: usize = 256;

/// How moves of equal gain are ordered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TieBreaking {
    /// By the seed, as Hendrickson and Leland advise: a repeated round then finds new paths.
    Random,
    /// By vertex and edge order.
    Fixed,
}

/// Localized k-way Fiduccia-Mattheyses searches.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Fm {
    /// Each round after the first searches only around the moves that the last one kept.
    pub rounds: usize,
    /// A round that gains less than this share of the cost is the last.
    pub least_gain: f64,
    /// The refiner ends once the work of a sweep over the input gains less than this share.
    pub least_yield: f64,
    /// A search ends after this many moves without a new best.
    pub patience: usize,
    /// The same on a coarse level, if it is less. A move there takes many vertices along.
    pub coarse_patience: usize,
    /// A long boundary gets shorter searches. This is their patience if it spans the whole input.
    pub effort: f64,
    /// A search ends when it falls this far below its best, in weighted degrees of its first
    /// vertex.
    pub max_loss: f32,
    /// A vertex starts a search if its connection to another part is at least this share of that
    /// to its own.
    pub seed_threshold: f32,
    /// Where the boundary is everywhere, one search from several vertices saves most of the work.
    pub seeds_per_search: usize,
    pub tie_breaking: TieBreaking,
}

impl Refinement for Fm {
    fn name(&self) -> &'static str {
        "fm"
    }

    fn applies_to(&self, _: &State) -> bool {
        true
    }

    fn improve(
        &self,
        state: &mut State,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        // For each entry of the boundary, whether a kept move was at or beside its vertex.
        let mut active: Vec<bool> = Vec::new();
        let fitted = &self.fitted(state, scratch);
        let mut payoff = Payoff::new(self.least_yield, state.score().cost, scratch.sweep(state));
        let best_move = |entry: &GainEntry| Move { vertex: entry.vertex, to: entry.target };
        for round in 0..self.rounds {
            let seeds = if round == 0 {
                state.refresh(workers, |entry| self.is_seed(entry), best_move)?
            } else {
                let entries = state.boundary().entries().iter().zip(&active);
                entries
                    .filter(|&(entry, &active)| active && self.is_seed(entry))
                    .map(|(entry, _)| best_move(entry))
                    .collect()
            };
            active.clear();
            let (before, mut work) = (state.score().cost, 0);
            workers.check()?;
            let mut seeds = by_pair_of_parts(state, &seeds);
            let mut tasks = self.tasks(&mut seeds, random);
            let batch_length = (tasks.len() / BATCHES).clamp(SHORTEST_BATCH, LONGEST_BATCH);
            for batch in chunks(tasks.len(), batch_length) {
                let (seed, batch) = (random.bits(), tasks[batch].iter_mut().enumerate());
                let search =
                    |searcher: &mut Searcher, (index, seeds): (usize, &mut &mut [Vertex])| {
                        searcher.explore(state, seeds, fitted, &mut Random::stream(seed, index))
                    };
                let found =
                    workers.map_with(&mut scratch.searchers, Searcher::default, batch, search)?;
                let (cost, spent) = (state.score().cost, found.iter().map(|each| each.work).sum());
                found.iter().for_each(|sequences| commit(state, sequences, &mut active));
                if !payoff.goes_on_after(cost - state.score().cost, spent) {
                    return Ok(());
                }
                work += spent;
            }
            let gain = before - state.score().cost;
            if gain as f64 <= self.least_gain * before as f64 || !payoff.pays(gain, work) {
                break;
            }
        }
        Ok(())
    }
}

impl Fm {
    /// The settings with the patience that this level can afford.
    fn fitted(&self, state: &State, scratch: &Scratch) -> Self {
        let mut patience = self.patience.min((self.effort / scratch.load(state).sqrt()) as usize);
        if state.graph().size() < scratch.input_size {
            patience = patience.min(self.coarse_patience);
        }
        Self { patience: patience.max(1), ..*self }
    }

    #[inline(always)]
    fn is_seed(&self, entry: &GainEntry) -> bool {
        entry.is_boundary()
            & (entry.best.max(entry.runner_up) as f32 >= self.seed_threshold * entry.own as f32)
    }

    fn tasks<'s>(&self, seeds: &'s mut [Vertex], random: &mut Random) -> Vec<&'s mut [Vertex]> {
        let length = (seeds.len() / TASKS).clamp(SHORTEST_TASK, LONGEST_TASK);
        let mut tasks: Vec<_> = seeds.chunks_mut(length).collect();
        if self.tie_breaking == TieBreaking::Random {
            random.shuffle(&mut tasks);
        }
        tasks
    }
}

/// Seeds on one border then share a task, which keeps the tasks out of each other's way.
fn by_pair_of_parts(state: &State, seeds: &[Move]) -> Vec<Vertex> {
    let lower_parts: Vec<u32> =
        seeds.iter().map(|seed| seed.to.min(state.part(seed.vertex))).collect();
    let order = Members::new(&lower_parts, state.part_weights().k());
    order.all().iter().map(|&at| seeds[at as usize].vertex).collect()
}

/// Replays each search on the true state and keeps its best prefix.
fn commit(state: &mut State, sequences: &MoveSequences, active: &mut Vec<bool>) {
    let mut undos: Vec<Move> = Vec::new();
    let mut start = 0;
    for &end in &sequences.ends {
        let (mut best, mut kept) = (state.score(), 0);
        for &step in &sequences.moves[start..end] {
            if state.part(step.vertex) == step.to {
                continue;
            }
            if !state.allows(step) {
                break;
            }
            undos.push(state.apply(step));
            if state.score().cost <= best.cost {
                (best, kept) = (state.score(), undos.len());
            }
        }
        state.undo(undos.drain(kept..));
        active.resize(state.boundary().entries().len(), false);
        for Move { vertex, .. } in undos.drain(..) {
            for &v in state.graph().neighbors(vertex).iter().chain([&vertex]) {
                if let Some(place) = state.boundary().place(v) {
                    active[place] = true;
                }
            }
        }
        start = end;
    }
}
