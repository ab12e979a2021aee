//! A small graph is copied to every rank. Each splits it with a seed of its own, and the best wins.

use super::network::{Team, Word};
use super::options::DistributedOptions;
use super::shard::Shard;
use partita_core::Error;
use partita_core::internal::graph::{Graph, Part, Vertex, Weight};
use partita_core::internal::input::narrowest;
use partita_core::internal::multilevel::downward_cut;
use partita_core::internal::partition::PartWeights;
use partita_core::internal::random::Random;

/// The labels of the owned vertices.
pub(super) fn split_gathered(
    shard: &Shard,
    options: &DistributedOptions,
    team: Team,
) -> Result<Vec<Part>, Error> {
    let (graph, counts) = gather(shard, team)?;
    let rank = team.network.rank();
    let own =
        DistributedOptions { seed: Random::stream(options.seed, rank).bits(), ..options.clone() };
    let labels = team.agree(own.run_alone(&graph, team))?;
    let weights = PartWeights::count(&graph, &labels, options.bounds());
    let cut = downward_cut(&graph, graph.vertices(), &labels);
    let scores = team.network.gather(vec![weights.overload(), weights.underload(), cut])?;
    let winner = (0..scores.len()).min_by_key(|&rank| &scores[rank]).expect("there is a rank");
    let mut mail = team.empty_mail();
    if rank == winner {
        let mut labels = labels.into_iter().map(Word::from);
        mail = counts.iter().map(|&count| labels.by_ref().take(count).collect()).collect();
    }
    Ok(team.deliver(mail)?[winner].iter().map(|&label| label as Part).collect())
}

/// The whole graph, and how many of its vertices each rank owns.
pub(super) fn gather(shard: &Shard, team: Team) -> Result<(Graph, Vec<usize>), Error> {
    let first = team.network.sum_before(vec![shard.halo.owned as Word])?[0];
    let mut ids: Vec<Word> = (first..).take(shard.halo.owned).collect();
    ids.extend(shard.halo.fetch(team, |v| ids[v])?);
    let mut words = Vec::new();
    for v in shard.owned() {
        words.extend([shard.graph.vertex_weight(v), shard.graph.degree(v) as Word]);
        shard.graph.for_each_edge(v, |u, weight| words.extend([ids[u as usize], weight]));
    }
    let (mut offsets, mut neighbors, mut weights) = (vec![0], Vec::new(), Vec::new());
    let (mut vertex_weights, mut counts) = (Vec::<Weight>::new(), Vec::new());
    for words in team.network.gather(words)? {
        let (mut pairs, before) = (words.chunks(2), vertex_weights.len());
        while let Some(head) = pairs.next() {
            vertex_weights.push(head[0]);
            for arc in pairs.by_ref().take(head[1] as usize) {
                neighbors.push(arc[0] as Vertex);
                weights.push(arc[1]);
            }
            offsets.push(neighbors.len() as u32);
        }
        counts.push(vertex_weights.len() - before);
    }
    if vertex_weights.iter().all(|&weight| weight == 1) {
        vertex_weights.clear();
    }
    let weights = narrowest(weights).expect("contraction adds no weight");
    Ok((Graph::from_valid_parts(offsets, neighbors, weights, vertex_weights), counts))
}
