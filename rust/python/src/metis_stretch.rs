//! A METIS file of which each rank reads a stretch.

use numpy::{IntoPyArray, PyArray1};
use partita_text::metis::{self, Header, StretchReader};
use pyo3::prelude::*;
use pyo3::types::PyIterator;

use crate::arrays::{int32_array, weight_array};
use crate::errors::to_python;
use crate::host::sweep;
use crate::text::feed;

/// The offsets, the neighbours, the edge weights, the vertex weights, and each row's line.
type StretchArrays<'py> = (
    Bound<'py, PyArray1<i64>>,
    Bound<'py, PyArray1<i32>>,
    Option<Bound<'py, PyAny>>,
    Option<Bound<'py, PyAny>>,
    Bound<'py, PyArray1<i64>>,
);

#[pyclass(frozen, module = "partita._core")]
pub struct MetisHeader {
    header: Header,
    #[pyo3(get)]
    line: usize,
}

#[pymethods]
impl MetisHeader {
    /// `None` if this line is empty or a comment.
    #[staticmethod]
    fn of(text: &[u8], line: usize) -> PyResult<Option<Self>> {
        Ok(metis::header_in(text, line).map_err(to_python)?.map(|header| Self { header, line }))
    }

    /// The number of lines, and of those that are not comments.
    #[staticmethod]
    fn count_rows(py: Python, text: &[u8]) -> (usize, usize) {
        py.detach(|| metis::count_rows(text))
    }

    /// Whether the rows hold any numbers but neighbours.
    #[getter]
    fn has_values(&self) -> bool {
        self.header.has_sizes || self.header.constraints > 0 || self.header.has_edge_weights
    }

    #[getter]
    fn vertices(&self) -> usize {
        self.header.vertices
    }

    #[getter]
    fn constraints(&self) -> usize {
        self.header.constraints
    }

    fn check_rows(&self, rows: usize) -> PyResult<()> {
        Header::check_rows(Some(self.header), rows, self.line).map(drop).map_err(to_python)
    }

    fn check_edges(&self, edges: usize, entries: usize) -> PyResult<()> {
        self.header.check_edges(edges, entries.max(edges), self.line).map_err(to_python)
    }

    /// The rows in `blocks`, which follow this many lines and rows.
    fn read<'py>(
        &self,
        blocks: Bound<'py, PyIterator>,
        lines: usize,
        rows: usize,
        threads: usize,
    ) -> PyResult<StretchArrays<'py>> {
        let (py, mut reader) = (blocks.py(), StretchReader::new(self.header, lines, rows));
        feed(blocks, |text| sweep(py, threads, text.len(), |workers| reader.feed(text, workers)))?;
        let stretch = reader.finish();
        Ok((
            PyArray1::from_iter(py, stretch.offsets.into_iter().map(i64::from)),
            int32_array(py, stretch.neighbors),
            weight_array(py, stretch.edge_weights),
            weight_array(py, stretch.vertex_weights),
            stretch.lines.into_pyarray(py),
        ))
    }
}
