//! The hierarchy of shards. While few edges join the ranks, each clusters its own vertices.
//! Otherwise clusters form across ranks, and each moves to one rank before it is contracted.

use std::collections::HashMap;

use super::clustering::{CrossRankLimits, cluster_across};
use super::migration::{Transfer, index_of, migrate, rank_of};
use super::network::{Team, TrafficStage, Word};
use super::shard::{Census, Halo, Peer, Shard};
use partita_core::Error;
use partita_core::internal::coarsening::{Clustering, Level, LevelClustering};
use partita_core::internal::graph::{Part, Vertex, Weight};
use partita_core::internal::random::Random;

/// When more than this share of the edges join two ranks, clusters may cross between ranks. That
/// gives better clusters, and takes more messages.
const MOST_CROSSING: f64 = 0.15;
/// A level that keeps more than this share of the vertices has stalled.
const STALLED: f64 = 0.8;
/// A graph is gathered only with at most this many arcs for each vertex that it may have.
const GATHERED_ARCS_PER_VERTEX: Word = 50;
/// The preset's cap on clusters is raised by this, or the last level would be mostly uneven pairs.
const HEAVIER: f32 = 3.0;
/// The cap on a cluster lets at least this many fit in a part, unless coarsening stalls.
const CLUSTERS_PER_PART: f32 = 8.0;

/// How to cluster, and how far.
#[derive(Debug, Clone, Copy)]
pub(super) struct CoarseningPlan {
    pub clustering: Clustering,
    /// Coarsening ends at a level that [`is_small`] for this many vertices.
    pub gathered: Word,
    /// The number of parts, which bounds the weight of a cluster.
    pub k: usize,
}

/// A coarse shard, and how it came from the finer one.
pub(super) struct CoarseShard {
    pub shard: Shard,
    pub census: Census,
    transfer: Option<Transfer>,
    /// The coarse vertex of each fine one that this rank held after the transfer.
    map: Vec<Vertex>,
}

impl CoarseShard {
    /// The labels of the finer shard's owned vertices.
    pub fn project(self, labels: &[Part], team: Team) -> Result<Vec<Part>, Error> {
        let fine: Vec<Part> = self.map.iter().map(|&v| labels[v as usize]).collect();
        match self.transfer {
            Some(transfer) => transfer.back(team, &fine),
            None => Ok(fine),
        }
    }
}

/// Whether every rank may hold a copy of this level.
pub(super) fn is_small(census: Census, gathered: Word) -> bool {
    census.vertices <= gathered && census.arcs <= gathered.saturating_mul(GATHERED_ARCS_PER_VERTEX)
}

/// The coarse levels, finest first. `census` is that of `input`.
pub(super) fn coarsen(
    input: &Shard,
    mut census: Census,
    CoarseningPlan { clustering, gathered, k }: CoarseningPlan,
    random: &mut Random,
    team: Team,
) -> Result<Vec<CoarseShard>, Error> {
    let total = census.weight.max(census.vertices) as f32;
    let mut heaviest = (HEAVIER * clustering.heaviest * total / gathered as f32)
        .min(total / (CLUSTERS_PER_PART * k as f32));
    let (mut levels, mut growth, mut stalled) =
        (Vec::<CoarseShard>::new(), clustering.growth, false);
    while !is_small(census, gathered) {
        team.network.begin(TrafficStage::Coarsen, census.vertices);
        let fine = levels.last().map_or(input, |level| &level.shard);
        let level = if stalled || census.crossing > MOST_CROSSING {
            let average = total / census.vertices as f32;
            let cap = (growth * average).min(heaviest).min(2.0 * total).max(2.0);
            let limits =
                CrossRankLimits { cap: cap as Weight, damping: clustering.damping * average };
            contract_across(fine, limits, random, team)?
        } else {
            let (graph, owned) = (&fine.graph, fine.halo.owned);
            let random = &mut Random::stream(random.bits(), team.network.rank());
            let (settings, coarsest_average) = (clustering, heaviest / clustering.heaviest);
            let level = LevelClustering {
                graph,
                level: levels.len(),
                regions: None,
                settings,
                coarsest_average,
            };
            let tags =
                team.work(graph.size(), |workers| level.label_first(owned, random, workers))?;
            contract(fine, tags, team)?
        };
        stalled = level.census.vertices as f64 > STALLED * census.vertices as f64;
        if stalled {
            (growth, heaviest) = (2.0 * growth, 2.0 * heaviest);
        }
        if level.census.vertices < census.vertices {
            census = level.census;
            levels.push(level);
        }
    }
    Ok(levels)
}

/// Clusters across ranks, moves each cluster to its owner, and contracts it there.
fn contract_across(
    fine: &Shard,
    limits: CrossRankLimits,
    random: &mut Random,
    team: Team,
) -> Result<CoarseShard, Error> {
    let clusters = cluster_across(fine, limits, random, team)?;
    let destinations: Vec<u32> = clusters.iter().map(|&cluster| rank_of(cluster) as u32).collect();
    let (moved, transfer) = migrate(fine, &destinations, team)?;
    // A cluster's tag is the first of its vertices in their new order.
    let mut firsts = vec![u32::MAX; fine.halo.owned];
    let tags = (0..).zip(transfer.forward(team, |v| clusters[v])?).map(|(v, cluster)| {
        let first = &mut firsts[index_of(cluster)];
        *first = (*first).min(v);
        *first
    });
    Ok(CoarseShard { transfer: Some(transfer), ..contract(&moved, tags.collect(), team)? })
}

/// Owned vertices with the same tag become one, and so do their ghosts on other ranks.
fn contract(fine: &Shard, mut tags: Vec<u32>, team: Team) -> Result<CoarseShard, Error> {
    let (graph, Halo { owned, peers }) = (&fine.graph, &fine.halo);
    let theirs = fine.halo.fetch(team, |v| tags[v].into())?;
    for peer in peers {
        let mut firsts = HashMap::new();
        let tag = |ghost: usize| *firsts.entry(theirs[ghost - owned]).or_insert(ghost as u32);
        tags.extend(peer.ghosts.clone().map(tag));
    }
    let Level { graph, mut map, .. } =
        team.work(graph.size(), |workers| Level::from_labels(graph, tags, workers))?;

    // Groups are numbered by their first vertex, so both ends list them in the same order.
    let start_of = |v: usize| map.get(v).map_or(graph.num_vertices(), |&first| first as usize);
    let mut listed_for = vec![usize::MAX; start_of(*owned)];
    let peers = peers.iter().map(|&Peer { rank, ref sends, ref ghosts }| {
        let is_new = |&v: &Vertex| std::mem::replace(&mut listed_for[v as usize], rank) != rank;
        let sends = sends.iter().map(|&v| map[v as usize]).filter(is_new).collect();
        Peer { rank, sends, ghosts: start_of(ghosts.start)..start_of(ghosts.end) }
    });
    let halo = Halo { peers: peers.collect(), owned: start_of(*owned) };
    map.truncate(*owned);
    let shard = Shard { graph, halo };
    Ok(CoarseShard { census: shard.census(team)?, shard, transfer: None, map })
}
