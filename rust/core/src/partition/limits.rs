//! What the final parts should weigh, alone and in sets.

use std::ops::Range;

use crate::graph::{Graph, Part, Weight};

/// The share of the slack that the first split may not use: its cut against that of later splits.
const KEPT_BACK: f64 = 0.6;

/// One quota for the vertices' one weight, and then one for each of the graph's multi_weights.
#[derive(Debug, Clone)]
pub struct PartLimits {
    quotas: Vec<ConstraintLimits>,
    wanted: Vec<bool>,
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
        let wanted =
            parts.clone().map(|part| shares.iter().any(|shares| shares[part] > 0.0)).collect();
        let lists = multi_weights.totals().iter().zip(shares.iter().zip(limits));
        let mut quotas: Vec<ConstraintLimits> = lists
            .map(|(&total, (shares, limits))| ConstraintLimits::new(total, shares, limits))
            .collect();
        let combined = |value: &dyn Fn(&ConstraintLimits) -> f64| -> f64 {
            quotas
                .iter()
                .zip(multi_weights.scales())
                .map(|(quota, scale)| value(quota) * scale)
                .sum()
        };
        let targets = parts.clone().map(|part| combined(&|quota| quota.targets[part])).collect();
        let limits = parts
            .map(|part| combined(&|quota| quota.limits[part] as f64).ceil() as Weight)
            .collect();
        quotas.insert(0, ConstraintLimits { total: graph.total_weight(), targets, limits });
        Self { quotas, wanted }
    }

    /// For vertices of one weight each.
    pub fn of_total(total: Weight, shares: &[f64], limits: &[Weight]) -> Self {
        let wanted = shares.iter().map(|&share| share > 0.0).collect();
        Self { quotas: vec![ConstraintLimits::new(total, shares, limits)], wanted }
    }

    /// The limits on a level of `count` vertices, at least `slack` of them over the targets.
    pub fn limits(&self, count: usize, slack: f64) -> Vec<Weight> {
        let ConstraintLimits { total, targets, limits } = &self.quotas[0];
        let widened = |(&limit, &target)| widen(limit, target, (*total, count), slack);
        limits.iter().zip(targets).map(widened).collect()
    }

    /// The limit of consecutive parts that are still to be split from one another.
    pub fn limit_of_run(&self, parts: Range<usize>) -> Weight {
        self.quotas[0].limit(&parts.map(|part| part as Part).collect::<Vec<_>>())
    }

    pub fn k(&self) -> usize {
        self.wanted.len()
    }

    /// How much more than the total weight the parts may hold, as a share of it.
    pub fn imbalance(&self) -> f64 {
        let ConstraintLimits { total, limits, .. } = &self.quotas[0];
        limits.iter().map(|&limit| limit as f64).sum::<f64>() / (*total as f64).max(1.0) - 1.0
    }

    /// One part's target and limit, in the vertices' one weight.
    pub fn of(&self, part: Part) -> (f64, Weight) {
        (self.quotas[0].targets[part as usize], self.quotas[0].limits[part as usize])
    }

    /// Whether the part must not be empty.
    pub fn wants(&self, part: Part) -> bool {
        self.wanted[part as usize]
    }

    /// Whether the two parts could swap their vertices.
    pub fn are_alike(&self, a: Part, b: Part) -> bool {
        self.wants(a) == self.wants(b)
            && self.quotas.iter().all(|quota| quota.limits[a as usize] == quota.limits[b as usize])
    }

    pub fn quotas(&self) -> &[ConstraintLimits] {
        &self.quotas
    }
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

/// The graph's total under each quota.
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
