//! Moves weight into parts that are under their lower bound, least loss per unit of weight first.

use std::collections::BinaryHeap;

use super::sweep::{Sweep, priority};
use super::{FRUITLESS_SWEEPS, MOST_SWEEPS, Route, hops_between};
use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::objective::Connection;
use crate::partition::{GainEntry, Move, State};
use crate::refinement::GainBuckets;
use crate::runtime::Workers;
use crate::tally::Tally;

/// A smaller fall in the underload may be an error of rounding, along which moves could circle.
const LEAST_RELIEF: f64 = 0.5;

/// Lowers the underload as far as single moves can, and never raises the overload.
pub(super) fn fill(state: &mut State, route: Route, workers: Workers) -> Result<(), Error> {
    if state.part_weights().underload() == 0 {
        return Ok(());
    }
    let (mut filler, mut undos) = (Filler::new(state.part_weights().k()), Vec::new());
    if route == Route::Relay || state.is_guarded() {
        let (mut least, mut fruitless) = (state.part_weights().underload(), 0);
        for _ in 0..MOST_SWEEPS {
            if least == 0 || fruitless == FRUITLESS_SWEEPS {
                break;
            }
            let before = undos.len();
            filler.relay(state, &hops_from_spare(state), &mut undos, workers)?;
            fruitless = if undos.len() == before { FRUITLESS_SWEEPS } else { fruitless + 1 };
            if state.part_weights().underload() < least {
                (least, fruitless) = (state.part_weights().underload(), 0);
                undos.clear();
            }
        }
        state.undo(undos.drain(..));
    }
    if state.part_weights().underload() > 0 && !state.is_guarded() {
        filler.send_direct(state, &mut undos, workers)?;
    }
    Ok(())
}

/// For each part, the number of borders between it and a part that can spare an average vertex.
fn hops_from_spare(state: &State) -> Vec<u32> {
    let (graph, weights) = (state.graph(), state.part_weights());
    if graph.multi_weights().count() > 0 {
        // Parts lack different weights, so none passes on what it cannot spare.
        return vec![0; weights.k()];
    }
    let entries = state.boundary().entries().iter().filter(|entry| entry.best > 0);
    let (givers, takers): (Vec<Part>, Vec<Part>) =
        entries.map(|entry| (state.part(entry.vertex), entry.target)).unzip();
    let spares: Vec<Weight> = weights.parts().map(|part| weights.spare(part)).collect();
    let average = (graph.total_weight() / graph.num_vertices() as Weight).max(1);
    hops_between(&takers, &givers, &spares, average)
}

pub struct Filler {
    /// Holds places in the boundary.
    queue: GainBuckets,
    tally: Tally<Weight>,
    connections: Vec<Connection>,
    /// Light parts by their shortfall when it was last looked at.
    lightest: BinaryHeap<(Weight, Part)>,
}

impl Filler {
    pub fn new(k: usize) -> Self {
        let (queue, connections, lightest) = Default::default();
        Self { queue, tally: Tally::new(k), connections, lightest }
    }

    /// Light parts take from their neighbours, even from one that then becomes light itself, if
    /// that is fewer `hops` from spare weight.
    pub fn relay(
        &mut self,
        state: &mut State,
        hops: &[u32],
        undos: &mut Vec<Move>,
        workers: Workers,
    ) -> Result<(), Error> {
        self.queue.clear();
        let weights = state.part_weights();
        let is_light: Vec<bool> = weights.parts().map(|part| weights.shortfall(part) > 0).collect();
        for (place, entry) in state.boundary().entries().iter().enumerate() {
            if is_light[entry.target as usize] || entry.runner_up > 0 {
                self.offer(state, place, Some(hops));
            }
        }
        self.make_moves(state, (Some(hops), f32::NEG_INFINITY), undos, workers)
    }

    /// Light parts take from any part that has weight to spare.
    pub fn send_direct(
        &mut self,
        state: &mut State,
        undos: &mut Vec<Move>,
        workers: Workers,
    ) -> Result<(), Error> {
        let weights = state.part_weights();
        let shortfalls = weights.parts().map(|part| (weights.shortfall(part), part));
        self.lightest = shortfalls.filter(|&(shortfall, _)| shortfall > 0).collect();
        self.sweep_direct(state, undos, workers)
    }

    fn lightest_part(&mut self, state: &State) -> Option<Part> {
        loop {
            let mut top = self.lightest.peek_mut()?;
            let shortfall = state.part_weights().shortfall(top.1);
            if top.0 == shortfall {
                return Some(top.1);
            }
            top.0 = shortfall;
        }
    }
}

impl Sweep for Filler {
    fn queue(&mut self) -> &mut GainBuckets {
        &mut self.queue
    }

    fn remaining(state: &State) -> Weight {
        state.part_weights().underload()
    }

    #[inline(always)]
    fn rating(state: &State, entry: &GainEntry) -> f32 {
        let is_light = state.part_weights().shortfall(entry.target) > 0;
        let entry = GainEntry { best: if is_light { entry.best } else { 0 }, ..*entry };
        priority(state.estimate(&entry), state.graph().vertex_weight(entry.vertex).max(1))
    }

    #[inline(always)]
    fn may_leave(state: &State, v: Vertex, hops: Option<&[u32]>) -> bool {
        (hops.is_some() || state.part_weights().spare(state.part(v)) > 0)
            && state.graph().vertex_weight(v) > 0
            && state.can_leave(v)
    }

    #[inline(always)]
    fn offer(&mut self, state: &State, place: usize, hops: Option<&[u32]>) {
        let entry = &state.boundary().entries()[place];
        if Self::may_leave(state, entry.vertex, hops) && (hops.is_none() || entry.is_boundary()) {
            self.queue.set(place as u32, Self::rating(state, entry));
        }
    }

    fn is_affected(part: Part, _: Part, to: Part, _: Option<&[u32]>) -> bool {
        part != to
    }

    /// A part that could spare only some of the vertex's weight is now light itself.
    fn gave(&mut self, state: &State, part: Part) {
        let shortfall = state.part_weights().shortfall(part);
        self.lightest.extend((shortfall > 0).then_some((shortfall, part)));
    }

    fn best_target(
        &mut self,
        state: &State,
        v: Vertex,
        hops: Option<&[u32]>,
    ) -> Option<(Part, Weight)> {
        let (graph, weights, from) = (state.graph(), state.part_weights(), state.part(v));
        let far = if hops.is_none() { self.lightest_part(state) } else { None };
        self.tally.add_row(graph, v, |u, _| state.part(u));
        self.tally.drain_into(&mut self.connections);
        let relays = |to: Part| {
            hops.is_some_and(|hops| {
                hops[from as usize] < hops[to as usize]
                    && (hops[from as usize] > 0 || weights.spare(from) > 0)
            })
        };
        // A vertex that was relayed one way must not come back, or the two moves would repeat for
        // ever.
        let relieves = |to: Part| {
            hops.is_none_or(|hops| hops[from as usize] <= hops[to as usize])
                && state.rooms().relief(graph, v, from, to) > LEAST_RELIEF
        };
        let helps = |&to: &Part| {
            to != from
                && weights.shortfall(to) > 0
                && state.rooms().take_vertex(graph, v, to)
                && (relays(to) || relieves(to))
        };
        let rated = |to| (state.gain(Move { vertex: v, to }, &self.connections), to);
        let near = self.connections.iter().map(|&(part, _)| part).filter(helps).map(rated).max();
        near.or_else(|| far.filter(helps).map(rated)).map(|(gain, to)| (to, gain))
    }
}
