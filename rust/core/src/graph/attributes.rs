//! What vertices carry besides one weight. Every list is empty in the plain case, and follows the
//! vertices into coarse graphs and subgraphs otherwise.

use super::{Part, Vertex, Weight};

/// Stands for no part: that of a free vertex, or the previous part of a new one.
pub const NO_PART: Part = Part::MAX;
/// Several constraints are compared by scaling each one's total to this.
const COMMON_TOTAL: f64 = (1u64 << 40) as f64;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct VertexAttributes {
    pub multi_weights: MultiWeights,
    /// The part in which each vertex must be, or [`NO_PART`].
    pub fixed: Vec<Part>,
    /// Each vertex's previous part, or [`NO_PART`], and the price of being elsewhere.
    pub previous: Vec<(Part, Weight)>,
    /// In a bisection, how much less each vertex costs on side 1 than on side 0.
    pub pulls: Vec<Weight>,
    /// What each vertex sends to each other part beside it. Empty means ones.
    pub sizes: Vec<Weight>,
}

/// Several weights per vertex. A graph that has them takes their scaled sum as its one weight.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct MultiWeights {
    weights: Vec<Weight>,
    totals: Vec<Weight>,
    scales: Vec<f64>,
}

impl MultiWeights {
    /// `weights` has `count` for each vertex in turn.
    pub fn new(weights: Vec<Weight>, count: usize) -> Self {
        let totals: Vec<Weight> = (0..count)
            .map(|constraint| weights.iter().skip(constraint).step_by(count).sum())
            .collect();
        let scale = |&total: &Weight| if total > 0 { COMMON_TOTAL / total as f64 } else { 0.0 };
        Self { scales: totals.iter().map(scale).collect(), weights, totals }
    }

    /// 0 for a graph with one weight per vertex.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.totals.len()
    }

    #[inline(always)]
    pub fn of(&self, v: Vertex) -> &[Weight] {
        &self.weights[v as usize * self.count()..][..self.count()]
    }

    pub fn totals(&self) -> &[Weight] {
        &self.totals
    }

    /// What one unit of each constraint counts for beside the others.
    #[inline(always)]
    pub fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// Each vertex's scaled sum.
    pub fn combined(&self) -> Vec<Weight> {
        let sum = |row: &[Weight]| {
            let scaled = row.iter().zip(&self.scales).map(|(&weight, scale)| weight as f64 * scale);
            scaled.sum::<f64>().ceil() as Weight
        };
        self.weights.chunks(self.count().max(1)).map(sum).collect()
    }
}

impl VertexAttributes {
    pub fn is_empty(&self) -> bool {
        self.multi_weights.count() + self.fixed.len() + self.previous.len() == 0
            && self.pulls.len() + self.sizes.len() == 0
    }

    #[inline(always)]
    pub fn fixed_part(&self, v: Vertex) -> Option<Part> {
        self.fixed.get(v as usize).copied().filter(|&part| part != NO_PART)
    }

    #[inline(always)]
    pub fn is_free(&self, v: Vertex) -> bool {
        self.fixed_part(v).is_none()
    }

    /// Those of `vertices`, in their order.
    pub fn picked(&self, vertices: &[Vertex]) -> Self {
        fn pick<T: Copy>(all: &[T], vertices: &[Vertex]) -> Vec<T> {
            let wanted = if all.is_empty() { &[] } else { vertices };
            wanted.iter().map(|&v| all[v as usize]).collect()
        }
        if self.is_empty() {
            return Self::default();
        }
        let rows = vertices.iter().flat_map(|&v| self.multi_weights.of(v)).copied();
        Self {
            multi_weights: MultiWeights::new(rows.collect(), self.multi_weights.count()),
            fixed: pick(&self.fixed, vertices),
            previous: pick(&self.previous, vertices),
            pulls: pick(&self.pulls, vertices),
            sizes: pick(&self.sizes, vertices),
        }
    }

    /// Those of `count` groups, where `map` gives each vertex's group.
    pub fn merged(&self, map: &[Vertex], count: usize) -> Self {
        fn merge<T: Copy>(
            fine: &[T],
            (map, count): (&[Vertex], usize),
            empty: T,
            join: fn(T, T) -> T,
        ) -> Vec<T> {
            let mut coarse = vec![empty; if fine.is_empty() { 0 } else { count }];
            for (&group, &value) in map.iter().zip(fine) {
                coarse[group as usize] = join(coarse[group as usize], value);
            }
            coarse
        }
        let width = self.multi_weights.count();
        let mut weights = vec![0; count * width];
        for (&group, row) in map.iter().zip(self.multi_weights.weights.chunks(width.max(1))) {
            let sums = &mut weights[group as usize * width..];
            sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += weight);
        }
        Self {
            multi_weights: MultiWeights::new(weights, width),
            fixed: merge(&self.fixed, (map, count), NO_PART, Part::min),
            previous: merge(&self.previous, (map, count), (NO_PART, 0), merged_previous),
            pulls: merge(&self.pulls, (map, count), 0, |a, b| a + b),
            sizes: merge(&self.sizes, (map, count), 0, |a, b| a + b),
        }
    }
}

/// Where two vertices had different parts, the higher price wins, less the other.
fn merged_previous(first: (Part, Weight), second: (Part, Weight)) -> (Part, Weight) {
    if first.0 == second.0 {
        (first.0, first.1 + second.1)
    } else if first.1 > second.1 || second.0 == NO_PART {
        (first.0, first.1 - second.1)
    } else {
        (second.0, second.1 - first.1)
    }
}
