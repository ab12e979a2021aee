//! Rust aborts when an allocation fails, so large ones are cleared with the core's check first.

use partita_core::internal::memory::{Holdings, Need, SearchNeed};
use pyo3::prelude::*;

use crate::errors::to_python;
use crate::graph::Graph;

/// Raises `MemoryError` unless `bytes` fit.
pub fn require(bytes: usize, what: &str) -> PyResult<()> {
    Need::of(bytes).check(what).map_err(to_python)
}

/// The same, and returns how many of `threads` fit too, at `per_thread` bytes after the first.
#[pyfunction]
pub fn require_memory(bytes: f64, what: &str, threads: usize, per_thread: f64) -> PyResult<usize> {
    Need { bytes, per_thread }.threads_that_fit(threads, what).map_err(to_python)
}

/// For a method that keeps a hierarchy of the graph, and takes `extra_bytes` besides.
#[pyfunction]
pub fn require_memory_for_levels(graph: &Graph, k: usize, extra_bytes: usize) -> PyResult<()> {
    let matchings = Holdings::of_levels(100.0, 16.0);
    let need = SearchNeed { extra_bytes, ..SearchNeed::new(&graph.0, k, matchings) };
    need.threads_that_fit(1).map(drop).map_err(to_python)
}
