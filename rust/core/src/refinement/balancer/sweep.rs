//! The loop that draining and filling share: make the queued moves, least loss per unit of weight
//! first, until the weights are in order.

use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::partition::{Move, State};
use crate::refinement::GainBuckets;
use crate::runtime::Workers;

/// After reading the graph this many times, a sweep stops seeking the very best move. In a dense
/// graph each move would otherwise have every vertex counted again.
const MOST_READINGS: usize = 4;

/// With `hops`, weight is relayed between neighbouring parts; without, it may jump.
pub(super) trait Sweep {
    /// Holds places in the boundary.
    fn queue(&mut self) -> &mut GainBuckets;

    fn is_done(state: &State) -> bool;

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

    fn make_moves(
        &mut self,
        state: &mut State,
        hops: Option<&[u32]>,
        undos: &mut Vec<Move>,
        workers: Workers,
    ) -> Result<(), Error> {
        let (graph, mut visited, mut checked) = (state.graph(), 0, 0);
        // A hub keeps its place in the queue, or it would be recounted for each leaf that leaves.
        let most_degree = 4 * graph.size() / graph.num_vertices();
        while !Self::is_done(state) {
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
