//! Independent trials, of which the best is kept.

use std::borrow::Cow;

use super::{Effort, Request, Score, Start, Trial, overload};
use partita_core::Error;
use partita_core::internal::graph::{EdgeWeights, Graph, Part, Weight};
use partita_core::internal::random::Random;
use partita_core::internal::runtime::{self, Host, Workers};

/// Trials handed to the threads at once: memory against waiting at the end of each batch.
const TRIALS_PER_BATCH: usize = 4096;
/// A trial is about this many sweeps over the graph.
const SWEEPS_PER_TRIAL: usize = 4;

pub(super) struct Outcome {
    pub score: Score,
    pub labels: Vec<Part>,
    effort: Effort,
}

/// Splits a graph with sorted rows into parts that weigh at most `limits`, none of them empty.
/// Returns the labels of the best trial, and its effort.
pub fn partition(
    graph: &Graph,
    limits: &[Weight],
    request: &Request,
    host: &dyn Host,
) -> Result<(Vec<Part>, Effort), Error> {
    let (count, k) = (graph.num_vertices(), limits.len());
    if k == 0 || k > count || limits.iter().any(|&limit| limit < 0) {
        return Err(Error::Request(format!("expected 1 to {count} limits of at least 0")));
    }
    if let Start::Labels(labels) = request.start
        && (labels.len() != count || labels.iter().any(|&label| label as usize >= k))
    {
        return Err(Error::Request(format!("expected {count} labels below {k}")));
    }
    let graph = &*request.costs(graph);
    runtime::run(request.threads_needed(), request.work(graph), host, |workers| {
        let best = request.best_trial(graph, limits, false, workers)?;
        Ok((best.labels, best.effort))
    })
}

impl Request<'_> {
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

    pub(super) fn work(&self, graph: &Graph) -> usize {
        (SWEEPS_PER_TRIAL * graph.size()).saturating_mul(self.trials)
    }

    pub(super) fn trial<'a>(
        &self,
        index: usize,
        may_empty: bool,
        workers: Workers<'a>,
    ) -> Trial<'a> {
        let Self { selection, recombine, seed, .. } = *self;
        let (random, effort) = (Random::stream(seed, index), Effort::default());
        Trial { selection, recombine, may_empty, random, effort, workers }
    }

    /// Of equal trials the first wins, whichever thread ran it.
    pub(super) fn best_trial(
        &self,
        graph: &Graph,
        limits: &[Weight],
        may_empty: bool,
        workers: Workers,
    ) -> Result<Outcome, Error> {
        let rank = |(index, outcome): &(usize, Outcome)| (outcome.score, *index);
        let mut bests: Vec<Option<(usize, Outcome)>> = Vec::new();
        let attempt = |best: &mut Option<(usize, Outcome)>, index| {
            let outcome = self.trial(index, may_empty, workers).run(graph, limits, self.start)?;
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
    fn run(mut self, graph: &Graph, limits: &[Weight], start: Start) -> Result<Outcome, Error> {
        let mut labels = match start {
            Start::Random => self.random_start(graph, limits)?,
            Start::Recursive => self.recursive_start(graph, limits)?,
            Start::BreakOff => self.break_off_start(graph, limits)?,
            Start::Labels(labels) => labels.to_vec(),
        };
        self.fill_empty_parts(graph, &mut labels, limits);
        self.pairwise(graph, &mut labels, limits)?;
        let mut score = Score::of(graph, &labels, limits);
        if score.overload > 0 {
            let mut packed = self.packed_start(graph, limits)?;
            if overload(graph, &packed, limits) < score.overload {
                self.pairwise(graph, &mut packed, limits)?;
                (score, labels) = (Score::of(graph, &packed, limits), packed);
            }
        }
        Ok(Outcome { score, labels, effort: self.effort })
    }
}
