//! One multilevel cycle: build the hierarchy, split the coarsest graph, then project and refine.

use super::config::Config;
use super::progress::Progress;
use super::request::Solver;
use crate::coarsen::{Coarsening, Hierarchy};
use crate::error::Error;
use crate::graph::{Graph, Part};
use crate::initial::{Attempts, Blocks, CoarseSolver, Goal, HostSolver, split_blocks};
use crate::partition::{Score, State};
use crate::random::Random;
use crate::refine::{Scratch, fill_empty_parts, rebalance, repack};
use crate::runtime::{Phase, Workers};

/// Below this size each attempt at the first split coarsens in its own way.
const LEAST_COARSE_SIZE: usize = 200;
/// How far a further cycle coarsens: large moves against levels on which nothing fits.
const REVISED_VERTICES_PER_PART: usize = 8;

/// A finished partition of the input.
#[derive(Debug, Clone)]
pub(super) struct Outcome {
    pub labels: Vec<Part>,
    pub score: Score,
}

impl From<State<'_>> for Outcome {
    fn from(state: State) -> Self {
        Self { score: state.score(), labels: state.into_labels() }
    }
}

pub(super) struct Cycle<'a> {
    pub graph: &'a Graph,
    pub goal: &'a Goal,
    pub config: &'a Config,
    pub solver: Solver,
    pub random: Random,
    pub scratch: Scratch,
    pub workers: Workers<'a>,
}

impl Cycle<'_> {
    pub fn partition(&mut self, progress: Progress) -> Result<Outcome, Error> {
        let share = self.config.first_split_share * self.graph.num_vertices() as f64;
        let coarse_size = (share as usize).max(LEAST_COARSE_SIZE);
        let hierarchy = self.coarsen(coarse_size, None, progress)?;
        let labels = vec![0; hierarchy.coarsest().num_vertices()];
        self.uncoarsen(&hierarchy, labels, Blocks::whole(self.goal), progress)
    }

    /// A cycle that starts from `labels` and merges no vertices of different `regions`. Each region
    /// lies within one part.
    pub fn revise(
        &mut self,
        labels: &[Part],
        regions: &[u32],
        progress: Progress,
    ) -> Result<Outcome, Error> {
        let coarse_size = self.goal.k() * REVISED_VERTICES_PER_PART;
        let hierarchy = self.coarsen(coarse_size, Some(regions), progress)?;
        let coarse = hierarchy
            .levels()
            .iter()
            .fold(labels.to_vec(), |labels, level| level.restrict(&labels));
        self.uncoarsen(&hierarchy, coarse, Blocks::complete(self.goal), progress)
    }

    /// Repairs and refines `labels` on the input alone.
    pub fn polish(&mut self, labels: Vec<Part>) -> Result<Outcome, Error> {
        let limits = Blocks::complete(self.goal).limits(self.graph, 0.0);
        let mut state = State::new(self.graph, labels, limits, self.workers)?;
        self.improve(&mut state, true)?;
        Ok(state.into())
    }
}

impl<'a> Cycle<'a> {
    fn coarsen(
        &mut self,
        coarse_size: usize,
        regions: Option<&[u32]>,
        progress: Progress,
    ) -> Result<Hierarchy<'a>, Error> {
        let mut grouping = self.config.grouping;
        if let (crate::coarsen::Grouping::Clusters(c), true) = (&mut grouping, regions.is_some()) {
            c.shuffled = true;
        }
        let (coarsening, workers) = (Coarsening { grouping, coarse_size }, self.workers);
        let built = |hierarchy: &Hierarchy| progress.coarsened(hierarchy, workers);
        Hierarchy::build(self.graph, coarsening, regions, &mut self.random, workers, built)
    }

    /// Blocks are split on the way up, as soon as a level has the vertices for it (deep multilevel).
    fn uncoarsen(
        &mut self,
        hierarchy: &Hierarchy,
        labels: Vec<Part>,
        mut blocks: Blocks,
        progress: Progress,
    ) -> Result<Outcome, Error> {
        let (config, workers) = (self.config, self.workers);
        let leeway = |level| if level == 0 { 0.0 } else { config.leeway };
        let coarsest = hierarchy.coarsest();
        let mut state = State::new(
            coarsest,
            labels,
            blocks.limits(coarsest, leeway(hierarchy.depth())),
            workers,
        )?;
        for level in (0..=hierarchy.depth()).rev() {
            let graph = hierarchy.graph(level);
            if let Some(coarse) = hierarchy.levels().get(level) {
                state = state.project(
                    graph,
                    &coarse.map,
                    blocks.limits(graph, leeway(level)),
                    workers,
                )?;
            }
            let ripe = |blocks: &Blocks| {
                let enough = graph.num_vertices() >= 2 * blocks.count() * config.vertices_per_block;
                !blocks.is_complete() && (enough || level == 0 || blocks.count() == 1)
            };
            if ripe(&blocks) {
                if blocks.count() > 1 {
                    self.improve(&mut state, false)?;
                }
                let mut labels = state.into_labels();
                while ripe(&blocks) {
                    let attempts = self.attempts(blocks.count() == 1, leeway(level));
                    split_blocks(
                        graph,
                        &mut labels,
                        &mut blocks,
                        &attempts,
                        &mut self.random,
                        workers,
                    )?;
                }
                state = State::new(graph, labels, blocks.limits(graph, leeway(level)), workers)?;
                let cut = blocks.is_complete().then_some(state.score().cut);
                progress.uncoarsened(hierarchy, Phase::Initial, level, cut, workers)?;
            }
            self.improve(&mut state, level == 0)?;
            let cut = blocks.is_complete().then_some(state.score().cut);
            progress.uncoarsened(hierarchy, Phase::Refine, level, cut, workers)?;
        }
        Ok(state.into())
    }

    fn attempts(&self, first_split: bool, leeway: f64) -> Attempts<'a> {
        let Config { bisection, portfolio, first_attempts, later_attempts, .. } = self.config;
        let count = if first_split { *first_attempts } else { *later_attempts };
        let mut solvers: Vec<&dyn CoarseSolver> = match self.solver {
            Solver::Host => vec![&HostSolver; count],
            Solver::Growing | Solver::Both => vec![portfolio; count],
        };
        if self.solver == Solver::Both && first_split {
            solvers.insert(0, &HostSolver);
        }
        Attempts { bisection: *bisection, solvers, leeway }
    }

    /// The promises of balance and of no empty part bind the `last` level alone.
    fn improve(&mut self, state: &mut State, last: bool) -> Result<(), Error> {
        rebalance(state, self.config.route, self.workers)?;
        if last {
            repack(state, self.workers)?;
            fill_empty_parts(state, |part| self.goal.wants(part));
        }
        for refiner in &self.config.refiners {
            refiner.improve(state, &mut self.scratch, &mut self.random, self.workers)?;
        }
        Ok(())
    }
}
