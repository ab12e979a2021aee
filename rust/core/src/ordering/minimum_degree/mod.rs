//! Greedy elimination of a whole graph, on a quotient graph with approximate degrees (Amestoy,
//! Davis and Duff 1996), by approximate fill (Rothberg and Eisenstat 1998).
//!
//! A vertex is a variable until it is eliminated. Then it is an element, which stands for the
//! clique of its neighbours, so the fill is never stored.
//!
//! Scanning a dense row for each neighbour that is eliminated would take quadratic time. So dense
//! rows are dormant at first: they count in the degrees of others, but their own lists are not
//! kept.

mod pivot;
mod queue;

use self::queue::ScoreQueue;
use super::dense_rows::dense_degree;
use super::reduction::ReducedGraph;
use crate::error::Error;
use crate::graph::{Graph, Vertex};
use crate::runtime::Workers;

/// The entries of lists that are read between two checks for an interrupt.
const WORK_PER_CHECK: usize = 1 << 18;

#[derive(Clone, Copy, Default)]
struct Variable {
    /// Its list in `lists`: `elements` adjacent elements, and then variables, up to `length`.
    start: usize,
    elements: u32,
    length: u32,
    /// An upper bound on the rows that it is adjacent to, its twins aside.
    degree: u32,
    dormant: bool,
}

/// What the inner loops read of a vertex, kept small for the cache.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// The rows of a variable and its twins, or of an element's members. 0 once it is merged into a
    /// twin or absorbed by another element.
    rows: u32,
    /// The last step at which it was met.
    step: u32,
}

#[derive(Clone, Default)]
struct Element {
    /// Its variables, of which the first `dormant` are dormant.
    members: Box<[Vertex]>,
    dormant: u32,
}

struct QuotientGraph {
    variables: Vec<Variable>,
    variable_tallies: Vec<Tally>,
    lists: Vec<Vertex>,
    elements: Vec<Element>,
    element_tallies: Vec<Tally>,
    /// For each element met in this step, its rows outside the pivot's clique.
    outside: Vec<u32>,
    /// The next twin in each variable's ring.
    rings: Vec<Vertex>,
    queue: ScoreQueue,
    order: Vec<Vertex>,
    remaining_rows: u32,
    step: u32,
    work: usize,
    /// The variables of the pivot's clique that are awake, each after the hash of its list.
    hashes: Vec<(u32, Vertex)>,
}

/// The vertices of the reduced graph, in the order of elimination.
pub(super) fn minimum_degree(
    reduced: &ReducedGraph,
    workers: Workers,
) -> Result<Vec<Vertex>, Error> {
    let graph = &reduced.graph;
    let dense = dense_degree(graph);
    let mut quotient = QuotientGraph::new(reduced, dense);
    // They wake once the pivots are dense themselves, even if all dormant rows are left uncounted.
    let dormant = graph.vertices().filter(|&v| graph.degree(v) > dense);
    let dormant_rows: u32 = dormant.map(|v| reduced.unknowns(v)).sum();
    quotient.eliminate_up_to(dormant_rows.saturating_add(dense as u32), workers)?;
    quotient.wake(graph);
    quotient.eliminate_up_to(u32::MAX, workers)?;
    Ok(quotient.order)
}

impl QuotientGraph {
    fn new(reduced: &ReducedGraph, dense: usize) -> Self {
        let (graph, count) = (&reduced.graph, reduced.graph.num_vertices());
        let rows = |v: Vertex| reduced.unknowns(v);
        let variable = |v: Vertex| Variable {
            start: graph.offsets()[v as usize] as usize,
            elements: 0,
            length: graph.degree(v) as u32,
            degree: graph.neighbors(v).iter().map(|&u| rows(u)).sum(),
            dormant: graph.degree(v) > dense,
        };
        let mut quotient = Self {
            variables: graph.vertices().map(variable).collect(),
            variable_tallies: graph.vertices().map(|v| Tally { rows: rows(v), step: 0 }).collect(),
            lists: graph.all_neighbors().to_vec(),
            elements: vec![Element::default(); count],
            element_tallies: vec![Tally::default(); count],
            outside: vec![0; count],
            rings: graph.vertices().collect(),
            queue: ScoreQueue::new(count),
            order: Vec::with_capacity(count),
            remaining_rows: graph.vertices().map(rows).sum(),
            step: 0,
            work: 0,
            hashes: Vec::new(),
        };
        for v in graph.vertices().filter(|&v| graph.degree(v) <= dense) {
            quotient.rate(v, 0);
        }
        quotient
    }

    /// Stops before the first pivot with more than `degree` neighbours.
    fn eliminate_up_to(&mut self, degree: u32, workers: Workers) -> Result<(), Error> {
        while let Some(pivot) = self.queue.first() {
            if self.variables[pivot as usize].degree > degree {
                break;
            }
            self.eliminate(pivot);
            if self.work > WORK_PER_CHECK {
                self.work = 0;
                workers.check()?;
            }
        }
        Ok(())
    }

    /// Gives the dormant variables their lists. These fit where the first ones were, since each
    /// adjacent element has taken the place of a neighbour.
    fn wake(&mut self, graph: &Graph) {
        for (e, element) in (0..).zip(&mut self.elements) {
            for &v in &element.members[..std::mem::take(&mut element.dormant) as usize] {
                let variable = &mut self.variables[v as usize];
                self.lists[variable.start + variable.elements as usize] = e;
                variable.elements += 1;
            }
        }
        for v in graph.vertices() {
            let Variable { start, elements, dormant: true, .. } = self.variables[v as usize] else {
                continue;
            };
            // An edge that an element covers has left the other end's list, and must leave this
            // one.
            self.step += 1;
            self.variable_tallies[v as usize].step = self.step;
            let (mut end, mut degree) = (start + elements as usize, 0);
            for &e in &self.lists[start..end] {
                for &u in &self.elements[e as usize].members {
                    degree += self.variable_tallies[u as usize].meet(self.step);
                }
            }
            for &u in graph.neighbors(v) {
                let rows = self.variable_tallies[u as usize].meet(self.step);
                if rows > 0 {
                    self.lists[end] = u;
                    (end, degree) = (end + 1, degree + rows);
                }
            }
            let length = (end - start) as u32;
            self.variables[v as usize] =
                Variable { start, elements, length, degree, dormant: false };
            self.rate(v, 0);
        }
    }

    /// Queues a variable by the fill that it would make. `joined` of its neighbours are a clique.
    #[inline]
    fn rate(&mut self, v: Vertex, joined: u32) {
        let pairs = |rows: u32| u64::from(rows) * u64::from(rows.saturating_sub(1));
        let fill = pairs(self.variables[v as usize].degree).saturating_sub(pairs(joined));
        let rows = self.variable_tallies[v as usize].rows as f32;
        self.queue.set(v, fill as f32 / rows.sqrt());
    }
}

impl Tally {
    /// Its rows, or 0 if it was met before in this step.
    #[inline]
    fn meet(&mut self, step: u32) -> u32 {
        if std::mem::replace(&mut self.step, step) == step { 0 } else { self.rows }
    }
}

#[cfg(test)]
mod tests;
