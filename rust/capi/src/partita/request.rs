//! One call's graph and options, in the core's types.

use std::time::Duration;

use partita_core::{
    Balance, InputGraph, NO_PART, Number, Objective, Options, OrderingOptions, Part, Preset,
    Topology,
};

use super::graph::Base;
use super::options::{NamedValues, Value};
use super::{array, copied, refuse};
use crate::guest::{Failure, PRESETS};

pub const ORDERING_OPTIONS: &[&str] = &["imbalance", "preset", "seed", "threads"];
pub const PARTITION_OPTIONS: &[&str] = &[
    "imbalance",
    "underload",
    "targets",
    "max_weights",
    "min_weights",
    "fixed",
    "groups",
    "contiguous",
    "fewer_neighbors",
    "objective",
    "topology",
    "topology_shape",
    "topology_costs",
    "preset",
    "seed",
    "threads",
    "search_time",
];

pub struct Request<'a> {
    pub graph: InputGraph,
    pub base: Base,
    pub values: &'a NamedValues,
    pub threads: usize,
    /// The preset for options that name none.
    pub preset: Preset,
}

#[derive(Clone, Copy, PartialEq)]
enum Machine {
    Mesh,
    Torus,
    Hierarchy,
}

impl Request<'_> {
    /// The caller's label of each vertex, which may be none.
    pub unsafe fn optional_labels(&self, labels: *const i32) -> Result<Vec<Part>, Failure> {
        self.base.parts("labels", unsafe { array("labels", labels, self.graph.num_vertices()) }?)
    }

    pub unsafe fn labels(&self, labels: *const i32) -> Result<Vec<Part>, Failure> {
        let labels = unsafe { self.optional_labels(labels) }?;
        match labels.iter().position(|&label| label == NO_PART) {
            Some(v) => {
                refuse(format!("labels must give each vertex a part, but vertex {v} has -1"))
            }
            None => Ok(labels),
        }
    }

    pub fn ordering_options(&self) -> Result<OrderingOptions, Failure> {
        let mut options = OrderingOptions::default();
        options.imbalance = self.values.number("imbalance")?.map(Into::into);
        options.preset = self.values.choice("preset", &PRESETS)?.unwrap_or(self.preset);
        options.seed = self.values.whole_number("seed")?.unwrap_or_default();
        options.threads = Some(self.threads);
        Ok(options)
    }

    pub fn options(&self) -> Result<Options, Failure> {
        let values = self.values;
        let objectives = [("cut", Objective::Cut), ("volume", Objective::Volume)];
        let mut options = Options::default();
        options.balance = self.balance()?;
        options.fixed = self.base.parts("fixed parts", &values.integers("fixed", -1)?)?;
        options.groups = Base::default().parts("groups", &values.integers("groups", -1)?)?;
        options.contiguous = values.flag("contiguous")?;
        options.fewer_neighbors = values.flag("fewer_neighbors")?;
        options.objective = values.choice("objective", &objectives)?.unwrap_or_default();
        options.topology = self.topology()?;
        options.preset = values.choice("preset", &PRESETS)?.unwrap_or(self.preset);
        options.seed = values.whole_number("seed")?.unwrap_or_default();
        options.threads = Some(self.threads);
        options.search_time = values.number("search_time")?.map(duration).transpose()?;
        Ok(options)
    }

    fn balance(&self) -> Result<Balance, Failure> {
        let list = |name| -> Result<Option<Vec<Number>>, Failure> {
            let convert = |given: &[f64]| copied(name, given.iter().copied().map(number));
            self.values.numbers(name)?.map(convert).transpose()
        };
        let mut balance = Balance::default();
        if let Some(imbalances) = list("imbalance")? {
            balance = balance.with_imbalances(imbalances);
        }
        if let Some(underloads) = list("underload")? {
            balance = balance.with_underloads(underloads);
        }
        if let Some(targets) = list("targets")? {
            balance = balance.with_targets(targets);
        }
        balance = match list("max_weights")? {
            Some(weights) if weights.len() == 1 => balance.with_max_weight(weights[0]),
            Some(weights) => balance.with_max_weights(weights),
            None => balance,
        };
        Ok(match list("min_weights")? {
            Some(weights) if weights.len() == 1 => balance.with_min_weight(weights[0]),
            Some(weights) => balance.with_min_weights(weights),
            None => balance,
        })
    }

    fn topology(&self) -> Result<Option<Topology>, Failure> {
        let values = self.values;
        let machines =
            [("mesh", Machine::Mesh), ("torus", Machine::Torus), ("hierarchy", Machine::Hierarchy)];
        let is_named = matches!(values.get("topology"), Some(Value::Text(_)));
        let machine = if is_named { values.choice("topology", &machines)? } else { None };
        let shape: Vec<usize> =
            values.integers("topology_shape", 1)?.into_iter().map(|size| size as usize).collect();
        let costs = values.numbers("topology_costs")?.unwrap_or_default().to_vec();
        if is_named == shape.is_empty() {
            return refuse(
                "a mesh, torus or hierarchy needs topology_shape, and nothing else does",
            );
        }
        if (machine == Some(Machine::Hierarchy)) == costs.is_empty() {
            return refuse("a hierarchy needs topology_costs, and nothing else does");
        }
        Ok(match machine {
            Some(Machine::Mesh) => Some(Topology::Mesh(shape)),
            Some(Machine::Torus) => Some(Topology::Torus(shape)),
            Some(Machine::Hierarchy) => Some(Topology::Hierarchy(shape, costs)),
            None => match values.numbers("topology")? {
                Some(matrix) => Some(Topology::Matrix(copied("topology", matrix.iter().copied())?)),
                None => None,
            },
        })
    }
}

/// A whole-valued float counts as an integer, as it does among weights.
fn number(value: f64) -> Number {
    if value as i64 as f64 == value { (value as i64).into() } else { value.into() }
}

fn duration(seconds: f64) -> Result<Duration, Failure> {
    Duration::try_from_secs_f64(seconds)
        .or_else(|_| refuse(format!("search_time must be finite and at least 0, not {seconds}")))
}
