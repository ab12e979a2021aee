//! Maximum flow by two search trees (Boykov and Kolmogorov 2004). The trees outlive an
//! augmentation, so adding a terminal costs only the flow that it brings.

use std::collections::VecDeque;
use std::ops::Range;

use crate::error::Error;
use crate::graph::{Graph, Vertex, Weight};
use crate::refinement::AGAINST;
use crate::runtime::Workers;

/// The tree of a vertex that neither side reaches. The source's is 0 and the sink's is 1.
pub const FREE: u8 = 2;
const ROOT: u32 = u32::MAX;
const ORPHAN: u32 = u32::MAX - 1;
const STEPS_PER_CHECK: u32 = 1 << 12;

#[derive(Debug, Clone, Copy, Default)]
struct FlowArc {
    head: Vertex,
    twin: u32,
    /// The capacity left for each tree to grow along this arc: outwards, and inwards.
    room: [u64; 2],
}

#[derive(Debug, Clone, Copy)]
struct TreeNode {
    /// The arc to the parent.
    parent: u32,
    /// The distance to a root, as known at the time `stamp`.
    depth: u32,
    stamp: u32,
    tree: u8,
    queued: bool,
    settled: bool,
}

#[derive(Default)]
pub struct FlowNetwork {
    offsets: Vec<u32>,
    arcs: Vec<FlowArc>,
    nodes: Vec<TreeNode>,
    active: VecDeque<Vertex>,
    orphans: VecDeque<Vertex>,
    /// The vertices that have joined each tree since it was last settled. Some have left again.
    joined: [Vec<Vertex>; 2],
    weights: [Weight; 2],
    flow: u64,
    clock: u32,
    steps: u32,
}

impl FlowNetwork {
    /// No flow and no terminal.
    pub fn load(&mut self, graph: &Graph, directed: bool) {
        self.offsets.clear();
        self.offsets.extend(graph.offsets());
        self.arcs.resize(graph.all_neighbors().len(), FlowArc::default());
        let mut next = self.offsets.clone();
        for v in graph.vertices() {
            graph.for_each_edge(v, |u, weight| {
                if (directed && weight != AGAINST) || (!directed && v < u) {
                    let (out, back) = (next[v as usize], next[u as usize]);
                    let (ahead, behind) = (weight as u64, if directed { 0 } else { weight as u64 });
                    self.arcs[out as usize] =
                        FlowArc { head: u, twin: back, room: [ahead, behind] };
                    self.arcs[back as usize] =
                        FlowArc { head: v, twin: out, room: [behind, ahead] };
                    next[v as usize] += 1;
                    next[u as usize] += 1;
                }
            });
        }
        self.nodes.clear();
        self.nodes.resize(
            graph.num_vertices(),
            TreeNode {
                parent: ORPHAN,
                depth: 0,
                stamp: 0,
                tree: FREE,
                queued: false,
                settled: false,
            },
        );
        self.active.clear();
        self.joined.iter_mut().for_each(Vec::clear);
        (self.weights, self.flow, self.clock) = ([0; 2], 0, 0);
    }

    pub fn flow(&self) -> Weight {
        self.flow as Weight
    }

    /// The weight of each tree. At a maximum flow, either tree is one side of a minimum cut.
    pub fn weights(&self) -> [Weight; 2] {
        self.weights
    }

    pub fn tree(&self, v: Vertex) -> u8 {
        self.nodes[v as usize].tree
    }

    pub fn is_terminal(&self, v: Vertex) -> bool {
        self.nodes[v as usize].parent == ROOT
    }

    /// Makes `v`, which is not in that tree, a terminal of `side`.
    pub fn pierce(&mut self, graph: &Graph, v: Vertex, side: usize) {
        if self.tree(v) != FREE {
            self.leave(graph, v);
        }
        self.join(graph, v, side, ROOT);
        self.clock += 1;
        self.adopt_orphans(graph);
    }

    /// Makes terminals of a whole tree, and calls `visit` once on each vertex that is new to it.
    pub fn settle(&mut self, side: usize, mut visit: impl FnMut(Vertex)) {
        for v in self.joined[side].drain(..) {
            let node = &mut self.nodes[v as usize];
            if node.tree as usize == side && !node.settled {
                (node.parent, node.settled) = (ROOT, true);
                visit(v);
            }
        }
    }

    /// Raises the flow to its maximum, unless that exceeds `bound`. Returns whether it does not.
    pub fn saturate(
        &mut self,
        graph: &Graph,
        bound: Weight,
        workers: Workers,
    ) -> Result<bool, Error> {
        while let Some(v) = self.active.pop_front() {
            self.nodes[v as usize].queued = false;
            let (side, mut arcs) = (self.tree(v), self.arcs_of(v));
            while side != FREE && self.tree(v) == side && !arcs.is_empty() {
                let arc = self.arcs[arcs.start];
                let tree = self.tree(arc.head);
                if arc.room[side as usize & 1] == 0 || tree == side {
                    arcs.start += 1;
                } else if tree == FREE {
                    self.join(graph, arc.head, side as usize, arc.twin);
                    arcs.start += 1;
                } else {
                    self.augment(if side == 0 { arcs.start as u32 } else { arc.twin });
                    self.adopt_orphans(graph);
                    if self.flow() > bound {
                        return Ok(false);
                    }
                    self.steps += 1;
                    if self.steps >= STEPS_PER_CHECK {
                        self.steps = 0;
                        workers.check()?;
                    }
                }
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn arcs_of(&self, v: Vertex) -> Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    #[inline(always)]
    fn activate(&mut self, v: Vertex) {
        if !std::mem::replace(&mut self.nodes[v as usize].queued, true) {
            self.active.push_back(v);
        }
    }

    #[inline(always)]
    fn join(&mut self, graph: &Graph, v: Vertex, side: usize, parent: u32) {
        let node = &mut self.nodes[v as usize];
        (node.parent, node.stamp, node.tree) = (parent, 0, side as u8);
        self.weights[side] += graph.vertex_weight(v);
        self.joined[side].push(v);
        self.activate(v);
    }

    /// Frees `v`. Its children become orphans, and the neighbours that could reach it wake up.
    fn leave(&mut self, graph: &Graph, v: Vertex) {
        let side = std::mem::replace(&mut self.nodes[v as usize].tree, FREE) as usize;
        self.weights[side] -= graph.vertex_weight(v);
        for index in self.arcs_of(v) {
            let arc = self.arcs[index];
            if self.tree(arc.head) as usize == side {
                if arc.room[1 - side] > 0 {
                    self.activate(arc.head);
                }
                if self.nodes[arc.head as usize].parent == arc.twin {
                    self.nodes[arc.head as usize].parent = ORPHAN;
                    self.orphans.push_back(arc.head);
                }
            }
        }
    }

    /// Pushes flow along the path through `bridge`, an arc from the source's tree to the sink's.
    fn augment(&mut self, bridge: u32) {
        let FlowArc { head, twin, room } = self.arcs[bridge as usize];
        let (ends, mut amount) = ([self.arcs[twin as usize].head, head], room[0]);
        for (side, mut v) in ends.into_iter().enumerate() {
            while let Some(arc) = self.arcs.get(self.nodes[v as usize].parent as usize) {
                amount = amount.min(arc.room[1 - side]);
                v = arc.head;
            }
        }
        self.push(bridge, 0, amount);
        for (side, mut v) in ends.into_iter().enumerate() {
            while !self.is_terminal(v) {
                let parent = self.nodes[v as usize].parent;
                if self.push(parent, 1 - side, amount) == 0 {
                    self.nodes[v as usize].parent = ORPHAN;
                    self.orphans.push_front(v);
                }
                v = self.arcs[parent as usize].head;
            }
        }
        self.flow += amount;
        self.clock += 1;
    }

    /// Uses up room in one `direction` of an arc, and returns what is left.
    #[inline(always)]
    fn push(&mut self, index: u32, direction: usize, amount: u64) -> u64 {
        let arc = &mut self.arcs[index as usize];
        arc.room[direction] -= amount;
        arc.room[1 - direction] += amount;
        let FlowArc { twin, room, .. } = *arc;
        self.arcs[twin as usize].room = [room[1], room[0]];
        room[direction]
    }

    fn adopt_orphans(&mut self, graph: &Graph) {
        while let Some(v) = self.orphans.pop_front() {
            let (side, mut best) = (self.tree(v), (u32::MAX, ORPHAN));
            for index in self.arcs_of(v) {
                let arc = self.arcs[index];
                if arc.room[1 - (side as usize & 1)] > 0 && self.tree(arc.head) == side {
                    best = best
                        .min(self.depth(arc.head).map_or(best, |depth| (depth + 1, index as u32)));
                }
            }
            if best.1 == ORPHAN {
                self.leave(graph, v);
            } else {
                let node = &mut self.nodes[v as usize];
                (node.depth, node.parent, node.stamp) = (best.0, best.1, self.clock);
            }
        }
    }

    /// The distance from `start` to a root; `None` below an orphan. The path remembers the answer.
    #[inline(always)]
    fn depth(&mut self, start: Vertex) -> Option<u32> {
        let (mut v, mut steps) = (start, 0);
        let total = loop {
            let node = self.nodes[v as usize];
            match node.parent {
                ROOT => break steps,
                ORPHAN => return None,
                _ if node.stamp == self.clock => break steps + node.depth,
                parent => (v, steps) = (self.arcs[parent as usize].head, steps + 1),
            }
        };
        v = start;
        for step in 0..steps {
            let node = &mut self.nodes[v as usize];
            (node.depth, node.stamp) = (total - step, self.clock);
            v = self.arcs[node.parent as usize].head;
        }
        Some(total)
    }
}
