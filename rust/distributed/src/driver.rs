//! The entry point, and the choice of where the vertices live during the search.

use std::ops::Range;

use super::coarsening::is_small;
use super::cycle::Cycle;
use super::gathering::split_gathered;
use super::migration::{Transfer, migrate};
use super::network::{Stage, Team, Word};
use super::plan::Plan;
use super::shard::Shard;
use super::share::Share;
use partita_core::Error;
use partita_core::Preset;
use partita_core::internal::graph::{Part, Vertex, Weight, induced_subgraph};
use partita_core::internal::partition::PartLimits;

/// The usual size at which a graph is gathered: better first partitions against repeated work.
pub const GATHERED_VERTICES: Word = 50_000;
/// A gathered graph has room for this many vertices in each part, and on each rank.
const VERTICES_PER_PART: Word = 30;
/// With more of the edges between ranks, the vertices are moved first. A search cannot follow an
/// edge to another rank.
const SCATTERED: f64 = 0.15;
/// How much more than the average a rank may then hold.
const RANK_IMBALANCE: f64 = 0.1;

/// The part of each vertex that this rank owns.
pub fn partition(share: &Share, plan: &Plan, team: Team) -> Result<Vec<Part>, Error> {
    let (shard, census, ranks) = (&share.shard, share.census, team.network.size());
    let (k, least) = (plan.limits.len(), VERTICES_PER_PART * ranks as Word);
    let plan = &Plan { gathered: plan.gathered.max(least), ..plan.clone() };
    if k == 0 || k as Word > census.vertices || plan.shares.len() != k {
        let count = census.vertices;
        return Err(Error::Request(format!("expected a share and a limit for 1 to {count} parts")));
    }
    if k == 1 {
        return Ok(vec![0; shard.halo.owned]);
    }
    if ranks == 1 {
        return plan.run_alone(&shard.graph, team);
    }
    if is_small(census, plan.gathered) {
        team.network.begin(Stage::Gather, census.vertices);
        return split_gathered(shard, plan, team);
    }
    if k as Word * VERTICES_PER_PART > plan.gathered {
        return split_twice(shard, plan, team);
    }
    let search = |shard| {
        let mut cycle = Cycle::new(shard, plan, team)?;
        let labels = cycle.partition()?;
        cycle.finish(labels)
    };
    if census.crossing <= SCATTERED {
        return search(shard);
    }
    let limit = (census.weight as f64 / ranks as f64 * (1.0 + RANK_IMBALANCE)).ceil() as Weight;
    let (shares, limits) = (vec![1.0; ranks], vec![limit; ranks]);
    let by_rank = Plan { shares, limits, preset: Preset::Fast, ..*plan };
    let (moved, transfer) = relocate(shard, &by_rank, team)?;
    transfer.back(team, &search(&moved)?)
}

/// Moves each vertex to the rank of its part under `plan`.
fn relocate(shard: &Shard, plan: &Plan, team: Team) -> Result<(Shard, Transfer), Error> {
    let mut cycle = Cycle::new(shard, plan, team)?;
    let labels = cycle.partition()?;
    let labels = cycle.improve_input(labels)?;
    team.network.begin(Stage::Move, shard.census(team)?.vertices);
    migrate(shard, &labels, team)
}

/// For more parts than a gathered graph can tell apart: each rank gets the vertices of a run of
/// parts, and splits them alone.
fn split_twice(shard: &Shard, plan: &Plan, team: Team) -> Result<Vec<Part>, Error> {
    let (k, ranks, census) = (plan.limits.len(), team.network.size(), shard.census(team)?);
    let run = |rank: usize| -> Range<usize> { rank * k / ranks..(rank + 1) * k / ranks };
    let part_limits = PartLimits::of_total(census.weight, &plan.shares, &plan.limits);
    let by_rank = Plan {
        shares: (0..ranks).map(|rank| plan.shares[run(rank)].iter().sum()).collect(),
        limits: (0..ranks).map(|rank| part_limits.limit_of_run(run(rank))).collect(),
        ..*plan
    };
    let (moved, transfer) = relocate(shard, &by_rank, team)?;

    let parts = run(team.network.rank());
    let own = Plan {
        shares: plan.shares[parts.clone()].to_vec(),
        limits: plan.limits[parts.clone()].to_vec(),
        ..*plan
    };
    let vertices: Vec<Vertex> = moved.graph.vertices().collect();
    let is_ghost: Vec<u32> = vertices.iter().map(|&v| (v >= moved.owned().end).into()).collect();
    let inner = induced_subgraph(&moved.graph, &vertices[..moved.halo.owned], &is_ghost, &vertices);
    let labels = team.agree(own.run_alone(&inner, team))?;
    drop(inner);
    team.network.begin(Stage::Refine, census.vertices);
    let labels = labels.into_iter().map(|label| parts.start as Part + label).collect();
    transfer.back(team, &Cycle::new(&moved, plan, team)?.finish(labels)?)
}
