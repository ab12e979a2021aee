//! The measures of a partition.

use crate::arrays::{LabelArray, copy_labels, scalar, weight_array};
use crate::graph::Graph;
use crate::host::sweep;
use crate::memory::require;
use partita_core::Error;
use partita_core::internal::measure::Labelled;
use partita_core::internal::runtime::Workers;
use pyo3::prelude::*;

fn measure<T: Send>(
    graph: &Graph,
    labels: LabelArray,
    k: usize,
    threads: usize,
    work: impl FnOnce(Labelled, Workers) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let copy = copy_labels(&labels)?;
    let sums = 16 * k.min(copy.len()) * graph.0.vertices().constraints;
    let threads = require(labels.py(), 4 * copy.len() + sums, "measuring the parts", threads)?;
    sweep(labels.py(), threads, graph.0.graph().size(), |workers| {
        work(Labelled::new(&graph.0, &copy, k)?, workers)
    })
}

#[pyfunction]
pub fn cut<'py>(
    graph: &Graph,
    labels: LabelArray<'py>,
    k: usize,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    scalar(labels.py(), measure(graph, labels, k, threads, |all, workers| all.cut(workers))?)
}

#[pyfunction]
pub fn volume<'py>(
    graph: &Graph,
    labels: LabelArray<'py>,
    k: usize,
    threads: usize,
) -> PyResult<Bound<'py, PyAny>> {
    scalar(labels.py(), measure(graph, labels, k, threads, |all, workers| all.volume(workers))?)
}

#[pyfunction]
pub fn part_weights<'py>(
    graph: &Graph,
    labels: LabelArray<'py>,
    k: usize,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    Ok(weight_array(labels.py(), measure(graph, labels, k, 1, |all, _| Ok(all.part_weights()))?))
}

#[pyfunction]
pub fn quotient(graph: &Graph, labels: LabelArray, k: usize, threads: usize) -> PyResult<Graph> {
    let (count, edges) = (graph.0.graph().num_vertices().max(1), graph.0.graph().num_edges());
    // Any edge may be cut, but few stay apart unless the parts are many.
    let (k_most, values) = (k.min(count), graph.0.vertices().constraints + 1);
    let per_edge = 28 + 80 * (10 * k_most).min(count) / count;
    let bytes = 8 * count + per_edge * edges + 48 * values * k_most;
    let threads = require(labels.py(), bytes, "the graph of the parts", threads)?;
    measure(graph, labels, k, threads, |all, workers| all.quotient(workers)).map(Graph)
}
