//! Exact fractions of at least 0. Doubles would get `floor(1.15 * 100)` wrong.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::ops::{Div, Mul};

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::float::FloatCore;
use num_traits::{One, ToPrimitive, Zero};

use crate::input::Number;

/// A larger power of ten is refused, since writing it out could take hours.
const LARGEST_EXPONENT: u32 = 100_000;

/// It is not kept in lowest terms: a limit takes a few products, which cost less than one divisor.
#[derive(Debug, Clone)]
pub struct Fraction {
    pub numerator: BigUint,
    pub denominator: BigUint,
}

impl Fraction {
    pub fn new(numerator: impl Into<BigUint>, denominator: impl Into<BigUint>) -> Self {
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }

    pub fn whole(value: impl Into<BigUint>) -> Self {
        Self::new(value, BigUint::one())
    }

    /// The binary value of a weight. A sum that has overflowed counts as the largest float.
    pub fn of(weight: Number) -> Self {
        match weight {
            Number::Integer(value) => Self::whole(value.unsigned_abs()),
            Number::Real(value) => {
                let (mantissa, exponent, _) = value.min(f64::MAX).integer_decode();
                let numerator = BigUint::from(mantissa) << exponent.max(0);
                Self::new(numerator, BigUint::one() << (-exponent).max(0))
            }
        }
    }

    /// The value of the shortest decimal that reads back as `value`, if it is finite and at least
    /// 0.
    pub fn of_decimal(value: f64) -> Option<Self> {
        Self::parse(&format!("{value:e}"))
    }

    /// Reads "0.03", "3e-2" or "3/100". A minus sign is accepted on zero alone.
    pub fn parse(text: &str) -> Option<Self> {
        if let Some(rest) = text.strip_prefix('-') {
            return Self::parse_unsigned(rest).filter(Self::is_zero);
        }
        Self::parse_unsigned(text)
    }

    fn parse_unsigned(text: &str) -> Option<Self> {
        let integer = |digits: &str| digits.parse::<BigUint>().ok();
        if let Some((above, below)) = text.split_once('/') {
            let below = integer(below).filter(|below| !below.is_zero())?;
            return Some(Self::new(integer(above)?, below));
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64;
        let size = u32::try_from(exponent.abs()).ok().filter(|&size| size <= LARGEST_EXPONENT)?;
        let (digits, power) =
            (integer(&[whole, decimals].concat())?, BigUint::from(10u8).pow(size));
        Some(if exponent < 0 { Self::new(digits, power) } else { Self::whole(digits * power) })
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn plus_one(&self) -> Self {
        Self::new(&self.numerator + &self.denominator, self.denominator.clone())
    }

    /// How far it is above 1, or else 0.
    pub fn excess_over_one(self) -> Self {
        if self.numerator <= self.denominator {
            return Self::whole(0u8);
        }
        Self::new(self.numerator - &self.denominator, self.denominator)
    }

    /// How far it is below 1, or else 0.
    pub fn short_of_one(self) -> Self {
        if self.numerator >= self.denominator {
            return Self::whole(0u8);
        }
        Self::new(&self.denominator - self.numerator, self.denominator)
    }

    pub fn floor(&self) -> BigUint {
        &self.numerator / &self.denominator
    }

    pub fn ceil(&self) -> BigUint {
        self.numerator.div_ceil(&self.denominator)
    }

    /// The nearest finite float.
    pub fn real(&self) -> f64 {
        let ratio = Ratio::new_raw(self.numerator.clone(), self.denominator.clone());
        ratio.to_f64().unwrap_or(f64::MAX).min(f64::MAX)
    }
}

impl Mul<&Fraction> for Fraction {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        Self::new(self.numerator * &other.numerator, self.denominator * &other.denominator)
    }
}

impl Div<&Fraction> for Fraction {
    type Output = Self;

    fn div(self, other: &Self) -> Self {
        Self::new(self.numerator * &other.denominator, self.denominator * &other.numerator)
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (&self.numerator * &other.denominator).partial_cmp(&(&other.numerator * &self.denominator))
    }
}

/// In lowest terms, so that equal values have equal texts.
impl Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let divisor = self.numerator.gcd(&self.denominator);
        write!(out, "{}/{}", &self.numerator / &divisor, &self.denominator / &divisor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_value() {
        for text in ["0.03", ".030", "3e-2", "0.3E-1", "0.0003e+2", "6/200"] {
            assert_eq!(Fraction::parse(text).unwrap().to_string(), "3/100", "{text}");
        }
        assert!(Fraction::parse("-0.0").unwrap().is_zero());
    }

    #[test]
    fn what_is_no_number_of_at_least_0_is_refused() {
        for text in ["", ".", "-1", "1/0", "inf", "NaN", "1e", "1e999999999", "--0", "1/2/3"] {
            assert!(Fraction::parse(text).is_none(), "{text}");
        }
    }

    #[test]
    fn a_float_has_a_decimal_and_a_binary_value() {
        assert_eq!(Fraction::of_decimal(0.1).unwrap().to_string(), "1/10");
        assert_eq!(
            Fraction::of(Number::Real(0.1)).to_string(),
            "3602879701896397/36028797018963968"
        );
        for value in [0.0, 5e-324, 0.1, 1e22, f64::MAX] {
            assert_eq!(Fraction::of(Number::Real(value)).real(), value);
            assert_eq!(Fraction::of_decimal(value).unwrap().real(), value);
        }
    }
}
