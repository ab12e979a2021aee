//! Clusters that reach across ranks. A cluster is named by the address of its first vertex, whose
//! owner keeps its weight and decides who may join.

use std::collections::HashMap;

use super::migration::{address, index_of, rank_of};
use super::network::{Team, Word};
use super::shard::Shard;
use partita_core::Error;
use partita_core::internal::graph::{Vertex, Weight};
use partita_core::internal::random::Random;

/// In each round about half of the lone vertices ask to join: larger clusters against messages.
const ROUNDS: usize = 5;
/// A vertex of this many times the mean degree waits for the last round, so that its leaves come
/// to it.
const HUB_DEGREE: usize = 4;
/// Leftovers are grouped if they are more than this share of the vertices.
const TOLERATED_SHARE: f64 = 0.2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub cap: Weight,
    pub damping: f32,
}

struct Clusters<'a> {
    shard: &'a Shard,
    limits: Limits,
    rank: usize,
    /// Each owned vertex's cluster.
    homes: Vec<Word>,
    /// That cluster's weight: exact for its first vertex, and as last heard for the others.
    weights: Vec<Weight>,
}

/// What a vertex shows to its neighbours for one round.
#[derive(Clone, Copy)]
struct Offer {
    home: Word,
    /// `Weight::MAX` for a lone vertex that means to move itself.
    weight: Weight,
}

/// Each owned vertex's cluster.
pub(super) fn cluster_across(
    shard: &Shard,
    limits: Limits,
    random: &mut Random,
    team: Team,
) -> Result<Vec<Word>, Error> {
    let (graph, rank) = (&shard.graph, team.network.rank());
    let homes = shard.owned().map(|v| address(rank, v as usize)).collect();
    let weights = shard.owned().map(|v| graph.vertex_weight(v).max(1)).collect();
    let mut clusters = Clusters { shard, limits, rank, homes, weights };
    let hub = HUB_DEGREE * graph.offsets()[shard.halo.owned] as usize / shard.halo.owned.max(1);
    let random = &mut Random::stream(random.bits(), rank);
    for round in 1..=ROUNDS {
        let moves = |&v: &Vertex| {
            clusters.is_alone(v)
                && (graph.degree(v) <= hub || round == ROUNDS)
                && random.below(2) == 0
        };
        let movers: Vec<Vertex> = shard.owned().filter(moves).collect();
        let offers = clusters.offers(&movers, team)?;
        clusters.ask(&movers, &offers, team)?;
    }
    let offers = clusters.offers(&[], team)?;
    clusters.group_leftovers(&offers);
    Ok(clusters.homes)
}

impl Clusters<'_> {
    fn own_weight(&self, v: Vertex) -> Weight {
        self.shard.graph.vertex_weight(v).max(1)
    }

    fn is_alone(&self, v: Vertex) -> bool {
        self.weights[v as usize] == self.own_weight(v)
    }

    /// Those of the owned vertices, and then of the ghosts.
    fn offers(&self, movers: &[Vertex], team: Team) -> Result<Vec<Offer>, Error> {
        let offer = |(v, &home): (usize, &Word)| {
            let keeper = if rank_of(home) == self.rank { index_of(home) } else { v };
            Offer { home, weight: self.weights[keeper] }
        };
        let mut offers: Vec<Offer> = self.homes.iter().enumerate().map(offer).collect();
        movers.iter().for_each(|&v| offers[v as usize].weight = Weight::MAX);
        let homes = self.shard.halo.fetch(team, |v| offers[v].home)?;
        let weights = self.shard.halo.fetch(team, |v| offers[v].weight)?;
        offers.extend(homes.into_iter().zip(weights).map(|(home, weight)| Offer { home, weight }));
        Ok(offers)
    }

    /// The cluster beside `v` that `rate(ties, weight)` puts highest, if that is above 0.
    fn best(
        &self,
        v: Vertex,
        offers: &[Offer],
        row: &mut Vec<(Offer, Weight)>,
        rate: impl Fn(f32, Weight) -> f32,
    ) -> Option<Word> {
        row.clear();
        self.shard.graph.for_each_edge(v, |u, weight| row.push((offers[u as usize], weight)));
        row.sort_unstable_by_key(|(offer, _)| offer.home);
        let (mut best, mut highest) = (None, 0.0);
        for edges in row.chunk_by(|a, b| a.0.home == b.0.home) {
            let ties: Weight = edges.iter().map(|edge| edge.1).sum();
            let weight = edges.iter().fold(0, |most, edge| edge.0.weight.max(most));
            let rating = rate(ties as f32, weight);
            if rating > highest {
                (best, highest) = (Some(edges[0].0.home), rating);
            }
        }
        best
    }

    /// Each mover asks the owner of the cluster that it rates best, who agrees while there is room.
    fn ask(&mut self, movers: &[Vertex], offers: &[Offer], team: Team) -> Result<(), Error> {
        let Limits { cap, damping } = self.limits;
        let (mut mail, mut row) = (team.empty_mail(), Vec::new());
        let mut waiting = vec![Vec::new(); mail.len()];
        for &v in movers {
            let own = self.own_weight(v);
            let rate =
                |ties, held| if held <= cap - own { ties / (held as f32 + damping) } else { 0.0 };
            if let Some(home) = self.best(v, offers, &mut row, rate) {
                mail[rank_of(home)].extend([home, own]);
                waiting[rank_of(home)].push((v as usize, home));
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
        for ((v, home), weight) in waiting.into_iter().flatten().zip(answers) {
            if weight > 0 {
                (self.homes[v], self.weights[v]) = (home, weight);
            }
        }
        Ok(())
    }

    /// Groups this rank's lone vertices that favour the same full cluster, or have no edge.
    fn group_leftovers(&mut self, offers: &[Offer]) {
        let cap = self.limits.cap;
        let is_left = |&v: &Vertex| self.is_alone(v) && self.own_weight(v) <= cap / 2;
        let leftovers: Vec<Vertex> = self.shard.owned().filter(is_left).collect();
        if leftovers.len() as f64 <= TOLERATED_SHARE * self.homes.len() as f64 {
            return;
        }
        let (mut open, mut row) = (HashMap::new(), Vec::new());
        for v in leftovers {
            let favourite = self.best(v, offers, &mut row, |ties, _| ties);
            let (host, own) = (open.entry(favourite).or_insert(v as usize), self.own_weight(v));
            if *host != v as usize && self.weights[*host] <= cap - own {
                self.weights[*host] += own;
                self.homes[v as usize] = self.homes[*host];
            } else {
                *host = v as usize;
            }
        }
    }
}
