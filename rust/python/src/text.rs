//! Text formats. Readers take an iterator of `bytes`, each a block of whole lines.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use partita_text::table::{self, Column, ColumnKind, DecimalMarks, KeyNames, TableLayout};
use partita_text::{fortran, labels, metis, scotch};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator, PyList};

use crate::arrays::{LabelArray, WeightArray, weight_array};
use crate::errors::to_python;
use crate::graph::Graph;
use crate::host::sweep;

/// Returns the number of bytes fed.
pub fn feed(
    blocks: Bound<PyIterator>,
    mut take: impl FnMut(&[u8]) -> PyResult<()>,
) -> PyResult<usize> {
    let mut length = 0;
    for block in blocks {
        let block = block?.cast_into::<PyBytes>()?;
        take(block.as_bytes())?;
        length += block.as_bytes().len();
    }
    Ok(length)
}

/// At least the numbers of words and of lines, in a text of any format.
#[pyfunction]
pub fn census(py: Python, text: &[u8]) -> (usize, usize) {
    py.detach(|| partita_text::census(text))
}

#[pyfunction]
pub fn read_metis(py: Python, blocks: Bound<PyIterator>, threads: usize) -> PyResult<Graph> {
    let mut reader = metis::MetisReader::default();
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
    let (py, mut reader) = (blocks.py(), labels::LabelReader::default());
    feed(blocks, |text| sweep(py, 1, text.len(), |_| reader.feed(text)))?;
    Ok(reader.finish().map_err(to_python)?.into_pyarray(py))
}

#[pyfunction]
pub fn format_labels(py: Python, labels: LabelArray) -> PyResult<Vec<u8>> {
    let labels = labels.as_slice()?;
    Ok(py.detach(|| labels::write(labels)))
}

#[pyfunction]
pub fn read_numbered_chaco(
    py: Python,
    blocks: Bound<PyIterator>,
    threads: usize,
) -> PyResult<Graph> {
    let mut reader = metis::NumberedChacoReader::default();
    let length = feed(blocks, |text| py.detach(|| reader.feed(text)).map_err(to_python))?;
    sweep(py, threads, length, |workers| reader.finish(workers)).map(Graph)
}

/// The graph, and the number by which the file knows each vertex.
#[pyfunction]
pub fn read_scotch<'py>(
    blocks: Bound<'py, PyIterator>,
    threads: usize,
) -> PyResult<(Graph, Bound<'py, PyArray1<i64>>)> {
    let (py, mut reader) = (blocks.py(), scotch::ScotchReader::default());
    let length = feed(blocks, |text| py.detach(|| reader.feed(text)).map_err(to_python))?;
    let (input, labels) = sweep(py, threads, length, |workers| reader.finish(workers))?;
    Ok((Graph(input), labels.into_pyarray(py)))
}

#[pyfunction]
pub fn format_scotch(
    py: Python,
    graph: &Graph,
    base: i64,
    labels: Option<PyReadonlyArray1<i64>>,
    start: usize,
    stop: usize,
) -> PyResult<Vec<u8>> {
    let labels = labels.as_ref().map(PyReadonlyArray1::as_slice).transpose()?;
    if labels.is_some_and(|labels| labels.len() != graph.0.graph().num_vertices()) {
        return Err(PyValueError::new_err("the labels must be one per vertex"));
    }
    Ok(py.detach(|| scotch::write(&graph.0, base, labels, start..stop)))
}

/// `None` if `count` is 0.
#[pyfunction]
pub fn read_fortran<'py>(
    py: Python<'py>,
    text: &[u8],
    first_line: usize,
    fields: (usize, usize, Option<(i32, i32)>),
    count: usize,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let fields = fortran::Fields { per_line: fields.0, width: fields.1, real: fields.2 };
    let values = py.detach(|| fortran::read(text, first_line, fields, count));
    Ok(weight_array(py, values.map_err(to_python)?))
}

#[pyfunction]
pub fn first_rows(text: &[u8], separator: Option<char>, most: usize) -> Vec<(usize, KeyNames)> {
    table::first_rows(text, separator.map(|mark| mark as u8), most)
}

/// The fields of [`table::Table`], in order.
type TableArrays<'py> = (
    usize,
    Bound<'py, PyArray1<i64>>,
    Option<KeyNames>,
    Option<Bound<'py, PyAny>>,
    DecimalMarks,
    Vec<(usize, usize)>,
);

/// `layout` is the separator, the decimal mark, the first line, the width, `has_tags` and
/// `has_gaps`. After each block, `report` is called with the reader's
/// [footprint](table::TableReader::footprint).
#[pyfunction]
pub fn read_table<'py>(
    blocks: Bound<'py, PyIterator>,
    layout: (Option<char>, Option<char>, usize, usize, bool, bool),
    keys: Vec<usize>,
    numbers: Vec<usize>,
    report: Bound<'py, PyAny>,
) -> PyResult<TableArrays<'py>> {
    let (separator, decimal, first_line, width, has_tags, has_gaps) = layout;
    let [separator, decimal] = [separator, decimal].map(|mark| mark.map(|mark| mark as u8));
    let mut columns: Vec<_> = keys.into_iter().map(|column| (column, ColumnKind::Key)).collect();
    columns.extend(numbers.into_iter().map(|column| (column, ColumnKind::Number)));
    let layout = TableLayout { separator, decimal, first_line, width, columns, has_tags, has_gaps };
    let (py, mut reader) = (blocks.py(), table::TableReader::new(layout));
    feed(blocks, |text| {
        py.check_signals()?;
        py.detach(|| reader.feed(text)).map_err(to_python)?;
        report.call1(reader.footprint()).map(drop)
    })?;
    let table = py.detach(|| reader.finish()).map_err(to_python)?;
    let (keys, values) = (table.keys.into_pyarray(py), weight_array(py, table.values));
    Ok((table.rows, keys, table.names, values, table.marks, table.runs))
}

/// Each column is an array of numbers or a list of names.
#[pyfunction]
pub fn format_table(py: Python, columns: Vec<Bound<PyAny>>, separator: char) -> PyResult<Vec<u8>> {
    let rows = columns.first().map_or(Ok(0), |column| column.len())?;
    let mut copies = Vec::new();
    for column in &columns {
        if column.len()? != rows {
            return Err(PyValueError::new_err("the columns differ in length"));
        }
        copies.push(match column.is_instance_of::<PyList>() {
            true => Column::Names(column.extract()?),
            false => Column::Numbers(column.extract::<WeightArray>()?.view()?.to_values()),
        });
    }
    Ok(py.detach(|| table::write_rows(&copies, rows, separator as u8)))
}
