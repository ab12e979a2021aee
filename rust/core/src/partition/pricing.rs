//! Costs other than the cut: a topology's distances, volume, migration and neighbouring parts.

use std::collections::HashMap;

use super::Boundary;
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::mapping::RoundedTopology;
use crate::tally::Tally;

/// The volume of a vertex with more edges is taken as constant. It touches most parts anyway, and
/// each neighbour's move would read its whole row.
const HUB_DEGREE: usize = 512;

/// The terms of a cost. The price of leaving a home is part of the graph.
#[derive(Debug, Clone, Copy)]
pub struct Prices<'a> {
    /// Multiplies the next two. Without it any two parts are 1 apart.
    pub topology: Option<&'a RoundedTopology>,
    /// For a unit of cut edge weight.
    pub edge: Weight,
    /// For a unit of communication volume. If it is not 0, no edge may weigh 0.
    pub volume: Weight,
    /// For each pair of parts that touch.
    pub contact: Weight,
}

#[derive(Debug)]
pub struct Pricing<'a> {
    pub prices: Prices<'a>,
    /// The typical cost of a unit of cut, by which gains are estimated before they are counted.
    pub unit: Weight,
    pub(super) cost: Weight,
    /// The cut between each two parts that touch, if contacts have a price.
    contacts: HashMap<[Part; 2], Weight>,
    connections: Vec<(Part, Weight)>,
}

impl<'a> Pricing<'a> {
    pub(super) fn new(
        prices: Prices<'a>,
        (graph, labels, boundary): (&Graph, &[Part], &Boundary),
        tally: &mut Tally<Weight>,
    ) -> Self {
        let mut this =
            Self { prices, unit: 1, cost: 0, contacts: HashMap::new(), connections: Vec::new() };
        let mut cut = 0;
        for entry in boundary.entries().iter().filter(|entry| entry.is_boundary()) {
            let (v, part) = (entry.vertex, labels[entry.vertex as usize]);
            tally.add_row(graph, v, |u, _| labels[u as usize]);
            tally.drain(|other, weight| {
                let once = if part < other { weight } else { 0 };
                let sent = if weight > 0 { this.sent_by(graph, v) } else { 0 };
                cut += once;
                this.cost += (prices.edge * once + sent) * this.distance(part, other);
                if prices.contact > 0 && once > 0 {
                    *this.contacts.entry([part, other]).or_default() += once;
                }
            });
        }
        this.unit = if cut > 0 { (this.cost / cut).max(1) } else { prices.edge.max(1) };
        let previous = graph.attributes().previous.iter().zip(labels);
        this.cost +=
            previous.filter(|(home, part)| home.0 != **part).map(|(h, _)| h.1).sum::<Weight>();
        this.cost += prices.contact * this.contacts.len() as Weight;
        this
    }

    #[inline(always)]
    fn distance(&self, a: Part, b: Part) -> Weight {
        self.prices.topology.map_or(Weight::from(a != b), |topology| topology.cost(a, b))
    }

    /// The price of what `v` sends to one part at distance 1.
    #[inline(always)]
    fn sent_by(&self, graph: &Graph, v: Vertex) -> Weight {
        let size = graph.attributes().sizes.get(v as usize).copied().unwrap_or(1);
        self.prices.volume * size * Weight::from(graph.degree(v) <= HUB_DEGREE)
    }

    /// The pairs of parts that touch. They are counted only if they have a price.
    pub fn contacts(&self) -> usize {
        self.contacts.len()
    }

    #[inline]
    pub fn touch(&self, a: Part, b: Part) -> bool {
        a == b || self.contacts.contains_key(&[a.min(b), a.max(b)])
    }

    /// What the move of `v` saves, when `part_of` gives the labels. It pays for the contacts that it
    /// makes, but is not credited with those that it ends.
    #[inline(always)]
    pub fn gain(
        &self,
        graph: &Graph,
        (v, to): (Vertex, Part),
        connections: &[(Part, Weight)],
        part_of: impl Fn(Vertex) -> Part,
    ) -> Weight {
        let (from, mut gain) = (part_of(v), 0);
        if self.prices.contact > 0 {
            let fresh = connections.iter().filter(|&&(part, _)| !self.touch(part, to)).count();
            gain -= self.prices.contact * fresh as Weight;
        }
        gain + self.local_gain(graph, (v, from, to), connections, part_of)
    }

    #[inline(always)]
    fn local_gain(
        &self,
        graph: &Graph,
        (v, from, to): (Vertex, Part, Part),
        connections: &[(Part, Weight)],
        part_of: impl Fn(Vertex) -> Part,
    ) -> Weight {
        let (mut gain, sent) =
            (graph.attributes().migration_gain(v, from, to), self.sent_by(graph, v));
        for &(part, weight) in connections {
            let nearer = self.distance(from, part) - self.distance(to, part);
            gain += (self.prices.edge * weight + sent) * nearer;
        }
        if self.prices.volume == 0 {
            return gain;
        }
        for &u in graph.neighbors(v) {
            let (part, sent) = (part_of(u), self.sent_by(graph, u));
            // Whether `u` sends to these parts whatever `v` does.
            let (mut to_old, mut to_new) = (part == from, part == to);
            // A test after each edge would cost more than it saves.
            for others in graph.neighbors(u).chunks(8).take_while(|_| sent > 0) {
                for &other in others {
                    let there = part_of(other);
                    to_old |= (there == from) & (other != v);
                    to_new |= there == to;
                }
                if to_old & to_new {
                    break;
                }
            }
            gain += sent * Weight::from(!to_old) * self.distance(part, from);
            gain -= sent * Weight::from(!to_new) * self.distance(part, to);
        }
        gain
    }

    /// Takes note of a move that is about to be made.
    pub(super) fn record(
        &mut self,
        (graph, labels): (&Graph, &[Part]),
        (v, to): (Vertex, Part),
        tally: &mut Tally<Weight>,
    ) {
        let (from, part_of) = (labels[v as usize], |u: Vertex| labels[u as usize]);
        tally.add_row(graph, v, |u, _| part_of(u));
        tally.drain_into(&mut self.connections);
        self.cost -= self.local_gain(graph, (v, from, to), &self.connections, part_of);
        if self.prices.contact == 0 {
            return;
        }
        let before = self.contacts.len() as Weight;
        for &(part, weight) in &self.connections {
            for (end, change) in [(to, weight), (from, -weight)] {
                if end != part {
                    let pair = [end.min(part), end.max(part)];
                    let cut = self.contacts.entry(pair).or_default();
                    *cut += change;
                    if *cut == 0 {
                        self.contacts.remove(&pair);
                    }
                }
            }
        }
        self.cost += self.prices.contact * (self.contacts.len() as Weight - before);
    }
}
