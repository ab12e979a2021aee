//! The weight of the cut edges: plain, or times the distance between their parts.

use super::{Connection, Gain, Proposal};
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::mapping::Distances;
use crate::tally::Tally;

pub struct Cut;

/// A vertex's connections to its own part, and to the best other part that it may join.
pub struct BestTarget {
    pub to: Option<Part>,
    pub own: Weight,
    /// 0 without a target.
    pub connection: Weight,
}

impl BestTarget {
    #[inline(always)]
    pub fn gain(&self) -> Weight {
        self.connection - self.own
    }
}

impl Gain for Cut {
    #[inline(always)]
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        let gain = |&(part, weight): &Connection| weight * sign(part, proposal.from, proposal.to);
        proposal.connections.iter().map(gain).sum()
    }
}

impl Cut {
    /// The gain of a move, counted from the vertex's edges where its connections are not at hand.
    #[inline(always)]
    pub fn count_gain(
        graph: &Graph,
        vertex: Vertex,
        from: Part,
        to: Part,
        part_of: impl Fn(Vertex) -> Part,
    ) -> Weight {
        let mut gain = 0;
        graph.for_each_edge(vertex, |u, weight| gain += weight * sign(part_of(u), from, to));
        gain
    }

    /// Empties `tally`, which holds the connections of a vertex in `from`. The best move for the
    /// cut follows the strongest one, so no list is needed. `open_room` gives the room of a part
    /// that may take the vertex, and more room breaks a tie.
    #[inline(always)]
    pub fn best_target(
        tally: &mut Tally<Weight>,
        from: Part,
        open_room: impl Fn(Part) -> Option<Weight>,
    ) -> BestTarget {
        let own = tally.take(from);
        let (mut best, mut to) = ((0, Weight::MAX), from);
        tally.drain(|part, connection| {
            if let Some(room) = open_room(part)
                && (connection, room) > best
            {
                (best, to) = ((connection, room), part);
            }
        });
        BestTarget { to: (to != from).then_some(to), own, connection: best.0 }
    }
}

/// 1 if the move uncuts an edge into `part`, -1 if it cuts it, and else 0.
#[inline(always)]
fn sign(part: Part, from: Part, to: Part) -> Weight {
    Weight::from(part == to) - Weight::from(part == from)
}

/// The cut at a price, with each edge counted by the distance between its parts.
#[derive(Debug)]
pub(super) struct MappedCut<'a> {
    pub price: Weight,
    pub distances: Distances<'a>,
}

impl MappedCut<'_> {
    /// The cost of the edges from a vertex in `part` to higher parts, so each edge counts once.
    pub fn cost_at(&self, part: Part, connections: &[Connection]) -> Weight {
        let upward = connections.iter().filter(|&&(other, _)| part < other);
        upward
            .map(|&(other, weight)| self.price * weight * self.distances.between(part, other))
            .sum()
    }
}

impl Gain for MappedCut<'_> {
    #[inline(always)]
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        let &Proposal { from, to, connections, .. } = proposal;
        let gain = |&(part, weight): &Connection| weight * self.distances.saved(part, from, to);
        self.price * connections.iter().map(gain).sum::<Weight>()
    }
}
