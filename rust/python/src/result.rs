//! The partition that `partita.Partition` wraps.

use numpy::PyArray1;
use partita_core::{Error, Host, Number, Violation};
use pyo3::prelude::*;

use crate::arrays::{int32_array, scalar, weight_array};
use crate::config::to_json;
use crate::graph::Graph;
use crate::host::PythonHost;
use crate::memory::require;

#[pyclass(frozen, module = "partita._core")]
pub struct Partition(pub partita_core::Partition);

type Numbers<'py> = Bound<'py, PyArray1<i32>>;
/// The local-to-global map, each ghost's index in its owner, and the local graph.
type Subdomain<'py> = (Numbers<'py>, Numbers<'py>, Graph);

fn measured(
    py: Python<'_>,
    measure: impl FnOnce(&dyn Host) -> Result<Number, Error> + Send,
) -> PyResult<Bound<'_, PyAny>> {
    scalar(py, PythonHost::default().run(py, |host| measure(host))?)
}

/// Each violation's message, and whether it is about balance.
pub fn warnings_of(violations: &[Violation]) -> Vec<(String, bool)> {
    violations.iter().map(|each| (each.to_string(), each.is_about_balance())).collect()
}

#[pymethods]
impl Partition {
    #[getter]
    fn k(&self) -> usize {
        self.0.k()
    }

    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Numbers<'py>> {
        require(size_of_val(self.0.labels()), "a copy of the labels")?;
        Ok(int32_array(py, self.0.labels().to_vec()))
    }

    /// Flat, with the weights of each part in turn.
    fn part_weights<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyAny>> {
        weight_array(py, self.0.part_weight_values().clone())
    }

    fn limits<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.0.limits().into_iter().map(|limit| scalar(py, limit)).collect()
    }

    fn lower_bounds(&self) -> Vec<f64> {
        self.0.lower_bounds().into_iter().map(Number::real).collect()
    }

    /// Under each constraint, the fullest part, the text of its limit, and whether that is met.
    fn fullest_parts(&self) -> Vec<(usize, String, bool)> {
        let loads = self.0.exact_limits().fullest_parts(self.0.part_weight_values());
        loads
            .map(|load| (load.part, load.limit.to_string(), load.limit.admits(load.weight)))
            .collect()
    }

    /// As `fullest_parts`, for the lower bounds.
    fn emptiest_parts(&self) -> Vec<(usize, String, bool)> {
        let loads = self.0.exact_limits().emptiest_parts(self.0.part_weight_values());
        loads
            .map(|load| (load.part, load.limit.to_string(), load.limit.is_reached_by(load.weight)))
            .collect()
    }

    fn underload(&self) -> f64 {
        self.0.underload()
    }

    fn imbalance(&self) -> f64 {
        self.0.imbalance()
    }

    fn balanced(&self) -> bool {
        self.0.balanced()
    }

    fn violations(&self) -> Vec<(String, bool)> {
        warnings_of(self.0.violations())
    }

    fn migrated<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.migrated().map(|weight| scalar(py, weight)).transpose()
    }

    fn cut<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        measured(py, |host| self.0.cut_with(host))
    }

    fn volume<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        measured(py, |host| self.0.volume_with(host))
    }

    fn cost<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        measured(py, |host| self.0.cost_with(host))
    }

    fn quotient(&self, py: Python) -> PyResult<Graph> {
        PythonHost::default().run(py, |host| self.0.quotient_with(host).map(Graph))
    }

    fn subdomains<'py>(&self, py: Python<'py>, overlap: usize) -> PyResult<Vec<Subdomain<'py>>> {
        let all = PythonHost::default().run(py, |host| self.0.subdomains_with(overlap, host))?;
        let converted = all.into_iter().map(|each| {
            (
                int32_array(py, each.local_to_global),
                int32_array(py, each.sources),
                Graph(each.graph),
            )
        });
        Ok(converted.collect())
    }

    /// As JSON.
    fn config(&self) -> PyResult<Option<String>> {
        self.0.config().map(to_json).transpose()
    }

    /// As JSON.
    fn timings(&self) -> PyResult<Option<String>> {
        self.0.timings().map(to_json).transpose()
    }
}
