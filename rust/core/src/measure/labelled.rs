//! The measures that need only a graph and its labels.

use std::ops::Range;

use crate::error::Error;
use crate::graph::{EdgeWeights, Part, Vertex, Weight};
use crate::input::{Amount, InputGraph, Number, Origin, RawRows, Repeats, Values, VertexData};
use crate::memory::Need;
use crate::runtime::{self, Host, Workers, chunks};

/// Vertices per task. It is fixed, so that fractions add up the same way on any number of threads.
const TASK_LENGTH: usize = 1 << 14;

/// A graph with a label below `k` for each vertex.
#[derive(Debug, Clone, Copy)]
pub struct Labelled<'a> {
    input: &'a InputGraph,
    labels: &'a [Part],
    k: usize,
}

impl<'a> Labelled<'a> {
    pub fn new(input: &'a InputGraph, labels: &'a [Part], k: usize) -> Result<Self, Error> {
        let count = input.graph().num_vertices();
        let needed = labels.iter().max().map_or(0, |&label| label as usize + 1);
        if labels.len() != count || needed > k || k > count {
            return Err(Error::Request(format!(
                "expected {count} labels below k = {k} <= {count}"
            )));
        }
        Ok(Self { input, labels, k })
    }

    pub(super) fn input(self) -> &'a InputGraph {
        self.input
    }

    pub(super) fn labels(self) -> &'a [Part] {
        self.labels
    }

    /// The total weight of the edges between parts.
    pub fn cut(self, workers: Workers) -> Result<Number, Error> {
        match (self.input.real_edge_weights(), self.input.graph().edge_weights()) {
            (Some(weights), _) => self.cut_by(|arc| weights[arc], workers),
            (None, EdgeWeights::Unit) => self.cut_by(|_| Weight::ONE, workers),
            (None, EdgeWeights::Narrow(w)) => self.cut_by(|arc| Weight::from(w[arc]), workers),
            (None, EdgeWeights::Wide(weights)) => self.cut_by(|arc| weights[arc], workers),
        }
    }

    fn cut_by<W: Amount>(
        self,
        weight: impl Fn(usize) -> W + Sync,
        workers: Workers,
    ) -> Result<Number, Error> {
        let sums = workers.map(chunks(self.labels.len(), TASK_LENGTH), |vertices| {
            let mut sum = W::default();
            self.for_each_cut_edge(vertices, |_, _, arc| sum = sum.plus(weight(arc)));
            sum
        })?;
        Ok(sums.into_iter().fold(W::default(), W::plus).number())
    }

    /// Calls `visit(lower label, higher label, arc)` once for each cut edge whose lower label is on
    /// one of `vertices`.
    #[inline]
    fn for_each_cut_edge(self, vertices: Range<usize>, mut visit: impl FnMut(Part, Part, usize)) {
        let graph = self.input.graph();
        for v in vertices {
            let (own, v) = (self.labels[v], v as Vertex);
            for (arc, &u) in graph.arcs(v).zip(graph.neighbors(v)) {
                if own < self.labels[u as usize] {
                    visit(own, self.labels[u as usize], arc);
                }
            }
        }
    }

    /// The communication volume: each vertex sends its size once to each other part next to it.
    pub fn volume(self, workers: Workers) -> Result<Number, Error> {
        let sizes = &self.input.vertices().sizes;
        let tasks = chunks(self.labels.len(), TASK_LENGTH);
        let sums = workers.map(tasks, |vertices| {
            let (mut whole, mut real, mut others) = (0, 0.0, Vec::new());
            for v in vertices {
                self.find_other_parts(v as Vertex, &mut others);
                match sizes.get(v) {
                    Number::Integer(size) => whole += size * others.len() as i128,
                    Number::Real(size) => real += size * others.len() as f64,
                }
            }
            (whole, real)
        })?;
        Ok(match sizes {
            Values::Reals(_) => Number::Real(sums.iter().map(|sum| sum.1).sum()),
            _ => Number::Integer(sums.iter().map(|sum| sum.0).sum()),
        })
    }

    /// Sets `others` to the parts next to `v`, other than its own, in rising order.
    #[inline]
    pub(super) fn find_other_parts(self, v: Vertex, others: &mut Vec<Part>) {
        let labels = self.input.graph().neighbors(v).iter().map(|&u| self.labels[u as usize]);
        others.clear();
        others.extend(labels.filter(|&label| label != self.labels[v as usize]));
        others.sort_unstable();
        others.dedup();
    }

    /// For each part in turn, its weight under each constraint.
    pub fn part_weights(self) -> Values {
        self.sum_by_part(&self.input.vertices().weights, self.input.vertices().constraints)
    }

    fn sum_by_part(self, values: &Values, columns: usize) -> Values {
        match values {
            Values::Ones => {
                let mut counts = vec![0; self.k];
                // Counting runs keeps successive additions to one part from waiting on each other.
                for run in self.labels.chunk_by(|a, b| a == b) {
                    counts[run[0] as usize] += run.len() as Weight;
                }
                Values::Integers(counts)
            }
            Values::Integers(values) => self.sum_columns(values, columns),
            Values::Reals(values) => self.sum_columns(values, columns),
        }
    }

    fn sum_columns<W: Amount>(self, values: &[W], columns: usize) -> Values {
        let mut sums = vec![W::default(); self.k * columns];
        for (&label, row) in self.labels.iter().zip(values.chunks(columns)) {
            for (sum, &value) in sums[label as usize * columns..].iter_mut().zip(row) {
                *sum = sum.plus(value);
            }
        }
        W::wrap(sums)
    }

    /// Fails unless the quotient fits the memory, and returns how many of `threads` fit too.
    pub(crate) fn quotient_threads(self, threads: usize) -> Result<usize, Error> {
        let count = self.labels.len().max(1);
        // Any edge may be cut, but few stay apart unless the parts are many.
        let per_edge = 28 + 80 * (10 * self.k).min(count) / count;
        let per_part = 48 * (self.input.constraints() + 1);
        let bytes = 8 * count + per_edge * self.input.num_edges() + per_part * self.k;
        Need::of(bytes).threads_that_fit(threads, "the graph of the parts")
    }

    pub(crate) fn quotient_within_memory(
        self,
        threads: usize,
        host: &dyn Host,
    ) -> Result<InputGraph, Error> {
        let (threads, size) = (self.quotient_threads(threads)?, self.input.graph().size());
        runtime::sweep(threads, size, host, |workers| self.quotient(workers))
    }

    /// The graph of the parts, with summed vertex weights, vertex sizes and edge weights.
    pub fn quotient(self, workers: Workers) -> Result<InputGraph, Error> {
        // Each pair of parts is summed once and then mirrored, as two sums of fractions may differ.
        let mut offsets = vec![0u32; self.k + 2];
        let tasks = chunks(self.labels.len(), TASK_LENGTH);
        let edges = workers.map(tasks, |vertices| {
            let mut edges = Vec::new();
            self.for_each_cut_edge(vertices, |low, high, arc| edges.push((low, high, arc as u32)));
            edges
        })?;
        edges.iter().flatten().for_each(|edge| offsets[edge.0 as usize + 2] += 1);
        (1..offsets.len()).for_each(|part| offsets[part] += offsets[part - 1]);
        let count = offsets[self.k + 1] as usize;
        let (mut neighbors, mut arcs) = (vec![0; count], vec![0; count]);
        for (low, high, arc) in edges.into_iter().flatten() {
            let next = &mut offsets[low as usize + 1];
            (neighbors[*next as usize], arcs[*next as usize]) = (high, arc);
            *next += 1;
        }
        offsets.pop();
        let mut weights = Values::Ones;
        for arc in arcs {
            match self.input.arc_weight(arc as usize) {
                Number::Integer(weight) => weights.push_integer(weight as Weight),
                Number::Real(weight) => weights.push_real(weight),
            }
        }
        let given = self.input.vertices();
        let vertices = VertexData {
            weights: self.part_weights(),
            constraints: given.constraints,
            sizes: self.sum_by_part(&given.sizes, 1),
        };
        let rows = RawRows { offsets, neighbors, weights, repeats: Repeats::Add, symmetrize: true };
        InputGraph::from_rows(rows, vertices, Origin::Derived, workers)
    }
}
