//! Meshes: their graphs, their element files, and the labels that follow from the cells'.

use crate::arrays::{Array, LabelArray, WeightArray, copy_labels, int32_array};
use crate::errors::to_python;
use crate::graph::Graph;
use crate::host::sweep;
use crate::memory::require_memory;
use crate::text::feed;
use numpy::{IntoPyArray, PyReadonlyArray1};
use partita_core::internal::input::VertexData;
use partita_core::internal::mesh::{self, Incidence, Layered};
use partita_text::elements;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

/// The offsets, and the nodes of each cell in turn.
pub type Cells<'py> = (PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, i32>);
/// Cells, and the layer of each.
type LayeredCells<'py> = (Cells<'py>, PyReadonlyArray1<'py, u32>);
type ElementArrays<'py> = (i64, Array<'py, i64>, Array<'py, i64>, Option<usize>);

/// Each node of each cell leads to about this many other cells.
const VISITS_PER_ENTRY: usize = 8;

/// The threads with which the cells and their transpose fit. A graph asks for its room as it grows.
pub fn clear(cells: &Cells, num_nodes: usize, values: usize, threads: usize) -> PyResult<usize> {
    let rows = cells.0.as_slice()?.len() + num_nodes;
    let bytes = 8 * cells.1.as_slice()?.len() + 24 * rows + 32 * values;
    require_memory(bytes as f64, "the mesh", threads, 4.0 * rows as f64)
}

#[pyfunction]
pub fn dual_graph(
    py: Python,
    cells: Cells,
    num_nodes: usize,
    common: u32,
    weights: (WeightArray, usize),
    threads: usize,
) -> PyResult<Graph> {
    let (offsets, nodes) = (cells.0.as_slice()?, cells.1.as_slice()?);
    let threads = clear(&cells, num_nodes, weights.0.count(), threads)?;
    let (weights, constraints) = (weights.0.view()?.to_values(), weights.1);
    let vertices = VertexData { weights, constraints, ..VertexData::default() };
    sweep(py, threads, VISITS_PER_ENTRY * nodes.len(), |workers| {
        let cells = Incidence::from_cells(offsets, nodes, num_nodes, workers)?;
        mesh::dual_graph(&cells, common, vertices, workers).map(Graph)
    })
}

#[pyfunction]
pub fn layered_dual_graph(
    mesh: LayeredCells,
    corners: Cells,
    num_nodes: usize,
    weights: (WeightArray, usize),
    threads: usize,
) -> PyResult<Graph> {
    let (py, (cells, layers)) = (mesh.1.py(), (&mesh.0, mesh.1.as_slice()?));
    let (offsets, nodes) = (cells.0.as_slice()?, cells.1.as_slice()?);
    let (corner_offsets, corners) = (corners.0.as_slice()?, corners.1.as_slice()?);
    let threads = clear(cells, num_nodes, weights.0.count() + corners.len(), threads)?;
    let (weights, constraints) = (weights.0.view()?.to_values(), weights.1);
    let vertices = VertexData { weights, constraints, ..VertexData::default() };
    sweep(py, threads, VISITS_PER_ENTRY * nodes.len(), |workers| {
        let cells = &Incidence::from_cells(offsets, nodes, num_nodes, workers)?;
        let corners = Incidence::from_cells(corner_offsets, corners, num_nodes, workers)?;
        mesh::layered_dual_graph(Layered { cells, layers }, &corners, vertices, workers).map(Graph)
    })
}

/// For each of `candidates`, whether a cell of `mesh` in a higher layer has all of its nodes.
#[pyfunction]
pub fn bounding_cells<'py>(
    py: Python<'py>,
    mesh: LayeredCells,
    candidates: LayeredCells,
    num_nodes: usize,
) -> PyResult<Array<'py, bool>> {
    let ((cells, layers), (lower, lower_layers)) = (&mesh, &candidates);
    let (offsets, nodes) = (cells.0.as_slice()?, cells.1.as_slice()?);
    let (lower_offsets, lower_nodes) = (lower.0.as_slice()?, lower.1.as_slice()?);
    let (layers, lower_layers) = (layers.as_slice()?, lower_layers.as_slice()?);
    clear(cells, num_nodes, lower_nodes.len(), 1)?;
    let flags = sweep(py, 1, nodes.len(), |workers| {
        let cells = &Incidence::from_cells(offsets, nodes, num_nodes, workers)?;
        let lower = &Incidence::from_cells(lower_offsets, lower_nodes, num_nodes, workers)?;
        let candidates = Layered { cells: lower, layers: lower_layers };
        mesh::bounding(Layered { cells, layers }, candidates, workers)
    })?;
    Ok(flags.into_pyarray(py))
}

#[pyfunction]
pub fn nodal_graph(py: Python, cells: Cells, num_nodes: usize, threads: usize) -> PyResult<Graph> {
    let (offsets, nodes) = (cells.0.as_slice()?, cells.1.as_slice()?);
    let threads = clear(&cells, num_nodes, 0, threads)?;
    sweep(py, threads, VISITS_PER_ENTRY * nodes.len(), |workers| {
        let cells = Incidence::from_cells(offsets, nodes, num_nodes, workers)?;
        mesh::nodal_graph(&cells, workers).map(Graph)
    })
}

/// The labels of the `lower` cells, and those of the nodes.
#[pyfunction]
pub fn follow_cells<'py>(
    cells: Cells,
    labels: LabelArray<'py>,
    lower: Cells,
    num_nodes: usize,
) -> PyResult<(Array<'py, i32>, Array<'py, i32>)> {
    let (py, labels) = (labels.py(), copy_labels(&labels)?);
    let (offsets, nodes) = (cells.0.as_slice()?, cells.1.as_slice()?);
    let (lower_offsets, lower_nodes) = (lower.0.as_slice()?, lower.1.as_slice()?);
    clear(&cells, num_nodes, lower_nodes.len(), 1)?;
    let (lower_labels, node_labels) = sweep(py, 1, nodes.len(), |workers| {
        let cells = Incidence::from_cells(offsets, nodes, num_nodes, workers)?;
        let lower = Incidence::from_cells(lower_offsets, lower_nodes, num_nodes, workers)?;
        mesh::follow(&cells, &labels, &lower, workers)
    })?;
    Ok((int32_array(py, lower_labels), int32_array(py, node_labels)))
}

/// The fields of [`elements::Elements`], in order.
#[pyfunction]
pub fn read_elements(blocks: Bound<'_, PyIterator>) -> PyResult<ElementArrays<'_>> {
    let (py, mut reader) = (blocks.py(), elements::ElementReader::default());
    feed(blocks, |text| sweep(py, 1, text.len(), |_| reader.feed(text)))?;
    let all = reader.finish().map_err(to_python)?;
    let (ends, numbers) = (all.ends.into_pyarray(py), all.numbers.into_pyarray(py));
    Ok((all.second_number, ends, numbers, all.short_line))
}
