//! The two sets during a pass: each free vertex's D, its external less its internal cost (§2.1).

use super::queue::SideQueue;
use partita_core::Error;
use partita_core::internal::graph::{EdgeWeights, Graph, Part, Vertex, Weight};
use partita_core::internal::random::Random;
use partita_core::internal::runtime::Workers;

/// Vertices and arcs visited between two checks for Ctrl-C.
const WORK_PER_CHECK: usize = 1 << 13;
/// The side of a vertex that has been exchanged in this pass.
const LOCKED: u8 = 2;

/// An exchange, and what it takes off the cut. Without a `partner`, `vertex` meets a dummy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VertexExchange {
    pub gain: Weight,
    pub vertex: Vertex,
    pub partner: Option<Vertex>,
}

/// The best exchange seen so far in one step. The first of equals stays.
#[derive(Debug, Clone, Copy, Default)]
pub struct BestExchange(pub Option<VertexExchange>);

impl BestExchange {
    #[inline]
    pub fn is_below(self, gain: i128) -> bool {
        self.0.is_none_or(|best| i128::from(best.gain) < gain)
    }

    #[inline]
    pub fn offer(&mut self, exchange: VertexExchange) {
        if self.is_below(exchange.gain.into()) {
            self.0 = Some(exchange);
        }
    }
}

/// The graph's rows must be sorted.
pub struct Sides<'a> {
    pub graph: &'a Graph,
    sides: Vec<u8>,
    d: Vec<Weight>,
    queues: [SideQueue; 2],
    /// Vertices taken off their queues to expose the next ones.
    aside: Vec<Vertex>,
    work: usize,
    workers: Workers<'a>,
}

impl<'a> Sides<'a> {
    pub fn new(graph: &'a Graph, workers: Workers<'a>) -> Self {
        let (count, mut reach) = (graph.num_vertices(), 0);
        for v in graph.vertices() {
            let mut sum = 0;
            graph.for_each_edge(v, |_, cost| sum += cost.abs());
            reach = reach.max(sum);
        }
        let queues = [SideQueue::new(count, reach), SideQueue::new(count, reach)];
        let (sides, d) = (vec![LOCKED; count], vec![0; count]);
        Self { graph, sides, d, queues, aside: Vec::new(), work: 0, workers }
    }

    /// Frees every vertex. Chance decides the order among equal D values.
    pub fn reset(&mut self, labels: &[Part], random: &mut Random) -> Result<(), Error> {
        for (v, &side) in self.graph.vertices().zip(labels) {
            let mut d = 0;
            self.graph.for_each_edge(v, |u, cost| {
                d += if labels[u as usize] == side { -cost } else { cost };
            });
            (self.sides[v as usize], self.d[v as usize]) = (side as u8, d);
            self.spend(self.graph.degree(v))?;
        }
        self.queues.iter_mut().for_each(SideQueue::clear);
        for v in random.permutation(labels.len()) {
            self.enqueue(v);
            self.spend(0)?;
        }
        Ok(())
    }

    /// Counts one unit of work and `more`, and fails once the caller has asked to stop.
    #[inline]
    pub fn spend(&mut self, more: usize) -> Result<(), Error> {
        self.work += 1 + more;
        if self.work >= WORK_PER_CHECK {
            self.work = 0;
            self.workers.check()?;
        }
        Ok(())
    }

    #[inline]
    pub fn d(&self, v: Vertex) -> Weight {
        self.d[v as usize]
    }

    /// The side of a free vertex.
    #[inline]
    pub fn side(&self, v: Vertex) -> usize {
        self.sides[v as usize].into()
    }

    /// Whether both vertices are free, and on different sides.
    #[inline]
    pub fn are_opposed(&self, v: Vertex, u: Vertex) -> bool {
        self.side(v) + self.side(u) == 1
    }

    /// The vertex of largest D on `side`, among those not set aside.
    #[inline]
    pub fn top(&mut self, side: usize) -> Option<Vertex> {
        self.queues[side].top()
    }

    pub fn set_aside(&mut self, v: Vertex) {
        self.queues[self.side(v)].remove(v);
        self.aside.push(v);
    }

    pub fn num_aside(&self) -> usize {
        self.aside.len()
    }

    /// Puts back, in their old order, all but the first `kept` of the vertices set aside.
    pub fn put_back(&mut self, kept: usize) {
        for place in (kept..self.aside.len()).rev() {
            self.enqueue(self.aside[place]);
        }
        self.aside.truncate(kept);
    }

    #[inline]
    fn enqueue(&mut self, v: Vertex) {
        self.queues[self.side(v)].set(v, self.d[v as usize]);
    }

    /// The cost of the edge between two vertices, or 0.
    #[inline]
    pub fn cost(&self, v: Vertex, u: Vertex) -> Weight {
        let Ok(place) = self.graph.neighbors(v).binary_search(&u) else { return 0 };
        let arc = self.graph.arcs(v).start + place;
        match self.graph.edge_weights() {
            EdgeWeights::Unit => 1,
            EdgeWeights::Narrow(costs) => costs[arc].into(),
            EdgeWeights::Wide(costs) => costs[arc],
        }
    }

    /// Lemma 1, for opposed vertices joined at `cost`. In this order the sum cannot overflow.
    #[inline]
    pub fn exchange(&self, v: Vertex, u: Vertex, cost: Weight) -> VertexExchange {
        VertexExchange {
            gain: (self.d(v) - cost) + (self.d(u) - cost),
            vertex: v,
            partner: Some(u),
        }
    }

    /// What two vertices gain if no edge joins them, and at most if one of cost 0 or more does.
    #[inline]
    pub fn bound(&self, v: Vertex, u: Vertex) -> i128 {
        i128::from(self.d(v)) + i128::from(self.d(u))
    }

    /// Locks `v` on the other side, and lists in `changed` the free vertices whose D this changes.
    #[inline]
    pub fn cross(&mut self, v: Vertex, changed: &mut Vec<Vertex>) {
        let from = std::mem::replace(&mut self.sides[v as usize], LOCKED);
        self.queues[usize::from(from)].remove(v);
        self.graph.for_each_edge(v, |u, cost| {
            let side = self.sides[u as usize];
            if side != LOCKED {
                let change = if side == from { cost } else { -cost };
                self.d[u as usize] = self.d(u) + change + change;
                self.enqueue(u);
                changed.push(u);
            }
        });
    }

    pub fn is_free(&self, v: Vertex) -> bool {
        self.sides[v as usize] != LOCKED
    }
}
