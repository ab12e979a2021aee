//! A balance, checked for a number of parts and of constraints.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::lower_bounds::LowerBounds;
use super::request::PerPart;
use super::{Balance, Fraction, Quantity};
use crate::error::Error;
use crate::input::Number;
use crate::wording::in_full;

/// Sums of fractional weights may pass their limit by one part in this many.
pub(super) const TOLERANCE_DIVISOR: u64 = 1_000_000_000;

/// The rule for each part's limit under each constraint. It needs no graph, only total weights.
#[derive(Debug, Clone)]
pub struct ExactLimits {
    pub(super) k: usize,
    /// One for each constraint.
    pub(super) imbalances: Vec<Fraction>,
    /// One for each constraint, or one for all. None for equal parts.
    shares: Vec<Shares>,
    /// They bind in place of the imbalances.
    capacities: Option<PerPart>,
    pub(super) lower_bounds: LowerBounds,
}

/// Whole numbers in the proportion of the parts' targets.
#[derive(Debug, Clone)]
struct Shares {
    sizes: Vec<BigUint>,
    total: BigUint,
}

impl ExactLimits {
    /// `k` and `constraints` must be at least 1.
    pub fn new(balance: &Balance, k: usize, constraints: usize) -> Result<Self, Error> {
        let imbalances = checked_imbalances(balance.imbalances.as_deref(), constraints)?;
        let shares = match &balance.targets {
            Some(targets) => checked_shares(targets, k, constraints)?,
            None => Vec::new(),
        };
        if balance.max_weights.is_some() && balance.imbalances.is_some() {
            let cause = "imbalance and max_weights both set the limits; give one of them";
            return Err(Error::Request(cause.into()));
        }
        let capacities = balance.max_weights.as_ref().map(|given| {
            let rule = ("at least 0", 0.0..=f64::INFINITY);
            checked_per_part("max_weights", given, (k, constraints), rule)
        });
        let capacities = capacities.transpose()?;
        let lower_bounds = LowerBounds::new(balance, k, &imbalances)?;
        Ok(Self { k, imbalances, shares, capacities, lower_bounds })
    }

    pub fn k(&self) -> usize {
        self.k
    }

    pub fn constraints(&self) -> usize {
        self.imbalances.len()
    }

    pub fn has_targets(&self) -> bool {
        !self.shares.is_empty()
    }

    pub fn has_capacities(&self) -> bool {
        self.capacities.is_some()
    }

    pub fn has_equal_parts(&self) -> bool {
        !self.has_targets() && !self.has_capacities()
    }

    pub fn imbalance(&self, constraint: usize) -> &Fraction {
        &self.imbalances[constraint]
    }

    /// The part's share of the total weight.
    pub fn share(&self, part: usize, constraint: usize) -> Fraction {
        match self.shares.get(constraint).or(self.shares.first()) {
            Some(shares) => Fraction::new(shares.sizes[part].clone(), shares.total.clone()),
            None => Fraction::new(1u8, self.k),
        }
    }

    /// Whether a target of 0 keeps all weight of this constraint out of the part.
    pub(crate) fn is_closed(&self, part: usize, constraint: usize) -> bool {
        let shares = self.shares.get(constraint).or(self.shares.first());
        !self.has_capacities() && shares.is_some_and(|shares| shares.sizes[part].is_zero())
    }

    pub(super) fn capacity(&self, part: usize, constraint: usize) -> Option<Number> {
        self.capacities.as_ref().map(|capacities| capacities.of(part, constraint, self.k))
    }

    /// Each part's capacity under one constraint, or nothing if there are no capacities.
    pub(super) fn capacities(&self, constraint: usize) -> impl Iterator<Item = Number> {
        (0..self.k).map_while(move |part| self.capacity(part, constraint))
    }
}

fn checked_imbalances(
    given: Option<&[Quantity]>,
    constraints: usize,
) -> Result<Vec<Fraction>, Error> {
    let checked = |value: &Quantity| {
        let cause = || format!("imbalance must be finite and at least 0, not {value}");
        value.exact().ok_or_else(|| Error::Request(cause()))
    };
    match given {
        None => Ok(vec![Fraction::new(3u8, 100u8); constraints]),
        Some(values) => one_per_constraint("imbalance", values, constraints, checked),
    }
}

pub(super) fn one_per_constraint(
    name: &str,
    values: &[Quantity],
    constraints: usize,
    checked: impl Fn(&Quantity) -> Result<Fraction, Error>,
) -> Result<Vec<Fraction>, Error> {
    match values {
        [value] => Ok(vec![checked(value)?; constraints]),
        _ if values.len() == constraints => values.iter().map(checked).collect(),
        _ => Err(Error::Request(format!(
            "{name} takes one value or one per constraint, but there are {} for {constraints}",
            values.len()
        ))),
    }
}

/// How many entries each part has in a list of `count`.
fn entries_per_part(
    name: &str,
    count: usize,
    k: usize,
    constraints: usize,
) -> Result<usize, Error> {
    if count == k || Some(count) == k.checked_mul(constraints) {
        return Ok(count / k);
    }
    Err(Error::Request(format!(
        "{name} must have shape (k,) or (k, {constraints}) with k = {k}, not ({count},)"
    )))
}

fn checked_shares(
    targets: &[Quantity],
    k: usize,
    constraints: usize,
) -> Result<Vec<Shares>, Error> {
    let width = entries_per_part("targets", targets.len(), k, constraints)?;
    let checked = |(place, target): (usize, &Quantity)| {
        let part = place / width;
        let cause =
            || format!("targets must be finite and at least 0, but part {part} has {target}");
        target.exact().ok_or_else(|| Error::Request(cause()))
    };
    let targets: Vec<Fraction> =
        targets.iter().enumerate().map(checked).collect::<Result<_, _>>()?;
    (0..width).map(|column| proportions(targets[column..].iter().step_by(width))).collect()
}

fn proportions<'a>(targets: impl Iterator<Item = &'a Fraction> + Clone) -> Result<Shares, Error> {
    let mut unit = BigUint::one();
    for target in targets.clone() {
        if !unit.is_multiple_of(&target.denominator) {
            unit = unit.lcm(&target.denominator);
        }
    }
    let sizes: Vec<BigUint> =
        targets.map(|target| &unit / &target.denominator * &target.numerator).collect();
    let total: BigUint = sizes.iter().sum();
    if total.is_zero() {
        return Err(Error::Request("targets must not all be 0".into()));
    }
    Ok(Shares { sizes, total })
}

/// Absolute weights for `k` parts. The `rule` gives their range, first in words.
pub(super) fn checked_per_part(
    name: &str,
    weights: &PerPart,
    (k, constraints): (usize, usize),
    (rule, range): (&str, RangeInclusive<f64>),
) -> Result<PerPart, Error> {
    let (values, width) = match weights {
        PerPart::Same(weight) => (std::slice::from_ref(weight), 1),
        PerPart::Listed(all) => (&all[..], entries_per_part(name, all.len(), k, constraints)?),
    };
    let Some(place) = values.iter().position(|value| !range.contains(&value.real())) else {
        return Ok(weights.clone());
    };
    let (part, value) = (place / width, in_full(values[place]));
    Err(Error::Request(format!("{name} must be {rule}, but part {part} has {value}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_count_by_their_decimal_values() {
        let balance = Balance::default().with_targets([0.1, 1.0, 0.2, 0.0, 0.3, 3.0]);
        let limits = ExactLimits::new(&balance, 3, 2).unwrap();
        let shares = |constraint| [0, 1, 2].map(|part| limits.share(part, constraint).to_string());
        assert_eq!(shares(0), ["1/6", "1/3", "1/2"]);
        assert_eq!(shares(1), ["1/4", "0/1", "3/4"]);
        assert!(limits.is_closed(1, 1) && !limits.is_closed(1, 0));
    }

    #[test]
    fn a_bad_balance_says_what_is_wrong() {
        let new = Balance::default;
        for (balance, words) in [
            (new().with_imbalance(-0.1), "at least 0, not -0.1"),
            (new().with_imbalance("tight"), "not tight"),
            (new().with_imbalances([0.1; 3]), "there are 3 for 2"),
            (new().with_targets([1, 2, 3]), "not (3,)"),
            (new().with_targets([1.0, 1.0, 1.0, f64::NAN]), "part 1 has nan"),
            (new().with_targets([1, 0, 1, 0]), "must not all be 0"),
            (new().with_max_weights([0; 0]), "not (0,)"),
            (new().with_max_weight(-1), "part 0 has -1"),
            (new().with_max_weight(9).with_imbalance(0.1), "give one of them"),
            (new().with_underload(1.5), "between 0 and 1, not 1.5"),
            (new().with_underloads([0.1; 3]), "there are 3 for 2"),
            (new().with_min_weights([1.0, f64::INFINITY]), "part 1 has inf"),
            (new().with_min_weight(9).with_underload(0.1), "give one of them"),
        ] {
            let message = ExactLimits::new(&balance, 2, 2).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
