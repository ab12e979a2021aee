//! The communication volume: each vertex sends its size once to every other part beside it.

use super::{Connection, Gain, Proposal};
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::mapping::Distances;

/// The volume of a vertex with more edges is taken as constant. It touches most parts anyway, and
/// each neighbour's move would read its whole row.
const HUB_DEGREE: usize = 512;

#[derive(Debug)]
pub(super) struct Volume<'a> {
    pub price: Weight,
    pub distances: Distances<'a>,
}

impl Volume<'_> {
    /// The cost of all that `v`, which is in `part`, sends.
    pub fn cost_at(
        &self,
        graph: &Graph,
        v: Vertex,
        part: Part,
        connections: &[Connection],
    ) -> Weight {
        let distances = connections.iter().map(|&(other, _)| self.distances.between(part, other));
        self.sent_by(graph, v) * distances.sum::<Weight>()
    }

    /// The price of what `v` sends to one part at distance 1.
    #[inline(always)]
    fn sent_by(&self, graph: &Graph, v: Vertex) -> Weight {
        let size = graph.attributes().sizes.get(v as usize).copied().unwrap_or(1);
        self.price * size * Weight::from(graph.degree(v) <= HUB_DEGREE)
    }
}

impl Gain for Volume<'_> {
    #[inline(always)]
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        if self.price == 0 {
            return 0;
        }
        let &Proposal { graph, vertex, from, to, connections, ref part_of } = proposal;
        let saved = connections.iter().map(|&(part, _)| self.distances.saved(part, from, to));
        let mut gain = self.sent_by(graph, vertex) * saved.sum::<Weight>();
        for &u in graph.neighbors(vertex) {
            let (part, sent) = (part_of(u), self.sent_by(graph, u));
            // Whether `u` sends to these parts wherever the vertex is.
            let (mut to_old, mut to_new) = (part == from, part == to);
            // A test after each edge would cost more than it saves.
            for others in graph.neighbors(u).chunks(8).take_while(|_| sent > 0) {
                for &other in others {
                    let there = part_of(other);
                    to_old |= (there == from) & (other != vertex);
                    to_new |= there == to;
                }
                if to_old & to_new {
                    break;
                }
            }
            gain += sent * Weight::from(!to_old) * self.distances.between(part, from);
            gain -= sent * Weight::from(!to_new) * self.distances.between(part, to);
        }
        gain
    }
}
