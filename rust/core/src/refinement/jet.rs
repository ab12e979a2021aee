//! Rounds of moves that ignore the limits, each followed by rebalancing, after Jet (Gilbert,
//! Madduri, Boman and Rajamanickam 2024). A hub can then enter a full part, and leaves make way.

use super::balancer::Balancer;
use crate::error::Error;
use crate::graph::{Part, Weight};
use crate::partition::{GainEntry, Move, State};
use crate::random::Random;
use crate::runtime::Workers;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Jet {
    /// A vertex is a candidate if its move loses at most this share of its connections to its own part.
    pub negative_gain_factor: f32,
    /// The refiner ends after this many rounds in a row that gain less than `least_gain`.
    pub patience: usize,
    /// As a share of the cut.
    pub least_gain: f32,
    pub most_rounds: usize,
}

/// What a vertex means to do this round. Rank 0 stays; higher ranks move first.
#[derive(Debug, Clone, Copy, Default)]
struct Intent {
    rank: u32,
    to: Part,
}

impl Jet {
    pub(super) fn improve(
        &self,
        state: &mut State,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let graph = state.graph();
        state.cache_every_vertex();
        let mut balancer = Balancer::new(state.part_weights().k());
        let mut intents = vec![Intent::default(); graph.num_vertices()];
        // The round in which each vertex sits out, having just moved.
        let mut resting = vec![usize::MAX as u16; graph.num_vertices()];
        let (mut best, mut best_labels, mut fruitless) =
            (state.score(), state.labels().to_vec(), 0);
        let mut undos = Vec::new();
        for round in 0..self.most_rounds {
            let is_candidate = |entry: &GainEntry| {
                entry.is_boundary()
                    & (entry.gain() as f32 >= -self.negative_gain_factor * entry.own as f32)
                    && resting[entry.vertex as usize] != round as u16
            };
            let mut candidates = state.refresh(workers, is_candidate, |entry| {
                (entry.vertex, entry.target, entry.gain())
            })?;
            candidates.retain(|&(v, ..)| state.is_free(v));
            let salt = random.bits() as u32 | 1;
            for &(v, to, gain) in &candidates {
                let noise = v.wrapping_mul(salt) >> 12;
                intents[v as usize] = Intent {
                    rank: (super::GainBuckets::bucket(gain as f32) as u32) << 20 | noise,
                    to,
                };
            }
            let length = workers.task_length(
                candidates.len(),
                candidates.len() * (graph.size() / graph.num_vertices()),
            );
            let moves = workers.map(candidates.chunks(length), |candidates| {
                let pays = |&(v, _, _): &(u32, Part, Weight)| gain_in_turn(state, &intents, v) >= 0;
                candidates
                    .iter()
                    .copied()
                    .filter(pays)
                    .map(|(vertex, to, _)| Move { vertex, to })
                    .collect::<Vec<_>>()
            })?;
            candidates.iter().for_each(|&(v, ..)| intents[v as usize].rank = 0);
            for moves in moves {
                workers.check()?;
                for step in moves {
                    if state.part_weights().size(state.part(step.vertex)) > 1 {
                        undos.push(state.apply(step));
                        resting[step.vertex as usize] = round as u16 + 1;
                    }
                }
            }
            if state.part_weights().overload() > 0 {
                balancer.sweep(state, None, &mut undos, workers)?;
            }
            let score = state.score();
            let notable = score.overload < best.overload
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

/// The gain of `v`'s intent if every neighbour of higher rank has carried out its own.
#[inline(always)]
fn gain_in_turn(state: &State, intents: &[Intent], v: u32) -> Weight {
    let (intent, from, mut gain) = (intents[v as usize], state.part(v), 0);
    state.graph().for_each_edge(v, |u, weight| {
        let other = intents[u as usize];
        let part =
            std::hint::select_unpredictable(other.rank > intent.rank, other.to, state.part(u));
        gain += weight * (Weight::from(part == intent.to) - Weight::from(part == from));
    });
    gain
}
