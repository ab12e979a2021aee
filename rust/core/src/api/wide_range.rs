//! Runs the engine on narrowed edge weights, if its integers cannot span the caller's.

use super::task::Task;
use crate::error::Error;
use crate::graph::Part;
use crate::input::{Number, WideRange};
use crate::memory::Need;
use crate::multilevel::{self, Instance, Solution, Start};
use crate::options::{CoarseSolver, Objective, Options};
use crate::runtime::{Host, Silent, Stopped};

/// Narrowing takes this many bytes for each vertex and arc.
const NARROWING_BYTES: usize = 28;
/// On a smooth range, this many runs come first to learn the size of the cut.
const PROBES: usize = 3;

impl Task<'_> {
    pub(super) fn solve(&self, instance: Instance, host: &dyn Host) -> Result<Solution, Error> {
        let Instance { options, start, .. } = instance;
        let migration = if let Start::Repartition { prices, .. } = start { prices } else { &[] };
        let is_priced = !migration.is_empty()
            || !options.fixed.is_empty()
            || options.topology.is_some()
            || options.fewer_neighbors
            || options.contiguous;
        let weights_count = options.objective != Objective::Volume;
        match weights_count.then(|| WideRange::of(self.graph, is_priced, migration)).flatten() {
            None => multilevel::solve(instance, host),
            Some(range) if range.is_smooth() && migration.is_empty() => {
                self.solve_smooth(instance, &range, host)
            }
            Some(range) => solve_narrowed(instance, &range, None, host),
        }
    }

    /// An edge that outweighs a known cut is never worth cutting, and one far below it hardly
    /// counts. So each run narrows the weights around the best cut so far.
    fn solve_smooth(
        &self,
        instance: Instance,
        range: &WideRange,
        host: &dyn Host,
    ) -> Result<Solution, Error> {
        let coarse_solver = CoarseSolver::Growing;
        let options = &Options { search_time: None, coarse_solver, ..instance.options.clone() };
        let mut best: Option<Probe> = None;
        let known_cut = |best: &Option<Probe>| best.as_ref().map(|probe| probe.cut);
        for _ in 0..PROBES {
            let instance = Instance { options, ..instance };
            let labels = solve_narrowed(instance, range, known_cut(&best), &Deaf(host))?.labels;
            let probe = self.probe(labels)?;
            if best.as_ref().is_some_and(|best| best.rank <= probe.rank) {
                break;
            }
            best = Some(probe);
        }
        let mut solution = solve_narrowed(instance, range, known_cut(&best), host)?;
        let last = self.probe(solution.labels)?;
        solution.labels = best.filter(|best| best.rank < last.rank).unwrap_or(last).labels;
        Ok(solution)
    }

    fn probe(&self, labels: Vec<Part>) -> Result<Probe, Error> {
        let judged = self.judge(labels.clone())?;
        let rank = (judged.violations().len(), judged.cost_with(&Silent)?);
        Ok(Probe { labels, cut: judged.cut().real(), rank })
    }
}

/// One run's labels, measured in the caller's weights.
struct Probe {
    labels: Vec<Part>,
    cut: f64,
    /// The number of violations, and the cost.
    rank: (usize, Number),
}

fn solve_narrowed(
    instance: Instance,
    range: &WideRange,
    known_cut: Option<f64>,
    host: &dyn Host,
) -> Result<Solution, Error> {
    Need::of(NARROWING_BYTES * instance.graph.size()).check("narrowing the edge weights")?;
    let narrowed = range.narrowed(known_cut.filter(|&cut| cut > 0.0));
    let start = match instance.start {
        Start::Repartition { previous, .. } => {
            Start::Repartition { previous, prices: &narrowed.migration }
        }
        other => other,
    };
    let graph = &narrowed.graph;
    multilevel::solve(Instance { graph, start, is_reweighed: true, ..instance }, host)
}

/// A host that can stop a run, but hears nothing of its progress.
struct Deaf<'a>(&'a dyn Host);

impl Host for Deaf<'_> {
    fn poll(&self) -> Result<(), Stopped> {
        self.0.poll()
    }
}
