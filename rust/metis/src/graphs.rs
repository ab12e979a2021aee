//! A graph, split as METIS's calls define it.

use partita_core::{Error, Host, InputGraph, Number, Part, Partition, Violation, with_host};

use crate::settings::at_least;
use crate::wish::Wish;
use crate::{Parts, Settings};

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GraphSplit {
    pub labels: Vec<Part>,
    /// The cut or the volume, whichever is the objective.
    pub cost: Number,
    /// What the caller should be warned of.
    pub violations: Vec<Violation>,
}

/// One of the partitions from which a call chooses.
struct ScoredSplit {
    split: GraphSplit,
    /// Less is better, among those with equally many violations.
    score: f64,
}

impl Settings {
    /// The best of `ncuts` partitions, for any number of parts from 1.
    pub fn part_graph(
        &self,
        graph: &InputGraph,
        parts: &Parts,
        host: &dyn Host,
    ) -> Result<GraphSplit, Error> {
        self.check()?;
        at_least("k", parts.k.min(1) as i64, 1)?;
        if parts.k > graph.num_vertices() {
            return self.with_spare_parts(graph, parts, host);
        }
        let imbalances = self.imbalances(graph.constraints())?;
        let wish = Wish::of(self, graph, parts)?;
        let mut best: Option<ScoredSplit> = None;
        for attempt in 0..self.ncuts as u64 {
            let mut options = self.options(attempt);
            options.balance = parts.balance().with_imbalances(imbalances.clone());
            let first = with_host(host).partition(graph, parts.k, &options)?;
            let others = wish.as_ref().map_or(Vec::new(), |wish| wish.other_imbalances(&first));
            ScoredSplit::new(&first, wish.as_ref(), host)?.challenge(&mut best);
            for imbalances in others {
                options.balance = parts.balance().with_imbalances(imbalances);
                let other = with_host(host).partition(graph, parts.k, &options)?;
                ScoredSplit::new(&other, wish.as_ref(), host)?.challenge(&mut best);
            }
        }
        Ok(best.expect("ncuts is at least 1").split)
    }

    /// METIS lets k exceed the number of vertices. Then each vertex gets a part to itself, the
    /// heavier ones those with the larger targets.
    fn with_spare_parts(
        &self,
        graph: &InputGraph,
        parts: &Parts,
        host: &dyn Host,
    ) -> Result<GraphSplit, Error> {
        let count = graph.num_vertices();
        let mut labels: Vec<Part> = (0..count as Part).collect();
        if count == 0 {
            return Ok(GraphSplit { labels, cost: Number::Integer(0), violations: Vec::new() });
        }
        let apart = partita_core::evaluate(graph, &labels, count, &self.options(0))?;
        if parts.targets.is_some() {
            let shares = parts.shares(graph.constraints())?;
            let size = |part: usize| shares.iter().map(|column| column[part]).sum::<f64>();
            let mut open = largest_first(parts.k, size);
            open.retain(|&part| size(part) > 0.0);
            if open.len() < count {
                // A part with target 0 stays empty, which leaves fewer parts than vertices.
                let mut split = self.part_graph(graph, &parts.selected(&open), host)?;
                split.labels.iter_mut().for_each(|label| *label = open[*label as usize] as Part);
                return Ok(split);
            }
            let heaviest = largest_first(count, |v| graph.vertices().total_of(v));
            for (v, part) in heaviest.into_iter().zip(open) {
                labels[v] = part as Part;
            }
        }
        Ok(GraphSplit { labels, cost: apart.cost_with(host)?, violations: Vec::new() })
    }
}

impl ScoredSplit {
    fn new(found: &Partition, wish: Option<&Wish>, host: &dyn Host) -> Result<Self, Error> {
        let (cost, mut violations) = (found.cost_with(host)?, found.violations().to_vec());
        let mut score = cost.real();
        if let Some(wish) = wish {
            violations.retain(|each| !each.is_about_balance());
            score = wish.score(found, score);
        }
        Ok(Self { split: GraphSplit { labels: found.labels().to_vec(), cost, violations }, score })
    }

    fn challenge(self, best: &mut Option<Self>) {
        let rank = |candidate: &Self| (candidate.split.violations.len(), candidate.score);
        if best.as_ref().is_none_or(|best| rank(&self) < rank(best)) {
            *best = Some(self);
        }
    }
}

/// The numbers below `count` by falling size. Equals keep their order.
fn largest_first(count: usize, size: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    order
}
