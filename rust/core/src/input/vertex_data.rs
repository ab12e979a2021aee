//! What each vertex carries.

use super::Origin;
use super::grid::round_vertex_weights;
use super::values::{Amount, LARGEST_TOTAL, Values};
use crate::error::Error;
use crate::graph::{MultiWeights, Weight};

#[derive(Debug, Clone, PartialEq)]
pub struct VertexData {
    /// `constraints` weights for each vertex in turn.
    pub weights: Values,
    pub constraints: usize,
    /// How much data each vertex sends to a neighbouring part.
    pub sizes: Values,
}

impl Default for VertexData {
    fn default() -> Self {
        Self { weights: Values::Ones, constraints: 1, sizes: Values::Ones }
    }
}

impl VertexData {
    pub(super) fn validated(self, count: usize, origin: Origin) -> Result<Self, Error> {
        if self.constraints == 0 {
            return Err(Error::Graph("each vertex needs at least one weight".into()));
        }
        let weights = validated(self.weights, "weight", count, self.constraints, origin)?;
        let sizes = validated(self.sizes, "size", count, 1, origin)?;
        let constraints = if weights == Values::Ones { 1 } else { self.constraints };
        Ok(Self { weights, constraints, sizes })
    }

    /// The weights that the search balances. Empty means ones.
    pub(super) fn search_weights(&self) -> (Vec<Weight>, MultiWeights) {
        let weights = match &self.weights {
            Values::Ones => Vec::new(),
            Values::Integers(weights) => weights.clone(),
            Values::Reals(weights) => round_vertex_weights(weights, self.constraints),
        };
        if self.constraints == 1 || weights.is_empty() {
            return (weights, MultiWeights::default());
        }
        let columns = MultiWeights::new(weights, self.constraints);
        (columns.combined(), columns)
    }

    /// The sum of a vertex's weights.
    pub fn total_of(&self, v: usize) -> f64 {
        (0..self.constraints)
            .map(|column| self.weights.get(v * self.constraints + column).real())
            .sum()
    }
}

fn validated(
    values: Values,
    noun: &str,
    count: usize,
    columns: usize,
    origin: Origin,
) -> Result<Values, Error> {
    if let Some(given) = values.count().filter(|&given| Some(given) != count.checked_mul(columns)) {
        let cause = format!("there are {} vertex {noun}s for {count} vertices", given / columns);
        return Err(Error::Graph(cause));
    }
    check_amounts(&values, noun, columns, origin)?;
    let values = origin.settled(values);
    let (past, most) = match &values {
        Values::Integers(values) if columns == 1 && values.iter().all(|&value| value == 1) => {
            return Ok(Values::Ones);
        }
        Values::Ones => return Ok(values),
        Values::Integers(values) => (first_past(values, columns, LARGEST_TOTAL as Weight), "2^62"),
        Values::Reals(values) => (first_past(values, columns, f64::MAX), "the largest float"),
    };
    past.map_or(Ok(values), |v| {
        let name = origin.name(v);
        let cause = format!("the vertex {noun}s sum past {most} at vertex {name}; scale them down");
        Err(origin.error(v, cause))
    })
}

/// Refuses a value that is negative or not finite.
pub fn check_amounts(
    values: &Values,
    noun: &str,
    columns: usize,
    origin: Origin,
) -> Result<(), Error> {
    let bad = match values {
        Values::Ones => None,
        Values::Integers(values) => first_bad(values),
        Values::Reals(values) => first_bad(values),
    };
    if let Some(index) = bad {
        let (name, value) = (origin.name(index / columns), values.get(index));
        let cause = format!("vertex {name} has {noun} {value}; it must be finite and not negative");
        return Err(origin.error(index / columns, cause));
    }
    Ok(())
}

fn first_bad<W: Amount>(values: &[W]) -> Option<usize> {
    values.iter().position(|&value| !value.is_finite() || value < W::default())
}

/// The first vertex at which some column's sum exceeds `most`.
fn first_past<W: Amount>(values: &[W], columns: usize, most: W) -> Option<usize> {
    let mut sums = vec![W::default(); columns.min(values.len())];
    values.chunks(columns).position(|row| {
        sums.iter_mut().zip(row).any(|(sum, &value)| {
            *sum = sum.plus(value);
            *sum > most
        })
    })
}
