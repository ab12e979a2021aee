//! The core's errors as Python exceptions.

use partita_core::Error;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::{PyErr, import_exception};

import_exception!(partita._errors, GraphError);
import_exception!(partita._errors, FormatError);

pub fn to_python(error: Error) -> PyErr {
    match error {
        Error::Graph(cause) => GraphError::new_err(cause),
        // The caller knows the path, and adds it.
        Error::Format { line, cause } => FormatError::new_err((cause, None::<String>, line)),
        Error::Request(cause) => PyValueError::new_err(cause),
        Error::Memory(cause) => PyMemoryError::new_err(cause),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}
