//! Rounds of moves that ignore the limits, each followed by rebalancing, after Jet (Gilbert,
//! Madduri, Boman and Rajamanickam 2024). A hub can then enter a full part, and leaves make way.

use serde::{Deserialize, Serialize};

use super::balancer::{Balancer, Filler};
use super::{GainBuckets, Refinement, Scratch};
use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::objective::Cut;
use crate::partition::{GainEntry, Move, State};
use crate::random::Random;
use crate::runtime::Workers;

/// Rounds of moves that ignore the limits, each followed by rebalancing.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Jet {
    /// A vertex is a candidate if its move loses at most this share of its connection to its own
    /// part.
    pub negative_gain_factor: f32,
    /// The refiner ends after this many rounds in a row that gain less than `least_gain`.
    pub patience: usize,
    /// As a share of the cut.
    pub least_gain: f32,
    pub most_rounds: usize,
    /// It runs only where the boundary has this share of the input's edges, since FM does better on
    /// a short one.
    pub least_load: f64,
}

/// What a vertex means to do this round. Rank 0 stays; higher ranks move first.
#[derive(Debug, Clone, Copy, Default)]
struct Intent {
    rank: u32,
    to: Part,
}

impl Refinement for Jet {
    fn name(&self) -> &'static str {
        "jet"
    }

    fn improve(
        &self,
        state: &mut State,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        if scratch.load(state) < self.least_load {
            return Ok(());
        }
        let k = state.part_weights().k();
        let (mut balancer, mut filler) = (Balancer::new(k), Filler::new(k));
        let mut intents = vec![Intent::default(); state.labels().len()];
        // The round in which each vertex sits out, having just moved.
        let mut resting = vec![usize::MAX as u16; state.labels().len()];
        let (mut best, mut best_labels, mut fruitless) =
            (state.score(), state.labels().to_vec(), 0);
        let mut undos = Vec::new();
        for round in 0..self.most_rounds {
            let candidates =
                self.candidates(state, |v| resting[v as usize] != round as u16, workers)?;
            for moves in afterburner(state, &candidates, &mut intents, random, workers)? {
                workers.check()?;
                for step in moves {
                    if state.can_give(state.part(step.vertex)) {
                        undos.push(state.apply(step));
                        resting[step.vertex as usize] = round as u16 + 1;
                    }
                }
            }
            if state.part_weights().overload() > 0 {
                balancer.sweep(state, None, &mut undos, workers)?;
            }
            if state.part_weights().underload() > best.underload {
                filler.send_direct(state, &mut undos, workers)?;
            }
            let score = state.score();
            let notable = score.imbalance() < best.imbalance()
                || score < best
                    && (best.cost - score.cost) as f32 > self.least_gain * best.cost as f32;
            fruitless = if notable { 0 } else { fruitless + 1 };
            if score <= best {
                best = score;
                for Move { vertex, .. } in undos.drain(..) {
                    best_labels[vertex as usize] = state.part(vertex);
                }
            }
            if fruitless >= self.patience || candidates.is_empty() {
                break;
            }
        }
        for Move { vertex, .. } in undos {
            state.apply(Move { vertex, to: best_labels[vertex as usize] });
        }
        Ok(())
    }
}

impl Jet {
    /// The free vertices whose best move loses little, each with that move's gain.
    fn candidates(
        &self,
        state: &mut State,
        may_move: impl Fn(Vertex) -> bool + Sync,
        workers: Workers,
    ) -> Result<Vec<(Move, Weight)>, Error> {
        let is_candidate = |entry: &GainEntry| {
            entry.is_boundary()
                & (entry.gain() as f32 >= -self.negative_gain_factor * entry.own as f32)
                && may_move(entry.vertex)
        };
        let best_move =
            |entry: &GainEntry| (Move { vertex: entry.vertex, to: entry.target }, entry.gain());
        let mut candidates = state.refresh(workers, is_candidate, best_move)?;
        workers.check()?;
        candidates.retain(|(step, _)| state.is_free(step.vertex));
        Ok(candidates)
    }
}

/// Jet's second filter: the moves that lose nothing if all the candidates of higher gain move
/// first.
fn afterburner(
    state: &State,
    candidates: &[(Move, Weight)],
    intents: &mut [Intent],
    random: &mut Random,
    workers: Workers,
) -> Result<Vec<Vec<Move>>, Error> {
    let (graph, salt) = (state.graph(), random.bits() as u32 | 1);
    for &(Move { vertex, to }, gain) in candidates {
        let rank =
            (GainBuckets::bucket(gain as f32) as u32) << 20 | vertex.wrapping_mul(salt) >> 12;
        intents[vertex as usize] = Intent { rank, to };
    }
    let arcs = candidates.len() * (graph.size() / graph.num_vertices());
    let moves =
        workers.map(candidates.chunks(workers.task_length(candidates.len(), arcs)), |candidates| {
            let moves = candidates.iter().map(|&(step, _)| step);
            moves.filter(|step| gain_in_turn(state, intents, step.vertex) >= 0).collect()
        });
    candidates.iter().for_each(|(step, _)| intents[step.vertex as usize].rank = 0);
    moves
}

#[inline(always)]
fn gain_in_turn(state: &State, intents: &[Intent], v: Vertex) -> Weight {
    let own = intents[v as usize];
    Cut::count_gain(state.graph(), v, state.part(v), own.to, |u| {
        let other = intents[u as usize];
        std::hint::select_unpredictable(other.rank > own.rank, other.to, state.part(u))
    })
}
