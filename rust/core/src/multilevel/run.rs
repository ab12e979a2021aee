//! One call of the engine: prepare the graph, choose the config, and hand over to the search.

use std::borrow::Cow;
use std::ops::Range;

use super::context::{Candidate, Context};
use super::cost_model::CostModel;
use super::cycle::Cycle;
use super::evolution::Evolution;
use super::pricing::PricedGraph;
use super::progress::Progress;
use super::regions::contract_groups;
use super::tournament::tournament;
use super::{Instance, Solution, Start};
use crate::coarsening::{Clustering, Coarsening, Grouping, Hierarchy, Level, chunk_length};
use crate::config::{Config, Preset, Profile, fit};
use crate::error::Error;
use crate::graph::{Graph, NO_PART, Part, Renumbered, Shape, Vertex, Weight};
use crate::options::CoarseSolver;
use crate::random::Random;
use crate::runtime::{self, Event, Host, Phase, Silent, Workers};
use crate::timings::{TimeLog, Timer};

pub fn solve(instance: Instance, host: &dyn Host) -> Result<Solution, Error> {
    let (log, evolution) = (TimeLog::start(), instance.options.search_time.map(Evolution::new));
    let limits = &match instance.start {
        Start::Fresh => Cow::Borrowed(instance.limits),
        Start::Refine(labels) | Start::Repartition { previous: labels, .. } => {
            Cow::Owned(instance.limits.starting_from(instance.graph, labels))
        }
    };
    let instance = Instance { limits, ..instance };
    host.poll().map_err(|_| Error::Stopped)?;
    let PricedGraph { graph, costs } = PricedGraph::new(instance)?;
    host.poll().map_err(|_| Error::Stopped)?;
    let run = Solver { instance, costs, evolution, host, timer: log.timer() };
    let given = if let Start::Refine(labels) = instance.start { Some(labels) } else { None };
    let (labels, config) = if let Some(labels) = trivial_labels(instance) {
        (labels, run.config_for(&graph))
    } else if instance.options.groups.is_empty() {
        run.partition(&graph, given)?
    } else {
        run.partition_groups(&graph, given)?
    };
    run.report_done(&labels)?;
    Ok(Solution { labels, config, timings: log.timings() })
}

/// The coarse levels that the default preset builds, finest first. The last has at most
/// `coarse_size` vertices, unless the graph stops shrinking before that.
pub fn coarsen(
    graph: &Graph,
    coarse_size: usize,
    seed: u64,
    threads: usize,
    host: &dyn Host,
) -> Result<Vec<Level>, Error> {
    let config = fit(Preset::Default, &Profile::plain(Shape::of(graph), 1, 0.0));
    // A caller's levels keep every edge, so that a cut is the same on all of them.
    let clustering = Clustering { kept_edges: 1.0, ..config.coarsening };
    let settings =
        Coarsening { grouping: Grouping::Clusters(clustering), coarse_size, regions: None };
    runtime::run(threads, graph.size(), host, |workers| {
        let random = &mut Random::new(seed);
        Hierarchy::build(graph, settings, random, workers, |_| Ok(())).map(Hierarchy::into_levels)
    })
}

/// The weight of the edges from `vertices` to lower parts. Over all vertices it is the cut.
pub fn downward_cut(graph: &Graph, vertices: Range<Vertex>, labels: &[Part]) -> Weight {
    let mut cut = 0;
    for v in vertices {
        let part = labels[v as usize];
        graph.for_each_edge(v, |u, weight| cut += weight * Weight::from(labels[u as usize] < part));
    }
    cut
}

/// The labels where there is nothing to search for: one part, or one vertex in each of equal parts.
fn trivial_labels(Instance { graph, limits, options, start, .. }: Instance) -> Option<Vec<Part>> {
    if limits.k() == 1 {
        return Some(vec![0; graph.num_vertices()]);
    }
    let any_order_serves = limits.k() == graph.num_vertices()
        && limits.are_all_alike()
        && matches!(start, Start::Fresh)
        && (options.fixed.is_empty() && options.groups.is_empty())
        && (options.topology.is_none() && options.search_time.is_none())
        && options.coarse_solver != CoarseSolver::Host;
    any_order_serves.then(|| graph.vertices().collect())
}

struct Solver<'a> {
    instance: Instance<'a>,
    costs: CostModel,
    evolution: Option<Evolution>,
    host: &'a dyn Host,
    timer: Timer<'a>,
}

impl Solver<'_> {
    fn partition(
        &self,
        graph: &Graph,
        given: Option<&[Part]>,
    ) -> Result<(Vec<Part>, Config), Error> {
        let config = self.config_for(graph);
        let is_scattered = || chunk_length(graph, graph.num_vertices()).is_none();
        let labels = if config.renumber && is_scattered() {
            let local =
                self.step("renumbering", graph, |workers| Renumbered::new(graph, workers))?;
            let given = given.map(|labels| local.to_new(labels));
            local.to_old(&self.search(&local.graph, given.as_deref(), &config)?.labels)
        } else {
            self.search(graph, given, &config)?.labels
        };
        Ok((labels, config))
    }

    /// Each group is one vertex throughout. That hides its own connections and volume, so these get
    /// a last polish on the input, with the groups fixed where they are.
    fn partition_groups(
        &self,
        graph: &Graph,
        given: Option<&[Part]>,
    ) -> Result<(Vec<Part>, Config), Error> {
        let Instance { options, threads, .. } = self.instance;
        let groups = &options.groups;
        let level =
            self.step("groups", graph, |workers| contract_groups(graph, groups, workers))?;
        let given = given.map(|labels| level.restrict(labels));
        let (labels, config) = self.partition(&level.graph, given.as_deref())?;
        let labels = level.project(&labels);
        if !options.contiguous && !self.costs.is_volume() {
            return Ok((labels, config));
        }
        let mut pinned = graph.clone();
        let is_held = |v| groups[v as usize] != NO_PART || !graph.attributes().is_free(v);
        let fixed_part = |v| if is_held(v) { labels[v as usize] } else { NO_PART };
        pinned.attributes_mut().fixed = graph.vertices().map(fixed_part).collect();
        let last_config = &self.config_for(&pinned);
        // An interrupted search still owes its caller this step.
        let host = if self.host.takes_best_so_far() { &Silent } else { self.host };
        let polished = runtime::run(threads, graph.size(), host, |workers| {
            let context = self.context(&pinned, last_config, workers);
            Cycle::new(context, Random::new(options.seed), Progress::SILENT).polish(labels)
        })?;
        Ok((polished.labels, config))
    }

    fn search(
        &self,
        graph: &Graph,
        given: Option<&[Part]>,
        config: &Config,
    ) -> Result<Candidate, Error> {
        let Instance { limits, options, threads, .. } = self.instance;
        let Some(evolution) = &self.evolution else {
            let work =
                graph.size() * limits.k().next_power_of_two().ilog2() as usize * config.starts;
            return runtime::run(threads, work, self.host, |workers| {
                tournament(
                    self.context(graph, config, workers),
                    given,
                    options.seed,
                    Progress::WHOLE,
                )
            });
        };
        let result = runtime::run(threads, usize::MAX, self.host, |workers| {
            evolution.run(self.context(graph, config, workers), given, options.seed)
        });
        match result {
            Err(Error::Stopped) if self.host.takes_best_so_far() => {
                evolution.best().ok_or(Error::Stopped)
            }
            result => result,
        }
    }

    fn config_for(&self, graph: &Graph) -> Config {
        let Instance { limits, options, .. } = self.instance;
        let fitted = || fit(options.preset, &self.costs.profile(graph, limits));
        let mut config = options.config.clone().unwrap_or_else(fitted);
        config.initial.spectral_attempt &=
            options.coarse_solver == CoarseSolver::Auto && self.host.has_solver();
        config
    }

    fn context<'c>(
        &'c self,
        graph: &'c Graph,
        config: &'c Config,
        workers: Workers<'c>,
    ) -> Context<'c> {
        let Instance { limits, options, .. } = self.instance;
        Context {
            graph,
            part_limits: limits,
            config,
            costs: &self.costs,
            contiguous: options.contiguous,
            host_solves: options.coarse_solver == CoarseSolver::Host,
            workers,
            timer: self.timer,
        }
    }

    /// A timed step of preparation that takes a pass or two over `graph`.
    fn step<T: Send>(
        &self,
        name: &'static str,
        graph: &Graph,
        work: impl FnOnce(Workers) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.timer
            .time(name, |_| runtime::run(self.instance.threads, graph.size(), self.host, work))
    }

    fn report_done(&self, labels: &[Part]) -> Result<(), Error> {
        if !self.host.listens() || self.host.takes_best_so_far() {
            return Ok(());
        }
        let graph = self.instance.graph;
        let cut =
            (!self.instance.is_reweighed).then(|| downward_cut(graph, graph.vertices(), labels));
        let num_vertices = labels.len();
        let event = Event { phase: Phase::Done, level: 0, num_vertices, fraction: 1.0, cut };
        self.host.report(&event).map_err(|_| Error::Stopped)
    }
}
