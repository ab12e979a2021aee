//! What the final parts should weigh, alone and in sets.

use std::ops::Range;

use super::Bounds;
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
    /// Whether the caller gave the lower bounds. The default ones yield to a start that is under
    /// them.
    least_required: bool,
}

#[derive(Debug, Clone)]
pub struct ConstraintLimits {
    total: Weight,
    targets: Vec<f64>,
    limits: Vec<Weight>,
    least: Vec<Weight>,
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
        constraints.insert(
            0,
            ConstraintLimits {
                total: graph.total_weight(),
                targets,
                limits,
                least: vec![0; shares[0].len()],
            },
        );
        Self { constraints, wanted, all_alike, least_required: false }
    }

    /// For vertices of one weight each.
    pub fn of_total(total: Weight, shares: &[f64], limits: &[Weight]) -> Self {
        let wanted = shares.iter().map(|&share| share > 0.0).collect();
        Self {
            constraints: vec![ConstraintLimits::new(total, shares, limits)],
            wanted,
            all_alike: are_even(shares, limits),
            least_required: false,
        }
    }

    /// Adds lower bounds, shaped as the limits were. They must not sum past the total.
    pub fn with_least_weights(mut self, least: &[Vec<Weight>], is_required: bool) -> Self {
        let binding = self.constraints.len() - least.len().min(self.constraints.len());
        for (constraint, least) in self.constraints[binding..].iter_mut().zip(least) {
            constraint.set_least(least);
            self.all_alike &= least.iter().all(|&weight| weight == least[0]);
        }
        Self { least_required: is_required, ..self }
    }

    /// The limits for a call that starts from `labels`, in which any label from k on is no part.
    pub fn starting_from(&self, graph: &Graph, labels: &[Part]) -> Self {
        let mut lowered = self.clone();
        for (index, constraint) in lowered.constraints.iter_mut().enumerate() {
            if !self.least_required && constraint.least.iter().any(|&least| least > 0) {
                let mut held = vec![0; self.k()];
                for (v, &part) in
                    graph.vertices().zip(labels).filter(|(_, part)| (**part as usize) < self.k())
                {
                    held[part as usize] += match index {
                        0 => graph.vertex_weight(v),
                        _ => graph.multi_weights().of(v)[index - 1],
                    };
                }
                constraint
                    .least
                    .iter_mut()
                    .zip(held)
                    .for_each(|(least, held)| *least = held.min(*least));
            }
        }
        lowered
    }

    /// The limits of `parts` alone, on the graph of their vertices, which have one weight each.
    pub fn among(&self, parts: &[Part], total: Weight) -> Self {
        let all = &self.constraints[0];
        let pick = |values: &[Weight]| parts.iter().map(|&part| values[part as usize]).collect();
        let (limits, least): (Vec<_>, Vec<_>) = (pick(&all.limits), pick(&all.least));
        let shares: Vec<f64> = parts.iter().map(|&part| all.targets[part as usize]).collect();
        Self::of_total(total, &shares, &limits).with_least_weights(&[least], self.least_required)
    }

    /// The bounds on a level of `count` vertices of one weight each, relaxed to at least `slack` of
    /// them either side of the targets.
    pub fn bounds(&self, count: usize, slack: f64) -> Bounds {
        let constraint = &self.constraints[0];
        let margin = slack * (constraint.total as f64 / count as f64);
        let (least, most) =
            (0..self.k() as Part).map(|part| constraint.relaxed(&[part], margin)).unzip();
        Bounds { least, most }
    }

    /// The upper ones alone.
    pub fn limits(&self, count: usize, slack: f64) -> Vec<Weight> {
        self.bounds(count, slack).most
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

    /// One part's target, in the vertices' one weight.
    pub fn target(&self, part: Part) -> f64 {
        self.constraints[0].targets[part as usize]
    }

    /// Whether the part must not be empty.
    pub fn wants(&self, part: Part) -> bool {
        self.wanted[part as usize]
    }

    /// Whether the two parts could swap their vertices.
    pub fn are_alike(&self, a: Part, b: Part) -> bool {
        let (a, b) = (a as usize, b as usize);
        let agree = |constraint: &ConstraintLimits| {
            constraint.limits[a] == constraint.limits[b]
                && (!self.least_required || constraint.least[a] == constraint.least[b])
        };
        self.wanted[a] == self.wanted[b] && self.constraints.iter().all(agree)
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
        let least = vec![0; limits.len()];
        Self {
            total,
            targets,
            limits: limits.iter().map(|&limit| limit.min(total)).collect(),
            least,
        }
    }

    /// If a bound is above its target, the targets become the same share of each part's range.
    fn set_least(&mut self, least: &[Weight]) {
        self.least =
            least.iter().zip(&self.limits).map(|(&least, &limit)| least.min(limit)).collect();
        let sum = |weights: &[Weight]| weights.iter().map(|&weight| weight as f64).sum::<f64>();
        let (least, most) = (sum(&self.least), sum(&self.limits));
        let is_above = |(&least, &target): (&Weight, &f64)| least as f64 > target.ceil();
        if self.least.iter().zip(&self.targets).any(is_above) && least <= self.total as f64 {
            let share = ((self.total as f64 - least) / (most - least).max(1.0)).min(1.0);
            let target = |(&least, &limit): (&Weight, &Weight)| {
                least as f64 + share * (limit - least) as f64
            };
            self.targets = self.least.iter().zip(&self.limits).map(target).collect();
        }
    }

    /// The least and the most that a set of parts may weigh, at least `margin` from their target.
    pub fn relaxed(&self, parts: &[Part], margin: f64) -> (Weight, Weight) {
        let (least, target) = (self.least(parts), self.target(parts));
        let least = if margin > 0.0 {
            least.min((target - margin).max(0.0).ceil() as Weight)
        } else {
            least
        };
        (least, widen(self.limit(parts), target, self.total, margin))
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

    /// Keeping slack back on this side as well gives no better cuts.
    pub fn least(&self, parts: &[Part]) -> Weight {
        parts.iter().map(|&part| self.least[part as usize]).sum()
    }
}

/// The graph's total under each constraint.
pub fn totals(graph: &Graph) -> impl Iterator<Item = Weight> {
    [graph.total_weight()].into_iter().chain(graph.multi_weights().totals().iter().copied())
}

/// `limit`, or `margin` over `target` if that is more, but no more than `total`.
pub fn widen(limit: Weight, target: f64, total: Weight, margin: f64) -> Weight {
    if margin == 0.0 || target == 0.0 {
        return limit;
    }
    limit.max(((target + margin) as Weight).min(total))
}
