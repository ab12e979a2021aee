//! Blocks: sets of final parts that are not yet split from one another.

use std::ops::Range;

use super::solvers::Halves;
use crate::graph::{Graph, Part, Weight};

/// The share of the slack that the first split may not use: its cut against that of later splits.
const KEPT_BACK: f64 = 0.6;

/// What the final parts should weigh.
#[derive(Debug, Clone)]
pub struct Goal {
    /// The weight that the parts before each part should hold; one more entry than parts.
    weight_before: Vec<f64>,
    limits: Vec<Weight>,
    shares: Vec<f64>,
}

impl Goal {
    pub fn new(total: Weight, shares: &[f64], limits: &[Weight]) -> Self {
        let scale = total as f64 / shares.iter().sum::<f64>();
        let sums = shares.iter().scan(0.0, |sum, share| {
            *sum += share * scale;
            Some(*sum)
        });
        Self {
            weight_before: [0.0].into_iter().chain(sums).collect(),
            limits: limits.iter().map(|&limit| limit.min(total)).collect(),
            shares: shares.to_vec(),
        }
    }

    pub fn k(&self) -> usize {
        self.limits.len()
    }

    /// How much more than the total weight the parts may hold, as a share of it.
    pub fn slack(&self) -> f64 {
        let full: f64 = self.limits.iter().map(|&limit| limit as f64).sum();
        full / self.weight_before[self.k()].max(1.0) - 1.0
    }

    /// One part's relative size and limit.
    pub fn of(&self, part: Part) -> (f64, Weight) {
        (self.shares[part as usize], self.limits[part as usize])
    }

    /// Whether the part must not be empty.
    pub fn wants(&self, part: Part) -> bool {
        self.shares[part as usize] > 0.0
    }

    fn target(&self, parts: &Range<usize>) -> f64 {
        self.weight_before[parts.end] - self.weight_before[parts.start]
    }

    /// A block keeps back some of its parts' slack for the splits that are still to come.
    fn limit(&self, parts: &Range<usize>) -> Weight {
        if parts.len() == 1 {
            return self.limits[parts.start];
        }
        let halvings = |count: usize| f64::from(count.next_power_of_two().ilog2());
        let kept_back = KEPT_BACK * halvings(parts.len()) / halvings(self.k());
        let full: f64 = self.limits[parts.clone()].iter().map(|&limit| limit as f64).sum();
        let limit = full - kept_back * (full - self.target(parts)).max(0.0);
        limit.min(self.weight_before[self.k()]).ceil() as Weight
    }
}

/// The label `b` stands for the final parts `ranges[b]`.
#[derive(Debug, Clone)]
pub struct Blocks<'a> {
    goal: &'a Goal,
    ranges: Vec<Range<usize>>,
}

impl<'a> Blocks<'a> {
    /// One block of all the parts.
    pub fn whole(goal: &'a Goal) -> Self {
        Self { goal, ranges: std::iter::once(0..goal.k()).collect() }
    }

    /// One block per part.
    pub fn complete(goal: &'a Goal) -> Self {
        Self { goal, ranges: (0..goal.k()).map(|part| part..part + 1).collect() }
    }

    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    pub fn is_complete(&self) -> bool {
        self.count() == self.goal.k()
    }

    /// The blocks' limits on `graph`. A coarse graph's are widened to at least `leeway` average
    /// vertices over the target, since nothing could move otherwise.
    pub fn limits(&self, graph: &Graph, leeway: f64) -> Vec<Weight> {
        let limit = |parts| widen(self.goal.limit(parts), self.goal.target(parts), graph, leeway);
        self.ranges.iter().map(limit).collect()
    }

    /// How to bisect a block of this weight; `None` if it is one part.
    pub(super) fn halves(&self, block: usize, weight: Weight) -> Option<Halves> {
        let ranges = halve(&self.ranges[block])?;
        let whole = self.goal.target(&self.ranges[block]);
        let first_share = if whole > 0.0 { self.goal.target(&ranges[0]) / whole } else { 0.5 };
        let shares = [first_share, 1.0 - first_share];
        let limit = |half: usize| {
            let even = (shares[half] * weight as f64).ceil() as Weight;
            self.goal.limit(&ranges[half]).max(even).min(weight)
        };
        Some(Halves { shares, limits: [limit(0), limit(1)] })
    }

    /// Halves every block that has several parts, and returns each old block's first new label.
    pub(super) fn split(&mut self) -> Vec<Part> {
        let mut firsts = Vec::with_capacity(self.count());
        for parts in std::mem::take(&mut self.ranges) {
            firsts.push(self.count() as Part);
            match halve(&parts) {
                Some(halves) => self.ranges.extend(halves),
                None => self.ranges.push(parts),
            }
        }
        firsts
    }
}

fn halve(parts: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = parts.start + parts.len() / 2;
    (parts.len() > 1).then_some([parts.start..middle, middle..parts.end])
}

/// `limit`, or `leeway` average vertices over `target` if that is more.
pub(super) fn widen(limit: Weight, target: f64, graph: &Graph, leeway: f64) -> Weight {
    if leeway == 0.0 || target == 0.0 {
        return limit;
    }
    let average = graph.total_weight() as f64 / graph.num_vertices() as f64;
    let wide = target + leeway * average;
    limit.max((wide as Weight).min(graph.total_weight()))
}
