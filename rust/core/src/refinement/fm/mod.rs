//! k-way FM in rounds. Batches of searches run against a frozen state; their moves are then applied
//! in a fixed order and checked again, so the result is the same on any number of threads.

mod search;

use search::MoveSequences;
pub(super) use search::Searcher;

use crate::error::Error;
use crate::graph::{Members, Vertex};
use crate::partition::{GainEntry, Move, State};
use crate::random::Random;
use crate::runtime::{Workers, chunks};

/// Tasks per round, and seeds per task: work for threads against searches that repeat each other.
const TASKS: usize = 64;
const SHORTEST_TASK: usize = 32;
const LONGEST_TASK: usize = 512;
/// Batches per round, and tasks per batch: a fresh state against waiting for the slowest task.
const BATCHES: usize = 8;
const SHORTEST_BATCH: usize = 4;
const LONGEST_BATCH: usize = 256;

/// How moves of equal gain are ordered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TieBreaking {
    /// By the seed, as Hendrickson and Leland advise: a repeated round then finds new paths.
    Random,
    /// By vertex and edge order.
    Fixed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fm {
    /// Each round after the first searches only around the moves that the last one kept.
    pub rounds: usize,
    /// A round that gains less than this share of the cost is the last.
    pub least_gain: f64,
    /// A search ends after this many moves without a new best.
    pub patience: usize,
    /// A search ends when it falls this far below its best, in weighted degrees of its first vertex.
    pub depth: f32,
    /// A vertex starts a search if its connections to another part are at least this share of those to
    /// its own.
    pub seed_threshold: f32,
    /// Where the boundary is everywhere, one search from several vertices saves most of the work.
    pub seeds_per_search: usize,
    pub tie_breaking: TieBreaking,
}

impl Fm {
    pub(super) fn improve(
        &self,
        state: &mut State,
        searchers: &mut Vec<Searcher>,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let promising = |entry: &GainEntry| {
            entry.is_boundary()
                & (entry.best.max(entry.runner_up) as f32 >= self.seed_threshold * entry.own as f32)
        };
        // By place in the boundary: whether a kept move was at or beside the vertex.
        let mut active: Vec<bool> = Vec::new();
        for round in 0..self.rounds {
            let seeds = if round == 0 {
                state.refresh(workers, promising, |entry| *entry)?
            } else {
                let entries = state.boundary().entries().iter().zip(&active);
                entries
                    .filter(|&(entry, &active)| active && promising(entry))
                    .map(|(entry, _)| *entry)
                    .collect()
            };
            active.clear();
            let before = state.score();
            // Seeds of one pair of parts share a task, which keeps tasks out of each other's way.
            let pairs: Vec<u32> =
                seeds.iter().map(|entry| entry.target.min(state.part(entry.vertex))).collect();
            let order = Members::new(&pairs, state.part_weights().k());
            let mut seeds: Vec<Vertex> =
                order.all().iter().map(|&at| seeds[at as usize].vertex).collect();
            let length = (seeds.len() / TASKS).clamp(SHORTEST_TASK, LONGEST_TASK);
            let mut tasks: Vec<&mut [Vertex]> = seeds.chunks_mut(length).collect();
            if self.tie_breaking == TieBreaking::Random {
                random.shuffle(&mut tasks);
            }
            let batch_length = (tasks.len() / BATCHES).clamp(SHORTEST_BATCH, LONGEST_BATCH);
            for batch in chunks(tasks.len(), batch_length) {
                let seed = random.bits();
                let batch = tasks[batch].iter_mut().enumerate();
                let found = workers.map_with(
                    searchers,
                    Searcher::default,
                    batch,
                    |searcher, (index, seeds)| {
                        let random = &mut Random::stream(seed, index);
                        if self.tie_breaking == TieBreaking::Random {
                            random.shuffle(seeds);
                        }
                        searcher.explore(state, seeds, self, random)
                    },
                )?;
                found.iter().for_each(|sequences| commit(state, sequences, &mut active));
            }
            if (before.cost - state.score().cost) as f64 <= self.least_gain * before.cost as f64 {
                break;
            }
        }
        Ok(())
    }
}

/// Replays each search on the true state and keeps its best prefix.
fn commit(state: &mut State, sequences: &MoveSequences, active: &mut Vec<bool>) {
    let mut undos: Vec<Move> = Vec::new();
    let mut start = 0;
    for &end in &sequences.ends {
        let (mut best, mut kept) = (state.score(), 0);
        for &step in &sequences.moves[start..end] {
            let (from, part_weights) = (state.part(step.vertex), state.part_weights());
            if from == step.to {
                continue;
            }
            if part_weights.size(from) == 1
                || !part_weights.fits(state.graph(), step.vertex, step.to)
                || !state.keeps_connected(step)
            {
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
