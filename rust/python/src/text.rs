//! Text formats. Readers take an iterator of `bytes`, each a block of whole lines.

use numpy::{IntoPyArray, PyArray1};
use partita_core::text::{labels, metis};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator};

use crate::arrays::LabelArray;
use crate::errors::to_python;
use crate::graph::Graph;
use crate::host::sweep;

/// Returns the number of bytes fed.
fn feed(blocks: Bound<PyIterator>, mut take: impl FnMut(&[u8]) -> PyResult<()>) -> PyResult<usize> {
    let mut length = 0;
    for block in blocks {
        let block = block?.cast_into::<PyBytes>()?;
        take(block.as_bytes())?;
        length += block.as_bytes().len();
    }
    Ok(length)
}

#[pyfunction]
pub fn read_metis(py: Python, blocks: Bound<PyIterator>, threads: usize) -> PyResult<Graph> {
    let mut reader = metis::Reader::default();
    let length = feed(blocks, |text| sweep(py, threads, text.len(), |w| reader.feed(text, w)))?;
    sweep(py, threads, length, |workers| reader.finish(workers)).map(Graph)
}

/// The lines of vertices `start..stop`, after the header if `start` is 0.
#[pyfunction]
pub fn format_metis(py: Python, graph: &Graph, start: usize, stop: usize) -> Vec<u8> {
    py.detach(|| {
        let lines = metis::write_vertices(&graph.0, start..stop);
        if start == 0 { [metis::write_header(&graph.0), lines].concat() } else { lines }
    })
}

#[pyfunction]
pub fn read_labels<'py>(blocks: Bound<'py, PyIterator>) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (py, mut reader) = (blocks.py(), labels::Reader::default());
    feed(blocks, |text| sweep(py, 1, text.len(), |_| reader.feed(text)))?;
    Ok(reader.finish().map_err(to_python)?.into_pyarray(py))
}

#[pyfunction]
pub fn format_labels(py: Python, labels: LabelArray) -> PyResult<Vec<u8>> {
    let labels = labels.as_slice()?;
    Ok(py.detach(|| labels::write(labels)))
}
