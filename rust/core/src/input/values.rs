//! Weights as the caller gave them: all ones, integers or fractions.

use std::fmt::Debug;

use super::Number;
use crate::graph::Weight;

/// The most that integer weights of one kind may sum to.
pub const LARGEST_TOTAL: u128 = 1 << 62;

/// A list of weights.
#[derive(Debug, Clone, PartialEq, Default)]
pub enum Values {
    /// As many ones as are needed.
    #[default]
    Ones,
    Integers(Vec<Weight>),
    Reals(Vec<f64>),
}

impl Values {
    /// `None` for [`Self::Ones`].
    pub fn count(&self) -> Option<usize> {
        match self {
            Self::Ones => None,
            Self::Integers(values) => Some(values.len()),
            Self::Reals(values) => Some(values.len()),
        }
    }

    /// The values, if they are floats.
    pub fn reals(&self) -> Option<&[f64]> {
        if let Self::Reals(values) = self { Some(values) } else { None }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Number {
        match self {
            Self::Ones => Number::Integer(1),
            Self::Integers(values) => Number::Integer(values[index].into()),
            Self::Reals(values) => Number::Real(values[index]),
        }
    }

    #[inline]
    pub fn push_integer(&mut self, value: Weight) {
        match self {
            Self::Ones => *self = Self::Integers(vec![value]),
            Self::Integers(values) => values.push(value),
            Self::Reals(values) => values.push(value as f64),
        }
    }

    pub fn push_real(&mut self, value: f64) {
        let mut values = std::mem::take(self).into_reals();
        values.push(value);
        *self = Self::Reals(values);
    }

    /// Appends `more`. Here, as in the `push` methods, [`Self::Ones`] is an empty list.
    pub fn append(&mut self, more: Self) {
        match (&mut *self, more) {
            (_, Self::Ones) => {}
            (Self::Ones, more) => *self = more,
            (Self::Integers(values), Self::Integers(more)) => values.extend(more),
            (_, more) => {
                let mut values = std::mem::take(self).into_reals();
                values.extend(more.into_reals());
                *self = Self::Reals(values);
            }
        }
    }

    /// The sum of the absolute values, without their fractions. It saturates.
    pub fn magnitude(&self) -> u128 {
        match self {
            Self::Ones => 0,
            Self::Integers(values) => values.iter().map(|v| u128::from(v.unsigned_abs())).sum(),
            Self::Reals(values) => {
                values.iter().map(|v| v.abs() as u128).fold(0, u128::saturating_add)
            }
        }
    }

    /// Whether these weights of arcs, two for each edge, are too heavy to be held as integers.
    pub(super) fn overflow_as_arcs(&self) -> bool {
        self.are_whole() && self.magnitude() > 2 * LARGEST_TOTAL
    }

    pub(super) fn into_reals(self) -> Vec<f64> {
        match self {
            Self::Ones => Vec::new(),
            Self::Integers(values) => values.into_iter().map(|value| value as f64).collect(),
            Self::Reals(values) => values,
        }
    }

    pub fn are_whole(&self) -> bool {
        let is_whole = |&x: &f64| x == x as Weight as f64 || (x.is_finite() && x.abs() > 1e18);
        !matches!(self, Self::Reals(values) if !values.iter().all(is_whole))
    }

    /// Whole-valued floats become integers. Those too large saturate, so check the total.
    pub fn simplified(self) -> Self {
        let whole = self.are_whole();
        match self {
            Self::Reals(values) if whole => {
                Self::Integers(values.into_iter().map(|value| value as Weight).collect())
            }
            other => other,
        }
    }
}

/// A type in which weights are given.
pub trait Amount: Copy + Default + PartialOrd + Debug + Send + Sync {
    const ONE: Self;
    /// The sum. An overflow gives a value that validation refuses.
    fn plus(self, other: Self) -> Self;
    /// The larger of the two. A NaN wins, so that validation sees it.
    fn larger(self, other: Self) -> Self;
    /// Equal for equal values.
    fn bits(self) -> u64;
    fn is_finite(self) -> bool;
    fn number(self) -> Number;
    fn wrap(values: Vec<Self>) -> Values;
}

impl Amount for Weight {
    const ONE: Self = 1;

    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    fn larger(self, other: Self) -> Self {
        self.max(other)
    }

    fn bits(self) -> u64 {
        self as u64
    }

    fn is_finite(self) -> bool {
        true
    }

    fn number(self) -> Number {
        Number::Integer(self.into())
    }

    fn wrap(values: Vec<Self>) -> Values {
        Values::Integers(values)
    }
}

impl Amount for f64 {
    const ONE: Self = 1.0;

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn larger(self, other: Self) -> Self {
        if self.is_nan() || self > other { self } else { other }
    }

    fn bits(self) -> u64 {
        // Adding zero turns -0 into 0.
        (self + 0.0).to_bits()
    }

    fn is_finite(self) -> bool {
        self.is_finite()
    }

    fn number(self) -> Number {
        Number::Real(self)
    }

    fn wrap(values: Vec<Self>) -> Values {
        Values::Reals(values)
    }
}
