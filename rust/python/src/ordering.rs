//! Separators and orderings.

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::{PythonHost, sweep};
use crate::multilevel::preset_named;
use numpy::PyArray1;
use partita_core::Weight;
use partita_core::internal::ordering::{self as order, OrderingOptions};
use pyo3::prelude::*;

fn effort((preset, seed, threads): (String, u64, usize)) -> PyResult<OrderingOptions> {
    Ok(OrderingOptions { preset: preset_named(&preset)?, seed, threads })
}

/// Each side may hold `limit` of the weights that the search sees.
#[pyfunction]
pub fn vertex_separator<'py>(
    py: Python<'py>,
    graph: &Graph,
    limit: Weight,
    settings: (String, u64, usize),
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (graph, effort) = (graph.0.graph(), effort(settings)?);
    let sides = PythonHost::default()
        .run(py, |host| order::vertex_separator(graph, limit, effort, host))?;
    Ok(int32_array(py, sides))
}

#[pyfunction]
pub fn nested_dissection<'py>(
    py: Python<'py>,
    graph: &Graph,
    imbalance: Option<f64>,
    settings: (String, u64, usize),
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (graph, effort) = (graph.0.graph(), effort(settings)?);
    let order = PythonHost::default()
        .run(py, |host| order::nested_dissection(graph, imbalance, effort, host))?;
    Ok(int32_array(py, order))
}

#[pyfunction]
pub fn column_counts<'py>(
    py: Python<'py>,
    graph: &Graph,
    order: LabelArray,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (graph, order) = (graph.0.graph(), copy_labels(&order)?);
    let counts =
        sweep(py, 1, graph.size(), |workers| order::column_counts(graph, &order, workers))?;
    Ok(int32_array(py, counts))
}
