//! One multilevel cycle: build the hierarchy, split the coarsest graph, then project and refine.

use super::config::Config;
use super::progress::Progress;
use super::request::Solver;
use crate::coarsen::{Coarsening, Grouping, Hierarchy};
use crate::error::Error;
use crate::graph::{Graph, Part};
use crate::initial::{Attempts, Blocks, CoarseSolver, Goal, HostSolver, split_blocks};
use crate::partition::{Members, Score, State};
use crate::random::Random;
use crate::refine::{Refiner, Scratch, fill_empty_parts, rebalance, repack};
use crate::runtime::{Phase, Workers};

/// Below this size each attempt at the first split coarsens in its own way.
const LEAST_COARSE_SIZE: usize = 200;
/// Past this many vertices the first split waits for ever smaller shares, as luck matters less.
const LARGE_GRAPH: f64 = 20_000.0;
/// How far a further cycle coarsens: large moves against levels on which nothing fits.
const REVISED_VERTICES_PER_PART: usize = 8;

/// The slack of coarse levels shrinks over this many last levels, so that each repairs a little.
const FADING_LEVELS: f64 = 3.0;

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

/// What is to be partitioned, and how.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub graph: &'a Graph,
    pub goal: &'a Goal,
    pub config: &'a Config,
    pub solver: Solver,
    pub workers: Workers<'a>,
}

pub(super) struct Cycle<'a> {
    job: Job<'a>,
    random: Random,
    progress: Progress,
    scratch: Scratch,
}

impl<'a> Cycle<'a> {
    pub fn new(job: Job<'a>, random: Random, progress: Progress) -> Self {
        Self { job, random, progress, scratch: Scratch::default() }
    }

    pub fn partition(mut self) -> Result<Outcome, Error> {
        let Job { graph, goal, config, .. } = self.job;
        let count = graph.num_vertices() as f64;
        let share = config.first_split_share * count.min((count * LARGE_GRAPH).sqrt());
        let hierarchy =
            self.coarsen(config.grouping, (share as usize).max(LEAST_COARSE_SIZE), None)?;
        let labels = vec![0; hierarchy.coarsest().num_vertices()];
        self.uncoarsen(&hierarchy, labels, Blocks::whole(goal))
    }

    /// Starts from `first`, and contracts no edge that it or `second` cuts. On coarse levels the
    /// pieces in which the two differ then move as wholes. Never worse than `first`.
    pub fn combine(mut self, first: &Outcome, second: &[Part]) -> Result<Outcome, Error> {
        let Job { goal, config, .. } = self.job;
        let regions = overlay(&first.labels, second, goal.k());
        let grouping = config.varied(&mut self.random).grouping;
        let hierarchy =
            self.coarsen(grouping, goal.k() * REVISED_VERTICES_PER_PART, Some(&regions))?;
        let coarse = hierarchy
            .levels()
            .iter()
            .fold(first.labels.clone(), |labels, level| level.restrict(&labels));
        let outcome = self.uncoarsen(&hierarchy, coarse, Blocks::complete(goal))?;
        Ok(if outcome.score <= first.score { outcome } else { first.clone() })
    }

    /// Repairs and refines `labels` on the input alone. The score does not rise, except to fill an
    /// empty part.
    pub fn polish(mut self, labels: Vec<Part>) -> Result<Outcome, Error> {
        let Job { graph, goal, workers, .. } = self.job;
        let mut state =
            State::new(graph, labels, Blocks::complete(goal).limits(graph, 0.0), workers)?;
        self.finish(&mut state)?;
        Ok(state.into())
    }

    fn coarsen(
        &mut self,
        grouping: Grouping,
        coarse_size: usize,
        regions: Option<&[u32]>,
    ) -> Result<Hierarchy<'a>, Error> {
        let (Job { graph, workers, .. }, progress) = (self.job, self.progress);
        let built = |hierarchy: &Hierarchy| progress.coarsened(hierarchy, workers);
        Hierarchy::build(
            graph,
            Coarsening { grouping, coarse_size },
            regions,
            &mut self.random,
            workers,
            built,
        )
    }

    /// Blocks are split on the way up, as soon as a level has the vertices for it (deep multilevel).
    fn uncoarsen(
        &mut self,
        hierarchy: &Hierarchy,
        labels: Vec<Part>,
        mut blocks: Blocks,
    ) -> Result<Outcome, Error> {
        let Job { config, workers, .. } = self.job;
        let leeway = |blocks: usize, level: usize| {
            let per_block = hierarchy.graph(level).num_vertices() as f64 / blocks as f64;
            let least = if level == 0 { config.last_leeway } else { config.leeway };
            least.max(config.coarse_slack * (level as f64 / FADING_LEVELS).min(1.0) * per_block)
        };
        let limits = |blocks: &Blocks, level| {
            blocks.limits(hierarchy.graph(level), leeway(blocks.count(), level))
        };
        let mut state =
            State::new(hierarchy.coarsest(), labels, limits(&blocks, hierarchy.depth()), workers)?;
        for level in (0..=hierarchy.depth()).rev() {
            let graph = hierarchy.graph(level);
            if let Some(coarse) = hierarchy.levels().get(level) {
                state = state.project(graph, &coarse.map, limits(&blocks, level), workers)?;
            }
            let ripe = |blocks: &Blocks| {
                let enough = graph.num_vertices() >= 2 * blocks.count() * config.vertices_per_block;
                !blocks.is_complete() && (enough || level == 0 || blocks.count() == 1)
            };
            if ripe(&blocks) {
                if blocks.count() > 1 {
                    self.improve(&mut state)?;
                }
                let mut labels = state.into_labels();
                while ripe(&blocks) {
                    let attempts = self.attempts(blocks.count(), leeway(2 * blocks.count(), level));
                    split_blocks(
                        graph,
                        &mut labels,
                        &mut blocks,
                        &attempts,
                        &mut self.random,
                        workers,
                    )?;
                }
                state = State::new(graph, labels, limits(&blocks, level), workers)?;
                let cut = blocks.is_complete().then_some(state.score().cut);
                self.progress.uncoarsened(hierarchy, Phase::Initial, level, cut, workers)?;
            }
            if level > 0 || state.loads().limits() != blocks.limits(graph, 0.0) {
                self.improve(&mut state)?;
            }
            if level == 0 {
                state.set_limits(blocks.limits(graph, 0.0));
                self.finish(&mut state)?;
            }
            let cut = blocks.is_complete().then_some(state.score().cut);
            self.progress.uncoarsened(hierarchy, Phase::Refine, level, cut, workers)?;
        }
        Ok(state.into())
    }

    fn attempts(&self, blocks: usize, leeway: f64) -> Attempts<'a> {
        let Job { config, solver, .. } = self.job;
        // Early splits decide more and cost no more, so they get more attempts.
        let count = config.later_attempts.max(config.first_attempts / blocks);
        let mut solvers: Vec<&dyn CoarseSolver> = match solver {
            Solver::Host => vec![&HostSolver; count],
            Solver::Growing | Solver::Both => vec![&config.portfolio; count],
        };
        if solver == Solver::Both && blocks == 1 {
            solvers.insert(0, &HostSolver);
        }
        Attempts { bisection: config.bisection, solvers, leeway }
    }

    fn improve(&mut self, state: &mut State) -> Result<(), Error> {
        rebalance(state, self.job.config.route, self.job.workers)?;
        self.run(&self.job.config.refiners, state)
    }

    /// The promises of balance and of no empty part bind the input alone.
    fn finish(&mut self, state: &mut State) -> Result<(), Error> {
        let Job { goal, config, workers, .. } = self.job;
        if state.loads().overload() > 0 {
            self.run(&config.finishers, state)?;
        }
        rebalance(state, config.route, workers)?;
        repack(state, workers)?;
        fill_empty_parts(state, |part| goal.wants(part));
        self.run(&config.refiners, state)?;
        self.run(&config.finishers, state)
    }

    fn run(&mut self, refiners: &[Refiner], state: &mut State) -> Result<(), Error> {
        let Self { job, scratch, random, .. } = self;
        refiners.iter().try_for_each(|refiner| refiner.improve(state, scratch, random, job.workers))
    }
}

/// A number for each pair of labels that occurs.
fn overlay(first: &[Part], second: &[Part], k: usize) -> Vec<u32> {
    let (members, mut regions) = (Members::new(first, k), vec![0; first.len()]);
    let (mut seen, mut count) = (vec![(usize::MAX, 0); k], 0);
    for part in 0..k {
        for &v in members.of(part) {
            let entry = &mut seen[second[v as usize] as usize];
            if entry.0 != part {
                *entry = (part, count);
                count += 1;
            }
            regions[v as usize] = entry.1;
        }
    }
    regions
}
