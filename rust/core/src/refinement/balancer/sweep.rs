//! The loop that draining and filling share: make the queued moves, least loss per unit of weight
//! first, until the weights are in order.

use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::partition::{GainEntry, Move, State};
use crate::refinement::GainBuckets;
use crate::runtime::{Workers, chunks};

/// After reading the graph this many times, a sweep stops seeking the very best move. In a dense
/// graph each move would otherwise have every vertex counted again.
const MOST_READINGS: usize = 4;

/// A direct sweep first queues about this many candidates for each vertex that must move, and this
/// many times more whenever they do not suffice.
const CANDIDATES_PER_MOVE: usize = 8;
/// The candidates are chosen by a threshold that is estimated from this many vertices.
const SAMPLED: usize = 256;

/// With `hops`, weight is relayed between neighbouring parts; without, it may jump.
pub(super) trait Sweep {
    /// Holds places in the boundary.
    fn queue(&mut self) -> &mut GainBuckets;

    /// The weight that has still to move.
    fn remaining(state: &State) -> Weight;

    /// At least the priority of the vertex's best move, as far as its entry tells.
    fn rating(state: &State, entry: &GainEntry) -> f32;

    fn may_leave(state: &State, v: Vertex, hops: Option<&[u32]>) -> bool;

    /// Queues the vertex at `place` in the boundary, if it may leave its part.
    fn offer(&mut self, state: &State, place: usize, hops: Option<&[u32]>);

    /// The part that `v` had best join, and the gain.
    fn best_target(
        &mut self,
        state: &State,
        v: Vertex,
        hops: Option<&[u32]>,
    ) -> Option<(Part, Weight)>;

    /// Whether a vertex of `part` is rated again when a neighbour moves between `from` and `to`.
    fn is_affected(part: Part, from: Part, to: Part, hops: Option<&[u32]>) -> bool;

    /// Called when `part` has given a vertex.
    fn gave(&mut self, _state: &State, _part: Part) {}

    /// Any vertex may move, on the boundary or not. Few will, so threads pick out the best rated.
    fn sweep_direct(
        &mut self,
        state: &mut State,
        undos: &mut Vec<Move>,
        workers: Workers,
    ) -> Result<(), Error> {
        let (graph, count) = (state.graph(), state.labels().len());
        let share = Self::remaining(state) as f64 / graph.total_weight().max(1) as f64;
        let (mut wanted, mut floor) = ((share * count as f64).ceil() as usize, f32::INFINITY);
        while Self::remaining(state) > 0 && floor > f32::NEG_INFINITY {
            let rating = |v: usize| {
                let entry = || state.boundary().gains(graph, v as Vertex, state.part(v as Vertex));
                Self::may_leave(state, v as Vertex, None).then(|| Self::rating(state, &entry()))
            };
            let step = count.div_ceil(SAMPLED) | 1;
            let mut sample: Vec<f32> = (0..count).step_by(step).filter_map(rating).collect();
            sample.sort_by(|a, b| b.total_cmp(a));
            wanted = (CANDIDATES_PER_MOVE * wanted).max(step);
            let mut lower = sample.into_iter().skip(wanted / step);
            floor = lower.find(|&rating| rating < floor).unwrap_or(f32::NEG_INFINITY);
            let pick = |range: std::ops::Range<usize>| -> Vec<usize> {
                range.filter(|&v| rating(v).is_some_and(|rating| rating >= floor)).collect()
            };
            let picked = workers.map(chunks(count, workers.task_length(count, 2 * count)), pick)?;
            self.queue().clear();
            for v in picked.into_iter().flatten() {
                let place = state.cache(v as Vertex);
                self.offer(state, place, None);
            }
            self.make_moves(state, (None, floor), undos, workers)?;
        }
        Ok(())
    }

    /// Moves whose priority is under `floor` are left out.
    fn make_moves(
        &mut self,
        state: &mut State,
        (hops, floor): (Option<&[u32]>, f32),
        undos: &mut Vec<Move>,
        workers: Workers,
    ) -> Result<(), Error> {
        let (graph, mut visited, mut checked) = (state.graph(), 0, 0);
        // A hub keeps its place in the queue, or it would be recounted for each leaf that leaves.
        let most_degree = 4 * graph.size() / graph.num_vertices();
        while Self::remaining(state) > 0 {
            let Some(place) = self.queue().pop() else { break };
            let vertex = state.boundary().entries()[place as usize].vertex;
            if !Self::may_leave(state, vertex, hops) {
                continue;
            }
            visited += 1 + graph.degree(vertex);
            if visited - checked > 1 << 16 {
                workers.check()?;
                checked = visited;
            }
            let Some((to, gain)) = self.best_target(state, vertex, hops) else { continue };
            let priority = priority(gain, graph.vertex_weight(vertex));
            if priority < floor {
                continue;
            }
            if self.queue().holds_better(priority) && visited < MOST_READINGS * graph.size() {
                self.queue().set(place, priority);
            } else if state.keeps_connected(Move { vertex, to }) {
                let undo = state.apply(Move { vertex, to });
                undos.push(undo);
                self.gave(state, undo.to);
                for &u in graph.neighbors(vertex) {
                    if Self::is_affected(state.part(u), undo.to, to, hops)
                        && graph.degree(u) <= most_degree
                        && let Some(place) = state.boundary().place(u)
                    {
                        self.offer(state, place, hops);
                    }
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
pub(super) fn priority(gain: Weight, weight: Weight) -> f32 {
    if gain > 0 { gain as f32 * weight as f32 } else { gain as f32 / weight as f32 }
}
