//! Separators and orderings.

use numpy::PyArray1;
use partita_core::internal::ordering;
use partita_core::{OrderingOptions, with_host};
use pyo3::prelude::*;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::balance::PythonQuantity;
use crate::config::preset_named;
use crate::graph::Graph;
use crate::host::{PythonHost, sweep};

/// The attributes of `partita.engine._ordering.OrderingOptions`.
#[derive(FromPyObject)]
pub struct OrderingFields {
    imbalance: Option<PythonQuantity>,
    preset: String,
    seed: u64,
    threads: usize,
}

impl TryFrom<OrderingFields> for OrderingOptions {
    type Error = PyErr;

    fn try_from(fields: OrderingFields) -> PyResult<Self> {
        let mut options = Self::default();
        options.imbalance = fields.imbalance.map(|imbalance| imbalance.0);
        options.preset = preset_named(&fields.preset)?;
        (options.seed, options.threads) = (fields.seed, Some(fields.threads));
        Ok(options)
    }
}

#[pyfunction]
pub fn vertex_separator<'py>(
    py: Python<'py>,
    graph: &Graph,
    options: OrderingFields,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let options = &options.try_into()?;
    let sides = PythonHost::default()
        .run(py, |host| with_host(host).vertex_separator(&graph.0, options))?;
    Ok(int32_array(py, sides))
}

#[pyfunction]
pub fn nested_dissection<'py>(
    py: Python<'py>,
    graph: &Graph,
    options: OrderingFields,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let options = &options.try_into()?;
    let order = PythonHost::default()
        .run(py, |host| with_host(host).nested_dissection(&graph.0, options))?;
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
        sweep(py, 1, graph.size(), |workers| ordering::column_counts(graph, &order, workers))?;
    Ok(int32_array(py, counts))
}
