//! The sum of the terms, kept in step with the moves.

use super::contacts::Contacts;
use super::cut::MappedCut;
use super::migration::Migration;
use super::volume::Volume;
use super::{Connection, Gain, Proposal};
use crate::graph::{Graph, Part, Vertex, Weight};
use crate::mapping::Distances;
use crate::tally::Tally;

/// The price of each term. Those of migration are part of the graph.
#[derive(Debug, Clone, Copy)]
pub struct Prices<'a> {
    /// They multiply the cut and the volume.
    pub distances: Distances<'a>,
    /// For a unit of cut edge weight.
    pub edge: Weight,
    /// For a unit of communication volume. If it is not 0, no edge may weigh 0.
    pub volume: Weight,
    /// For each pair of parts that touch.
    pub contact: Weight,
}

#[derive(Debug)]
pub struct Cost<'a> {
    pub prices: Prices<'a>,
    /// The typical cost of a unit of cut, by which gains are estimated before they are counted.
    pub unit: Weight,
    /// The sum of the terms other than the contacts.
    local_total: Weight,
    cut: MappedCut<'a>,
    volume: Volume<'a>,
    contacts: Contacts,
    connections: Vec<Connection>,
}

impl<'a> Cost<'a> {
    /// `boundary` has every vertex with a cut edge.
    pub fn count(
        prices: Prices<'a>,
        graph: &Graph,
        labels: &[Part],
        boundary: impl Iterator<Item = Vertex>,
        tally: &mut Tally<Weight>,
    ) -> Self {
        let cut = MappedCut { price: prices.edge, distances: prices.distances };
        let volume = Volume { price: prices.volume, distances: prices.distances };
        let (mut contacts, mut connections) = (Contacts::new(prices.contact), Vec::new());
        let (mut plain_cut, mut total) = (0, 0);
        for v in boundary {
            let part = labels[v as usize];
            tally.add_row(graph, v, |u, _| labels[u as usize]);
            tally.drain_into(&mut connections);
            total += cut.cost_at(part, &connections) + volume.cost_at(graph, v, part, &connections);
            for &(other, weight) in connections.iter().filter(|&&(other, _)| part < other) {
                plain_cut += weight;
                contacts.add(part, other, weight);
            }
        }
        let unit = if plain_cut > 0 { total / plain_cut } else { prices.edge }.max(1);
        let local_total = total + Migration::cost(graph, labels);
        Self { prices, unit, local_total, cut, volume, contacts, connections }
    }

    #[inline(always)]
    pub fn total(&self) -> Weight {
        self.local_total + self.contacts.cost()
    }

    /// The pairs of parts that touch. They are counted only if they have a price.
    pub fn contacts(&self) -> usize {
        self.contacts.count()
    }

    /// A guess at the gain of a move from what it gains in the plain cut.
    #[inline(always)]
    pub fn estimate(
        &self,
        graph: &Graph,
        v: Vertex,
        from: Part,
        to: Part,
        cut_gain: Weight,
    ) -> Weight {
        cut_gain.saturating_mul(self.unit).saturating_add(Migration::saved(graph, v, from, to))
    }

    /// Takes note of a move that is about to be made.
    pub fn record(
        &mut self,
        graph: &Graph,
        labels: &[Part],
        vertex: Vertex,
        to: Part,
        tally: &mut Tally<Weight>,
    ) {
        let (from, part_of) = (labels[vertex as usize], |u: Vertex| labels[u as usize]);
        tally.add_row(graph, vertex, |u, _| part_of(u));
        tally.drain_into(&mut self.connections);
        let connections = &self.connections;
        self.local_total -=
            self.local_gain(&Proposal { graph, vertex, from, to, connections, part_of });
        self.contacts.record(from, to, connections);
    }

    /// The gain in the terms that depend only on the vertex's surroundings, and so are exact.
    #[inline(always)]
    fn local_gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        self.cut.gain(proposal) + self.volume.gain(proposal) + Migration.gain(proposal)
    }
}

impl Gain for Cost<'_> {
    #[inline(always)]
    fn gain(&self, proposal: &Proposal<impl Fn(Vertex) -> Part>) -> Weight {
        self.local_gain(proposal) + self.contacts.gain(proposal)
    }
}
