//! Two sides that share no edge, and the separator between them.

use crate::coarsening::Level;
use crate::graph::{Graph, Part, Vertex, Weight};

/// The label of a separator's vertices. The sides are 0 and 1.
pub const SEPARATOR: u8 = 2;

/// What makes a separator good.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SeparatorCriteria {
    /// The most that a side may weigh.
    pub limit: Weight,
    /// A separator costs its weight, times one plus this much of the square of the sides' relative
    /// difference. An uneven split leaves a large side with large separators of its own.
    pub evenness: f64,
}

/// Lower is better: the cost, and then the difference between the sides.
pub type SeparatorScore = (f64, u64);

impl SeparatorCriteria {
    /// Of these weights of the sides and the separator.
    #[inline(always)]
    pub fn score(self, [first, second, separator]: [Weight; 3]) -> SeparatorScore {
        let skew = (first - second) as f64 / (first + second).max(1) as f64;
        (separator as f64 * (1.0 + self.evenness * skew * skew), first.abs_diff(second))
    }
}

/// No side ever exceeds the limit.
#[derive(Debug, Clone)]
pub struct Separation {
    pub sides: Vec<u8>,
    /// Of each side, and of the separator.
    pub weights: [Weight; 3],
    pub separator: Vec<Vertex>,
    pub criteria: SeparatorCriteria,
}

impl Separation {
    /// The separation with these labels, which must be valid.
    pub fn new(graph: &Graph, sides: Vec<u8>, criteria: SeparatorCriteria) -> Self {
        let mut weights = [0; 3];
        for (v, &side) in graph.vertices().zip(&sides) {
            weights[side as usize] += graph.vertex_weight(v);
        }
        let separator = graph.vertices().filter(|&v| sides[v as usize] == SEPARATOR).collect();
        Self { sides, weights, separator, criteria }
    }

    /// The separator is the lighter of the two borders of a cut, and whatever exceeds the limit.
    pub fn around_cut(graph: &Graph, halves: &[Part], criteria: SeparatorCriteria) -> Self {
        let sides = halves.iter().map(|&half| half as u8).collect();
        let mut separation = Self { sides, weights: [0; 3], separator: Vec::new(), criteria };
        let (mut borders, mut border_weights) = ([Vec::new(), Vec::new()], [0; 2]);
        for (v, &half) in graph.vertices().zip(halves) {
            separation.weights[half as usize] += graph.vertex_weight(v);
            if graph.neighbors(v).iter().any(|&u| halves[u as usize] != half) {
                borders[half as usize].push(v);
                border_weights[half as usize] += graph.vertex_weight(v);
            }
        }
        let rank = |side: usize| (border_weights[side], -separation.weights[side]);
        separation.separator = std::mem::take(&mut borders[usize::from(rank(1) < rank(0))]);
        for index in 0..separation.separator.len() {
            separation.assign(graph, separation.separator[index], SEPARATOR);
        }
        if separation.weights[0].max(separation.weights[1]) > criteria.limit {
            let mut heaviest_first: Vec<Vertex> = graph.vertices().collect();
            heaviest_first.sort_by_key(|&v| -graph.vertex_weight(v));
            for v in heaviest_first {
                let side = separation.sides[v as usize];
                if side != SEPARATOR && separation.weights[side as usize] > criteria.limit {
                    separation.assign(graph, v, SEPARATOR);
                    separation.separator.push(v);
                }
            }
        }
        separation
    }

    /// The same separation of the finer graph that `level` was made from.
    pub fn project(self, fine: &Graph, level: &Level) -> Self {
        let sides = level.project(&self.sides);
        let separator = fine.vertices().filter(|&v| sides[v as usize] == SEPARATOR).collect();
        Self { sides, separator, ..self }
    }

    /// Changes a label, and leaves the list of the separator to the caller.
    #[inline(always)]
    pub fn assign(&mut self, graph: &Graph, v: Vertex, side: u8) {
        let before = std::mem::replace(&mut self.sides[v as usize], side);
        self.weights[before as usize] -= graph.vertex_weight(v);
        self.weights[side as usize] += graph.vertex_weight(v);
    }

    #[inline(always)]
    pub fn score(&self) -> SeparatorScore {
        self.criteria.score(self.weights)
    }
}
