//! Part weights judged against their lower bounds, exactly and in the caller's own weights.

use super::verdict::tolerance;
use super::{ExactLimits, Fraction, Load};
use crate::input::{Number, Values};

/// In all these methods, `part_weights` has the weights of each part in turn.
impl ExactLimits {
    /// Under each constraint, the part that is furthest under its lower bound, or nearest to it.
    pub fn emptiest_parts(&self, part_weights: &Values) -> impl Iterator<Item = Load> {
        (0..self.constraints()).map(|constraint| {
            let weights = self.column(part_weights, constraint);
            let total = weights.clone().sum();
            let part = if self.has_min_weights() {
                let least = |part| self.asked_weight(part, constraint, total);
                smallest_ratio(weights.map(Fraction::of), least)
            } else {
                self.most_underloaded_part(weights, constraint, total)
            };
            let weight = part_weights.get(part * self.constraints() + constraint);
            Load { part, constraint, weight, limit: self.lower_bound(part, constraint, total) }
        })
    }

    /// The emptiest part under the first constraint whose required lower bounds are not all met.
    pub fn first_shortfall(&self, part_weights: &Values) -> Option<Load> {
        if !self.requires_lower_bounds() {
            return None;
        }
        self.emptiest_parts(part_weights).find(|load| !load.limit.is_reached_by(load.weight))
    }

    /// The smallest single underload whose lower bounds these weights meet.
    pub fn least_underload(&self, part_weights: &Values) -> f64 {
        let under = |constraint: usize| {
            let weights = self.column(part_weights, constraint);
            let total = weights.clone().sum();
            let part = self.most_underloaded_part(weights, constraint, total);
            let weight = part_weights.get(part * self.constraints() + constraint);
            underload_needed(weight, self.full_weight(part, constraint, total))
        };
        (0..self.constraints()).map(under).fold(0.0, f64::max)
    }

    /// The part that needs the most underload.
    fn most_underloaded_part(
        &self,
        weights: impl Iterator<Item = Number>,
        constraint: usize,
        total: Number,
    ) -> usize {
        if !self.has_targets() {
            let lighter = |least: (usize, Number), each: (usize, Number)| {
                if each.1 < least.1 { each } else { least }
            };
            return weights.enumerate().reduce(lighter).map_or(0, |(part, _)| part);
        }
        smallest_ratio(weights.map(unreached), |part| self.full_weight(part, constraint, total))
    }
}

/// Where the bounds that `weight` fails begin, before they are rounded down.
fn unreached(weight: Number) -> Fraction {
    match weight {
        Number::Integer(_) => Fraction::of(weight).plus_one(),
        Number::Real(_) => Fraction::of(weight),
    }
}

/// The first part with the least weight for what it is due, among those that are due any.
fn smallest_ratio(
    weights: impl Iterator<Item = Fraction>,
    due_of: impl Fn(usize) -> Fraction,
) -> usize {
    let ratios = weights.enumerate().filter_map(|(part, weight)| {
        let due = due_of(part);
        (!due.is_zero()).then(|| (part, weight / &due))
    });
    let smallest = ratios.reduce(|least, each| if each.1 < least.1 { each } else { least });
    smallest.map_or(0, |(part, _)| part)
}

/// The smallest underload that lowers the bound of a part from `full` to `weight` or less.
fn underload_needed(weight: Number, full: Fraction) -> f64 {
    if Fraction::of(weight) >= full {
        return 0.0;
    }
    let shortfall = (unreached(weight) / &full).short_of_one();
    if matches!(weight, Number::Real(_)) && shortfall <= tolerance() {
        return 0.0;
    }
    // An underload counts by its decimal spelling, which must lie above the exact shortfall.
    let nearest = shortfall.real();
    let suffices = Fraction::of_decimal(nearest).is_some_and(|decimal| decimal > shortfall);
    if suffices { nearest } else { nearest.next_up().min(1.0) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Balance;

    fn is_met(balance: Balance, weights: &Values) -> bool {
        let limits = ExactLimits::new(&balance, weights.count().unwrap(), 1).unwrap();
        limits.first_shortfall(weights).is_none()
    }

    #[test]
    fn the_bound_comes_from_the_decimal_value_and_binds_only_if_given() {
        // In doubles, (1 - 0.9) * 100 is under 10.
        let balance = || Balance::default().with_underload(0.9);
        assert!(is_met(balance(), &Values::Integers(vec![190, 10])));
        assert!(!is_met(balance(), &Values::Integers(vec![191, 9])));
        assert!(is_met(Balance::default(), &Values::Integers(vec![200, 0])));
    }

    #[test]
    fn fractions_have_a_tolerance() {
        let new = Balance::default;
        for balance in [new().with_underload(0), new().with_min_weight(0.1 + 0.2)] {
            assert!(is_met(balance.clone(), &Values::Reals(vec![0.1 + 0.2, 0.3])));
            assert!(!is_met(balance, &Values::Reals(vec![0.299_999_99, 0.3])));
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn the_least_underload_is_met_and_a_smaller_one_is_not(
            parts in prop::collection::vec((0..1i64 << 40, 0..40, 1..50i64), 1..8),
        ) {
            let balance = Balance::default().with_targets(parts.iter().map(|part| part.2));
            let weights = Values::Integers(parts.iter().map(|part| part.0 >> part.1).collect());
            let least = ExactLimits::new(&balance, parts.len(), 1).unwrap().least_underload(&weights);
            prop_assert!(is_met(balance.clone().with_underload(least), &weights));
            prop_assert!(least == 0.0 || !is_met(balance.with_underload(least.next_down()), &weights));
        }
    }
}
