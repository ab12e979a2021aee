//! One multilevel cycle: build the hierarchy, split the coarsest graph, then project and refine.

use super::config::Config;
use super::progress::Progress;
use super::regions::regions;
use super::request::Solver;
use super::rules::{Rules, Stage};
use crate::coarsening::{Coarsening, Grouping, Hierarchy};
use crate::error::Error;
use crate::graph::{Graph, NO_PART, Part, Weight};
use crate::initial::{Attempts, Blocks, CoarseSolver, HostSolver, split_blocks};
use crate::partition::{PartLimits, Score, State};
use crate::random::Random;
use crate::refinement::{Refiner, Scratch, connect, end_contacts, rebalance};
use crate::runtime::{Phase, Workers};

/// Below this size each attempt at the first split coarsens in its own way.
const LEAST_COARSE_SIZE: usize = 200;
/// Past this many vertices the first split waits for ever smaller shares, as luck matters less.
const LARGE_GRAPH: f64 = 20_000.0;
/// How far a further cycle coarsens: large moves against levels on which nothing fits.
const REVISED_VERTICES_PER_PART: usize = 8;

/// A finished partition of the input.
#[derive(Debug, Clone)]
pub(super) struct Candidate {
    pub labels: Vec<Part>,
    /// Pieces too many, where parts should be connected.
    pub strays: usize,
    pub score: Score,
    pub cut: Weight,
}

impl Candidate {
    /// Lower is better.
    pub fn rank(&self) -> (usize, Score) {
        (self.strays, self.score)
    }
}

/// What is to be partitioned, and how.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub graph: &'a Graph,
    pub part_limits: &'a PartLimits,
    pub config: &'a Config,
    pub rules: &'a Rules<'a>,
    pub solver: Solver,
    pub workers: Workers<'a>,
}

pub(super) struct Cycle<'a> {
    pub context: Context<'a>,
    random: Random,
    progress: Progress,
    scratch: Scratch,
}

impl<'a> Cycle<'a> {
    pub fn new(context: Context<'a>, random: Random, progress: Progress) -> Self {
        Self { context, random, progress, scratch: Scratch::default() }
    }

    pub fn partition(mut self) -> Result<Candidate, Error> {
        let Context { graph, part_limits, config, .. } = self.context;
        let count = graph.num_vertices() as f64;
        let share = config.first_split_share * count.min((count * LARGE_GRAPH).sqrt());
        let hierarchy =
            self.coarsen(config.grouping, (share as usize).max(LEAST_COARSE_SIZE), &[])?;
        let labels = vec![0; hierarchy.coarsest().num_vertices()];
        self.uncoarsen(&hierarchy, labels, Blocks::whole(part_limits))
    }

    /// Starts from `first`, and contracts no edge that it or `second` cuts. On coarse levels the
    /// pieces in which the two differ then move as wholes. Never worse than `first`.
    pub fn combine(self, first: &Candidate, second: &[Part]) -> Result<Candidate, Error> {
        let candidate = self.revise(&first.labels, second)?;
        Ok(if candidate.rank() <= first.rank() { candidate } else { first.clone() })
    }

    /// The same from labels that need not be balanced.
    pub fn revise(mut self, first: &[Part], second: &[Part]) -> Result<Candidate, Error> {
        let Context { part_limits, config, .. } = self.context;
        let grouping = config.varied(&mut self.random).grouping;
        let hierarchy =
            self.coarsen(grouping, part_limits.k() * REVISED_VERTICES_PER_PART, &[first, second])?;
        let mut coarse =
            hierarchy.levels().iter().fold(first.to_vec(), |labels, level| level.restrict(&labels));
        obey_fixed(hierarchy.coarsest(), &mut coarse);
        self.uncoarsen(&hierarchy, coarse, Blocks::complete(part_limits))
    }

    /// Repairs and refines `labels` on the input alone. The rank does not rise, except to fill an
    /// empty part or to put a fixed vertex in its place.
    pub fn polish(mut self, mut labels: Vec<Part>) -> Result<Candidate, Error> {
        let Context { graph, part_limits, rules, workers, .. } = self.context;
        obey_fixed(graph, &mut labels);
        let mut state =
            State::new(graph, labels, Blocks::complete(part_limits).limits(graph, 0.0), workers)?;
        let start = if rules.is_plain() { None } else { self.judge(&mut state) };
        rules.set_prices(&mut state, Stage::Coarse);
        self.place(&mut state)?;
        let candidate = self.finish(state)?;
        Ok(start.filter(|start| start.rank() < candidate.rank()).unwrap_or(candidate))
    }

    fn coarsen(
        &mut self,
        grouping: Grouping,
        coarse_size: usize,
        labellings: &[&[Part]],
    ) -> Result<Hierarchy<'a>, Error> {
        let (Context { graph, workers, .. }, progress) = (self.context, self.progress);
        let built = |hierarchy: &Hierarchy| progress.coarsened(hierarchy, workers);
        Hierarchy::build(
            graph,
            Coarsening { grouping, coarse_size },
            regions(graph, labellings, workers)?.as_deref(),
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
    ) -> Result<Candidate, Error> {
        let Context { config, rules, workers, .. } = self.context;
        let slack = |blocks: usize, level: usize| {
            config.slack_on(level, hierarchy.graph(level).num_vertices() as f64 / blocks as f64)
        };
        let limits = |blocks: &Blocks, level| {
            blocks.limits(hierarchy.graph(level), slack(blocks.count(), level))
        };
        let cut = |blocks: &Blocks, state: &State| {
            (blocks.is_complete() && rules.cut_is_true).then_some(state.cut())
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
            let splits = ripe(&blocks);
            if splits {
                if blocks.count() > 1 {
                    self.improve(&mut state)?;
                }
                let mut labels = state.into_labels();
                while ripe(&blocks) {
                    let attempts = self.attempts(blocks.count(), slack(2 * blocks.count(), level));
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
                self.progress.uncoarsened(
                    hierarchy,
                    Phase::Initial,
                    level,
                    cut(&blocks, &state),
                    workers,
                )?;
            }
            if blocks.is_complete() {
                rules.set_prices(&mut state, Stage::Coarse);
                if splits || level == hierarchy.depth() {
                    self.place(&mut state)?;
                }
            }
            if level > 0 || state.part_weights().limits() != blocks.limits(graph, 0.0) {
                self.improve(&mut state)?;
            }
            if level > 0 {
                self.tidy(&mut state, blocks.is_complete())?;
                self.progress.uncoarsened(
                    hierarchy,
                    Phase::Refine,
                    level,
                    cut(&blocks, &state),
                    workers,
                )?;
            }
        }
        state.set_limits(blocks.limits(self.context.graph, 0.0));
        let candidate = self.finish(state)?;
        self.progress.uncoarsened(
            hierarchy,
            Phase::Refine,
            0,
            rules.cut_is_true.then_some(candidate.cut),
            workers,
        )?;
        Ok(candidate)
    }

    /// Stray pieces and light contacts are cheapest to remove while they are a few coarse vertices.
    fn tidy(&self, state: &mut State, complete: bool) -> Result<(), Error> {
        let Context { rules, workers, .. } = self.context;
        if rules.contiguous {
            connect(state, false, workers)?;
        }
        if rules.fewer_neighbors && complete {
            end_contacts(state, workers)?;
        }
        Ok(())
    }

    fn attempts(&self, blocks: usize, slack: f64) -> Attempts<'a> {
        let Context { config, rules, solver, .. } = self.context;
        // Early splits decide more and cost no more, so they get more attempts.
        let count = config.later_attempts.max(config.first_attempts / blocks);
        let mut solvers: Vec<&dyn CoarseSolver> = match solver {
            Solver::Host => vec![&HostSolver; count],
            Solver::Growing | Solver::Both => vec![&config.portfolio; count],
        };
        if solver == Solver::Both && blocks == 1 {
            solvers.insert(0, &HostSolver);
        }
        Attempts {
            bisection: config.bisection,
            solvers,
            slack,
            topology: rules.topology,
            edge_price: rules.edge as f64,
        }
    }

    pub(super) fn improve(&mut self, state: &mut State) -> Result<(), Error> {
        rebalance(state, self.context.config.route, self.context.workers)?;
        self.run(&self.context.config.refiners, state)
    }

    pub(super) fn run(&mut self, refiners: &[Refiner], state: &mut State) -> Result<(), Error> {
        let Self { context, scratch, random, .. } = self;
        refiners
            .iter()
            .try_for_each(|refiner| refiner.improve(state, scratch, random, context.workers))
    }
}

fn obey_fixed(graph: &Graph, labels: &mut [Part]) {
    let fixed = labels.iter_mut().zip(&graph.attributes().fixed);
    fixed.filter(|(_, part)| **part != NO_PART).for_each(|(label, &part)| *label = part);
}
