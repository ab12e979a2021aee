//! A number as the caller wrote it.

use std::fmt::{self, Display};

use super::Fraction;
use crate::input::Number;
use crate::wording::in_full;

/// An imbalance, an underload or a target, which counts exactly as it is written.
///
/// It is made from an integer, a float or a text. A float stands for its shortest decimal, so
/// `0.15` is 15/100. A text is a decimal such as `"3e-2"` or a ratio such as `"1/3"`. The call that
/// uses a quantity checks it.
///
/// ```
/// use partita_core::{Balance, Quantity};
///
/// let balance = Balance::default().with_imbalance("1/3").with_targets([0.25, 0.75]);
/// assert_eq!(Quantity::from(0.15).to_string(), "0.15");
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Quantity(Spelling);

#[derive(Debug, Clone, PartialEq)]
enum Spelling {
    Number(Number),
    Text(Box<str>),
}

impl Quantity {
    /// Its value, if that is finite and at least 0.
    pub(crate) fn exact(&self) -> Option<Fraction> {
        match &self.0 {
            Spelling::Number(Number::Integer(value)) => {
                u128::try_from(*value).ok().map(Fraction::whole)
            }
            Spelling::Number(Number::Real(value)) => Fraction::of_decimal(*value),
            Spelling::Text(text) => Fraction::parse(text),
        }
    }
}

impl<T: Into<Number>> From<T> for Quantity {
    fn from(number: T) -> Self {
        Self(Spelling::Number(number.into()))
    }
}

impl From<&str> for Quantity {
    fn from(text: &str) -> Self {
        Self(Spelling::Text(text.into()))
    }
}

impl Display for Quantity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Spelling::Number(number) => out.write_str(&in_full(*number)),
            Spelling::Text(text) => out.write_str(text),
        }
    }
}
