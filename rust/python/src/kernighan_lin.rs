//! Kernighan and Lin's methods.

use numpy::PyArray1;
use partita_classic::kernighan_lin::{
    self as method, KernighanLinOptions, PairSelection, TrialStart,
};
use partita_core::Weight;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::PythonHost;

/// The attributes of `partita.classic._kernighan_lin.Search`.
#[derive(FromPyObject)]
pub struct Search {
    start: String,
    selection: String,
    recombine: bool,
    maximize: bool,
    trials: usize,
    seed: u64,
    threads: usize,
}

impl Search {
    fn request(&self) -> PyResult<KernighanLinOptions<'static>> {
        let start = match self.start.as_str() {
            "random" => TrialStart::Random,
            "recursive" => TrialStart::Recursive,
            "break_off" => TrialStart::BreakOff,
            other => return Err(PyValueError::new_err(format!("unknown start {other:?}"))),
        };
        let selection = match self.selection.as_str() {
            "exact" => PairSelection::Exact,
            "top_three" => PairSelection::TopThree,
            other => return Err(PyValueError::new_err(format!("unknown selection {other:?}"))),
        };
        let Self { recombine, maximize, trials, seed, threads, .. } = *self;
        Ok(KernighanLinOptions { start, selection, recombine, maximize, trials, seed, threads })
    }
}

/// The best trial's labels, its passes, and the pairs of parts that it optimised.
#[pyfunction]
pub fn kernighan_lin<'py>(
    py: Python<'py>,
    graph: &Graph,
    labels: Option<LabelArray>,
    limits: Vec<Weight>,
    search: Search,
) -> PyResult<(Bound<'py, PyArray1<i32>>, usize, usize)> {
    let labels = labels.as_ref().map(copy_labels).transpose()?;
    let mut request = search.request()?;
    request.start = labels.as_deref().map_or(request.start, TrialStart::Labels);
    let (labels, effort) = PythonHost::default()
        .run(py, |host| method::partition(graph.0.graph(), &limits, &request, host))?;
    Ok((int32_array(py, labels), effort.passes, effort.pairs))
}

#[pyfunction]
pub fn expand<'py>(
    py: Python<'py>,
    graph: &Graph,
    capacity: Weight,
    search: Search,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let request = search.request()?;
    let labels = PythonHost::default()
        .run(py, |host| method::expand(graph.0.graph(), capacity, &request, host))?;
    Ok(int32_array(py, labels))
}
