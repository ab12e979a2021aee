//! FM between two sides of a small graph, with one set of buckets per direction. Unlike the k-way
//! searches it may pass through unbalanced states, so it can exchange vertices under tight limits.
//!
//! It is compiled twice: `MULTI` is for several weights per vertex.

mod multi_constraint;

use super::buckets::GainBuckets;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::partition::Score;
use crate::random::Random;
use multi_constraint::MultiConstraintQueues;

/// How [`TwoWay::grow`] picks its vertices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    /// From a random vertex, best gain first.
    ByGain,
    /// The same from the vertices that are pulled over, if there are any.
    FromPulls,
    BreadthFirst,
}

/// A bisection and its gains. The buffers are reused from one graph to the next.
#[derive(Debug, Default)]
pub struct TwoWay {
    sides: Vec<Part>,
    /// The weight of each vertex's cut edges, and of its other edges. A pull counts as an edge.
    connections: Vec<[Weight; 2]>,
    locked: Vec<bool>,
    rooms: [Weight; 2],
    cost: Weight,
    queues: [GainBuckets; 2],
    multi: MultiConstraintQueues,
    trail: Vec<Vertex>,
}

impl TwoWay {
    /// `limits` is laid out as in [`PartWeights`](crate::partition::PartWeights).
    pub fn load(&mut self, graph: &Graph, sides: impl Iterator<Item = Part>, limits: &[Weight]) {
        self.sides.clear();
        self.sides.extend(sides);
        self.locked.clear();
        self.locked.resize(self.sides.len(), false);
        self.connections.clear();
        (self.rooms, self.cost) = ([limits[0], limits[1]], 0);
        for v in graph.vertices() {
            let (side, mut all, mut cut) = (self.sides[v as usize], 0, 0);
            graph.for_each_edge(v, |u, weight| {
                all += weight;
                cut += weight * Weight::from(self.sides[u as usize] ^ side);
            });
            self.connections.push([cut, all - cut]);
            self.rooms[side as usize] -= graph.vertex_weight(v);
            self.cost += cut * Weight::from(side);
        }
        for ((connections, &side), &pull) in
            self.connections.iter_mut().zip(&self.sides).zip(&graph.attributes().pulls)
        {
            let obeyed = (pull > 0) == (side == 1);
            connections[usize::from(obeyed)] += pull.abs();
            self.cost += if obeyed { 0 } else { pull.abs() };
        }
        self.multi.load(graph, &self.sides, &self.connections, &limits[2..]);
    }

    /// Keeps `v` on its side until the next [`Self::load`].
    pub fn pin(&mut self, v: Vertex) {
        self.locked[v as usize] = true;
    }

    pub fn sides(&self) -> &[Part] {
        &self.sides
    }

    pub fn score(&self) -> Score {
        if self.multi.is_used() { self.score_as::<true>() } else { self.score_as::<false>() }
    }

    #[inline(always)]
    fn score_as<const MULTI: bool>(&self) -> Score {
        let overload = if MULTI {
            self.multi.overload()
        } else {
            -self.rooms[0].min(0) - self.rooms[1].min(0)
        };
        Score { overload, underload: 0, cost: self.cost }
    }

    /// Grows the empty side until it has no more room than the other.
    pub fn grow(&mut self, graph: &Graph, growth: Growth, random: &mut Random) {
        let (count, full) = (self.sides.len(), self.sides[0] as usize & 1);
        let mut starts = (0..count as Vertex).cycle().skip(random.below(count)).take(count);
        let (mut visited, breadth_first) = (0, growth == Growth::BreadthFirst);
        self.trail.clear();
        self.queues.iter_mut().for_each(GainBuckets::clear);
        if growth == Growth::FromPulls {
            for (v, &[cut, uncut]) in
                (0..).zip(&self.connections).filter(|(_, connections)| connections[0] > 0)
            {
                self.queues[full].set(v, (cut - uncut) as f32);
            }
        }
        while self.rooms[full] < self.rooms[1 - full] {
            let next = if breadth_first {
                self.trail.get(visited).copied()
            } else {
                self.queues[full].pop()
            };
            visited += usize::from(next.is_some());
            let Some(v) = next.or_else(|| starts.find(|&v| !self.locked[v as usize])) else {
                break;
            };
            self.locked[v as usize] = true;
            let room = self.rooms[1 - full];
            if graph.vertex_weight(v) > room.saturating_sub(self.rooms[full]).max(room) {
                continue;
            }
            if self.multi.is_used() {
                self.multi.shift(graph, v, full);
            }
            if breadth_first {
                self.flip::<false, false>(graph, v);
                for &u in graph.neighbors(v) {
                    if !std::mem::replace(&mut self.locked[u as usize], true) {
                        self.trail.push(u);
                    }
                }
            } else {
                self.flip::<true, false>(graph, v);
            }
        }
        self.locked.fill(false);
    }

    /// Up to `passes` passes, each of which ends after `patience` moves without a new best.
    pub fn improve(&mut self, graph: &Graph, passes: usize, patience: usize, random: &mut Random) {
        for _ in 0..passes {
            let before = self.score();
            if self.multi.is_used() {
                self.pass::<true>(graph, patience, random);
            } else {
                self.pass::<false>(graph, patience, random);
            }
            if self.score() == before {
                break;
            }
        }
    }

    fn pass<const MULTI: bool>(&mut self, graph: &Graph, patience: usize, random: &mut Random) {
        if MULTI {
            self.multi.clear();
        }
        self.queues.iter_mut().for_each(GainBuckets::clear);
        self.trail.clear();
        // An overloaded side may have to give up a vertex that is not on the boundary.
        let over =
            [0, 1].map(|side| if MULTI { self.multi.is_over(side) } else { self.rooms[side] < 0 });
        let waits = |&v: &Vertex| {
            let [cut, uncut] = self.connections[v as usize];
            let overloaded = over[self.sides[v as usize] as usize & 1];
            !self.locked[v as usize] && (cut > 0 || uncut == 0 || overloaded)
        };
        self.trail.extend(graph.vertices().filter(waits));
        random.shuffle(&mut self.trail);
        for v in self.trail.drain(..) {
            let [cut, uncut] = self.connections[v as usize];
            let side = self.sides[v as usize] as usize;
            let queue = if MULTI { self.multi.queue(v, side) } else { &mut self.queues[side] };
            queue.set(v, (cut - uncut) as f32);
        }
        let rank = |this: &Self| (this.score_as::<MULTI>(), this.rooms[0].abs_diff(this.rooms[1]));
        let (mut best, mut kept) = (rank(self), 0);
        while self.trail.len() - kept < patience {
            let picked =
                if MULTI { self.multi.pick(graph, &self.connections) } else { self.pick(graph) };
            let Some(v) = picked else { break };
            self.locked[v as usize] = true;
            self.flip::<true, MULTI>(graph, v);
            self.trail.push(v);
            if rank(self) < best {
                (best, kept) = (rank(self), self.trail.len());
            }
        }
        while let Some(v) = self.trail.pop() {
            self.locked[v as usize] = false;
            if self.trail.len() >= kept {
                self.flip::<false, MULTI>(graph, v);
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
    fn flip<const QUEUE: bool, const MULTI: bool>(&mut self, graph: &Graph, v: Vertex) {
        let Self { sides, connections, locked, queues, multi, .. } = self;
        let (from, [cut, uncut]) = (sides[v as usize], connections[v as usize]);
        sides[v as usize] = 1 - from;
        connections[v as usize] = [uncut, cut];
        self.cost += uncut - cut;
        if MULTI {
            multi.shift(graph, v, from as usize);
        }
        self.rooms[from as usize] += graph.vertex_weight(v);
        self.rooms[1 - from as usize] -= graph.vertex_weight(v);
        graph.for_each_edge(
            v,
            #[inline(always)]
            |u, weight| {
                let (side, [cut, uncut]) = (sides[u as usize], &mut connections[u as usize]);
                let change = if side == from { weight } else { -weight };
                *cut += change;
                *uncut -= change;
                if QUEUE && !locked[u as usize] {
                    let side = side as usize & 1;
                    let queue = if MULTI { multi.queue(u, side) } else { &mut queues[side] };
                    queue.set(u, (*cut - *uncut) as f32);
                }
            },
        );
    }
}
