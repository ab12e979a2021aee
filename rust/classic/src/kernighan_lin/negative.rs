//! Exchanges along edges of negative cost, which gain more than the bound of §2.4, Da + Db.
//!
//! The correct bound is Da + Db + 2|c|, for the most negative cost c at a. A scan under that bound
//! would pass every pair of equal D values in every step, so its results are kept instead. Each
//! edge belongs to the end whose D changed last. That vertex is examined at most once per change,
//! and only when its bound could beat the best exchange.

use std::collections::BinaryHeap;

use super::partners::Partners;
use super::sides::{BestExchange, Sides, VertexExchange};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Vertex, Weight};

/// Each entry of the heaps has a time, and is outdated unless that is its vertex's last change.
pub struct NegativeEdges {
    /// The size of each vertex's most negative cost, or 0.
    depths: Vec<Weight>,
    changed_at: Vec<u32>,
    clock: u32,
    /// For each side, the vertices not examined since they changed, by D + 2·depth.
    unexamined: [BinaryHeap<(i128, u32, Vertex)>; 2],
    /// What each examined vertex could gain then. The edges that belong to it gain no more now.
    examined: BinaryHeap<(VertexExchange, u32)>,
}

impl NegativeEdges {
    /// `None` if no cost is negative.
    pub fn new(graph: &Graph) -> Option<Self> {
        let depth = |v| {
            let mut depth = 0;
            graph.for_each_edge(v, |_, cost| depth = depth.max(-cost));
            depth
        };
        super::has_negative_cost(graph).then(|| Self {
            depths: graph.vertices().map(depth).collect(),
            changed_at: vec![0; graph.num_vertices()],
            clock: 0,
            unexamined: Default::default(),
            examined: BinaryHeap::new(),
        })
    }

    pub fn reset(&mut self, sides: &mut Sides) -> Result<(), Error> {
        self.unexamined.iter_mut().for_each(BinaryHeap::clear);
        self.examined.clear();
        self.clock = 0;
        for v in sides.graph.vertices() {
            self.note(sides, v);
            sides.spend(0)?;
        }
        Ok(())
    }

    /// Records that the D of the free vertex `v` has changed.
    pub fn note(&mut self, sides: &Sides, v: Vertex) {
        let depth = self.depths[v as usize];
        if depth > 0 {
            self.clock += 1;
            self.changed_at[v as usize] = self.clock;
            let reach = i128::from(sides.d(v)) + 2 * i128::from(depth);
            let waiting = &mut self.unexamined[sides.side(v)];
            if waiting.len() > 2 * self.depths.len() {
                waiting.retain(|&(_, time, u)| self.changed_at[u as usize] == time);
            }
            waiting.push((reach, self.clock, v));
        }
    }

    /// Offers the best exchange along a negative edge. No vertex may be set aside.
    pub fn offer_best(
        &mut self,
        sides: &mut Sides,
        partners: &mut Partners,
        best: &mut BestExchange,
    ) -> Result<(), Error> {
        let (Some(a), Some(b)) = (sides.top(0), sides.top(1)) else { return Ok(()) };
        while let Some(&(old, time)) = self.examined.peek()
            && best.is_below(old.gain.into())
        {
            self.examined.pop();
            self.examine(sides, partners, old.vertex, time, best)?;
        }
        for (side, rival) in [(0, b), (1, a)] {
            while let Some(&(reach, time, v)) = self.unexamined[side].peek()
                && best.is_below(reach + i128::from(sides.d(rival)))
            {
                self.unexamined[side].pop();
                self.examine(sides, partners, v, time, best)?;
            }
        }
        Ok(())
    }

    fn examine(
        &mut self,
        sides: &mut Sides,
        partners: &mut Partners,
        v: Vertex,
        time: u32,
        best: &mut BestExchange,
    ) -> Result<(), Error> {
        if !sides.is_free(v) || self.changed_at[v as usize] != time {
            return sides.spend(0);
        }
        let mut own = BestExchange(partners.look_up(sides, v)?);
        if own.0.is_none() {
            sides.graph.for_each_edge(v, |u, cost| {
                if cost < 0 && sides.are_opposed(v, u) && self.changed_at[u as usize] < time {
                    own.offer(sides.exchange(v, u, cost));
                }
            });
            partners.charge(v, sides.graph.degree(v));
            sides.spend(sides.graph.degree(v))?;
        }
        if let Some(exchange) = own.0 {
            self.examined.push((exchange, time));
            best.offer(exchange);
        }
        Ok(())
    }
}
