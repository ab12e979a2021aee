//! FM between two sides of a small graph, with one set of buckets per direction. Unlike the k-way
//! searches it may pass through unbalanced states, so it can exchange vertices under tight limits.

use super::buckets::GainBuckets;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::partition::Score;
use crate::random::Random;

/// A bisection and its gains. The buffers are reused from one graph to the next.
#[derive(Debug, Default)]
pub struct TwoWay {
    sides: Vec<Part>,
    /// The weight of each vertex's cut edges, and of its other edges.
    ties: Vec<[Weight; 2]>,
    locked: Vec<bool>,
    rooms: [Weight; 2],
    cut: Weight,
    queues: [GainBuckets; 2],
    trail: Vec<Vertex>,
}

impl TwoWay {
    pub fn load(&mut self, graph: &Graph, sides: impl Iterator<Item = Part>, limits: [Weight; 2]) {
        self.sides.clear();
        self.sides.extend(sides);
        self.locked.clear();
        self.locked.resize(self.sides.len(), false);
        self.ties.clear();
        (self.rooms, self.cut) = (limits, 0);
        for v in graph.vertices() {
            let (side, mut all, mut cut) = (self.sides[v as usize], 0, 0);
            graph.for_each_edge(v, |u, weight| {
                all += weight;
                cut += weight * Weight::from(self.sides[u as usize] ^ side);
            });
            self.ties.push([cut, all - cut]);
            self.rooms[side as usize] -= graph.vertex_weight(v);
            self.cut += cut * Weight::from(side);
        }
    }

    /// Keeps `v` on its side until the next [`Self::load`].
    pub fn pin(&mut self, v: Vertex) {
        self.locked[v as usize] = true;
    }

    pub fn sides(&self) -> &[Part] {
        &self.sides
    }

    pub fn score(&self) -> Score {
        Score { overload: -self.rooms[0].min(0) - self.rooms[1].min(0), cut: self.cut }
    }

    /// Grows side 1 from a random vertex, best gain first, until it has no more room than side 0.
    /// Every vertex must be on side 0. `breadth_first` ignores the gains.
    pub fn grow(&mut self, graph: &Graph, breadth_first: bool, random: &mut Random) {
        let count = self.sides.len();
        let mut starts = (0..count as Vertex).cycle().skip(random.below(count)).take(count);
        let mut visited = 0;
        self.trail.clear();
        self.queues.iter_mut().for_each(GainBuckets::clear);
        while self.rooms[0] < self.rooms[1] {
            let next =
                if breadth_first { self.trail.get(visited).copied() } else { self.queues[0].pop() };
            visited += usize::from(next.is_some());
            let Some(v) = next.or_else(|| starts.find(|&v| !self.locked[v as usize])) else {
                break;
            };
            self.locked[v as usize] = true;
            if graph.vertex_weight(v)
                > self.rooms[1].saturating_sub(self.rooms[0]).max(self.rooms[1])
            {
                continue;
            }
            if breadth_first {
                self.flip::<false>(graph, v);
                for &u in graph.neighbors(v) {
                    if !std::mem::replace(&mut self.locked[u as usize], true) {
                        self.trail.push(u);
                    }
                }
            } else {
                self.flip::<true>(graph, v);
            }
        }
        self.locked.fill(false);
    }

    /// Up to `passes` passes, each of which ends after `patience` moves without a new best.
    pub fn improve(&mut self, graph: &Graph, passes: usize, patience: usize, random: &mut Random) {
        for _ in 0..passes {
            let before = self.score();
            self.pass(graph, patience, random);
            if self.score() == before {
                break;
            }
        }
    }

    fn pass(&mut self, graph: &Graph, patience: usize, random: &mut Random) {
        self.queues.iter_mut().for_each(GainBuckets::clear);
        self.trail.clear();
        // An overloaded side may have to give up a vertex that is not on the boundary.
        let waits = |&v: &Vertex| {
            let [cut, uncut] = self.ties[v as usize];
            let overloaded = self.rooms[self.sides[v as usize] as usize] < 0;
            !self.locked[v as usize] && (cut > 0 || uncut == 0 || overloaded)
        };
        self.trail.extend(graph.vertices().filter(waits));
        random.shuffle(&mut self.trail);
        for v in self.trail.drain(..) {
            let [cut, uncut] = self.ties[v as usize];
            self.queues[self.sides[v as usize] as usize].set(v, (cut - uncut) as f32);
        }
        let rank = |this: &Self| (this.score(), this.rooms[0].abs_diff(this.rooms[1]));
        let (mut best, mut kept) = (rank(self), 0);
        while self.trail.len() - kept < patience {
            let Some(v) = self.pick(graph) else { break };
            self.locked[v as usize] = true;
            self.flip::<true>(graph, v);
            self.trail.push(v);
            if rank(self) < best {
                (best, kept) = (rank(self), self.trail.len());
            }
        }
        while let Some(v) = self.trail.pop() {
            self.locked[v as usize] = false;
            if self.trail.len() >= kept {
                self.flip::<false>(graph, v);
            }
        }
    }

    /// The best move that fits; failing that, the best move from the fuller side.
    #[inline(always)]
    fn pick(&mut self, graph: &Graph) -> Option<Vertex> {
        let fuller = usize::from(self.rooms[1] < self.rooms[0]);
        let top = self.queues[fuller].peek();
        let other = self.queues[1 - fuller].peek().filter(|&(v, bucket)| {
            graph.vertex_weight(v) <= self.rooms[fuller] && top.is_none_or(|(_, top)| bucket > top)
        });
        self.queues[if other.is_some() { 1 - fuller } else { fuller }].pop()
    }

    #[inline(always)]
    fn flip<const QUEUE: bool>(&mut self, graph: &Graph, v: Vertex) {
        let Self { sides, ties, locked, queues, .. } = self;
        let (from, [cut, uncut]) = (sides[v as usize], ties[v as usize]);
        sides[v as usize] = 1 - from;
        ties[v as usize] = [uncut, cut];
        self.cut += uncut - cut;
        self.rooms[from as usize] += graph.vertex_weight(v);
        self.rooms[1 - from as usize] -= graph.vertex_weight(v);
        graph.for_each_edge(
            v,
            #[inline(always)]
            |u, weight| {
                let (side, [cut, uncut]) = (sides[u as usize], &mut ties[u as usize]);
                let change = if side == from { weight } else { -weight };
                *cut += change;
                *uncut -= change;
                if QUEUE && !locked[u as usize] {
                    queues[side as usize & 1].set(u, (*cut - *uncut) as f32);
                }
            },
        );
    }
}
