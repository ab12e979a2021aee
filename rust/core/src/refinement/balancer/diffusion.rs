//! Rebalancing under several weights per vertex. A part that is over in one weight is often ringed
//! by parts that are full in another, so a move may overload its target, as long as it lowers the
//! strain: the sum of the squares of the weights above the average.

use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::partition::{Move, State};
use crate::refinement::GainBuckets;
use crate::runtime::Workers;
use crate::tally::Tally;

const MOST_SWEEPS: usize = 200;
/// Diffusion ends after this many sweeps in a row that hardly lower the least overload.
const FRUITLESS_SWEEPS: usize = 16;
/// Distant parts that a vertex is offered to.
const MOST_JUMPS: usize = 64;

/// What a sweep may do. Each is tried only when those before it can do no more.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Means {
    /// Overloaded parts give to their neighbours.
    Neighbors,
    /// Their neighbours give too, to make room.
    Surroundings,
    /// Any vertex of an overloaded part goes to any part.
    Jumps,
}

struct Diffuser {
    /// For each constraint, the room below which a part is strained.
    margins: Vec<f64>,
    queue: GainBuckets,
    tally: Tally<Weight>,
    connections: Vec<(Part, Weight)>,
    undos: Vec<Move>,
}

pub(super) fn diffuse(state: &mut State, workers: Workers) -> Result<(), Error> {
    let k = state.part_weights().k();
    let mean = |rooms: &[Weight]| rooms.iter().map(|&room| room as f64).sum::<f64>() / k as f64;
    let margins = state.part_weights().rooms().chunks(k).skip(1).map(mean).collect();
    let (queue, connections, undos) = Default::default();
    let mut diffuser = Diffuser { margins, queue, tally: Tally::new(k), connections, undos };
    diffuser.run(state, workers)?;
    // What is left may be a matter of single vertices, for which only the limits count.
    diffuser.margins.fill(0.0);
    diffuser.run(state, workers)
}

impl Diffuser {
    fn run(&mut self, state: &mut State, workers: Workers) -> Result<(), Error> {
        let mut least = state.part_weights().overload();
        let all = [Means::Neighbors, Means::Surroundings, Means::Jumps];
        let (allowed, mut stage) = (&all[..if state.is_guarded() { 2 } else { 3 }], 0);
        let mut fruitless = 0;
        for _ in 0..MOST_SWEEPS {
            fruitless += 1;
            let Some(&means) =
                allowed.get(stage).filter(|_| least > 0 && fruitless <= FRUITLESS_SWEEPS)
            else {
                break;
            };
            stage = if self.sweep(state, means, workers)? { 0 } else { stage + 1 };
            if state.part_weights().overload() < least {
                fruitless *= usize::from(state.part_weights().overload() > least - least / 32);
                least = state.part_weights().overload();
                self.undos.clear();
            }
        }
        state.undo(self.undos.drain(..));
        Ok(())
    }

    /// Whether any vertex moved.
    fn sweep(&mut self, state: &mut State, means: Means, workers: Workers) -> Result<bool, Error> {
        let (graph, part_weights, before) = (state.graph(), state.part_weights(), self.undos.len());
        let over: Vec<bool> =
            part_weights.parts().map(|part| part_weights.excess(part) > 0).collect();
        // How many more vertices each part that is within its limits may give.
        let mut quotas = vec![0; over.len()];
        if means == Means::Surroundings {
            for entry in state.boundary().entries().iter().filter(|entry| entry.best > 0) {
                quotas[entry.target as usize] +=
                    usize::from(over[state.part(entry.vertex) as usize]);
            }
            quotas.iter_mut().for_each(|quota| *quota = quota.div_ceil(8));
        } else if means == Means::Jumps {
            state.cache_every_vertex();
        }
        self.queue.clear();
        let gives = |state: &State, quotas: &[usize], v: Vertex| {
            let part = state.part(v);
            (quotas[part as usize] > 0 || state.part_weights().excess(part) > 0)
                && state.can_leave(v)
        };
        for (place, entry) in (0..).zip(state.boundary().entries()) {
            let part = state.part(entry.vertex) as usize;
            if (over[part] || quotas[part] > 0) && (entry.is_boundary() || means == Means::Jumps) {
                self.offer(state, place);
            }
        }
        let most_degree = 4 * graph.size() / graph.num_vertices();
        for step in 0.. {
            let Some(place) = self.queue.pop() else { break };
            let vertex = state.boundary().entries()[place as usize].vertex;
            if step % 1024 == 0 {
                workers.check()?;
            }
            if !gives(state, &quotas, vertex) {
                continue;
            }
            let Some((priority, to)) = self.best_exit(state, vertex, means) else { continue };
            if self.queue.holds_better(priority) {
                self.queue.set(place, priority);
            } else if state.keeps_connected(Move { vertex, to }) {
                let undo = state.apply(Move { vertex, to });
                self.undos.push(undo);
                quotas[undo.to as usize] = quotas[undo.to as usize].saturating_sub(1);
                for &u in graph.neighbors(vertex) {
                    if state.part(u) == undo.to && graph.degree(u) <= most_degree {
                        let place = state.boundary().place(u).expect("it is beside a move");
                        self.offer(state, place as u32);
                    }
                }
            }
        }
        Ok(self.undos.len() > before)
    }

    /// Queues a vertex as if its target had room, which is at least its true priority.
    fn offer(&mut self, state: &State, place: u32) {
        let entry = &state.boundary().entries()[place as usize];
        let relief = -self.strain(state, entry.vertex, state.part(entry.vertex), -1.0);
        if relief > 0.0 {
            self.queue.set(place, priority(state.estimate(entry), relief));
        }
    }

    /// How much the strain of `part` rises when `v` is added `sign` times.
    #[inline(always)]
    fn strain(&self, state: &State, v: Vertex, part: Part, sign: f64) -> f64 {
        let (multi_weights, part_weights, mut rise) =
            (state.graph().multi_weights(), state.part_weights(), 0.0);
        for (constraint, (&weight, scale)) in
            multi_weights.of(v).iter().zip(multi_weights.scales()).enumerate()
        {
            let cell = part_weights.cell(part, constraint);
            if sign > 0.0 && weight > part_weights.limits()[cell] {
                return f64::INFINITY;
            }
            let above = self.margins[constraint] - part_weights.rooms()[cell] as f64;
            let (old, new) = (above.max(0.0), (above + sign * weight as f64).max(0.0));
            rise += (new - old) * (new + old) * scale * scale;
        }
        rise
    }

    fn best_exit(&mut self, state: &State, v: Vertex, means: Means) -> Option<(f32, Part)> {
        let (from, k) = (state.part(v), state.part_weights().k());
        self.tally.add_row(state.graph(), v, |u, _| state.part(u));
        self.tally.drain_into(&mut self.connections);
        let freed = -self.strain(state, v, from, -1.0);
        let jumps = if means == Means::Jumps { k.min(MOST_JUMPS) } else { 0 };
        let distant = (0..jumps).map(|step| ((v as usize + step * k / jumps) % k) as Part);
        let exits = self
            .connections
            .iter()
            .map(|connection| connection.0)
            .chain(distant)
            .filter(|&to| to != from);
        let rated = exits.filter_map(|to| {
            let relief = freed - self.strain(state, v, to, 1.0);
            let gain = || state.gain(Move { vertex: v, to }, &self.connections);
            (relief > 1e-3 * freed).then(|| (priority(gain(), relief), to))
        });
        rated.max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// The buckets hold magnitudes from 2⁻⁶⁴ to 2⁶⁴, and strains are about 2⁶⁰.
fn priority(gain: Weight, relief: f64) -> f32 {
    let relief = relief / (1u64 << 50) as f64;
    (if gain > 0 { gain as f64 * relief } else { (gain as f64 - 0.1) / relief }) as f32
}
