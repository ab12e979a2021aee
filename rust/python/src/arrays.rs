//! NumPy arrays in and out. The package hands over flat, contiguous arrays of the types named here.

use crate::memory::require;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use partita_core::Part;
use partita_core::internal::input::{Amounts, Indices, Number, Values};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

pub enum IndexArray<'py> {
    Narrow(PyReadonlyArray1<'py, i32>),
    Wide(PyReadonlyArray1<'py, i64>),
}

// Written out, as the derived conversion builds an exception for each variant that it passes over.
impl<'py> FromPyObject<'_, 'py> for IndexArray<'py> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(match array.extract() {
            Ok(narrow) => Self::Narrow(narrow),
            Err(_) => Self::Wide(array.extract()?),
        })
    }
}

impl IndexArray<'_> {
    pub fn view(&self) -> PyResult<Indices<'_>> {
        Ok(match self {
            Self::Narrow(array) => Indices::Narrow(array.as_slice()?),
            Self::Wide(array) => Indices::Wide(array.as_slice()?),
        })
    }
}

/// `None` stands for ones.
pub enum WeightArray<'py> {
    Ones,
    Integers(PyReadonlyArray1<'py, i64>),
    Reals(PyReadonlyArray1<'py, f64>),
}

impl<'py> FromPyObject<'_, 'py> for WeightArray<'py> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if array.is_none() {
            return Ok(Self::Ones);
        }
        Ok(match array.extract() {
            Ok(integers) => Self::Integers(integers),
            Err(_) => Self::Reals(array.extract()?),
        })
    }
}

impl WeightArray<'_> {
    pub fn count(&self) -> usize {
        match self {
            Self::Ones => 0,
            Self::Integers(array) => array.as_array().len(),
            Self::Reals(array) => array.as_array().len(),
        }
    }

    pub fn view(&self) -> PyResult<Amounts<'_>> {
        Ok(match self {
            Self::Ones => Amounts::Ones,
            Self::Integers(array) => Amounts::Integers(array.as_slice()?),
            Self::Reals(array) => Amounts::Reals(array.as_slice()?),
        })
    }
}

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;
pub type LabelArray<'py> = PyReadonlyArray1<'py, i32>;

/// A label of -1 becomes `NO_PART`, and any other negative one is too large for any k.
pub fn copy_labels(labels: &LabelArray) -> PyResult<Vec<Part>> {
    require(8 * labels.as_slice()?.len(), "a copy of the labels")?;
    Ok(labels.as_slice()?.iter().map(|&label| label as Part).collect())
}

/// Labels or vertex numbers, which are below 2³¹.
pub fn int32_array(py: Python<'_>, values: Vec<u32>) -> Bound<'_, PyArray1<i32>> {
    values.into_iter().map(|value| value as i32).collect::<Vec<_>>().into_pyarray(py)
}

/// `None` stands for ones.
pub fn weight_array(py: Python<'_>, values: Values) -> Option<Bound<'_, PyAny>> {
    match values {
        Values::Ones => None,
        Values::Integers(values) => Some(values.into_pyarray(py).into_any()),
        Values::Reals(values) => Some(values.into_pyarray(py).into_any()),
    }
}

pub fn scalar(py: Python<'_>, number: Number) -> PyResult<Bound<'_, PyAny>> {
    match number {
        Number::Integer(value) => value.into_bound_py_any(py),
        Number::Real(value) => value.into_bound_py_any(py),
    }
}
