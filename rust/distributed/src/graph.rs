//! A checked graph, as one rank holds it. Measuring and moving it use the caller's own weights.

use super::builder::LocalRows;
use super::migration::{Transfer, move_rows};
use super::network::{Team, Word};
use super::shard::{Census, Halo, Shard};
use partita_core::Error;
use partita_core::internal::graph::{Part, Vertex, Weight};
use partita_core::internal::input::{Amount, Number, Values};

/// One rank's share of a valid graph, with the caller's own weights.
#[derive(Debug)]
pub struct DistributedGraph {
    pub(super) shard: Shard,
    pub(super) census: Census,
    /// The global id of the first owned vertex.
    pub(super) first: Word,
    /// Each arc's weight and each owned vertex's, where some rank has fractions.
    pub(super) real_edge_weights: Option<Vec<f64>>,
    pub(super) real_vertex_weights: Option<Vec<f64>>,
}

/// What a rank holds after [`DistributedGraph::moved`], in local numbers: owned vertices, then ghosts.
#[derive(Debug)]
pub struct MovedRows {
    pub offsets: Vec<u32>,
    pub neighbors: Vec<Vertex>,
    pub edge_weights: Values,
    /// The global id that each vertex had.
    pub ids: Vec<Word>,
    pub halo: Halo,
    pub transfer: Transfer,
}

impl DistributedGraph {
    pub fn num_edges(&self) -> Word {
        self.census.arcs / 2
    }

    /// In the units of the search.
    pub fn total_weight(&self) -> Weight {
        self.census.weight
    }

    /// In the caller's own weights.
    pub fn given_total_weight(&self, team: Team) -> Result<Number, Error> {
        match &self.real_vertex_weights {
            Some(reals) => team.real_total(reals.iter().sum()).map(Number::Real),
            None => Ok(self.total_weight().into()),
        }
    }

    pub fn has_fractional_vertex_weights(&self) -> bool {
        self.real_vertex_weights.is_some()
    }

    /// The weight and the id of this rank's heaviest vertex, if it has one.
    pub fn heaviest_vertex(&self) -> Option<(Number, Word)> {
        let graph = &self.shard.graph;
        let v = self.shard.owned().max_by_key(|&v| graph.vertex_weight(v))?;
        let weight = match &self.real_vertex_weights {
            Some(reals) => Number::Real(reals[v as usize]),
            None => Number::Integer(graph.vertex_weight(v).into()),
        };
        Some((weight, self.first + Word::from(v)))
    }

    fn check_labels(&self, labels: &[Part], below: usize, team: Team) -> Result<(), Error> {
        let owned = self.shard.halo.owned;
        let valid = labels.len() == owned && labels.iter().all(|&label| (label as usize) < below);
        let fault = || Error::Request(format!("expected {owned} labels below {below}"));
        team.agree(valid.then_some(()).ok_or_else(fault))
    }

    /// The whole graph's cut, and this rank's weight in each part, in the caller's values.
    pub fn measure(
        &self,
        labels: &[Part],
        k: usize,
        team: Team,
    ) -> Result<(Number, Values), Error> {
        self.check_labels(labels, k, team)?;
        let (graph, owned) = (&self.shard.graph, self.shard.owned());
        let labels = self.shard.halo.complete(team, labels.to_vec())?;
        let cut = if let Some(reals) = &self.real_edge_weights {
            let counts = |v: Vertex, arc: usize| {
                labels[graph.all_neighbors()[arc] as usize] < labels[v as usize]
            };
            let arcs = owned.clone().flat_map(|v| graph.arcs(v).filter(move |&arc| counts(v, arc)));
            Number::Real(team.real_total(arcs.fold(0.0, |sum, arc| sum + reals[arc]))?)
        } else {
            Number::Integer(self.shard.cut(&labels, team)?.into())
        };
        fn sums<W: Amount>(labels: &[Part], k: usize, weight: impl Fn(usize) -> W) -> Values {
            let mut sums = vec![W::default(); k];
            for (v, &part) in labels.iter().enumerate() {
                sums[part as usize] = sums[part as usize].plus(weight(v));
            }
            W::wrap(sums)
        }
        let weights = match &self.real_vertex_weights {
            Some(reals) => sums(&labels[..owned.len()], k, |v| reals[v]),
            None => sums(&labels[..owned.len()], k, |v| graph.vertex_weight(v as Vertex)),
        };
        Ok((cut, weights))
    }

    /// Sends each owned vertex to its rank in `destinations`. Vertices keep their order.
    pub fn moved(&self, destinations: &[u32], team: Team) -> Result<MovedRows, Error> {
        self.check_labels(destinations, team.network.size(), team)?;
        let reals = self.real_edge_weights.as_deref();
        let (rows, transfer) = move_rows(&self.shard, destinations, reals, team)?;
        let LocalRows { offsets, neighbors, weights, halo, .. } = rows;
        let edge_weights = match reals {
            Some(_) => Values::Reals(weights.iter().map(|&w| f64::from_bits(w as u64)).collect()),
            None if weights.is_empty() => Values::Ones,
            None => Values::Integers(weights),
        };
        let mut ids = transfer.forward(team, |v| self.first + v as Word)?;
        ids.extend(halo.fetch(team, |v| ids[v])?);
        Ok(MovedRows { offsets, neighbors, edge_weights, ids, halo, transfer })
    }
}
