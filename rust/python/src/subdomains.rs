//! The subdomains of a partition.

use numpy::PyArray1;
use pyo3::prelude::*;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::sweep;
use crate::memory::require_each;

/// The local-to-global map, each ghost's index in its owner, and the local graph.
type Subdomain<'py> = (Bound<'py, PyArray1<i32>>, Bound<'py, PyArray1<i32>>, Graph);

#[pyfunction]
pub fn subdomains<'py>(
    graph: &Graph,
    labels: LabelArray<'py>,
    k: usize,
    overlap: usize,
    threads: usize,
) -> PyResult<Vec<Subdomain<'py>>> {
    let (py, labels) = (labels.py(), copy_labels(&labels)?);
    // Most of a small part is its Python objects. The rest asks for room as it grows.
    let bytes = 24 * labels.len() + 4000 * k.min(labels.len());
    let threads = require_each(py, bytes, "a subdomain for each part", threads, 12 * labels.len())?;
    let all = sweep(py, threads, graph.0.graph().size(), |workers| {
        partita_core::internal::subdomains::subdomains(&graph.0, &labels, k, overlap, workers)
    })?;
    let converted = all.into_iter().map(|each| {
        (int32_array(py, each.local_to_global), int32_array(py, each.sources), Graph(each.graph))
    });
    Ok(converted.collect())
}
