//! Refinement between two neighbouring parts at a time. Pairs that share no part cannot change each
//! other's gains, so they run side by side and the result is the same on any number of threads.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::band::{BandBuilder, BandSize, TERMINALS};
use super::borders::{Border, find_borders};
use super::flow::FlowCutter;
use super::two_way::TwoWay;
use super::{Refinement, Scratch};
use crate::error::Error;
use crate::graph::{Vertex, Weight};
use crate::partition::{Move, State};
use crate::random::Random;
use crate::runtime::Workers;

/// A part is paired along no more than this many borders, its heaviest. In a network every part
/// touches every other, and most of those borders hold nothing to gain.
const MOST_BORDERS_PER_PART: usize = 16;
const EXCHANGE_PASSES: usize = 3;
/// The share of a part that a flow may move. The rest must be large enough to anchor the cut.
const LARGEST_BAND: f32 = 0.7;

/// Two-way FM on the band between two parts, which can swap vertices between parts that are full.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Exchange {
    /// A pass ends after this many moves without a new best.
    pub patience: usize,
    /// This and the following are as for [`Flow`].
    pub layers: usize,
    pub coverage: f32,
    pub rounds: usize,
    pub least_gain: f32,
}

/// A balanced minimum cut in the band between two parts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Flow {
    /// The band takes from each part what the other has room for, and this share of the other's
    /// limit besides.
    pub spread: f32,
    /// The most layers of the band on each side of the border.
    pub layers: usize,
    /// Past two, layers are added while all bands together hold at most this share of the vertices.
    /// So the short borders of a flat mesh get deep bands, and the wide ones of a solid thin bands.
    pub coverage: f32,
    /// Each round after the first takes only the pairs with a part that the last one improved.
    pub rounds: usize,
    /// A round that gains less than this share of the cut is the last.
    pub least_gain: f32,
}

impl Refinement for Exchange {
    fn name(&self) -> &'static str {
        "exchange"
    }

    fn improve(
        &self,
        state: &mut State,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let Self { patience, layers, coverage, rounds, least_gain } = *self;
        let pairs = Pairs {
            method: PairMethod::Exchange { patience },
            layers,
            coverage,
            rounds,
            least_gain,
        };
        pairs.improve(state, &mut scratch.pairs, random, workers)
    }
}

impl Refinement for Flow {
    fn name(&self) -> &'static str {
        "flow"
    }

    fn improve(
        &self,
        state: &mut State,
        scratch: &mut Scratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let Self { spread, layers, coverage, rounds, least_gain } = *self;
        let pairs =
            Pairs { method: PairMethod::Flow { spread }, layers, coverage, rounds, least_gain };
        pairs.improve(state, &mut scratch.pairs, random, workers)
    }
}

#[derive(Clone, Copy)]
enum PairMethod {
    Exchange { patience: usize },
    Flow { spread: f32 },
}

/// The rounds over all borders, which both methods share.
#[derive(Clone, Copy)]
struct Pairs {
    method: PairMethod,
    layers: usize,
    coverage: f32,
    rounds: usize,
    least_gain: f32,
}

#[derive(Default)]
pub(super) struct PairScratch {
    builder: BandBuilder,
    two_way: TwoWay,
    cutter: FlowCutter,
}

impl Pairs {
    fn improve(
        &self,
        state: &mut State,
        scratch: &mut Vec<PairScratch>,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let mut improved = vec![true; state.part_weights().k()];
        let on_borders =
            state.boundary().entries().iter().filter(|entry| entry.is_boundary()).count();
        let affordable = self.coverage * state.labels().len() as f32 / on_borders as f32;
        let fitted = Self { layers: self.layers.min((affordable as usize).max(2)), ..*self };
        for _ in 0..self.rounds {
            let before = state.score();
            let borders = find_borders(state, &improved, workers)?;
            improved.fill(false);
            for matching in schedule(borders, improved.len()) {
                let seed = random.bits();
                let tasks = matching.iter().enumerate();
                let found = workers.map_with(
                    scratch,
                    PairScratch::default,
                    tasks,
                    |scratch, (index, border)| {
                        fitted.solve(
                            state,
                            border,
                            scratch,
                            &mut Random::stream(seed, index),
                            workers,
                        )
                    },
                )?;
                for (border, moves) in matching.iter().zip(found) {
                    let score = state.score();
                    let undos: Vec<Move> =
                        moves?.into_iter().map(|step| state.apply(step)).collect();
                    // A band sees only the cut, and cannot tell its two kinds of bound apart.
                    if state.score() > score {
                        state.undo(undos.into_iter());
                    } else if state.score() < score {
                        border.parts.iter().for_each(|&part| improved[part as usize] = true);
                    }
                }
            }
            let gained = (before.cost - state.score().cost) as f32;
            if state.score().imbalance() == before.imbalance()
                && gained <= self.least_gain * before.cost as f32
            {
                break;
            }
        }
        Ok(())
    }

    fn solve(
        &self,
        state: &State,
        border: &Border,
        scratch: &mut PairScratch,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Move>, Error> {
        let (parts, part_weights) = (border.parts, state.part_weights());
        let limits = state.pair_limits(parts);
        let weights = [0, 1].map(|side| match self.method {
            PairMethod::Exchange { .. } => Weight::MAX,
            PairMethod::Flow { spread } => {
                let wanted =
                    part_weights.room(parts[1 - side]) as f32 + spread * limits[1 - side] as f32;
                wanted.min(LARGEST_BAND * part_weights.weight(parts[side]) as f32) as Weight
            }
        });
        let reach = BandSize { layers: self.layers, weights };
        let band = scratch.builder.build(state, parts, &border.vertices, reach);
        let sides = match self.method {
            PairMethod::Exchange { patience } => {
                let two_way = &mut scratch.two_way;
                two_way.load(&band.graph, band.sides.iter().copied(), &limits);
                debug_assert_eq!(two_way.score().cost, band.cut);
                (0..TERMINALS as Vertex).for_each(|terminal| two_way.pin(terminal));
                let patience = patience.min(2 + band.vertices.len() / 2);
                two_way.improve(&band.graph, EXCHANGE_PASSES, patience, random);
                two_way.sides()
            }
            PairMethod::Flow { .. } => {
                scratch.cutter.cut(&band, limits, workers)?.unwrap_or(&band.sides)
            }
        };
        let changes = band.vertices.iter().zip(sides.iter().zip(&band.sides).skip(TERMINALS));
        let changes = changes.filter(|(_, (new, old))| new != old);
        Ok(changes.map(|(&vertex, (&side, _))| Move { vertex, to: parts[side as usize] }).collect())
    }
}

/// Sets of borders that share no part, the heaviest borders first.
fn schedule(mut borders: Vec<Border>, k: usize) -> Vec<Vec<Border>> {
    borders.sort_by_key(|border| Reverse(border.weight));
    let mut matchings: Vec<Vec<Border>> = Vec::new();
    let mut busy = vec![0u64; k];
    for border in borders {
        let [first, second] = border.parts.map(|part| part as usize);
        let turn = (busy[first] | busy[second]).trailing_ones() as usize;
        if turn < MOST_BORDERS_PER_PART {
            busy[first] |= 1 << turn;
            busy[second] |= 1 << turn;
            matchings.resize_with(matchings.len().max(turn + 1), Vec::new);
            matchings[turn].push(border);
        }
    }
    matchings
}
