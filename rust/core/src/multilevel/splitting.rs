//! When blocks are split. The coarsest graph starts as one block, and a block is bisected on the
//! first level that has enough vertices for it, so a large k is reached on the way back up (deep
//! multilevel partitioning, Gottesbüren, Heuer, Sanders, Schulz and Seemaier 2021).

use super::context::Context;
use super::cycle::{Cycle, LevelPartition};
use crate::coarsening::Hierarchy;
use crate::error::Error;
use crate::graph::Part;
use crate::initial::{Attempts, Bisector, Blocks, HostSolver, split_blocks};
use crate::partition::State;
use crate::runtime::Phase;

impl<'a> Cycle<'a> {
    pub fn initial_partition<'h>(
        &mut self,
        hierarchy: &'h Hierarchy,
    ) -> Result<LevelPartition<'a, 'h>, Error>
    where
        'a: 'h,
    {
        let labels = vec![0; hierarchy.coarsest().num_vertices()];
        let blocks = Blocks::whole(self.context.part_limits);
        self.timed("initial partition", |cycle| {
            cycle.split(hierarchy, hierarchy.depth(), blocks, labels)
        })
    }

    /// Refines the blocks and splits them, if this level has the vertices for it.
    pub fn split_further<'h>(
        &mut self,
        mut partition: LevelPartition<'a, 'h>,
    ) -> Result<LevelPartition<'a, 'h>, Error>
    where
        'a: 'h,
    {
        if !self.should_split(partition.hierarchy, partition.level, &partition.blocks) {
            return Ok(partition);
        }
        self.keep_connected(&mut partition.state)?;
        self.improve(&mut partition.state)?;
        let LevelPartition { hierarchy, level, blocks, state } = partition;
        self.timed("splitting", |cycle| cycle.split(hierarchy, level, blocks, state.into_labels()))
    }

    fn should_split(&self, hierarchy: &Hierarchy, level: usize, blocks: &Blocks) -> bool {
        let needed = 2 * blocks.count() * self.context.config.initial.vertices_per_block;
        let has_enough = hierarchy.graph(level).num_vertices() >= needed;
        !blocks.is_complete() && (has_enough || level == 0 || blocks.count() == 1)
    }

    fn split<'h>(
        &mut self,
        hierarchy: &'h Hierarchy,
        level: usize,
        mut blocks: Blocks<'a>,
        mut labels: Vec<Part>,
    ) -> Result<LevelPartition<'a, 'h>, Error>
    where
        'a: 'h,
    {
        let (graph, workers) = (hierarchy.graph(level), self.context.workers);
        while self.should_split(hierarchy, level, &blocks) {
            let slack = self.slack(hierarchy, level, 2 * blocks.count());
            let attempts = self.attempts(blocks.count(), slack);
            labels = split_blocks(graph, labels, &mut blocks, &attempts, &mut self.random)?;
        }
        let bounds = self.relaxed_bounds(hierarchy, level, &blocks);
        let state = State::new(graph, labels, bounds, workers)?;
        let mut partition = LevelPartition { hierarchy, level, blocks, state };
        self.report(Phase::Initial, &partition)?;
        if partition.blocks.is_complete() {
            self.place_parts(&mut partition.state)?;
        }
        Ok(partition)
    }

    fn attempts(&self, blocks: usize, slack: f64) -> Attempts<'a> {
        let Context { config, costs, host_solves, workers, .. } = self.context;
        let initial = &config.initial;
        // Early splits decide more and cost no more, so they get more attempts.
        let count = initial.later_attempts.max(initial.first_attempts / blocks);
        let solver: &dyn Bisector = if host_solves { &HostSolver } else { &initial.portfolio };
        let mut solvers = vec![solver; count];
        if initial.spectral_attempt && blocks == 1 {
            solvers.insert(0, &HostSolver);
        }
        // A sweep cut would ignore the pulls of a topology or of a previous partition.
        let has_pulls =
            costs.topology.is_some() || !self.context.graph.attributes().previous.is_empty();
        let connects = self.context.stays_connected() && !has_pulls;
        Attempts {
            bisection: initial.bisection,
            solvers,
            slack,
            connecting_fm: connects.then_some(&config.fm),
            topology: costs.topology.as_ref(),
            resplits: initial.resplits,
            edge_price: costs.edge as f64,
            workers,
        }
    }
}
