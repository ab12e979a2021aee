//! The sets of one step: what they should hold, and what edges between them cost.

use partita_core::Error;
use partita_core::internal::coarsening::Level;
use partita_core::internal::graph::{Graph, Part, Vertex, Weight};

#[derive(Debug, Clone)]
pub struct Sets {
    /// The weight that each set should have. They sum to the graph's.
    pub goals: Vec<Weight>,
    /// The fewest vertices of each set: one for each part that it will become.
    pub least_sizes: Vec<u32>,
    /// The metric of equation 1, row by row: symmetric, with zeros on the diagonal.
    pub costs: Vec<f64>,
    /// Terminal propagation: for each vertex and set, the cost of the vertex's edges out of the
    /// block if it lies in that set. Empty if they cost the same everywhere.
    pub terminals: Vec<f64>,
}

impl Sets {
    pub fn count(&self) -> usize {
        self.goals.len()
    }

    pub(super) fn check(&self, graph: &Graph) -> Result<(), Error> {
        let (count, n) = (self.count(), graph.num_vertices());
        let total: i128 = self.goals.iter().map(|&goal| i128::from(goal)).sum();
        let fits = self.goals.iter().all(|&goal| goal >= 0)
            && total == graph.total_weight().into()
            && self.least_sizes.len() == count
            && self.least_sizes.iter().map(|&size| size as usize).sum::<usize>() <= n
            && self.costs.len() == count * count
            && [0, n * count].contains(&self.terminals.len());
        if fits { Ok(()) } else { Err(Error::Request("the sets do not fit the graph".into())) }
    }

    /// The cost of a unit edge from `set` to each set.
    pub(super) fn costs_from(&self, set: usize) -> &[f64] {
        &self.costs[set * self.count()..][..self.count()]
    }

    pub(super) fn terminal(&self, v: Vertex, set: usize) -> f64 {
        self.terminals.get(v as usize * self.count() + set).copied().unwrap_or(0.0)
    }

    /// The same sets on the next coarser level. Only the finest level counts vertices.
    pub(super) fn contracted(&self, level: &Level) -> Self {
        let count = self.count();
        let length = if self.terminals.is_empty() { 0 } else { level.graph.num_vertices() * count };
        let mut terminals = vec![0.0; length];
        for (row, &coarse) in self.terminals.chunks(count).zip(&level.map) {
            for (sum, cost) in terminals[coarse as usize * count..].iter_mut().zip(row) {
                *sum += cost;
            }
        }
        let (goals, costs) = (self.goals.clone(), self.costs.clone());
        Self { goals, least_sizes: vec![0; count], costs, terminals }
    }

    /// What the refinement minimises.
    pub(super) fn cost(&self, graph: &Graph, labels: &[Part]) -> f64 {
        let mut sum = 0.0;
        for (v, &set) in graph.vertices().zip(labels) {
            let costs = self.costs_from(set as usize);
            sum += self.terminal(v, set as usize);
            graph.for_each_edge(v, |u, weight| {
                sum += 0.5 * weight as f64 * costs[labels[u as usize] as usize];
            });
        }
        sum
    }
}
