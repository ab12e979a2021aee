//! The graph that `partita.Graph` wraps.

use crate::arrays::{IndexArray, WeightArray, int32_array, weight_array};
use crate::host::sweep;
use crate::memory::{require, require_graph};
use numpy::PyArray1;
use partita_core::EdgeWeights;
use partita_core::internal::graph::{MOST_VERTICES, Shape, Vertex, Weight, tangle};
use partita_core::internal::input::{Csr, InputGraph, Repeats, Values, VertexData};
use pyo3::prelude::*;

#[pyclass(frozen, module = "partita._core")]
pub struct Graph(pub InputGraph);

/// The flat weights, the number of weights per vertex, and the sizes.
type VertexArrays<'py> = (WeightArray<'py>, usize, WeightArray<'py>);

fn copy_vertices((weights, constraints, sizes): VertexArrays) -> PyResult<VertexData> {
    let (weights, sizes) = (weights.view()?.to_values(), sizes.view()?.to_values());
    Ok(VertexData { weights, constraints, sizes })
}

fn view<'a>(arrays: &'a (IndexArray, IndexArray, WeightArray)) -> PyResult<Csr<'a>> {
    let (offsets, neighbors, weights) = (arrays.0.view()?, arrays.1.view()?, arrays.2.view()?);
    Ok(Csr { offsets, neighbors, weights, repeats: Repeats::KeepLargest, symmetrize: false })
}

fn count_values((weights, _, sizes): &VertexArrays) -> usize {
    weights.count() + sizes.count()
}

/// The threads with which these rows fit the memory.
fn clear(py: Python, csr: Csr, vertices: &VertexArrays, threads: usize) -> PyResult<usize> {
    let count = csr.offsets.count().saturating_sub(1);
    // Symmetrizing holds the rows beside their mirrored copy, which is twice as long.
    let arcs = (csr.neighbors.count(), if csr.symmetrize { 3 } else { 1 });
    require_graph(py, (count, count_values(vertices)), arcs, csr.weights, threads)
}

fn clear_copy(py: Python, count: usize, width: usize) -> PyResult<()> {
    require(py, count * width, "a copy of the graph's arrays", 1).map(drop)
}

fn copy_values<'py>(py: Python<'py>, values: &Values) -> PyResult<Option<Bound<'py, PyAny>>> {
    clear_copy(py, values.count().unwrap_or(0), 8)?;
    Ok(weight_array(py, values.clone()))
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn from_csr(
        py: Python,
        arrays: (IndexArray, IndexArray, WeightArray),
        vertices: VertexArrays,
        add_repeats: bool,
        symmetrize: bool,
        threads: usize,
    ) -> PyResult<Self> {
        let repeats = if add_repeats { Repeats::Add } else { Repeats::KeepLargest };
        let csr = Csr { repeats, symmetrize, ..view(&arrays)? };
        let threads = clear(py, csr, &vertices, threads)?;
        let (vertices, size) =
            (copy_vertices(vertices)?, csr.offsets.count() + csr.neighbors.count());
        sweep(py, threads, size, |workers| InputGraph::from_csr(csr, vertices, workers)).map(Self)
    }

    #[staticmethod]
    fn restored(
        py: Python,
        arrays: (IndexArray, IndexArray, WeightArray),
        vertices: VertexArrays,
        threads: usize,
    ) -> PyResult<Self> {
        let csr = view(&arrays)?;
        let threads = clear(py, csr, &vertices, threads)?;
        let vertices = copy_vertices(vertices)?;
        let size = csr.offsets.count() + csr.neighbors.count();
        sweep(py, threads, size, |workers| InputGraph::restored(csr, vertices, workers)).map(Self)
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
        let (ends, weights) = (ends.view()?, weights.view()?);
        let sizes = (count.min(MOST_VERTICES), count_values(&vertices));
        let threads = require_graph(py, sizes, (ends.count(), 2), weights, threads)?;
        let vertices = copy_vertices(vertices)?;
        sweep(py, threads, ends.count(), |workers| {
            InputGraph::from_edges(count, ends, weights, vertices, workers).map(Self)
        })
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

    /// The total of each vertex weight in the units of the search.
    #[getter]
    fn search_weights(&self) -> Vec<Weight> {
        let graph = self.0.graph();
        if graph.multi_weights().count() > 0 {
            graph.multi_weights().totals().to_vec()
        } else {
            vec![graph.total_weight()]
        }
    }

    #[getter]
    fn has_fractional_vertex_weights(&self) -> bool {
        matches!(self.0.vertices().weights, Values::Reals(_))
    }

    #[getter]
    fn negative_edge(&self) -> Option<(Vertex, Vertex)> {
        self.0.negative_edge()
    }

    /// Whether it has hubs, whether its edge weights take 64 bits, and how badly its edges contract.
    fn profile(&self) -> (bool, bool, f64) {
        let graph = self.0.graph();
        let is_wide = matches!(graph.edge_weights(), EdgeWeights::Wide(_));
        (Shape::of(graph).has_hubs(), is_wide, tangle(graph))
    }

    fn indptr<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<i64>>> {
        clear_copy(py, self.num_vertices(), 8)?;
        Ok(PyArray1::from_iter(py, self.0.graph().offsets().iter().map(|&offset| offset.into())))
    }

    fn indices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<i32>>> {
        clear_copy(py, self.num_edges(), 8)?;
        Ok(int32_array(py, self.0.graph().all_neighbors().to_vec()))
    }

    fn edge_weights<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        clear_copy(py, self.num_edges(), 16 * usize::from(self.0.has_edge_weights()))?;
        Ok(weight_array(py, self.0.edge_weights()))
    }

    fn vertex_weights<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        copy_values(py, &self.0.vertices().weights)
    }

    fn vertex_sizes<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        copy_values(py, &self.0.vertices().sizes)
    }
}
