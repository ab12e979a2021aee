//! Label propagation across ranks. A cluster is named by the address of its first vertex, whose
//! owner keeps its weight and decides who may join.

use std::collections::HashMap;

use super::migration::{address, index_of, rank_of};
use super::network::{Team, Word};
use super::shard::Shard;
use partita_core::Error;
use partita_core::internal::graph::{Vertex, Weight};
use partita_core::internal::random::Random;

/// In each round about half of the lone vertices ask to join a cluster. More rounds give larger
/// clusters, and take more messages.
const ROUNDS: usize = 5;
/// A vertex of this many times the mean degree waits for the last round, so that its leaves come
/// to it.
const HUB_DEGREE: usize = 4;
/// The vertices that stay alone are grouped if they are more than this share of all.
const TOLERATED_SHARE: f64 = 0.2;

#[derive(Debug, Clone, Copy)]
pub(super) struct CrossRankLimits {
    /// The most that a cluster may weigh.
    pub cap: Weight,
    /// Added to a cluster's weight before the rating divides by it.
    pub damping: f32,
}

struct CrossRankClusters<'a> {
    shard: &'a Shard,
    limits: CrossRankLimits,
    rank: usize,
    /// Each owned vertex's cluster.
    clusters: Vec<Word>,
    /// That cluster's weight: exact for its first vertex, and as last heard for the others.
    weights: Vec<Weight>,
}

/// What a vertex shows to its neighbours for one round.
#[derive(Clone, Copy)]
struct Offer {
    cluster: Word,
    /// `Weight::MAX` for a lone vertex that means to move itself.
    weight: Weight,
}

/// Each owned vertex's cluster.
pub(super) fn cluster_across(
    shard: &Shard,
    limits: CrossRankLimits,
    random: &mut Random,
    team: Team,
) -> Result<Vec<Word>, Error> {
    let (graph, rank) = (&shard.graph, team.network.rank());
    let clusters = shard.owned().map(|v| address(rank, v as usize)).collect();
    let weights = shard.owned().map(|v| graph.vertex_weight(v).max(1)).collect();
    let mut propagation = CrossRankClusters { shard, limits, rank, clusters, weights };
    let hub = HUB_DEGREE * graph.offsets()[shard.halo.owned] as usize / shard.halo.owned.max(1);
    let random = &mut Random::stream(random.bits(), rank);
    for round in 1..=ROUNDS {
        let moves = |&v: &Vertex| {
            propagation.is_alone(v)
                && (graph.degree(v) <= hub || round == ROUNDS)
                && random.below(2) == 0
        };
        let movers: Vec<Vertex> = shard.owned().filter(moves).collect();
        let offers = propagation.offers(&movers, team)?;
        propagation.ask(&movers, &offers, team)?;
    }
    let offers = propagation.offers(&[], team)?;
    propagation.group_leftovers(&offers);
    Ok(propagation.clusters)
}

impl CrossRankClusters<'_> {
    fn own_weight(&self, v: Vertex) -> Weight {
        self.shard.graph.vertex_weight(v).max(1)
    }

    fn is_alone(&self, v: Vertex) -> bool {
        self.weights[v as usize] == self.own_weight(v)
    }

    /// The offers of the owned vertices, and then those of the ghosts.
    fn offers(&self, movers: &[Vertex], team: Team) -> Result<Vec<Offer>, Error> {
        let offer = |(v, &cluster): (usize, &Word)| {
            let keeper = if rank_of(cluster) == self.rank { index_of(cluster) } else { v };
            Offer { cluster, weight: self.weights[keeper] }
        };
        let mut offers: Vec<Offer> = self.clusters.iter().enumerate().map(offer).collect();
        movers.iter().for_each(|&v| offers[v as usize].weight = Weight::MAX);
        let clusters = self.shard.halo.fetch(team, |v| offers[v].cluster)?;
        let weights = self.shard.halo.fetch(team, |v| offers[v].weight)?;
        offers.extend(
            clusters.into_iter().zip(weights).map(|(cluster, weight)| Offer { cluster, weight }),
        );
        Ok(offers)
    }

    /// The cluster beside `v` that `rate(connection, weight)` puts highest, if that is above 0.
    fn best(
        &self,
        v: Vertex,
        offers: &[Offer],
        row: &mut Vec<(Offer, Weight)>,
        rate: impl Fn(f32, Weight) -> f32,
    ) -> Option<Word> {
        row.clear();
        self.shard.graph.for_each_edge(v, |u, weight| row.push((offers[u as usize], weight)));
        row.sort_unstable_by_key(|(offer, _)| offer.cluster);
        let (mut best, mut highest) = (None, 0.0);
        for edges in row.chunk_by(|a, b| a.0.cluster == b.0.cluster) {
            let connection: Weight = edges.iter().map(|edge| edge.1).sum();
            let weight = edges.iter().fold(0, |most, edge| edge.0.weight.max(most));
            let rating = rate(connection as f32, weight);
            if rating > highest {
                (best, highest) = (Some(edges[0].0.cluster), rating);
            }
        }
        best
    }

    /// Each mover asks the owner of the cluster that it rates best, who agrees while there is room.
    fn ask(&mut self, movers: &[Vertex], offers: &[Offer], team: Team) -> Result<(), Error> {
        let CrossRankLimits { cap, damping } = self.limits;
        let (mut mail, mut row) = (team.empty_mail(), Vec::new());
        let mut waiting = vec![Vec::new(); mail.len()];
        for &v in movers {
            let own = self.own_weight(v);
            let rate = |connection, held| {
                if held <= cap - own { connection / (held as f32 + damping) } else { 0.0 }
            };
            if let Some(cluster) = self.best(v, offers, &mut row, rate) {
                mail[rank_of(cluster)].extend([cluster, own]);
                waiting[rank_of(cluster)].push((v as usize, cluster));
            }
        }
        let mut answer = |request: &[Word]| {
            let held = &mut self.weights[index_of(request[0])];
            if *held > cap - request[1] {
                return 0;
            }
            *held += request[1];
            *held
        };
        let requests = team.deliver(mail)?;
        let answers = requests.iter().map(|words| words.chunks(2).map(&mut answer).collect());
        let answers = team.deliver(answers.collect())?.into_iter().flatten();
        for ((v, cluster), weight) in waiting.into_iter().flatten().zip(answers) {
            if weight > 0 {
                (self.clusters[v], self.weights[v]) = (cluster, weight);
            }
        }
        Ok(())
    }

    /// Groups this rank's lone vertices that favour the same full cluster, or have no edge.
    fn group_leftovers(&mut self, offers: &[Offer]) {
        let cap = self.limits.cap;
        let is_left = |&v: &Vertex| self.is_alone(v) && self.own_weight(v) <= cap / 2;
        let leftovers: Vec<Vertex> = self.shard.owned().filter(is_left).collect();
        if leftovers.len() as f64 <= TOLERATED_SHARE * self.clusters.len() as f64 {
            return;
        }
        let (mut open, mut row) = (HashMap::new(), Vec::new());
        for v in leftovers {
            let favourite = self.best(v, offers, &mut row, |connection, _| connection);
            let (leader, own) = (open.entry(favourite).or_insert(v as usize), self.own_weight(v));
            if *leader != v as usize && self.weights[*leader] <= cap - own {
                self.weights[*leader] += own;
                self.clusters[v as usize] = self.clusters[*leader];
            } else {
                *leader = v as usize;
            }
        }
    }
}
