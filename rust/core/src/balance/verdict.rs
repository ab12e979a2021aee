//! Part weights judged against their limits, exactly and in the caller's own weights.

use std::fmt::{self, Display};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::exact_limits::TOLERANCE_DIVISOR;
use super::{ExactLimits, Fraction};
use crate::input::{LARGEST_TOTAL, Number, Values};
use crate::wording::{grouped, shown};

/// The most, or the least, that one part may weigh under one constraint.
#[derive(Debug, Clone)]
pub enum Limit {
    /// For whole weights.
    Whole(BigUint),
    /// For fractional weights under an imbalance or a lower bound.
    Exact(Fraction),
    /// For fractional weights under a capacity, which may be infinite.
    Real(f64),
}

impl Limit {
    pub fn admits(&self, weight: Number) -> bool {
        match self {
            Self::Whole(_) => weight.floor() <= self.number().floor(),
            Self::Exact(limit) => Fraction::of(weight) <= *limit,
            Self::Real(limit) => weight.real() <= *limit,
        }
    }

    /// Whether `weight` meets it as a lower bound.
    pub fn is_reached_by(&self, weight: Number) -> bool {
        match self {
            Self::Exact(least) => Fraction::of(weight) >= *least,
            _ => weight >= self.number(),
        }
    }

    /// The nearest finite number.
    pub fn number(&self) -> Number {
        match self {
            Self::Whole(limit) => Number::Integer(limit.to_i128().unwrap_or(i128::MAX)),
            Self::Exact(limit) => Number::Real(limit.real()),
            Self::Real(limit) => Number::Real(limit.min(f64::MAX)),
        }
    }
}

impl Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole(limit) => out.write_str(&grouped(limit)),
            _ => out.write_str(&shown(self.number())),
        }
    }
}

/// One part under one constraint.
#[derive(Debug, Clone)]
pub struct Load {
    pub part: usize,
    pub constraint: usize,
    pub weight: Number,
    pub limit: Limit,
}

/// In all these methods, `part_weights` has the weights of each part in turn.
impl ExactLimits {
    /// The part's limit in a graph whose weights under this constraint sum to `total`.
    pub fn limit(&self, part: usize, constraint: usize, total: Number) -> Limit {
        let (share, imbalance) = (|| self.share(part, constraint), &self.imbalances[constraint]);
        match (self.capacity(part, constraint), total) {
            (None, Number::Integer(_)) => Limit::Whole(whole_limit(total, share(), imbalance)),
            (None, Number::Real(_)) => {
                let tolerant_total = tolerance().plus_one() * &Fraction::of(total);
                Limit::Exact(share() * &tolerant_total * &imbalance.plus_one())
            }
            (Some(capacity), Number::Integer(_)) => {
                Limit::Whole(capacity.floor().unsigned_abs().min(LARGEST_TOTAL).into())
            }
            (Some(capacity), Number::Real(_)) => {
                Limit::Real(capacity.real() * (1.0 + 1.0 / TOLERANCE_DIVISOR as f64))
            }
        }
    }

    /// Every limit, laid out as `part_weights` is. `totals` has one entry for each constraint.
    pub fn all_limits(&self, totals: &[Number]) -> Vec<Number> {
        let of_part = |part| {
            let totals = totals.iter().enumerate();
            totals.map(move |(constraint, &total)| self.limit(part, constraint, total).number())
        };
        (0..self.k).flat_map(of_part).collect()
    }

    /// The total weight under each constraint.
    pub fn totals(&self, part_weights: &Values) -> Vec<Number> {
        (0..self.constraints()).map(|each| self.column(part_weights, each).sum()).collect()
    }

    /// Under each constraint, the part that is furthest over its limit, or nearest to it.
    pub fn fullest_parts(&self, part_weights: &Values) -> impl Iterator<Item = Load> {
        (0..self.constraints()).map(|constraint| {
            let weights = self.column(part_weights, constraint);
            let total = weights.clone().sum();
            let part = if self.has_capacities() {
                largest_ratio(weights, |part| match self.limit(part, constraint, total) {
                    Limit::Real(limit) => Number::Real(limit),
                    limit => limit.number(),
                })
            } else {
                self.neediest_part(weights, constraint, total)
            };
            let weight = part_weights.get(part * self.constraints() + constraint);
            Load { part, constraint, weight, limit: self.limit(part, constraint, total) }
        })
    }

    /// The fullest part under the first constraint whose limits are not all met.
    pub fn first_excess(&self, part_weights: &Values) -> Option<Load> {
        self.fullest_parts(part_weights).find(|load| !load.limit.admits(load.weight))
    }

    /// The smallest single imbalance whose limits these weights meet.
    pub fn least_imbalance(&self, part_weights: &Values) -> f64 {
        let under = |constraint: usize| {
            let weights = self.column(part_weights, constraint);
            let total = weights.clone().sum();
            let part = self.neediest_part(weights, constraint, total);
            let weight = part_weights.get(part * self.constraints() + constraint);
            imbalance_needed(weight, total, self.share(part, constraint))
        };
        (0..self.constraints()).map(under).fold(0.0, f64::max)
    }

    pub(super) fn column(
        &self,
        part_weights: &Values,
        constraint: usize,
    ) -> impl Iterator<Item = Number> + Clone {
        (0..self.k).map(move |part| part_weights.get(part * self.constraints() + constraint))
    }

    /// The part that needs the most imbalance.
    fn neediest_part(
        &self,
        weights: impl Iterator<Item = Number>,
        constraint: usize,
        total: Number,
    ) -> usize {
        if !self.has_targets() {
            let heaviest =
                weights.enumerate().reduce(|most, each| if each.1 > most.1 { each } else { most });
            return heaviest.map_or(0, |(part, _)| part);
        }
        largest_ratio(weights, |part| match total {
            Number::Real(_) => Number::Real(self.share(part, constraint).real()),
            Number::Integer(_) => Limit::Whole(due(total, self.share(part, constraint))).number(),
        })
    }
}

pub(super) fn tolerance() -> Fraction {
    Fraction::new(1u8, TOLERANCE_DIVISOR)
}

/// The share of a whole total, rounded up.
fn due(total: Number, share: Fraction) -> BigUint {
    (share * &Fraction::of(total)).ceil()
}

/// `floor((1 + imbalance) * ceil(total * share))`
pub(super) fn whole_limit(total: Number, share: Fraction, imbalance: &Fraction) -> BigUint {
    (Fraction::whole(due(total, share)) * &imbalance.plus_one()).floor()
}

/// The first part with the most weight for its room. A room may be 0.
fn largest_ratio(
    weights: impl Iterator<Item = Number>,
    room_of: impl Fn(usize) -> Number,
) -> usize {
    let mut best: Option<(usize, Number, Number)> = None;
    for (part, weight) in weights.enumerate().filter(|(_, weight)| *weight > Number::Integer(0)) {
        let room = room_of(part);
        let is_fuller = best.is_none_or(|(_, most, its_room)| match weight {
            // Cross products are exact, since no factor is above 2⁶².
            Number::Integer(weight) => weight * its_room.floor() > most.floor() * room.floor(),
            Number::Real(weight) => {
                weight / room.real().abs() > most.real() / its_room.real().abs()
            }
        });
        if is_fuller {
            best = Some((part, weight, room));
        }
    }
    best.map_or(0, |(part, ..)| part)
}

/// The smallest imbalance whose limit is at least `weight`.
fn imbalance_needed(weight: Number, total: Number, share: Fraction) -> f64 {
    if weight.real() == 0.0 {
        return 0.0;
    }
    if share.is_zero() {
        return f64::INFINITY;
    }
    if let Number::Real(_) = total {
        let excess = (Fraction::of(weight) / &Fraction::of(total) / &share).excess_over_one();
        return if excess > tolerance() { excess.real() } else { 0.0 };
    }
    let excess = (Fraction::of(weight) / &Fraction::whole(due(total, share))).excess_over_one();
    let nearest = excess.real();
    // An imbalance counts by its decimal spelling, which may lie just under the exact ratio.
    let suffices = Fraction::of_decimal(nearest).is_some_and(|decimal| decimal >= excess);
    if suffices { nearest } else { nearest.next_up() }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Balance;

    fn is_met(balance: &Balance, weights: &Values) -> bool {
        let limits = ExactLimits::new(balance, weights.count().unwrap(), 1).unwrap();
        limits.first_excess(weights).is_none()
    }

    #[test]
    fn the_limit_comes_from_the_decimal_value() {
        let balance = Balance::default().with_imbalance(0.15);
        assert!(is_met(&balance, &Values::Integers(vec![115, 85])));
        assert!(!is_met(&balance, &Values::Integers(vec![116, 84])));
    }

    #[test]
    fn fractions_have_a_tolerance() {
        for balance in
            [Balance::default().with_imbalance(0), Balance::default().with_max_weight(0.3)]
        {
            assert!(is_met(&balance, &Values::Reals(vec![0.1 + 0.2, 0.3])));
            assert!(!is_met(&balance, &Values::Reals(vec![0.300_000_01, 0.3])));
        }
    }

    #[test]
    fn weight_in_a_part_without_a_target_needs_an_infinite_imbalance() {
        let limits = ExactLimits::new(&Balance::default().with_targets([1, 0]), 2, 1).unwrap();
        assert_eq!(limits.least_imbalance(&Values::Integers(vec![9, 1])), f64::INFINITY);
        assert_eq!(limits.least_imbalance(&Values::Reals(vec![0.5, 0.0])), 0.0);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn the_least_imbalance_is_met_and_a_smaller_one_is_not(
            parts in prop::collection::vec((0..1i64 << 40, 1..50i64), 1..8),
        ) {
            let (weights, targets): (Vec<i64>, Vec<i64>) = parts.into_iter().unzip();
            let (balance, k) = (Balance::default().with_targets(targets), weights.len());
            let weights = Values::Integers(weights);
            let least = ExactLimits::new(&balance, k, 1).unwrap().least_imbalance(&weights);
            prop_assert!(is_met(&balance.clone().with_imbalance(least), &weights));
            prop_assert!(least == 0.0 || !is_met(&balance.with_imbalance(least.next_down()), &weights));
        }
    }
}
