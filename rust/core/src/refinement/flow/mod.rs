//! Balanced minimum cuts in a band, after FlowCutter (Hamann and Strasser 2018): while the minimum
//! cut is unbalanced, the lighter side takes one more vertex as a terminal.

mod network;

use std::collections::BinaryHeap;

use network::{FREE, FlowNetwork};

use super::band::Band;
use crate::error::Error;
use crate::graph::{Part, Vertex, Weight};
use crate::runtime::Workers;

#[derive(Default)]
pub struct FlowCutter {
    network: FlowNetwork,
    fronts: [Front; 2],
    /// A bit per side: whether the vertex has been put on that front.
    listed: Vec<u8>,
    sides: Vec<Part>,
}

/// One side's terminals, and the vertices beside them with their rank.
#[derive(Default)]
struct Front {
    terminals: Vec<Vertex>,
    open: BinaryHeap<(i64, Vertex)>,
    /// In the other tree when last seen, so that taking one would raise the flow.
    costly: Vec<(i64, Vertex)>,
}

impl FlowCutter {
    /// The band's sides under a cut that meets the limits and is lower, or as low and more even.
    pub fn cut(
        &mut self,
        band: &Band,
        limits: [Weight; 2],
        workers: Workers,
    ) -> Result<Option<&[Part]>, Error> {
        let (graph, total) = (&band.graph, band.graph.total_weight());
        let excess = |side: usize, weight: Weight| {
            (weight - limits[side]).max(total - weight - limits[1 - side])
        };
        let first_weight = graph
            .vertices()
            .filter(|&v| band.sides[v as usize] == 0)
            .map(|v| graph.vertex_weight(v))
            .sum();
        let mut best = (band.cut, excess(0, first_weight));
        // A side, and how many of its terminals make that side of the best cut.
        let mut found = None;
        self.start(band);
        while self.network.saturate(graph, band.cut, workers)? {
            let (flow, weights) = (self.network.flow(), self.network.weights());
            for (side, weight) in weights.into_iter().enumerate() {
                let offer = (flow, excess(side, weight));
                if offer.1 <= 0 && offer < best {
                    self.settle(band, side);
                    (best, found) = (offer, Some((side, self.fronts[side].terminals.len())));
                }
            }
            let side = usize::from(weights[1] - limits[1] < weights[0] - limits[0]);
            self.settle(band, side);
            let Some(v) = self.next_terminal(side, flow < best.0) else { break };
            self.network.pierce(graph, v, side);
        }
        Ok(found.map(|(side, count)| {
            self.sides.clear();
            self.sides.resize(graph.num_vertices(), 1 - side as Part);
            self.fronts[side].terminals[..count]
                .iter()
                .for_each(|&v| self.sides[v as usize] = side as Part);
            &self.sides[..]
        }))
    }

    fn start(&mut self, band: &Band) {
        self.network.load(&band.graph, band.directed);
        self.listed.clear();
        self.listed.resize(band.sides.len(), 0);
        for (side, front) in self.fronts.iter_mut().enumerate() {
            front.terminals.clear();
            front.open.clear();
            front.costly.clear();
            self.network.pierce(&band.graph, side as Vertex, side);
        }
    }

    fn settle(&mut self, band: &Band, side: usize) {
        let Self { network, fronts, listed, .. } = self;
        let front = &mut fronts[side];
        let first = front.terminals.len();
        network.settle(side, |v| front.terminals.push(v));
        for &v in &front.terminals[first..] {
            for &u in band.graph.neighbors(v) {
                if !network.is_terminal(u) && listed[u as usize] & (1 << side) == 0 {
                    listed[u as usize] |= 1 << side;
                    // Numbers rise with the distance from the old cut, which this rebuilds last.
                    let sign = if band.sides[u as usize] as usize == side { 1 } else { -1 };
                    front.open.push((sign * i64::from(u), u));
                }
            }
        }
    }

    /// The best vertex that leaves the flow as it is; failing that, one that raises it.
    fn next_terminal(&mut self, side: usize, may_raise: bool) -> Option<Vertex> {
        let (network, Front { open, costly, .. }) = (&self.network, &mut self.fronts[side]);
        loop {
            while let Some((rank, v)) = open.pop() {
                if network.tree(v) == FREE {
                    return Some(v);
                } else if !network.is_terminal(v) {
                    costly.push((rank, v));
                }
            }
            open.extend(
                costly.extract_if(.., |&mut (_, v)| {
                    network.tree(v) == FREE || network.is_terminal(v)
                }),
            );
            if open.is_empty() {
                return costly.iter().max().filter(|_| may_raise).map(|&(_, v)| v);
            }
        }
    }
}
