//! The crate's entry points.

use std::time::Duration;

use super::config::{Config, Preset};
use super::contest::run_preset;
use super::cycle::{Job, Outcome};
use super::locality::Renumbered;
use super::progress::Progress;
use super::search::Search;
use crate::coarsen::{Coarsening, Hierarchy, Level, lane_length};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Part, Weight};
use crate::initial::Goal;
use crate::partition::Score;
use crate::random::Random;
use crate::runtime::{self, Event, Host, Phase};

/// Who bisects the coarsest graphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Solver {
    /// The built-in portfolio.
    Growing,
    /// [`Host::solve`].
    Host,
    /// The portfolio, with [`Host::solve`] as one more candidate for the first split.
    Both,
}

#[derive(Debug, Clone)]
pub struct Request {
    /// Each part's relative size. A part with a share of 0 may stay empty.
    pub shares: Vec<f64>,
    /// The most that each part may weigh.
    pub limits: Vec<Weight>,
    pub preset: Preset,
    pub solver: Solver,
    pub seed: u64,
    pub threads: usize,
    /// Improves the result for this long. The labels then depend on timing.
    pub search_time: Option<Duration>,
}

/// Each vertex's part. If the limits cannot be met, the result exceeds them as little as it can.
pub fn partition(graph: &Graph, request: &Request, host: &dyn Host) -> Result<Vec<Part>, Error> {
    drive(graph, None, request, host)
}

/// Improves `labels`. If they meet the limits and leave no part empty, the cut does not rise.
pub fn refine(
    graph: &Graph,
    labels: &[Part],
    request: &Request,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    let (count, k) = (graph.num_vertices(), request.limits.len());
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
    let coarsening =
        Coarsening { grouping: Config::for_graph(Preset::Default, graph).grouping, coarse_size };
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
    let search = request.search_time.map(Search::new);
    let goal = &Goal::new(graph.total_weight(), &request.shares, &request.limits);
    let config = &Config::new(request.preset, graph, goal);
    if goal.k() == 1 || !config.renumbers || lane_length(graph).is_some() {
        return solve(graph, given, (request, goal, config), search, host);
    }
    let local = runtime::run(request.threads, graph.size(), host, |workers| {
        Renumbered::new(graph, workers)
    })?;
    let given = given.map(|labels| local.to_new(labels));
    let labels = solve(&local.graph, given.as_deref(), (request, goal, config), search, host)?;
    Ok(local.to_old(&labels))
}

fn solve(
    graph: &Graph,
    given: Option<&[Part]>,
    (request, goal, config): (&Request, &Goal, &Config),
    search: Option<Search>,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    let (num_vertices, k) = (graph.num_vertices(), goal.k());
    let size = graph.size() * k.next_power_of_two().ilog2() as usize * config.starts;
    let size = if search.is_some() { usize::MAX } else { size };
    let labels = runtime::run(request.threads, size, host, |workers| {
        let job = Job { graph, goal, config, solver: request.solver, workers };
        let Outcome { labels, score } = match &search {
            _ if k == 1 => {
                Outcome { labels: vec![0; num_vertices], score: Score { overload: 0, cut: 0 } }
            }
            Some(search) => search.run(job, given, request.seed)?,
            None => run_preset(job, given, request.seed, Progress::WHOLE)?,
        };
        let cut = Some(score.cut);
        workers.report(Event { phase: Phase::Done, level: 0, num_vertices, fraction: 1.0, cut })?;
        Ok(labels)
    });
    match (labels, search) {
        (Err(Error::Stopped), Some(search)) if host.takes_best_so_far() => {
            search.best().map(|best| best.labels).ok_or(Error::Stopped)
        }
        (labels, _) => labels,
    }
}

impl Request {
    fn check(&self, graph: &Graph) -> Result<(), Error> {
        let (count, k) = (graph.num_vertices(), self.limits.len());
        let cause = if k == 0 || k > count {
            format!("k = {k} is not between 1 and the number of vertices, n = {count}")
        } else if self.shares.len() != k {
            format!("there are {} shares for {k} limits", self.shares.len())
        } else if self.shares.iter().any(|&share| share < 0.0)
            || !self.shares.iter().sum::<f64>().is_normal()
        {
            "the shares must be finite, at least 0, and not all 0".into()
        } else if self.limits.iter().any(|&limit| limit < 0) {
            "the limits must be at least 0".into()
        } else {
            return check_edge_weights(graph);
        };
        Err(Error::Request(cause))
    }
}

fn check_edge_weights(graph: &Graph) -> Result<(), Error> {
    let negative = match graph.edge_weights() {
        EdgeWeights::Unit => None,
        EdgeWeights::Narrow(weights) => weights.iter().position(|&weight| weight < 0),
        EdgeWeights::Wide(weights) => weights.iter().position(|&weight| weight < 0),
    };
    negative.map_or(Ok(()), |arc| {
        let v = graph.offsets().partition_point(|&start| start as usize <= arc) - 1;
        Err(Error::Graph(format!(
            "edge ({v}, {}) has a negative weight",
            graph.all_neighbors()[arc]
        )))
    })
}
