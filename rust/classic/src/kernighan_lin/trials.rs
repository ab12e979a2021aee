//! Independent trials, of which the best is kept.

use std::borrow::Cow;

use super::{KernighanLinOptions, Trial, TrialScore, TrialStart, TrialWork, overload};
use crate::check_labels;
use partita_core::Error;
use partita_core::internal::graph::{EdgeWeights, Graph, Part, Weight};
use partita_core::internal::random::Random;
use partita_core::internal::runtime::{self, Host, Workers};

/// Trials handed to the threads at once. Larger batches take more memory, and leave threads idle
/// less often.
const TRIALS_PER_BATCH: usize = 4096;
/// A trial is about this many sweeps over the graph.
const SWEEPS_PER_TRIAL: usize = 4;

pub(super) struct TrialResult {
    pub score: TrialScore,
    pub labels: Vec<Part>,
    work: TrialWork,
}

/// Splits a graph with sorted rows into parts that weigh at most `limits`, none of them empty.
/// Returns the labels of the best trial, and its work.
pub fn partition(
    graph: &Graph,
    limits: &[Weight],
    options: &KernighanLinOptions,
    host: &dyn Host,
) -> Result<(Vec<Part>, TrialWork), Error> {
    let (count, k) = (graph.num_vertices(), limits.len());
    if k == 0 || k > count || limits.iter().any(|&limit| limit < 0) {
        return Err(Error::Request(format!("expected 1 to {count} limits of at least 0")));
    }
    if let TrialStart::Labels(labels) = options.start {
        check_labels(graph, labels, k)?;
    }
    let graph = &*options.costs(graph);
    runtime::run(options.threads_needed(), options.estimated_size(graph), host, |workers| {
        let best = options.best_trial(graph, limits, false, workers)?;
        Ok((best.labels, best.work))
    })
}

impl KernighanLinOptions<'_> {
    /// The graph whose cut is to be made small.
    pub(super) fn costs<'a>(&self, graph: &'a Graph) -> Cow<'a, Graph> {
        if !self.maximize {
            return Cow::Borrowed(graph);
        }
        let costs = match graph.edge_weights() {
            EdgeWeights::Unit => EdgeWeights::Narrow(vec![-1; graph.all_neighbors().len()]),
            EdgeWeights::Narrow(costs) => EdgeWeights::Narrow(costs.iter().map(|c| -c).collect()),
            EdgeWeights::Wide(costs) => EdgeWeights::Wide(costs.iter().map(|c| -c).collect()),
        };
        let (offsets, neighbors) = (graph.offsets().to_vec(), graph.all_neighbors().to_vec());
        let weights = graph.vertex_weights().unwrap_or_default().to_vec();
        Cow::Owned(Graph::from_valid_parts(offsets, neighbors, costs, weights))
    }

    pub(super) fn threads_needed(&self) -> usize {
        self.threads.min(self.trials)
    }

    pub(super) fn estimated_size(&self, graph: &Graph) -> usize {
        (SWEEPS_PER_TRIAL * graph.size()).saturating_mul(self.trials)
    }

    pub(super) fn trial<'a>(&self, index: usize, expands: bool, workers: Workers<'a>) -> Trial<'a> {
        let Self { selection, recombine, seed, .. } = *self;
        let (random, work) = (Random::stream(seed, index), TrialWork::default());
        Trial { selection, recombine, expands, random, work, workers }
    }

    /// Of equal trials the first wins, whichever thread ran it.
    pub(super) fn best_trial(
        &self,
        graph: &Graph,
        limits: &[Weight],
        expands: bool,
        workers: Workers,
    ) -> Result<TrialResult, Error> {
        let rank = |(index, outcome): &(usize, TrialResult)| (outcome.score, *index);
        let mut bests: Vec<Option<(usize, TrialResult)>> = Vec::new();
        let attempt = |best: &mut Option<(usize, TrialResult)>, index| {
            let outcome = self.trial(index, expands, workers).run(graph, limits, self.start)?;
            *best = best.take().into_iter().chain([(index, outcome)]).min_by_key(rank);
            Ok(())
        };
        for first in (0..self.trials).step_by(TRIALS_PER_BATCH) {
            let batch = (first..self.trials).take(TRIALS_PER_BATCH);
            let ends = workers.map_with(&mut bests, || None, batch, attempt)?;
            ends.into_iter().collect::<Result<(), Error>>()?;
        }
        let best = bests.into_iter().flatten().min_by_key(rank);
        best.map(|(_, outcome)| outcome).ok_or(Error::Request("trials must be at least 1".into()))
    }
}

impl Trial<'_> {
    fn run(
        mut self,
        graph: &Graph,
        limits: &[Weight],
        start: TrialStart,
    ) -> Result<TrialResult, Error> {
        let mut labels = match start {
            TrialStart::Random => self.random_start(graph, limits)?,
            TrialStart::Recursive => self.recursive_start(graph, limits)?,
            TrialStart::BreakOff => self.break_off_start(graph, limits)?,
            TrialStart::Labels(labels) => labels.to_vec(),
        };
        self.fill_empty_parts(graph, &mut labels, limits);
        self.pairwise(graph, &mut labels, limits)?;
        let mut score = TrialScore::of(graph, &labels, limits);
        if score.overload > 0 {
            let mut packed = self.packed_start(graph, limits)?;
            if overload(graph, &packed, limits) < score.overload {
                self.pairwise(graph, &mut packed, limits)?;
                (score, labels) = (TrialScore::of(graph, &packed, limits), packed);
            }
        }
        Ok(TrialResult { score, labels, work: self.work })
    }
}
