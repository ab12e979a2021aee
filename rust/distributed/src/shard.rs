//! One rank's piece of one level: its own vertices, and ghost copies of their neighbours.

use std::ops::Range;

use super::network::{Team, Word};
use partita_core::Error;
use partita_core::internal::graph::{EdgeWeights, Graph, Part, Shape, Vertex, Weight};
use partita_core::internal::multilevel::downward_cut;

/// A rank with which this one shares edges.
#[derive(Debug, Clone)]
pub struct Peer {
    pub rank: usize,
    /// The vertices that are its ghosts, in the order in which it holds them.
    pub sends: Vec<Vertex>,
    /// The ghosts that it owns.
    pub ghosts: Range<usize>,
}

/// The owned vertices come first, and then the ghosts, peer by peer.
#[derive(Debug, Clone)]
pub struct Halo {
    pub owned: usize,
    /// By rank.
    pub peers: Vec<Peer>,
}

impl Halo {
    /// The `value` of each ghost on its owner.
    pub(super) fn fetch(
        &self,
        team: Team,
        value: impl Fn(usize) -> Word,
    ) -> Result<Vec<Word>, Error> {
        let parcel =
            |peer: &Peer| (peer.rank, peer.sends.iter().map(|&v| value(v as usize)).collect());
        let arrived = team.network.exchange(self.peers.iter().map(parcel).collect(), true)?;
        Ok(arrived.into_iter().flat_map(|(_, words)| words).collect())
    }

    /// The labels of the owned vertices, followed by those of the ghosts.
    pub(super) fn complete(&self, team: Team, mut labels: Vec<Part>) -> Result<Vec<Part>, Error> {
        let ghosts = self.fetch(team, |v| labels[v].into())?;
        labels.extend(ghosts.into_iter().map(|label| label as Part));
        Ok(labels)
    }
}

/// A ghost's row holds its edges to owned vertices alone, and its weight means nothing.
#[derive(Debug)]
pub(super) struct Shard {
    pub graph: Graph,
    pub halo: Halo,
}

/// Figures of a whole level, the same on every rank.
#[derive(Debug, Clone, Copy)]
pub(super) struct Census {
    pub vertices: Word,
    pub arcs: Word,
    /// The share of the edges that join two ranks.
    pub crossing: f64,
    pub weight: Weight,
}

impl Shard {
    pub fn owned(&self) -> Range<Vertex> {
        0..self.halo.owned as Vertex
    }

    pub fn ghosts(&self) -> Range<Vertex> {
        self.halo.owned as Vertex..self.graph.num_vertices() as Vertex
    }

    pub fn census(&self, team: Team) -> Result<Census, Error> {
        let (graph, owned) = (&self.graph, self.halo.owned);
        let own_arcs = graph.offsets()[owned] as Word;
        let weight =
            graph.vertex_weights().map_or(owned as Weight, |all| all[..owned].iter().sum());
        let ghost_arcs = graph.all_neighbors().len() as Word - own_arcs;
        let [vertices, arcs, ghost_arcs, weight] =
            team.totals([owned as Word, own_arcs, ghost_arcs, weight])?;
        Ok(Census { vertices, arcs, crossing: ghost_arcs as f64 / arcs.max(1) as f64, weight })
    }

    /// The whole graph's cut. The ghosts have labels too.
    pub fn cut(&self, labels: &[Part], team: Team) -> Result<Weight, Error> {
        Ok(team.totals([downward_cut(&self.graph, self.owned(), labels)])?[0])
    }

    pub fn shape(&self, team: Team) -> Result<Shape, Error> {
        let Census { vertices, arcs, .. } = self.census(team)?;
        let squares = Shape::squared_degrees(&self.graph.offsets()[..=self.halo.owned]);
        let [weighted] = team.totals([(*self.graph.edge_weights() != EdgeWeights::Unit).into()])?;
        Ok(Shape {
            vertices: vertices as u64,
            arcs: arcs as u64,
            squared_degrees: team.real_total(squares)?,
            weighted: weighted > 0,
        })
    }
}
