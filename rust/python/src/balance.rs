//! What each part may weigh, for the callers that do not go through a search of the core.

use partita_core::internal::api::balance_violations;
use partita_core::internal::balance::ExactLimits;
use partita_core::{Balance, Number, Quantity, Weight};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString};

use crate::arrays::WeightArray;
use crate::errors::to_python;
use crate::graph::Graph;

/// An `int` or a `float`.
pub struct PythonNumber(pub Number);

impl<'py> FromPyObject<'_, 'py> for PythonNumber {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let is_float = value.is_instance_of::<PyFloat>();
        Ok(Self(if is_float {
            Number::Real(value.extract()?)
        } else {
            Number::Integer(value.extract()?)
        }))
    }
}

/// A number, or the text of one that neither type holds exactly.
pub struct PythonQuantity(pub Quantity);

impl<'py> FromPyObject<'_, 'py> for PythonQuantity {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if value.is_instance_of::<PyString>() {
            return Ok(Self(value.extract::<&str>()?.into()));
        }
        Ok(Self(value.extract::<PythonNumber>()?.0.into()))
    }
}

/// The attributes of `partita.engine._balance.Balance`.
#[derive(FromPyObject)]
pub struct BalanceFields {
    imbalances: Option<Vec<PythonQuantity>>,
    targets: Option<Vec<PythonQuantity>>,
    max_weights: Option<Vec<PythonNumber>>,
    underloads: Option<Vec<PythonQuantity>>,
    min_weights: Option<Vec<PythonNumber>>,
}

impl From<BalanceFields> for Balance {
    fn from(fields: BalanceFields) -> Self {
        let mut balance = Self::default();
        if let Some(imbalances) = fields.imbalances {
            balance = balance.with_imbalances(imbalances.into_iter().map(|each| each.0));
        }
        if let Some(targets) = fields.targets {
            balance = balance.with_targets(targets.into_iter().map(|each| each.0));
        }
        if let Some(capacities) = fields.max_weights {
            balance = match &capacities[..] {
                [capacity] => balance.with_max_weight(capacity.0),
                _ => balance.with_max_weights(capacities.into_iter().map(|each| each.0)),
            };
        }
        if let Some(underloads) = fields.underloads {
            balance = balance.with_underloads(underloads.into_iter().map(|each| each.0));
        }
        if let Some(weights) = fields.min_weights {
            balance = match &weights[..] {
                [weight] => balance.with_min_weight(weight.0),
                _ => balance.with_min_weights(weights.into_iter().map(|each| each.0)),
            };
        }
        balance
    }
}

#[pyclass(frozen, module = "partita._core")]
pub struct Limits(pub ExactLimits);

#[pymethods]
impl Limits {
    #[new]
    fn new(balance: BalanceFields, k: usize, constraints: usize) -> PyResult<Self> {
        ExactLimits::new(&balance.into(), k, constraints).map(Self).map_err(to_python)
    }

    /// For each constraint, as "numerator/denominator".
    fn imbalances(&self) -> Vec<String> {
        (0..self.0.constraints()).map(|each| self.0.imbalance(each).to_string()).collect()
    }

    /// As `imbalances`. `None` unless the caller gave them.
    fn underloads(&self) -> Option<Vec<String>> {
        self.0.given_underloads().map(|all| all.iter().map(ToString::to_string).collect())
    }

    /// For each constraint, each part's share as "numerator/denominator". `None` without targets.
    fn shares(&self) -> Option<Vec<Vec<String>>> {
        let column =
            |each| (0..self.0.k()).map(|part| self.0.share(part, each).to_string()).collect();
        self.0.has_targets().then(|| (0..self.0.constraints()).map(column).collect())
    }

    /// Each part's limit under the first constraint, in the integers of the search.
    fn for_search(&self, graph: &Graph) -> Vec<Weight> {
        self.0.for_search(&graph.0).limits.swap_remove(0)
    }

    /// The limits of each part in turn, where the constraints have these total weights.
    fn for_totals(&self, totals: Vec<PythonNumber>) -> Vec<f64> {
        let totals: Vec<Number> = totals.into_iter().map(|total| total.0).collect();
        self.0.all_limits(&totals).into_iter().map(Number::real).collect()
    }

    /// The least imbalance and the least underload that the part weights meet.
    fn deviations(&self, part_weights: WeightArray) -> PyResult<(f64, f64)> {
        let weights = &part_weights.view()?.to_values();
        Ok((self.0.least_imbalance(weights), self.0.least_underload(weights)))
    }

    /// Whether the part weights are within the limits, and meet any required lower bounds.
    fn admits(&self, part_weights: WeightArray) -> PyResult<bool> {
        let weights = &part_weights.view()?.to_values();
        Ok(self.0.first_excess(weights).is_none() && self.0.first_shortfall(weights).is_none())
    }

    /// Why the part weights are not admitted, given the graph's heaviest vertex.
    fn violations(
        &self,
        part_weights: WeightArray,
        vertex: u64,
        weight: PythonNumber,
    ) -> PyResult<Vec<String>> {
        let weights = &part_weights.view()?.to_values();
        let violations = balance_violations(&self.0, weights, vertex, weight.0);
        Ok(violations.iter().map(ToString::to_string).collect())
    }
}
