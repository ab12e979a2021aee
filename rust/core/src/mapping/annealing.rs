//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) by swaps. Two vertices exchange their
//! places on the topology, and the second comes from around a neighbour of the first, so a swap
//! costs the same at any k (Schulz and Träff 2017).

use serde::{Deserialize, Serialize};

use super::RoundedTopology;
use crate::error::Error;
use crate::graph::{Graph, Members, Part, Vertex, Weight};
use crate::random::Random;
use crate::runtime::Workers;

/// The share of the sweeps at the end that accept no loss.
const COLD_SHARE: f64 = 0.1;
/// A vertex leaves alone a partner with this many times its degree, or every leaf of a star would
/// walk the hub's edges. The partner can still propose the swap.
const MOST_DEGREE_RATIO: usize = 8;
/// The vertices and arcs visited between two checks for an interruption.
const WORK_PER_CHECK: usize = 100_000;

/// The swaps that improve a placement on a topology.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Annealing {
    /// The swaps that each part or vertex proposes.
    pub sweeps: usize,
    /// The first temperature, over the mean cost of a cut edge. It falls evenly to 0.
    pub temperature: f64,
}

impl Default for Annealing {
    fn default() -> Self {
        Self { sweeps: 100, temperature: 0.5 }
    }
}

/// The vertices of a graph at their places. Swaps keep the number of vertices at each place.
#[derive(Clone)]
pub struct Placement<'a> {
    graph: &'a Graph,
    topology: &'a RoundedTopology,
    can_swap: &'a dyn Fn(Vertex, Vertex) -> bool,
    places: Vec<Part>,
    /// The vertices by place: those at `place` start at `starts[place]`.
    occupants: Vec<Vertex>,
    starts: Vec<u32>,
    /// Where each vertex is in `occupants`.
    slots: Vec<u32>,
}

impl Annealing {
    /// Places that cost no more than those of `start`.
    pub fn improve(
        &self,
        start: Placement,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<Part>, Error> {
        let (cost, cut_arcs) = start.cost_and_cut_arcs();
        if cut_arcs == 0 {
            return Ok(start.places);
        }
        let hottest = self.temperature * cost / cut_arcs as f64;
        let cold_sweeps = (COLD_SHARE * self.sweeps as f64).ceil() as usize;
        let warm_sweeps = self.sweeps - cold_sweeps;
        let mut placement = start.clone();
        for left in (1..=warm_sweeps).rev() {
            placement.sweep(hottest * left as f64 / warm_sweeps as f64, random, workers)?;
        }
        // Heat can melt a regular pattern that does not form again.
        if placement.cost_and_cut_arcs().0 > cost {
            placement = start;
        }
        for _ in 0..cold_sweeps {
            placement.sweep(0.0, random, workers)?;
        }
        Ok(placement.places)
    }
}

impl<'a> Placement<'a> {
    pub fn new(
        graph: &'a Graph,
        topology: &'a RoundedTopology,
        places: Vec<Part>,
        can_swap: &'a dyn Fn(Vertex, Vertex) -> bool,
    ) -> Self {
        let members = Members::new(&places, topology.k());
        let occupants = members.all().to_vec();
        let mut starts = vec![0];
        for place in 0..topology.k() {
            starts.push(starts[place] + members.of(place).len() as u32);
        }
        let mut slots = vec![0; places.len()];
        (0..).zip(&occupants).for_each(|(slot, &v)| slots[v as usize] = slot);
        Self { graph, topology, can_swap, places, occupants, starts, slots }
    }

    /// The cost over all arcs, and how many of them cost anything.
    fn cost_and_cut_arcs(&self) -> (f64, usize) {
        let (mut total, mut count) = (0.0, 0);
        for v in self.graph.vertices() {
            self.graph.for_each_edge(v, |u, weight| {
                let cost = weight * self.topology.cost(self.place(v), self.place(u));
                total += cost as f64;
                count += usize::from(cost > 0);
            });
        }
        (total, count)
    }

    fn sweep(
        &mut self,
        temperature: f64,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(), Error> {
        let mut work = WORK_PER_CHECK;
        for v in self.graph.vertices() {
            work += 1 + self.graph.degree(v);
            if work > WORK_PER_CHECK {
                work = 0;
                workers.check()?;
            }
            let Some(partner) = self.partner(v, random) else { continue };
            let loss = -(self.saving(v, partner) + self.saving(partner, v));
            if (loss <= 0 || (loss as f64) < temperature * exponential(random))
                && (self.can_swap)(v, partner)
            {
                self.swap(v as usize, partner as usize);
            }
        }
        Ok(())
    }

    /// A vertex at or beside the place of one of `v`'s neighbours.
    fn partner(&self, v: Vertex, random: &mut Random) -> Option<Vertex> {
        let neighbor = pick(self.graph.neighbors(v), random)?;
        let mut place = self.place(neighbor);
        let stays = if self.occupants_of(place).len() > 1 { 3 } else { 1 };
        if random.below(4) >= stays {
            // A matrix has no directions, but what is near in the graph is mostly near on it.
            place = match self.topology.step_from(place, random) {
                Some(beside) => beside,
                None => self.place(pick(self.graph.neighbors(neighbor), random)?),
            };
        }
        if place == self.place(v) {
            return None;
        }
        let most_degree = MOST_DEGREE_RATIO * self.graph.degree(v);
        pick(self.occupants_of(place), random).filter(|&u| self.graph.degree(u) <= most_degree)
    }

    /// What the edges of `v` save at the place of `partner`. The edge between them keeps its cost.
    #[inline(always)]
    fn saving(&self, v: Vertex, partner: Vertex) -> Weight {
        let (from, to, mut saving) = (self.place(v), self.place(partner), 0);
        self.graph.for_each_edge(
            v,
            #[inline(always)]
            |u, weight| {
                let there = self.place(u);
                let nearer = self.topology.cost(from, there) - self.topology.cost(to, there);
                saving += weight * nearer * Weight::from(u != partner);
            },
        );
        saving
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.places.swap(a, b);
        self.occupants.swap(self.slots[a] as usize, self.slots[b] as usize);
        self.slots.swap(a, b);
    }

    #[inline(always)]
    fn place(&self, v: Vertex) -> Part {
        self.places[v as usize]
    }

    fn occupants_of(&self, place: Part) -> &[Vertex] {
        let place = place as usize;
        &self.occupants[self.starts[place] as usize..self.starts[place + 1] as usize]
    }
}

fn pick(vertices: &[Vertex], random: &mut Random) -> Option<Vertex> {
    vertices.get(random.below(vertices.len())).copied()
}

/// A draw that exceeds x with a chance of about 2⁻ˣ. It takes no logarithm, whose last bit differs
/// between platforms.
fn exponential(random: &mut Random) -> f64 {
    let bits = random.bits();
    f64::from(bits.leading_zeros()) + f64::from(bits as u16) / 65_536.0
}
