//! The price of leaving a previous partition. The graph carries each vertex's part and price.

use super::{Gain, Proposal};
use crate::graph::{Graph, Part, Vertex, Weight};

pub(super) struct Migration;

impl Migration {
    pub fn cost(graph: &Graph, labels: &[Part]) -> Weight {
        let vertices = graph.attributes().previous.iter().zip(labels);
        vertices.map(|(&(previous, price), &part)| price * Weight::from(previous != part)).sum()
    }

    #[inline(always)]
    pub fn saved(graph: &Graph, v: Vertex, from: Part, to: Part) -> Weight {
        graph.attributes().previous.get(v as usize).map_or(0, |&(previous, price)| {
            price * (Weight::from(previous == to) - Weight::from(previous == from))
        })
    }
}

impl Gain for Migration {
    #[inline(always)]
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        Self::saved(proposal.graph, proposal.vertex, proposal.from, proposal.to)
    }
}
