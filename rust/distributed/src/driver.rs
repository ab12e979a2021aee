//! The entry point, and the choice of where the vertices live during the search.

use std::ops::Range;

use super::coarsening::is_small;
use super::cycle::DistributedCycle;
use super::gathering::split_gathered;
use super::graph::DistributedGraph;
use super::migration::{Transfer, migrate};
use super::network::{Team, TrafficStage, Word};
use super::options::DistributedOptions;
use super::shard::Shard;
use partita_core::Error;
use partita_core::Preset;
use partita_core::internal::graph::{Part, Vertex, Weight, induced_subgraph};

/// The usual size at which a graph is gathered. A larger graph gives a better first partition, but
/// every rank repeats the work on it.
pub const GATHERED_VERTICES: Word = 50_000;
/// A gathered graph has room for this many vertices in each part, and on each rank.
const VERTICES_PER_PART: Word = 30;
/// When more than this share of the edges join two ranks, the vertices are redistributed first,
/// because a local search cannot follow an edge to another rank.
const SCATTERED: f64 = 0.15;
/// How much more than the average a rank may then hold.
const RANK_IMBALANCE: f64 = 0.1;

/// The part of each vertex that this rank owns.
pub fn partition(
    input: &DistributedGraph,
    options: &DistributedOptions,
    team: Team,
) -> Result<Vec<Part>, Error> {
    let (shard, census, ranks) = (&input.shard, input.census, team.network.size());
    let (k, least) = (options.limits.len(), VERTICES_PER_PART * ranks as Word);
    let options = &DistributedOptions { gathered: options.gathered.max(least), ..options.clone() };
    if k == 0
        || k as Word > census.vertices
        || [options.shares.len(), options.least.len()] != [k; 2]
    {
        let count = census.vertices;
        return Err(Error::Request(format!(
            "expected a share and two bounds for 1 to {count} parts"
        )));
    }
    if k == 1 {
        return Ok(vec![0; shard.halo.owned]);
    }
    if ranks == 1 {
        return options.run_alone(&shard.graph, team);
    }
    if is_small(census, options.gathered) {
        team.network.begin(TrafficStage::Gather, census.vertices);
        return split_gathered(shard, options, team);
    }
    if k as Word * VERTICES_PER_PART > options.gathered {
        return split_twice(shard, options, team);
    }
    let search = |shard| {
        let mut cycle = DistributedCycle::new(shard, options, team)?;
        let labels = cycle.partition()?;
        cycle.finish(labels)
    };
    if census.crossing <= SCATTERED {
        return search(shard);
    }
    let limit = (census.weight as f64 / ranks as f64 * (1.0 + RANK_IMBALANCE)).ceil() as Weight;
    let (shares, limits) = (vec![1.0; ranks], vec![limit; ranks]);
    let by_rank = DistributedOptions {
        shares,
        limits,
        least: vec![0; ranks],
        preset: Preset::Fast,
        ..*options
    };
    let (moved, transfer) = relocate(shard, &by_rank, team)?;
    transfer.back(team, &search(&moved)?)
}

/// Moves each vertex to the rank of its part under `options`.
fn relocate(
    shard: &Shard,
    options: &DistributedOptions,
    team: Team,
) -> Result<(Shard, Transfer), Error> {
    let mut cycle = DistributedCycle::new(shard, options, team)?;
    let labels = cycle.partition()?;
    let labels = cycle.improve_input(labels)?;
    team.network.begin(TrafficStage::Move, shard.census(team)?.vertices);
    migrate(shard, &labels, team)
}

/// For more parts than a gathered graph can tell apart: each rank gets the vertices of a run of
/// parts, and splits them alone.
fn split_twice(
    shard: &Shard,
    options: &DistributedOptions,
    team: Team,
) -> Result<Vec<Part>, Error> {
    let (k, ranks, census) = (options.limits.len(), team.network.size(), shard.census(team)?);
    let run = |rank: usize| -> Range<usize> { rank * k / ranks..(rank + 1) * k / ranks };
    let part_limits = options.part_limits(census.weight);
    let least_of_run = |rank| {
        let parts: Vec<Part> = run(rank).map(|part| part as Part).collect();
        part_limits.constraints()[0].least(&parts)
    };
    let by_rank = DistributedOptions {
        shares: (0..ranks).map(|rank| options.shares[run(rank)].iter().sum()).collect(),
        limits: (0..ranks).map(|rank| part_limits.limit_of_run(run(rank))).collect(),
        least: (0..ranks).map(least_of_run).collect(),
        ..*options
    };
    let (moved, transfer) = relocate(shard, &by_rank, team)?;

    let parts = run(team.network.rank());
    let own = DistributedOptions {
        shares: options.shares[parts.clone()].to_vec(),
        limits: options.limits[parts.clone()].to_vec(),
        least: options.least[parts.clone()].to_vec(),
        ..*options
    };
    let vertices: Vec<Vertex> = moved.graph.vertices().collect();
    let is_ghost: Vec<u32> = vertices.iter().map(|&v| (v >= moved.owned().end).into()).collect();
    let inner = induced_subgraph(&moved.graph, &vertices[..moved.halo.owned], &is_ghost, &vertices);
    let labels = team.agree(own.run_alone(&inner, team))?;
    drop(inner);
    team.network.begin(TrafficStage::Refine, census.vertices);
    let labels = labels.into_iter().map(|label| parts.start as Part + label).collect();
    transfer.back(team, &DistributedCycle::new(&moved, options, team)?.finish(labels)?)
}
