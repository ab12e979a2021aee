//! Partitioning, refining, evaluating and coarsening.

use numpy::PyArray1;
use partita_core::{Call, CoarseningOptions, Error, Host, Options, with_host};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::{Callbacks, PythonHost};
use crate::options::OptionFields;
use crate::result::Partition;

/// What a search starts from: the attributes of `partita.engine._search.Start`.
#[derive(FromPyObject)]
pub struct StartArrays<'py> {
    /// `None` for a new partition.
    labels: Option<LabelArray<'py>>,
    /// `None` unless it is a repartition.
    migration_cost: Option<f64>,
}

/// Partitions, refines or repartitions. It also says whether Ctrl-C ended a timed search.
#[pyfunction]
pub fn search(
    py: Python,
    graph: &Graph,
    k: Option<usize>,
    start: StartArrays,
    options: OptionFields,
    callbacks: Callbacks,
) -> PyResult<(Partition, bool)> {
    let (graph, options) = (&graph.0, &Options::try_from(options)?);
    let (labels, migration_cost) =
        (start.labels.as_ref().map(copy_labels).transpose()?, start.migration_cost);
    let search = |call: Call| -> Result<_, Error> {
        match (k, &labels, migration_cost) {
            (None, None, _) => call.partition_to_fit(graph, options),
            (None, Some(_), _) => Err(Error::Request("labels need a number of parts".into())),
            (Some(k), None, _) => call.partition(graph, k, options),
            (Some(k), Some(labels), None) => call.refine(graph, labels, k, options),
            (Some(k), Some(previous), Some(cost)) => {
                call.repartition(graph, previous, k, cost, options)
            }
        }
    };
    PythonHost::new(graph, callbacks).run(py, |host| {
        let found = search(with_host(host))?;
        Ok((Partition(found), options.search_time.is_some() && host.takes_best_so_far()))
    })
}

#[pyfunction]
pub fn evaluate(
    graph: &Graph,
    labels: LabelArray,
    k: usize,
    options: OptionFields,
) -> PyResult<Partition> {
    let (py, labels, options) = (labels.py(), copy_labels(&labels)?, Options::try_from(options)?);
    PythonHost::default()
        .run(py, |_| partita_core::evaluate(&graph.0, &labels, k, &options).map(Partition))
}

/// The parts that have more than one piece within some component.
#[pyfunction]
pub fn split_parts<'py>(
    py: Python<'py>,
    graph: &Graph,
    labels: LabelArray,
    k: u32,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (graph, labels) = (graph.0.graph(), copy_labels(&labels)?);
    if labels.len() != graph.num_vertices() || labels.iter().any(|&label| label >= k) {
        return Err(PyValueError::new_err(format!("expected a label below {k} for each vertex")));
    }
    Ok(int32_array(
        py,
        py.detach(|| partita_core::internal::partition::split_parts(graph, &labels)),
    ))
}

/// Each coarse graph, and the map into it.
#[pyfunction]
pub fn coarsen<'py>(
    py: Python<'py>,
    graph: &Graph,
    coarse_size: usize,
    seed: u64,
    threads: usize,
) -> PyResult<Vec<(Graph, Bound<'py, PyArray1<i32>>)>> {
    let mut options = CoarseningOptions::default();
    (options.coarse_size, options.seed, options.threads) = (coarse_size, seed, Some(threads));
    let levels =
        PythonHost::default().run(py, |host| with_host(host).coarsen(&graph.0, &options))?;
    Ok(levels.into_iter().map(|level| (Graph(level.graph), int32_array(py, level.map))).collect())
}
