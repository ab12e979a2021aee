//! Terminal propagation (Dunlop and Kernighan 1985). Blocks are split one after another, and each
//! edge that leaves a block pulls its vertex to the half of the topology nearer to its other end.

use std::collections::BinaryHeap;

use super::blocks::{Blocks, Division};
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::mapping::RoundedTopology;

pub(super) struct Terminals<'a> {
    graph: &'a Graph,
    topology: &'a RoundedTopology,
    blocks: &'a Blocks<'a>,
    labels: &'a [Part],
    /// The divisions of the blocks that are split so far, and their vertices' sides.
    divisions: Vec<Option<Division>>,
    sides: Vec<u8>,
    /// For each side of each block: the last call of `pulls` that asked, and how much nearer the
    /// asking block's side 1 is.
    nearer: Vec<(usize, f64)>,
    question: usize,
    /// Each waiting block's edge weight to the blocks that are done.
    connections: Vec<Option<Weight>>,
    waiting: BinaryHeap<(Weight, usize)>,
}

impl<'a> Terminals<'a> {
    pub fn new(
        graph: &'a Graph,
        labels: &'a [Part],
        blocks: &'a Blocks,
        topology: &'a RoundedTopology,
    ) -> Self {
        let count = blocks.count();
        Self {
            graph,
            topology,
            blocks,
            labels,
            divisions: vec![None; count],
            sides: vec![0; labels.len()],
            nearer: vec![(usize::MAX, 0.0); 2 * count],
            question: 0,
            connections: vec![Some(0); count],
            waiting: (0..count).map(|block| (0, block)).collect(),
        }
    }

    /// The block that knows most about its surroundings. Others could settle on opposite
    /// directions.
    pub fn next_block(&mut self) -> Option<usize> {
        loop {
            let (_, block) = self.waiting.pop()?;
            if self.connections[block].take().is_some() {
                return Some(block);
            }
        }
    }

    /// The pulls on a block's vertices in edge weight, and the cost of a unit of its own cut.
    pub fn pulls(
        &mut self,
        block: usize,
        vertices: &[Vertex],
        division: &Division,
    ) -> (Vec<Weight>, f64) {
        let (topology, halves) = (self.topology, [division.half(0), division.half(1)]);
        let apart = topology.cost_of_cutting(halves);
        self.question += 1;
        let pull = |&v: &Vertex| {
            let mut pull = 0.0;
            self.graph.for_each_edge(v, |u, weight| {
                let (other, side) =
                    (self.labels[u as usize] as usize, self.sides[u as usize] as usize);
                if other != block {
                    let nearer = &mut self.nearer[2 * other + side];
                    if nearer.0 != self.question {
                        let there = self.divisions[other]
                            .as_ref()
                            .map_or(self.blocks.parts(other), |done| done.half(side));
                        *nearer = (
                            self.question,
                            topology.distance(halves[0], there)
                                - topology.distance(halves[1], there),
                        );
                    }
                    pull += weight as f64 * nearer.1;
                }
            });
            (pull / apart).round() as Weight
        };
        (vertices.iter().map(pull).collect(), apart)
    }

    pub fn record(
        &mut self,
        block: usize,
        vertices: &[Vertex],
        division: &Division,
        sides: &[Part],
    ) {
        self.divisions[block] = Some(division.clone());
        for (&v, &side) in vertices.iter().zip(sides) {
            self.sides[v as usize] = side as u8;
            self.graph.for_each_edge(v, |u, weight| {
                let other = self.labels[u as usize] as usize;
                if let Some(connections) = &mut self.connections[other] {
                    *connections += weight;
                    self.waiting.push((*connections, other));
                }
            });
        }
    }
}
