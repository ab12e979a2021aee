//! What a distributed call asks for.

use super::network::{Team, Word};
use partita_core::Error;
use partita_core::internal::graph::{Graph, Part, Weight};
use partita_core::internal::multilevel::{self, Instance, Start};
use partita_core::internal::partition::{Bounds, PartLimits};
use partita_core::{Options, Preset};

/// The options must be the same on every rank.
#[derive(Debug, Clone)]
pub struct DistributedOptions {
    /// Each part's relative size. A part with none may stay empty.
    pub shares: Vec<f64>,
    /// The most that each part may weigh.
    pub limits: Vec<Weight>,
    /// The least that each part should weigh.
    pub least: Vec<Weight>,
    pub preset: Preset,
    pub seed: u64,
    /// A graph of at most this many vertices, or 30 a rank if that is more, is copied to all ranks.
    pub gathered: Word,
}

impl DistributedOptions {
    pub(super) fn bounds(&self) -> Bounds {
        Bounds { least: self.least.clone(), most: self.limits.clone() }
    }

    /// For a graph that weighs `total`. If that is too little, the lower bounds shrink alike.
    pub(super) fn part_limits(&self, total: Weight) -> PartLimits {
        let asked = self.least.iter().map(|&least| i128::from(least)).sum::<i128>().max(1);
        let kept = asked.min(total.into());
        let least = self.least.iter().map(|&least| (i128::from(least) * kept / asked) as Weight);
        PartLimits::of_total(total, &self.shares, &self.limits)
            .with_least_weights(&[least.collect()], true)
    }

    /// Runs the core's engine on one rank. With fewer vertices than parts, or with shares that are
    /// all 0, the vertices are dealt out in turn, and later steps repair the result.
    pub(super) fn run_alone(&self, graph: &Graph, team: Team) -> Result<Vec<Part>, Error> {
        let k = self.limits.len();
        if graph.num_vertices() < k || self.shares.iter().all(|&share| share == 0.0) {
            return Ok(graph.vertices().map(|v| v % k as Part).collect());
        }
        let limits = &self.part_limits(graph.total_weight());
        let mut options = Options::default();
        (options.preset, options.seed) = (self.preset, self.seed);
        let (options, threads) = (&options, team.threads);
        let instance = Instance {
            graph,
            limits,
            options,
            threads,
            start: Start::Fresh,
            is_reweighed: false,
            vertex_sizes: &[],
        };
        Ok(multilevel::solve(instance, team.host)?.labels)
    }
}
