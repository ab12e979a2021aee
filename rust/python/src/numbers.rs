//! Runs of numbers within a file that is held whole.

use numpy::{Element, IntoPyArray, PyArray1};
use partita_text::numbers::{RunLimits, Spelled, read_run};
use pyo3::prelude::*;

/// The values, where each line's values end, and the place in the text after the run.
type RunArrays<'py> = (Bound<'py, PyAny>, Bound<'py, PyArray1<i64>>, usize);

/// The attributes of `partita.io._cursor.RunRequest`.
#[derive(FromPyObject)]
pub struct RunRequest {
    start: usize,
    end: usize,
    most_values: usize,
    most_rows: usize,
    real: bool,
    commas: bool,
    comment: Vec<u8>,
}

#[pyfunction]
pub fn read_numbers<'py>(py: Python<'py>, text: &[u8], request: RunRequest) -> RunArrays<'py> {
    if request.real { read::<f64>(py, text, &request) } else { read::<i64>(py, text, &request) }
}

fn read<'py, T: Spelled + Element>(
    py: Python<'py>,
    text: &[u8],
    request: &RunRequest,
) -> RunArrays<'py> {
    let &RunRequest { start, end, most_values, most_rows, commas, ref comment, .. } = request;
    let text = text.get(start..end.min(text.len())).unwrap_or_default();
    let run =
        py.detach(|| read_run::<T>(text, RunLimits { most_values, most_rows, commas, comment }));
    (run.values.into_pyarray(py).into_any(), run.row_ends.into_pyarray(py), start + run.length)
}
