//! The driver: one multilevel cycle, as in Figure 2 of Hendrickson and Leland (1995).

use std::time::Instant;

use super::context::{Candidate, Context};
use super::cost_model::Stage;
use super::progress::Progress;
use super::regions::regions;
use crate::coarsening::{Clustering, Coarsening, Grouping, Hierarchy};
use crate::config::Refiner;
use crate::error::Error;
use crate::graph::{Graph, NO_PART, Part};
use crate::initial::Blocks;
use crate::partition::{Bounds, Projection, State};
use crate::random::Random;
use crate::refinement::{Placer, Refinement, Scratch, connect, end_contacts, rebalance};
use crate::runtime::Phase;
use crate::timings::{StepName, Timer};

/// Coarsening ends at this size at the latest. Each attempt at the first split then goes on in its
/// own way.
const LEAST_COARSE_SIZE: usize = 200;
/// Past this many vertices the coarsest graph grows only with the root of the input's size.
const LARGE_GRAPH: f64 = 20_000.0;
/// How far a V-cycle coarsens. Fewer vertices allow larger moves, but fewer of them fit.
const V_CYCLE_VERTICES_PER_PART: usize = 8;

pub(super) struct Cycle<'a> {
    pub context: Context<'a>,
    pub random: Random,
    progress: Progress,
    scratch: Scratch,
}

/// A partition of one level of a hierarchy. Until `blocks` is complete it has fewer than k parts.
pub(super) struct LevelPartition<'a, 'h> {
    pub hierarchy: &'h Hierarchy<'h>,
    /// 0 is the input.
    pub level: usize,
    pub blocks: Blocks<'a>,
    pub state: State<'h>,
}

impl<'a> LevelPartition<'a, '_> {
    fn into_labels(self) -> (Blocks<'a>, Vec<Part>) {
        (self.blocks, self.state.into_labels())
    }
}

impl<'a> Cycle<'a> {
    pub fn new(context: Context<'a>, random: Random, progress: Progress) -> Self {
        Self { context, random, progress, scratch: Scratch::for_input(context.graph) }
    }

    pub fn partition(mut self) -> Result<Candidate, Error> {
        let hierarchy = self.coarsen(self.context.config.coarsening, self.coarse_size(), &[])?;
        let (blocks, labels) = self.initial_partition(&hierarchy)?.into_labels();
        self.uncoarsen(hierarchy, blocks, labels)
    }

    /// Starts from `first`, which need not be balanced, and contracts no edge that it or `second`
    /// cuts. On coarse levels the pieces in which the two differ then move as wholes.
    pub fn v_cycle(mut self, first: &[Part], second: &[Part]) -> Result<Candidate, Error> {
        let clustering = self.context.config.varied(&mut self.random).coarsening;
        let coarse_size = self.context.part_limits.k() * V_CYCLE_VERTICES_PER_PART;
        let hierarchy = self.coarsen(clustering, coarse_size, &[first, second])?;
        let (blocks, labels) = self.restrict(&hierarchy, first)?.into_labels();
        self.uncoarsen(hierarchy, blocks, labels)
    }

    /// A V-cycle that is never worse than `first`.
    pub fn combine(self, first: &Candidate, second: &[Part]) -> Result<Candidate, Error> {
        let combined = self.v_cycle(&first.labels, second)?;
        Ok(if combined.rank() <= first.rank() { combined } else { first.clone() })
    }

    /// Refines the coarsest graph, and then each finer one after projecting the partition onto it.
    /// Each level is freed as it is left.
    fn uncoarsen(
        &mut self,
        mut hierarchy: Hierarchy<'a>,
        blocks: Blocks<'a>,
        labels: Vec<Part>,
    ) -> Result<Candidate, Error> {
        let workers = self.context.workers;
        self.timed("uncoarsening", |cycle| {
            let mut partition = cycle.refine_level(&hierarchy, blocks, |graph, bounds, _| {
                State::new(graph, labels, bounds, workers)
            })?;
            while let Some(coarse) = partition.hierarchy.levels().last() {
                let LevelPartition { blocks, state, .. } = partition;
                let projection = Projection::of(state, !coarse.is_sparsified);
                let map = hierarchy.drop_coarsest();
                partition = cycle.refine_level(&hierarchy, blocks, |graph, bounds, timer| {
                    timer.time("projection", |_| projection.onto(graph, map, bounds, workers))
                })?;
            }
            cycle.timed("finishing", |cycle| cycle.finish_input(partition))
        })
    }

    fn coarse_size(&self) -> usize {
        let count = self.context.graph.num_vertices() as f64;
        let share = self.context.config.initial.first_split_share;
        ((share * count.min((count * LARGE_GRAPH).sqrt())) as usize).max(LEAST_COARSE_SIZE)
    }

    /// No edge that one of `labellings` cuts is contracted.
    fn coarsen(
        &mut self,
        clustering: Clustering,
        coarse_size: usize,
        labellings: &[&[Part]],
    ) -> Result<Hierarchy<'a>, Error> {
        let (Context { graph, workers, timer, .. }, progress) = (self.context, self.progress);
        timer.time("coarsening", |timer| {
            let regions = regions(graph, labellings, workers)?;
            let settings = Coarsening {
                grouping: Grouping::Clusters(clustering),
                coarse_size,
                regions: regions.as_deref(),
            };
            let mut started = Instant::now();
            let built = |hierarchy: &Hierarchy| {
                timer.record(("level", hierarchy.depth()), started);
                started = Instant::now();
                progress.coarsened(hierarchy, workers)
            };
            Hierarchy::build(graph, settings, &mut self.random, workers, built)
        })
    }

    /// The partition that `labels` of the input give the coarsest graph.
    fn restrict<'h>(
        &mut self,
        hierarchy: &'h Hierarchy,
        labels: &[Part],
    ) -> Result<LevelPartition<'a, 'h>, Error>
    where
        'a: 'h,
    {
        let levels = hierarchy.levels().iter();
        let mut labels = levels.fold(labels.to_vec(), |labels, level| level.restrict(&labels));
        obey_fixed(hierarchy.coarsest(), &mut labels);
        let (level, blocks) = (hierarchy.depth(), Blocks::complete(self.context.part_limits));
        let bounds = self.relaxed_bounds(hierarchy, level, &blocks);
        let mut state = State::new(hierarchy.coarsest(), labels, bounds, self.context.workers)?;
        self.place_parts(&mut state)?;
        Ok(LevelPartition { hierarchy, level, blocks, state })
    }

    /// Splits and refines the partition that `start` makes of the coarsest graph that is left.
    fn refine_level<'h>(
        &mut self,
        hierarchy: &'h Hierarchy,
        blocks: Blocks<'a>,
        start: impl FnOnce(&'h Graph, Bounds, Timer) -> Result<State<'h>, Error>,
    ) -> Result<LevelPartition<'a, 'h>, Error>
    where
        'a: 'h,
    {
        let level = hierarchy.depth();
        self.timed(("level", level), |cycle| {
            let bounds = cycle.relaxed_bounds(hierarchy, level, &blocks);
            let mut state = start(hierarchy.coarsest(), bounds, cycle.context.timer)?;
            if blocks.is_complete() {
                cycle.context.costs.set_prices(&mut state, Stage::Coarse);
            }
            let mut partition =
                cycle.split_further(LevelPartition { hierarchy, level, blocks, state })?;
            cycle.refine(&mut partition)?;
            Ok(partition)
        })
    }

    /// Refines a level under its relaxed limits. The input's true limits are left to the finish.
    fn refine(&mut self, partition: &mut LevelPartition) -> Result<(), Error> {
        let Context { graph, costs, contiguous, workers, .. } = self.context;
        let LevelPartition { level, blocks, state, .. } = partition;
        self.keep_connected(state)?;
        if *level == 0 {
            let is_relaxed = *state.part_weights().bounds() != blocks.bounds(graph, 0.0);
            return if is_relaxed { self.improve(state) } else { Ok(()) };
        }
        self.improve(state)?;
        // Stray pieces and light contacts are cheapest to remove while they are a few coarse
        // vertices.
        if contiguous && !state.is_guarded() {
            self.timed("contiguity", |_| connect(state, false, workers))?;
        }
        if costs.fewer_neighbors && blocks.is_complete() {
            self.timed("contacts", |_| end_contacts(state, workers))?;
        }
        self.report(Phase::Refine, partition)
    }

    fn finish_input<'h>(&mut self, partition: LevelPartition<'a, 'h>) -> Result<Candidate, Error>
    where
        'a: 'h,
    {
        let Context { graph, costs, workers, .. } = self.context;
        let LevelPartition { hierarchy, blocks, mut state, .. } = partition;
        state.set_limits(blocks.bounds(graph, 0.0));
        let finished = self.finish(state)?;
        let cut = costs.reportable(finished.cut);
        self.progress.uncoarsened(hierarchy, Phase::Refine, 0, cut, workers)?;
        Ok(finished)
    }

    /// Rebalances, and runs the config's refiners.
    pub fn improve(&mut self, state: &mut State) -> Result<(), Error> {
        self.rebalance(state)?;
        self.run_refiners(&self.context.config.refiners, state)
    }

    pub fn rebalance(&self, state: &mut State) -> Result<(), Error> {
        let Context { config, workers, timer, .. } = self.context;
        timer.time("balancing", |_| rebalance(state, config.balancing.route, workers))
    }

    pub fn run_refiners(&mut self, refiners: &[Refiner], state: &mut State) -> Result<(), Error> {
        let config = self.context.config;
        refiners.iter().try_for_each(|&refiner| self.run_refiner(config.refinement(refiner), state))
    }

    pub fn run_refiner(
        &mut self,
        refiner: &dyn Refinement,
        state: &mut State,
    ) -> Result<(), Error> {
        let Self { context, scratch, random, .. } = self;
        if !refiner.applies_to(state) {
            return Ok(());
        }
        context
            .timer
            .time(refiner.name(), |_| refiner.improve(state, scratch, random, context.workers))
    }

    /// Once all k parts exist they get their prices, and the numbers that suit the topology or the
    /// previous partition.
    pub fn place_parts<'g>(&mut self, state: &mut State<'g>) -> Result<(), Error>
    where
        'a: 'g,
    {
        let Context { part_limits, config, costs, contiguous, workers, .. } = self.context;
        costs.set_prices(state, Stage::Coarse);
        let alike = &|a, b| part_limits.are_alike(a, b);
        let placer = Placer { alike, annealing: config.annealing, contiguous, workers };
        placer.place(state, &mut self.random)
    }

    /// How many average vertices each of `blocks` blocks may exceed its target by.
    pub fn slack(&self, hierarchy: &Hierarchy, level: usize, blocks: usize) -> f64 {
        let per_block = hierarchy.graph(level).num_vertices() as f64 / blocks as f64;
        self.context.config.balancing.slack_on(level, per_block)
    }

    pub fn relaxed_bounds(&self, hierarchy: &Hierarchy, level: usize, blocks: &Blocks) -> Bounds {
        blocks.bounds(hierarchy.graph(level), self.slack(hierarchy, level, blocks.count()))
    }

    pub fn report(&self, phase: Phase, partition: &LevelPartition) -> Result<(), Error> {
        let Context { costs, workers, .. } = self.context;
        let has_all_edges = partition.hierarchy.levels().iter().all(|level| !level.is_sparsified);
        let is_true = has_all_edges && partition.blocks.is_complete();
        let cut = costs.reportable(partition.state.cut()).filter(|_| is_true);
        self.progress.uncoarsened(partition.hierarchy, phase, partition.level, cut, workers)
    }

    /// Runs `work` as a step of the timings.
    pub fn timed<T>(&mut self, name: impl Into<StepName>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context.timer;
        let result = outer.time(name, |timer| {
            self.context.timer = timer;
            work(self)
        });
        self.context.timer = outer;
        result
    }
}

pub(super) fn obey_fixed(graph: &Graph, labels: &mut [Part]) {
    let fixed = labels.iter_mut().zip(&graph.attributes().fixed);
    fixed.filter(|(_, part)| **part != NO_PART).for_each(|(label, &part)| *label = part);
}
