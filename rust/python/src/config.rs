//! A config crosses to Python as JSON, so a new field needs no change here or there.

use partita_core::{Config, Preset};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;

use crate::errors::to_python;

pub fn preset_named(name: &str) -> PyResult<Preset> {
    match name {
        "fast" => Ok(Preset::Fast),
        "default" => Ok(Preset::Default),
        "strong" => Ok(Preset::Strong),
        other => Err(PyValueError::new_err(format!("unknown preset {other:?}"))),
    }
}

pub fn to_json(value: &impl Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| PyValueError::new_err(error.to_string()))
}

/// An error names the field.
pub fn config_from_json(json: &str) -> PyResult<Config> {
    let reader = &mut serde_json::Deserializer::from_str(json);
    let config: Config = serde_path_to_error::deserialize(reader).map_err(|error| {
        // The user never saw the JSON, so a place within it would only confuse.
        let cause = error.inner().to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        PyValueError::new_err(format!("{}: {cause}", error.path()))
    })?;
    config.check().map_err(to_python)?;
    Ok(config)
}

/// The config as the core would write it, or the default one for `None`.
#[pyfunction]
pub fn checked_config(json: Option<&str>) -> PyResult<String> {
    to_json(&json.map(config_from_json).transpose()?.unwrap_or_default())
}
