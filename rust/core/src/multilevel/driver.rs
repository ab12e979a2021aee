//! The crate's entry points.

use std::ops::Range;

use super::config::{Config, Preset};
use super::cycle::{Context, Cycle};
use super::evolution::Evolution;
use super::problem::Problem;
use super::progress::Progress;
use super::regions::contract_groups;
use super::request::{Request, check_edge_weights};
use super::rules::Rules;
use super::tournament::run_preset;
use crate::coarsening::{Coarsening, Hierarchy, Level, chunk_length};
use crate::error::Error;
use crate::graph::{Graph, NO_PART, Part, Renumbered, Shape, Vertex, Weight};
use crate::partition::PartLimits;
use crate::random::Random;
use crate::runtime::{self, Event, Host, Phase, Silent};

/// Each vertex's part. If the limits cannot be met, the result exceeds them as little as it can.
pub fn partition(graph: &Graph, request: &Request, host: &dyn Host) -> Result<Vec<Part>, Error> {
    drive(graph, None, request, host)
}

/// Improves `labels`. If they meet the constraints and leave no part empty, the cost does not rise,
/// up to the rounding of prices.
pub fn refine(
    graph: &Graph,
    labels: &[Part],
    request: &Request,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    let (count, k) = (graph.num_vertices(), request.k());
    if labels.len() != count || labels.iter().any(|&label| label as usize >= k) {
        return Err(Error::Request(format!("expected {count} labels below {k}")));
    }
    drive(graph, Some(labels), request, host)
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
    check_edge_weights(graph)?;
    let coarsening = Coarsening {
        grouping: Config::for_shape(Preset::Default, Shape::of(graph)).grouping,
        coarse_size,
    };
    runtime::run(threads, graph.size(), host, |workers| {
        let hierarchy =
            Hierarchy::build(graph, coarsening, None, &mut Random::new(seed), workers, |_| Ok(()));
        hierarchy.map(Hierarchy::into_levels)
    })
}

fn drive(
    graph: &Graph,
    given: Option<&[Part]>,
    request: &Request,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    request.check(graph)?;
    let search = request.search_time.map(Evolution::new);
    let problem = Problem::new(graph, request)?;
    host.poll().map_err(|_| Error::Stopped)?;
    let driver = Driver { request, rules: problem.rules(request), search, host };
    let labels = if request.k() == 1 {
        vec![0; graph.num_vertices()]
    } else if given.is_none() && request.any_order_serves(graph) {
        graph.vertices().collect()
    } else if request.groups.is_empty() {
        driver.solve(&problem.graph, given)?
    } else {
        driver.solve_in_groups(&problem.graph, given)?
    };
    if host.listens() && !host.takes_best_so_far() {
        let (num_vertices, cut) =
            (labels.len(), Some(downward_cut(graph, graph.vertices(), &labels)));
        let event = Event { phase: Phase::Done, level: 0, num_vertices, fraction: 1.0, cut };
        host.report(&event).map_err(|_| Error::Stopped)?;
    }
    Ok(labels)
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

struct Driver<'a> {
    request: &'a Request,
    rules: Rules<'a>,
    search: Option<Evolution>,
    host: &'a dyn Host,
}

impl Driver<'_> {
    fn plan(&self, graph: &Graph) -> (PartLimits, Config) {
        let part_limits = PartLimits::new(graph, &self.request.shares, &self.request.limits);
        let config = Config::new(self.request.preset, graph, &part_limits, &self.rules);
        (part_limits, config)
    }

    /// Each group is one vertex throughout. That hides its own connections and volume, so these get
    /// a last polish on the input, with the groups fixed where they are.
    fn solve_in_groups(&self, graph: &Graph, given: Option<&[Part]>) -> Result<Vec<Part>, Error> {
        let Self { request, rules, .. } = self;
        let level = runtime::run(request.threads, graph.size(), self.host, |workers| {
            contract_groups(graph, &request.groups, workers)
        })?;
        let given = given.map(|labels| level.restrict(labels));
        let labels = level.project(&self.solve(&level.graph, given.as_deref())?);
        if !rules.contiguous && rules.volume == 0 {
            return Ok(labels);
        }
        let mut pinned = graph.clone();
        let held = |v| request.groups[v as usize] != NO_PART || !graph.attributes().is_free(v);
        pinned.attributes_mut().fixed =
            graph.vertices().map(|v| if held(v) { labels[v as usize] } else { NO_PART }).collect();
        let (part_limits, config) = &self.plan(&pinned);
        let host = if self.host.takes_best_so_far() { &Silent } else { self.host };
        runtime::run(request.threads, graph.size(), host, |workers| {
            let context = Context {
                graph: &pinned,
                part_limits,
                config,
                rules,
                solver: request.solver,
                workers,
            };
            Ok(Cycle::new(context, Random::new(request.seed), Progress::SILENT)
                .polish(labels)?
                .labels)
        })
    }

    fn solve(&self, graph: &Graph, given: Option<&[Part]>) -> Result<Vec<Part>, Error> {
        let (part_limits, config) = &self.plan(graph);
        if !config.renumbers || chunk_length(graph, graph.num_vertices()).is_some() {
            return self.run(graph, given, part_limits, config);
        }
        let local = runtime::run(self.request.threads, graph.size(), self.host, |workers| {
            Renumbered::new(graph, workers)
        })?;
        let given = given.map(|labels| local.to_new(labels));
        Ok(local.to_old(&self.run(&local.graph, given.as_deref(), part_limits, config)?))
    }

    fn run(
        &self,
        graph: &Graph,
        given: Option<&[Part]>,
        part_limits: &PartLimits,
        config: &Config,
    ) -> Result<Vec<Part>, Error> {
        let Self { request, rules, search, host } = self;
        let size =
            graph.size() * part_limits.k().next_power_of_two().ilog2() as usize * config.starts;
        let size = if search.is_some() { usize::MAX } else { size };
        let candidate = runtime::run(request.threads, size, *host, |workers| {
            let context =
                Context { graph, part_limits, config, rules, solver: request.solver, workers };
            match search {
                Some(search) => search.run(context, given, request.seed),
                None => run_preset(context, given, request.seed, Progress::WHOLE),
            }
        });
        let candidate = match (candidate, search) {
            (Err(Error::Stopped), Some(search)) if host.takes_best_so_far() => {
                search.best().ok_or(Error::Stopped)
            }
            (candidate, _) => candidate,
        };
        Ok(candidate?.labels)
    }
}
