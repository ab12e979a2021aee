//! METIS's options and calls, for the stand-ins.

use std::collections::HashMap;

use partita_core::internal::input::VertexData;
use partita_core::{Objective, Violation};
use partita_metis::{ElementMesh, MeshGraph, OptionCodes, OptionKey, Parts, Scheme, Settings};
use pyo3::prelude::*;

use crate::arrays::{Array, WeightArray, int32_array, scalar};
use crate::balance::PythonQuantity;
use crate::errors::to_python;
use crate::graph::Graph;
use crate::host::PythonHost;
use crate::mesh::{Cells, clear};
use crate::result::warnings_of;

/// The attributes of `partita.compat._settings.Settings`.
#[derive(FromPyObject)]
pub struct SettingFields {
    is_recursive: bool,
    counts_volume: bool,
    ufactor: Option<i64>,
    ubvec: Option<Vec<f64>>,
    contig: bool,
    minconn: bool,
    ncuts: i64,
    nseps: i64,
    seed: i64,
}

/// The number of parts, and their targets.
type PartFields = (usize, Option<Vec<PythonQuantity>>);
/// The cost, and the warnings.
type Verdict<'py> = (Bound<'py, PyAny>, Vec<(String, bool)>);

#[pyclass(frozen, module = "partita._core")]
pub struct MetisSettings(Settings);

#[pymethods]
impl MetisSettings {
    #[new]
    fn new(fields: SettingFields, threads: usize) -> PyResult<Self> {
        let mut settings = Settings::default();
        settings.ptype = if fields.is_recursive { Scheme::Recursive } else { Scheme::Kway };
        settings.objtype = if fields.counts_volume { Objective::Volume } else { Objective::Cut };
        (settings.ufactor, settings.ubvec) = (fields.ufactor, fields.ubvec);
        (settings.contig, settings.minconn) = (fields.contig, fields.minconn);
        (settings.ncuts, settings.nseps) = (fields.ncuts, fields.nseps);
        (settings.seed, settings.threads) = (fields.seed, Some(threads));
        settings.check().map_err(to_python)?;
        Ok(Self(settings))
    }

    /// From the integer codes of the options, by their names.
    #[staticmethod]
    fn of_codes(codes: HashMap<String, i64>, is_ordering: bool, threads: usize) -> PyResult<Self> {
        let codes = OptionCodes::by_name(|name| codes.get(name).copied());
        let settings = if is_ordering { codes.for_ordering() } else { codes.for_partition() };
        let mut settings = settings.map_err(to_python)?;
        settings.threads = Some(threads);
        Ok(Self(settings))
    }

    /// What vertices, nodes and parts are counted from, given the code of `numbering`.
    #[staticmethod]
    fn first_number(numbering: i64) -> PyResult<i64> {
        let mut codes = OptionCodes::default();
        codes.set(OptionKey::Numbering, numbering);
        codes.first_number().map_err(to_python)
    }

    fn part_graph<'py>(
        &self,
        py: Python<'py>,
        graph: &Graph,
        parts: PartFields,
    ) -> PyResult<(Array<'py, i32>, Verdict<'py>)> {
        let parts = &as_parts(parts);
        let split =
            PythonHost::default().run(py, |host| self.0.part_graph(&graph.0, parts, host))?;
        Ok((int32_array(py, split.labels), verdict(py, split.cost, &split.violations)?))
    }

    /// The labels of the cells and of the nodes. `dual` has `ncommon`, the weights and their number
    /// per cell, and is `None` for the nodal graph.
    fn part_mesh<'py>(
        &self,
        cells: Cells<'py>,
        num_nodes: usize,
        dual: Option<(i64, WeightArray, usize)>,
        parts: PartFields,
    ) -> PyResult<(Array<'py, i32>, Array<'py, i32>, Verdict<'py>)> {
        let (py, parts) = (cells.0.py(), &as_parts(parts));
        clear(&cells, num_nodes, num_nodes + parts.k, 1)?;
        let mesh =
            ElementMesh { offsets: cells.0.as_slice()?, nodes: cells.1.as_slice()?, num_nodes };
        let through = match dual {
            None => MeshGraph::Nodal,
            Some((ncommon, weights, constraints)) => {
                let weights = weights.view()?.to_values();
                let cells = VertexData { weights, constraints, ..VertexData::default() };
                MeshGraph::Dual { ncommon, cells }
            }
        };
        let split =
            PythonHost::default().run(py, |host| self.0.part_mesh(mesh, through, parts, host))?;
        let verdict = verdict(py, split.cost, &split.violations)?;
        Ok((int32_array(py, split.cells), int32_array(py, split.nodes), verdict))
    }

    fn order<'py>(&self, py: Python<'py>, graph: &Graph) -> PyResult<Array<'py, i32>> {
        Ok(int32_array(py, PythonHost::default().run(py, |host| self.0.order(&graph.0, host))?))
    }
}

fn as_parts((k, targets): PartFields) -> Parts {
    Parts { k, targets: targets.map(|all| all.into_iter().map(|each| each.0).collect()) }
}

fn verdict<'py>(
    py: Python<'py>,
    cost: partita_core::Number,
    violations: &[Violation],
) -> PyResult<Verdict<'py>> {
    Ok((scalar(py, cost)?, warnings_of(violations)))
}
