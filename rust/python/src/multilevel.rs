//! Partitioning, refining and coarsening.

use std::time::Duration;

use numpy::PyArray1;
use partita_core::{Preset, Request, Solver, Weight};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::PythonHost;

/// The attributes of `partita._options.Request`.
#[derive(FromPyObject)]
pub struct Options {
    shares: Vec<f64>,
    limits: Vec<Weight>,
    preset: String,
    seed: u64,
    threads: usize,
    search_time: Option<f64>,
    /// Whether the built-in portfolio takes part. It does anyway if there is no `solver`.
    growing: bool,
    solver: Option<Py<PyAny>>,
}

/// Partitions the graph, or refines `start`. Also says whether Ctrl-C ended a timed search.
#[pyfunction]
pub fn partition<'py>(
    py: Python<'py>,
    graph: &Graph,
    start: Option<LabelArray>,
    options: Options,
    progress: Option<Py<PyAny>>,
) -> PyResult<(Bound<'py, PyArray1<i32>>, bool)> {
    let preset = match options.preset.as_str() {
        "fast" => Preset::Fast,
        "default" => Preset::Default,
        "strong" => Preset::Strong,
        other => return Err(PyValueError::new_err(format!("unknown preset {other:?}"))),
    };
    let solver = match (&options.solver, options.growing) {
        (None, _) => Solver::Growing,
        (Some(_), false) => Solver::Host,
        (Some(_), true) => Solver::Both,
    };
    let Options { shares, limits, seed, threads, .. } = options;
    let seconds = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let search_time = options.search_time.map(seconds);
    let request = Request { shares, limits, preset, solver, seed, threads, search_time };
    let start = start.as_ref().map(copy_labels).transpose()?;
    let host = PythonHost::new(&graph.0, progress, options.solver);
    let (labels, interrupted) = host.run(py, |host| {
        let labels = match start {
            None => partita_core::partition(graph.0.graph(), &request, host),
            Some(start) => partita_core::refine(graph.0.graph(), &start, &request, host),
        };
        Ok((labels?, search_time.is_some() && host.takes_best_so_far()))
    })?;
    Ok((int32_array(py, labels), interrupted))
}

/// For each level, its number of vertices and the map into it.
#[pyfunction]
pub fn coarsen<'py>(
    py: Python<'py>,
    graph: &Graph,
    coarse_size: usize,
    seed: u64,
    threads: usize,
) -> PyResult<Vec<(usize, Bound<'py, PyArray1<i32>>)>> {
    let levels = PythonHost::default()
        .run(py, |host| partita_core::coarsen(graph.0.graph(), coarse_size, seed, threads, host))?;
    Ok(levels.into_iter().map(|l| (l.graph.num_vertices(), int32_array(py, l.map))).collect())
}
