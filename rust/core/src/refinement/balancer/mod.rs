//! Restores the balance. This file moves weight out of overloaded parts, least loss per unit of
//! weight first.

mod diffusion;
mod filling;
mod packing;
mod sweep;

use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use super::buckets::GainBuckets;
use crate::error::Error;
use crate::graph::{Members, Part, Vertex, Weight};
use crate::objective::Cut;
use crate::partition::{GainEntry, Move, PartWeights, State};
use crate::runtime::Workers;
use crate::tally::Tally;
use diffusion::diffuse;
pub use filling::Filler;
pub use packing::{Packer, best_packing, fill_empty_parts, repack};
use sweep::{Sweep, priority};

/// Where surplus weight may go.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Route {
    /// From neighbour to neighbour towards the nearest part with room, which makes no islands in
    /// a mesh. What cannot get there goes direct.
    Relay,
    /// Straight to a part with room, adjacent or not.
    Direct,
}

/// Relaying ends after this many sweeps in a row that leave the overload no lower than its least.
const FRUITLESS_SWEEPS: usize = 6;
const MOST_SWEEPS: usize = 64;

/// Lowers the overload, and then the underload, as far as single moves can.
pub fn rebalance(state: &mut State, route: Route, workers: Workers) -> Result<(), Error> {
    drain(state, route, workers)?;
    filling::fill(state, route, workers)
}

fn drain(state: &mut State, route: Route, workers: Workers) -> Result<(), Error> {
    if state.part_weights().overload() == 0 {
        return Ok(());
    }
    if state.graph().multi_weights().count() > 0 {
        return diffuse(state, workers);
    }
    let mut balancer = Balancer::new(state.part_weights().k());
    let mut undos = Vec::new();
    if route == Route::Relay || state.is_guarded() {
        let (mut best, mut fruitless) = (state.score(), 0);
        for _ in 0..MOST_SWEEPS {
            if best.overload == 0 || fruitless == FRUITLESS_SWEEPS {
                break;
            }
            let hops = hops_to_room(state);
            balancer.sweep(state, Some(&hops), &mut undos, workers)?;
            fruitless += 1;
            if state.score().overload < best.overload {
                (best, fruitless) = (state.score(), 0);
                undos.clear();
            }
        }
        state.undo(undos.drain(..));
    }
    if state.part_weights().overload() > 0 && !state.is_guarded() {
        balancer.sweep(state, None, &mut undos, workers)?;
    }
    Ok(())
}

/// One sweep of [`Route::Relay`] along the given `hops`.
pub fn relay(state: &mut State, hops: &[u32], workers: Workers) -> Result<(), Error> {
    Balancer::new(state.part_weights().k()).sweep(state, Some(hops), &mut Vec::new(), workers)
}

/// For each part, the number of borders between it and a part with room for an average vertex.
fn hops_to_room(state: &State) -> Vec<u32> {
    let (graph, part_weights) = (state.graph(), state.part_weights());
    let entries = state.boundary().entries().iter().filter(|entry| entry.best > 0);
    let (senders, targets): (Vec<Part>, Vec<Part>) =
        entries.map(|entry| (state.part(entry.vertex), entry.target)).unzip();
    let average = (graph.total_weight() / graph.num_vertices() as Weight).max(1);
    hops_between(&senders, &targets, &part_weights.rooms()[..part_weights.k()], average)
}

/// The same from the borders, each of which leads from a sender to a target.
pub fn hops_between(
    senders: &[Part],
    targets: &[Part],
    rooms: &[Weight],
    wanted: Weight,
) -> Vec<u32> {
    let arrivals = Members::new(targets, rooms.len());
    let mut reached: Vec<Part> =
        (0..rooms.len() as Part).filter(|&part| rooms[part as usize] >= wanted).collect();
    let mut hops = vec![u32::MAX; rooms.len()];
    reached.iter().for_each(|&part| hops[part as usize] = 0);
    let mut next = 0;
    while let Some(&part) = reached.get(next) {
        for &arrival in arrivals.of(part as usize) {
            let sender = senders[arrival as usize];
            if hops[sender as usize] == u32::MAX {
                hops[sender as usize] = hops[part as usize] + 1;
                reached.push(sender);
            }
        }
        next += 1;
    }
    hops
}

pub(super) struct Balancer {
    /// Holds places in the boundary.
    queue: GainBuckets,
    tally: Tally<Weight>,
    connections: Vec<(Part, Weight)>,
    /// Parts by their room when it was last looked at, which is never less than it is now.
    roomiest: BinaryHeap<(Weight, Part)>,
}

impl Balancer {
    pub fn new(k: usize) -> Self {
        let (queue, connections, roomiest) = Default::default();
        Self { queue, tally: Tally::new(k), connections, roomiest }
    }

    /// Drains the overloaded parts once. With `hops`, a vertex may also overload a neighbouring
    /// part that is nearer to room; without, it may jump to any part with room.
    pub fn sweep(
        &mut self,
        state: &mut State,
        hops: Option<&[u32]>,
        undos: &mut Vec<Move>,
        workers: Workers,
    ) -> Result<(), Error> {
        let part_weights = state.part_weights();
        self.roomiest = part_weights.parts().map(|part| (part_weights.room(part), part)).collect();
        if hops.is_none() {
            return self.sweep_direct(state, undos, workers);
        }
        self.queue.clear();
        for place in 0..state.boundary().entries().len() {
            self.offer(state, place, hops);
        }
        self.make_moves(state, (hops, f32::NEG_INFINITY), undos, workers)
    }

    fn part_with_most_room(&mut self, part_weights: &PartWeights) -> Option<Part> {
        loop {
            let mut top = self.roomiest.peek_mut()?;
            if top.0 == part_weights.room(top.1) {
                return Some(top.1);
            }
            top.0 = part_weights.room(top.1);
        }
    }
}

impl Sweep for Balancer {
    fn queue(&mut self) -> &mut GainBuckets {
        &mut self.queue
    }

    fn remaining(state: &State) -> Weight {
        state.part_weights().overload()
    }

    #[inline(always)]
    fn rating(state: &State, entry: &GainEntry) -> f32 {
        priority(state.estimate(entry), state.graph().vertex_weight(entry.vertex))
    }

    #[inline(always)]
    fn may_leave(state: &State, v: Vertex, _: Option<&[u32]>) -> bool {
        let is_overloaded = state.part_weights().room(state.part(v)) < 0;
        is_overloaded && state.can_leave(v) && state.graph().vertex_weight(v) > 0
    }

    #[inline(always)]
    fn offer(&mut self, state: &State, place: usize, hops: Option<&[u32]>) {
        let entry = &state.boundary().entries()[place];
        if Self::may_leave(state, entry.vertex, hops) {
            self.queue.set(place as u32, Self::rating(state, entry));
        }
    }

    fn is_affected(part: Part, from: Part, _: Part, hops: Option<&[u32]>) -> bool {
        hops.is_some() || part == from
    }

    fn best_target(
        &mut self,
        state: &State,
        v: Vertex,
        hops: Option<&[u32]>,
    ) -> Option<(Part, Weight)> {
        let (part_weights, from, weight) =
            (state.part_weights(), state.part(v), state.graph().vertex_weight(v));
        self.tally.add_row(state.graph(), v, |u, _| state.part(u));
        let is_open = |part: Part| {
            let relays = |hops: &[u32]| {
                hops[part as usize] < hops[from as usize]
                    && (hops[part as usize] > 0 || part_weights.room(part) > 0)
            };
            state.rooms().take_weight(part, weight) || hops.is_some_and(relays)
        };
        let jump = |this: &mut Self| {
            let part = if hops.is_none() { this.part_with_most_room(part_weights) } else { None };
            part.filter(|&part| state.rooms().take_weight(part, weight))
        };
        if state.cost().is_some() {
            self.tally.drain_into(&mut self.connections);
            let far = jump(self);
            let near = self
                .connections
                .iter()
                .map(|connection| connection.0)
                .filter(|&to| to != from && is_open(to));
            let priced = |to| {
                (state.gain(Move { vertex: v, to }, &self.connections), part_weights.room(to), to)
            };
            return near.map(priced).max().or(far.map(priced)).map(|(gain, _, to)| (to, gain));
        }
        let best = Cut::best_target(&mut self.tally, from, |to| {
            is_open(to).then(|| part_weights.room(to))
        });
        best.to.or_else(|| jump(self)).map(|to| (to, best.gain()))
    }
}
