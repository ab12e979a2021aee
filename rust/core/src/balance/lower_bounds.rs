//! The least that each part should weigh.

use num_traits::ToPrimitive;

use super::exact_limits::{TOLERANCE_DIVISOR, checked_per_part, one_per_constraint};
use super::request::PerPart;
use super::verdict::{Limit, tolerance};
use super::{Balance, ExactLimits, Fraction, Quantity};
use crate::error::Error;
use crate::graph::Weight;
use crate::input::Number;
use crate::wording::shown;

/// The rule for each part's lower bound under each constraint.
#[derive(Debug, Clone)]
pub(super) enum LowerBounds {
    /// The caller gave none. The search aims at these underloads, but no verdict depends on them.
    Default(Vec<Fraction>),
    Underloads(Vec<Fraction>),
    Weights(PerPart),
}

impl LowerBounds {
    /// `imbalances` has one entry for each constraint.
    pub(super) fn new(balance: &Balance, k: usize, imbalances: &[Fraction]) -> Result<Self, Error> {
        let (constraints, one) = (imbalances.len(), || Fraction::whole(1u8));
        let underload = |value: &Quantity| {
            let cause = || format!("underload must be between 0 and 1, not {value}");
            value.exact().filter(|exact| *exact <= one()).ok_or_else(|| Error::Request(cause()))
        };
        match (&balance.underloads, &balance.min_weights) {
            (Some(_), Some(_)) => Err(Error::Request(
                "underload and min_weights both set the lower bounds; give one of them".into(),
            )),
            (Some(given), None) => {
                one_per_constraint("underload", given, constraints, underload).map(Self::Underloads)
            }
            (None, Some(weights)) => {
                let rule = ("finite and at least 0", 0.0..=f64::MAX);
                checked_per_part("min_weights", weights, (k, constraints), rule).map(Self::Weights)
            }
            (None, None) if balance.max_weights.is_some() => {
                Ok(Self::Default(vec![one(); constraints]))
            }
            (None, None) => Ok(Self::Default(imbalances.to_vec())),
        }
    }
}

/// In these methods, `total` is the graph's weight under the constraint in the caller's own units.
impl ExactLimits {
    /// Whether the caller gave the lower bounds. Only then is a part under its bound a violation.
    pub fn requires_lower_bounds(&self) -> bool {
        !matches!(self.lower_bounds, LowerBounds::Default(_))
    }

    pub fn has_min_weights(&self) -> bool {
        matches!(self.lower_bounds, LowerBounds::Weights(_))
    }

    /// The underload that the caller gave for each constraint, if any.
    pub fn given_underloads(&self) -> Option<&[Fraction]> {
        match &self.lower_bounds {
            LowerBounds::Underloads(underloads) => Some(underloads),
            _ => None,
        }
    }

    pub fn lower_bound(&self, part: usize, constraint: usize, total: Number) -> Limit {
        let asked = self.asked_weight(part, constraint, total);
        match total {
            Number::Integer(_) => Limit::Whole(asked.ceil()),
            Number::Real(_) => Limit::Exact(asked * &tolerance().short_of_one()),
        }
    }

    /// Every lower bound, with those of each part in turn.
    pub fn all_lower_bounds(&self, totals: &[Number]) -> Vec<Number> {
        let of_part = |part| {
            let totals = totals.iter().enumerate();
            totals.map(move |(each, &total)| self.lower_bound(part, each, total).number())
        };
        (0..self.k).flat_map(of_part).collect()
    }

    /// The lower bounds where the integers of the search sum to `search_total`. A partition that
    /// meets them meets the exact ones.
    pub fn least_for_search(
        &self,
        constraint: usize,
        total: Number,
        search_total: Weight,
    ) -> Vec<Weight> {
        // Half of the tolerance absorbs the rounding of weights and sums.
        let scale = match total {
            Number::Real(real) if real > 0.0 => {
                let tolerant = Fraction::new(1u8, 2 * TOLERANCE_DIVISOR).short_of_one();
                tolerant * &Fraction::of(search_total.into()) / &Fraction::of(total)
            }
            _ => Fraction::whole(1u8),
        };
        let least = |part| {
            let least = (self.asked_weight(part, constraint, total) * &scale).ceil();
            least.to_i64().map_or(search_total, |least| least.min(search_total))
        };
        if self.has_equal_lower_bounds() {
            return vec![least(0); self.k];
        }
        (0..self.k).map(least).collect()
    }

    /// Refuses lower bounds that no partition meets within the limits, whatever the vertices weigh.
    pub fn check_lower_bounds(&self, constraint: usize, total: Number) -> Result<(), Error> {
        // An underload leaves each part within its share, which any imbalance admits.
        if !(self.has_min_weights() || self.has_capacities() && self.requires_lower_bounds()) {
            return Ok(());
        }
        let name = if self.has_min_weights() { "min_weights" } else { "underload" };
        let which = match self.constraints() {
            1 => String::new(),
            _ => format!(" under constraint {constraint}"),
        };
        let least = |part| self.lower_bound(part, constraint, total);
        let summand = |part| match least(part) {
            Limit::Whole(huge) if huge.bits() > 63 => Fraction::whole(huge).real().into(),
            least => least.number(),
        };
        let sum: Number = (0..self.k).map(summand).sum();
        if sum > total {
            let (sum, total) = (shown(sum), shown(total));
            return Err(Error::Request(format!(
                "min_weights ask for {sum} in all{which}, more than the total vertex weight, {total}"
            )));
        }
        let limit = |part| self.limit(part, constraint, total);
        let conflict = (0..self.k).find(|&part| !limit(part).admits(least(part).number()));
        conflict.map_or(Ok(()), |part| {
            let (least, limit) = (least(part), limit(part));
            let other = if self.has_capacities() { "max_weights" } else { "imbalance" };
            Err(Error::Request(format!(
                "by {name}, part {part} weighs at least {least}{which}, but by {other} at most {limit}"
            )))
        })
    }

    fn has_equal_lower_bounds(&self) -> bool {
        !self.has_targets() && !self.has_min_weights()
    }

    /// The part's share of the total, rounded down if the weights are whole.
    pub(super) fn full_weight(&self, part: usize, constraint: usize, total: Number) -> Fraction {
        rounded_down_like(total, self.share(part, constraint) * &Fraction::of(total))
    }

    /// The lower bound before any tolerance.
    pub(super) fn asked_weight(&self, part: usize, constraint: usize, total: Number) -> Fraction {
        match &self.lower_bounds {
            LowerBounds::Weights(weights) => Fraction::of(weights.of(part, constraint, self.k)),
            LowerBounds::Default(underloads) | LowerBounds::Underloads(underloads) => {
                let kept = underloads[constraint].clone().short_of_one();
                rounded_down_like(total, self.full_weight(part, constraint, total) * &kept)
            }
        }
    }
}

fn rounded_down_like(total: Number, value: Fraction) -> Fraction {
    match total {
        Number::Integer(_) => Fraction::whole(value.floor()),
        Number::Real(_) => value,
    }
}
