//! A weight in the type in which the caller gave it.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::iter::Sum;

/// One weight, or a sum of weights. It is an integer if the weights that it comes from are.
#[derive(Debug, Clone, Copy)]
pub enum Number {
    Integer(i128),
    Real(f64),
}

impl Number {
    /// The nearest float.
    ///
    /// ```
    /// assert_eq!(partita_core::Number::Integer(3).real(), 3.0);
    /// ```
    pub fn real(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    /// A float that is too large gives the largest integer.
    pub(crate) fn floor(self) -> i128 {
        match self {
            Self::Integer(value) => value,
            Self::Real(value) => value.floor() as i128,
        }
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.saturating_add(b)),
            _ => Self::Real(self.real() + other.real()),
        }
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Number {
            fn from(value: $type) -> Self {
                Self::Integer(value as i128)
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64, usize);

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

/// Two integers compare exactly, and any other two numbers as floats.
impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.partial_cmp(b),
            _ => self.real().partial_cmp(&other.real()),
        }
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialEq<i64> for Number {
    #[inline]
    fn eq(&self, other: &i64) -> bool {
        *self == Self::from(*other)
    }
}

impl PartialEq<f64> for Number {
    #[inline]
    fn eq(&self, other: &f64) -> bool {
        *self == Self::from(*other)
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::Integer(0), Self::plus)
    }
}

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(out, "{value}"),
            // `Debug` gives the shortest text that reads back the same, with an exponent if needed.
            Self::Real(value) => write!(out, "{value:?}"),
        }
    }
}
