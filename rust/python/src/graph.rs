//! The graph that `partita.Graph` wraps.

use numpy::PyArray1;
use partita_core::internal::input::{Layout, Repeats, Values};
use partita_core::{GraphBuilder, InputGraph, Vertex, with_host};
use pyo3::prelude::*;

use crate::arrays::{IndexArray, WeightArray, int32_array, weight_array};
use crate::host::PythonHost;
use crate::memory::require;

#[pyclass(frozen, module = "partita._core")]
pub struct Graph(pub InputGraph);

/// The flat weights, the number of weights per vertex, and the sizes.
type VertexArrays<'py> = (WeightArray<'py>, usize, WeightArray<'py>);

/// The offsets, the neighbours and the edge weights.
type RowArrays<'py> = (IndexArray<'py>, IndexArray<'py>, WeightArray<'py>);

fn rows<'a>((offsets, neighbors, weights): &'a RowArrays) -> PyResult<GraphBuilder<'a>> {
    let mut builder =
        GraphBuilder::new(Layout::Rows { offsets: offsets.view()?, neighbors: neighbors.view()? });
    builder.options.edge_weights = weights.view()?;
    Ok(builder)
}

fn with_vertices<'a>(
    mut builder: GraphBuilder<'a>,
    (weights, constraints, sizes): &'a VertexArrays,
) -> PyResult<GraphBuilder<'a>> {
    builder.options.vertex_weights = weights.view()?;
    builder.options.vertex_sizes = sizes.view()?;
    Ok(builder.constraints(*constraints))
}

fn build<'a>(py: Python, builder: GraphBuilder<'a>, vertices: &'a VertexArrays) -> PyResult<Graph> {
    let builder = with_vertices(builder, vertices)?;
    PythonHost::default().run(py, |host| with_host(host).build(builder).map(Graph))
}

fn clear_copy(count: usize, width: usize) -> PyResult<()> {
    require(count * width, "a copy of the graph's arrays")
}

fn copy_values<'py>(py: Python<'py>, values: &Values) -> PyResult<Option<Bound<'py, PyAny>>> {
    clear_copy(values.count().unwrap_or(0), 8)?;
    Ok(weight_array(py, values.clone()))
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn from_csr(
        py: Python,
        arrays: RowArrays,
        vertices: VertexArrays,
        add_repeats: bool,
        symmetrize: bool,
        threads: usize,
    ) -> PyResult<Self> {
        let mut builder = rows(&arrays)?.threads(threads);
        builder.options.repeats = if add_repeats { Repeats::Add } else { Repeats::KeepLargest };
        builder.options.symmetrize = symmetrize;
        build(py, builder, &vertices)
    }

    #[staticmethod]
    fn from_metis_rows(
        py: Python,
        arrays: RowArrays,
        vertices: VertexArrays,
        may_be_one_way: bool,
        threads: usize,
    ) -> PyResult<Self> {
        let mut builder = with_vertices(rows(&arrays)?.threads(threads), &vertices)?;
        builder.options.symmetrize = may_be_one_way;
        PythonHost::default().run(py, |host| partita_metis::read_graph(builder, host).map(Self))
    }

    #[staticmethod]
    fn restored(
        py: Python,
        arrays: RowArrays,
        vertices: VertexArrays,
        threads: usize,
    ) -> PyResult<Self> {
        let mut builder = rows(&arrays)?.threads(threads);
        builder.options.is_restored = true;
        build(py, builder, &vertices)
    }

    #[staticmethod]
    fn from_edges(
        py: Python,
        count: usize,
        ends: IndexArray,
        weights: WeightArray,
        vertices: VertexArrays,
        threads: usize,
    ) -> PyResult<Self> {
        let mut builder =
            GraphBuilder::new(Layout::Edges { count, ends: ends.view()? }).threads(threads);
        builder.options.edge_weights = weights.view()?;
        build(py, builder, &vertices)
    }

    #[getter]
    fn num_vertices(&self) -> usize {
        self.0.graph().num_vertices()
    }

    #[getter]
    fn num_edges(&self) -> usize {
        self.0.graph().num_edges()
    }

    #[getter]
    fn constraints(&self) -> usize {
        self.0.vertices().constraints
    }

    #[getter]
    fn has_fractional_vertex_weights(&self) -> bool {
        self.0.has_fractional_vertex_weights()
    }

    #[getter]
    fn negative_edge(&self) -> Option<(Vertex, Vertex)> {
        self.0.negative_edge()
    }

    fn indptr<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<i64>>> {
        clear_copy(self.num_vertices(), 8)?;
        Ok(PyArray1::from_iter(py, self.0.graph().offsets().iter().map(|&offset| offset.into())))
    }

    fn indices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<i32>>> {
        clear_copy(self.num_edges(), 8)?;
        Ok(int32_array(py, self.0.graph().all_neighbors().to_vec()))
    }

    fn edge_weights<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        clear_copy(self.num_edges(), 16 * usize::from(self.0.has_edge_weights()))?;
        Ok(weight_array(py, self.0.edge_weights()))
    }

    fn vertex_weights<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        copy_values(py, &self.0.vertices().weights)
    }

    fn vertex_sizes<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        copy_values(py, &self.0.vertices().sizes)
    }
}
