//! The options of a call, as the package hands them over.

use std::time::Duration;

use numpy::{PyArrayMethods, PyReadonlyArray1};
use partita_core::{CoarseSolver, Objective, Options, Topology};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{LabelArray, WeightArray, copy_labels};
use crate::balance::BalanceFields;
use crate::config::{config_from_json, preset_named};
use crate::memory::require;

/// A float holds every integer up to this.
const LARGEST_EXACT_FLOAT: i64 = 1 << 53;

/// The attributes of `partita.engine._options.CoreOptions`.
#[derive(FromPyObject)]
pub struct OptionFields<'py> {
    balance: BalanceFields,
    objective: String,
    topology: Option<TopologyFields<'py>>,
    threads: usize,
    preset: String,
    config: Option<String>,
    coarse_solver: String,
    seed: u64,
    search_time: Option<f64>,
    fixed: Option<LabelArray<'py>>,
    groups: Option<LabelArray<'py>>,
    group_ids: Option<PyReadonlyArray1<'py, i64>>,
    contiguous: bool,
    fewer_neighbors: bool,
}

/// The attributes of `partita.engine._topology.CoreTopology`.
#[derive(FromPyObject)]
struct TopologyFields<'py> {
    kind: String,
    shape: Vec<usize>,
    costs: WeightArray<'py>,
}

impl TryFrom<OptionFields<'_>> for Options {
    type Error = PyErr;

    fn try_from(fields: OptionFields) -> PyResult<Self> {
        let listed = |array: Option<LabelArray>| array.as_ref().map_or(Ok(Vec::new()), copy_labels);
        let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let mut options = Self::default();
        options.balance = fields.balance.into();
        options.objective = match fields.objective.as_str() {
            "cut" => Objective::Cut,
            "volume" => Objective::Volume,
            other => return Err(unknown("objective", other)),
        };
        options.threads = Some(fields.threads);
        options.preset = preset_named(&fields.preset)?;
        options.config = fields.config.as_deref().map(config_from_json).transpose()?;
        options.coarse_solver = match fields.coarse_solver.as_str() {
            "auto" => CoarseSolver::Auto,
            "growing" => CoarseSolver::Growing,
            "host" => CoarseSolver::Host,
            other => return Err(unknown("coarse solver", other)),
        };
        options.seed = fields.seed;
        options.search_time = fields.search_time.map(duration);
        options.fixed = listed(fields.fixed)?;
        options.groups = listed(fields.groups)?;
        options.contiguous = fields.contiguous;
        options.fewer_neighbors = fields.fewer_neighbors;
        if let Some(ids) = fields.group_ids {
            options.wide.group_ids = ids.as_slice()?.iter().map(|&id| id as u64).collect();
        }
        if let Some(topology) = fields.topology {
            topology.set_in(&mut options)?;
        }
        Ok(options)
    }
}

impl TopologyFields<'_> {
    fn set_in(self, options: &mut Options) -> PyResult<()> {
        require(16 * self.costs.count(), "a copy of the topology")?;
        let costs = match &self.costs {
            WeightArray::Ones => Vec::new(),
            WeightArray::Reals(costs) => costs.to_vec()?,
            WeightArray::Integers(costs) => {
                let costs = costs.as_slice()?;
                if costs.iter().any(|&cost| cost > LARGEST_EXACT_FLOAT) {
                    options.wide.costs = costs.to_vec();
                }
                costs.iter().map(|&cost| cost as f64).collect()
            }
        };
        options.topology = Some(match self.kind.as_str() {
            "matrix" => Topology::Matrix(costs),
            "mesh" => Topology::Mesh(self.shape),
            "torus" => Topology::Torus(self.shape),
            "hierarchy" => Topology::Hierarchy(self.shape, costs),
            other => return Err(unknown("topology", other)),
        });
        Ok(())
    }
}

fn unknown(kind: &str, name: &str) -> PyErr {
    PyValueError::new_err(format!("unknown {kind} {name:?}"))
}
