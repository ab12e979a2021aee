//! Blocks: sets of final parts that are not yet split from one another.

use std::ops::Range;

use crate::graph::{Graph, Part, Weight};
use crate::partition::{Bounds, PartLimits, totals, widen};

/// The label `b` stands for the final parts `order[ranges[b]]`. Once complete, for the part `b`.
#[derive(Debug, Clone)]
pub struct Blocks<'a> {
    part_limits: &'a PartLimits,
    order: Vec<Part>,
    ranges: Vec<Range<usize>>,
}

/// A block's parts in two sets.
#[derive(Debug, Clone)]
pub(super) struct Division {
    pub parts: Vec<Part>,
    pub middle: usize,
}

impl Division {
    pub fn half(&self, side: usize) -> &[Part] {
        if side == 0 { &self.parts[..self.middle] } else { &self.parts[self.middle..] }
    }
}

/// What the two sides of a bisection should weigh: two entries for each constraint.
#[derive(Debug, Clone)]
pub struct Halves {
    pub shares: Vec<f64>,
    pub limits: Vec<Weight>,
}

impl Halves {
    pub(super) fn widened(&self, graph: &Graph, slack: f64) -> Self {
        let totals = totals(graph).flat_map(|total| [total; 2]);
        let limits =
            self.limits.iter().zip(&self.shares).zip(totals).map(|((&limit, share), total)| {
                let margin = slack * (total as f64 / graph.num_vertices() as f64);
                widen(limit, share * total as f64, total, margin)
            });
        Self { shares: self.shares.clone(), limits: limits.collect() }
    }
}

impl<'a> Blocks<'a> {
    /// One block of all the parts.
    pub fn whole(part_limits: &'a PartLimits) -> Self {
        Self {
            part_limits,
            order: (0..part_limits.k() as Part).collect(),
            ranges: std::iter::once(0..part_limits.k()).collect(),
        }
    }

    /// One block per part.
    pub fn complete(part_limits: &'a PartLimits) -> Self {
        Self {
            ranges: (0..part_limits.k()).map(|part| part..part + 1).collect(),
            ..Self::whole(part_limits)
        }
    }

    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    pub fn is_complete(&self) -> bool {
        self.count() == self.part_limits.k()
    }

    pub(super) fn parts(&self, block: usize) -> &[Part] {
        &self.order[self.ranges[block].clone()]
    }

    /// The blocks' bounds on `graph`. A coarse graph's are relaxed to at least `slack` average
    /// vertices either side of the target, since nothing could move otherwise.
    pub fn bounds(&self, graph: &Graph, slack: f64) -> Bounds {
        let constraints = self.part_limits.constraints().iter().zip(totals(graph));
        let ranges = constraints.flat_map(|(constraint, total)| {
            let margin = slack * (total as f64 / graph.num_vertices() as f64);
            (0..self.count()).map(move |block| constraint.relaxed(self.parts(block), margin))
        });
        let (least, most) = ranges.unzip();
        Bounds { least, most }
    }

    /// How to bisect `graph`, which is one block.
    pub(super) fn halves(&self, graph: &Graph, division: &Division) -> Halves {
        let mut halves = Halves { shares: Vec::new(), limits: Vec::new() };
        for (constraint, weight) in self.part_limits.constraints().iter().zip(totals(graph)) {
            let whole = constraint.target(&division.parts);
            let first = if whole > 0.0 { constraint.target(division.half(0)) / whole } else { 0.5 };
            for (side, share) in [first, 1.0 - first].into_iter().enumerate() {
                let even = (share * weight as f64).ceil() as Weight;
                halves.shares.push(share);
                // With two sides, the lower bound of one is an upper limit on the other.
                let rest = weight - constraint.least(division.half(1 - side));
                halves
                    .limits
                    .push(constraint.limit(division.half(side)).min(rest).max(even).min(weight));
            }
        }
        halves
    }

    /// Divides the blocks that have a division, and returns the new labels of each old one's sides.
    pub(super) fn split<'d>(
        &mut self,
        divisions: impl Iterator<Item = Option<&'d Division>>,
    ) -> Vec<[Part; 2]> {
        let mut labels = Vec::with_capacity(self.count());
        for (range, division) in std::mem::take(&mut self.ranges).into_iter().zip(divisions) {
            let first = self.count() as Part;
            if let Some(Division { parts, middle }) = division {
                self.order[range.clone()].copy_from_slice(parts);
                self.ranges
                    .extend([range.start..range.start + middle, range.start + middle..range.end]);
            } else {
                self.ranges.push(range);
            }
            labels.push([first, self.count() as Part - 1]);
        }
        if self.is_complete() {
            labels
                .as_flattened_mut()
                .iter_mut()
                .for_each(|label| *label = self.order[*label as usize]);
            *self = Self::complete(self.part_limits);
        }
        labels
    }
}
