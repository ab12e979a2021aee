//! What the final parts should weigh, alone and in sets.

use std::ops::Range;

use crate::graph::{Graph, Part, Weight};

/// The share of the slack that the first split may not use. More makes its cut worse, and those of
/// later splits better.
const KEPT_BACK: f64 = 0.6;

/// The parts' targets and limits: first in the vertices' one weight, and then under each constraint
/// of a graph that has several.
#[derive(Debug, Clone)]
pub struct PartLimits {
    constraints: Vec<ConstraintLimits>,
    wanted: Vec<bool>,
    all_alike: bool,
}

#[derive(Debug, Clone)]
pub struct ConstraintLimits {
    total: Weight,
    targets: Vec<f64>,
    limits: Vec<Weight>,
}

impl PartLimits {
    /// `shares` and `limits` have a list for each weight of a vertex, with an entry for each part.
    pub fn new(graph: &Graph, shares: &[Vec<f64>], limits: &[Vec<Weight>]) -> Self {
        let (multi_weights, parts) = (graph.multi_weights(), 0..limits[0].len());
        if multi_weights.count() == 0 {
            return Self::of_total(graph.total_weight(), &shares[0], &limits[0]);
        }
        let all_alike = shares.iter().zip(limits).all(|(shares, limits)| are_even(shares, limits));
        let wanted =
            parts.clone().map(|part| shares.iter().any(|shares| shares[part] > 0.0)).collect();
        let lists = multi_weights.totals().iter().zip(shares.iter().zip(limits));
        let mut constraints: Vec<ConstraintLimits> = lists
            .map(|(&total, (shares, limits))| ConstraintLimits::new(total, shares, limits))
            .collect();
        let combined = |value: &dyn Fn(&ConstraintLimits) -> f64| -> f64 {
            constraints
                .iter()
                .zip(multi_weights.scales())
                .map(|(constraint, scale)| value(constraint) * scale)
                .sum()
        };
        let targets =
            parts.clone().map(|part| combined(&|constraint| constraint.targets[part])).collect();
        let limits = parts
            .map(|part| combined(&|constraint| constraint.limits[part] as f64).ceil() as Weight)
            .collect();
        constraints.insert(0, ConstraintLimits { total: graph.total_weight(), targets, limits });
        Self { constraints, wanted, all_alike }
    }

    /// For vertices of one weight each.
    pub fn of_total(total: Weight, shares: &[f64], limits: &[Weight]) -> Self {
        let wanted = shares.iter().map(|&share| share > 0.0).collect();
        Self {
            constraints: vec![ConstraintLimits::new(total, shares, limits)],
            wanted,
            all_alike: are_even(shares, limits),
        }
    }

    /// The limits on a level of `count` vertices, at least `slack` of them over the targets.
    pub fn limits(&self, count: usize, slack: f64) -> Vec<Weight> {
        let ConstraintLimits { total, targets, limits } = &self.constraints[0];
        let widened = |(&limit, &target)| widen(limit, target, (*total, count), slack);
        limits.iter().zip(targets).map(widened).collect()
    }

    /// The limit of consecutive parts that are still to be split from one another.
    pub fn limit_of_run(&self, parts: Range<usize>) -> Weight {
        self.constraints[0].limit(&parts.map(|part| part as Part).collect::<Vec<_>>())
    }

    pub fn k(&self) -> usize {
        self.wanted.len()
    }

    /// How much more than the total weight the parts may hold, as a share of it.
    pub fn imbalance(&self) -> f64 {
        let ConstraintLimits { total, limits, .. } = &self.constraints[0];
        limits.iter().map(|&limit| limit as f64).sum::<f64>() / (*total as f64).max(1.0) - 1.0
    }

    /// One part's target and limit, in the vertices' one weight.
    pub fn of(&self, part: Part) -> (f64, Weight) {
        (self.constraints[0].targets[part as usize], self.constraints[0].limits[part as usize])
    }

    /// Whether the part must not be empty.
    pub fn wants(&self, part: Part) -> bool {
        self.wanted[part as usize]
    }

    /// Whether the two parts could swap their vertices.
    pub fn are_alike(&self, a: Part, b: Part) -> bool {
        self.wants(a) == self.wants(b)
            && self
                .constraints
                .iter()
                .all(|constraint| constraint.limits[a as usize] == constraint.limits[b as usize])
    }

    /// Whether every part has a share, and the same limits as the others.
    pub fn are_all_alike(&self) -> bool {
        self.all_alike
    }

    pub fn constraints(&self) -> &[ConstraintLimits] {
        &self.constraints
    }
}

fn are_even(shares: &[f64], limits: &[Weight]) -> bool {
    shares.iter().all(|&share| share > 0.0) && limits.iter().all(|&limit| limit == limits[0])
}

impl ConstraintLimits {
    fn new(total: Weight, shares: &[f64], limits: &[Weight]) -> Self {
        let sum: f64 = shares.iter().sum();
        let targets = shares.iter().map(|share| share / sum * total as f64).collect();
        Self { total, targets, limits: limits.iter().map(|&limit| limit.min(total)).collect() }
    }

    pub fn target(&self, parts: &[Part]) -> f64 {
        parts.iter().map(|&part| self.targets[part as usize]).sum()
    }

    /// A set of parts keeps back some of their slack for the splits that are still to come.
    pub fn limit(&self, parts: &[Part]) -> Weight {
        if let [part] = parts {
            return self.limits[*part as usize];
        }
        let halvings = |count: usize| f64::from(count.next_power_of_two().ilog2());
        let kept_back = KEPT_BACK * halvings(parts.len()) / halvings(self.limits.len());
        let full: f64 = parts.iter().map(|&part| self.limits[part as usize] as f64).sum();
        let limit = full - kept_back * (full - self.target(parts)).max(0.0);
        (limit.ceil() as Weight).min(self.total)
    }
}

/// The graph's total under each constraint.
pub fn totals(graph: &Graph) -> impl Iterator<Item = Weight> {
    [graph.total_weight()].into_iter().chain(graph.multi_weights().totals().iter().copied())
}

/// `limit`, or `slack` average vertices over `target` if that is more. The vertices number `count`
/// and weigh `total`.
pub fn widen(limit: Weight, target: f64, (total, count): (Weight, usize), slack: f64) -> Weight {
    if slack == 0.0 || target == 0.0 {
        return limit;
    }
    let wide = target + slack * (total as f64 / count as f64);
    limit.max((wide as Weight).min(total))
}
