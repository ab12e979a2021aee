//! The limits in the integers that the search works in.

use num_traits::ToPrimitive;

use super::exact_limits::TOLERANCE_DIVISOR;
use super::verdict::whole_limit;
use super::{ExactLimits, Fraction};
use crate::error::Error;
use crate::graph::Weight;
use crate::input::{InputGraph, Number};
use crate::measure::pairwise_sum;
use crate::wording::in_full;

/// For each constraint, a value per part.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SearchLimits {
    /// The relative sizes that the search aims at. A part with none may stay empty.
    pub shares: Vec<Vec<f64>>,
    pub limits: Vec<Vec<Weight>>,
    /// The lower bounds.
    pub least: Vec<Vec<Weight>>,
}

impl SearchLimits {
    /// Whether the part must not be empty.
    pub fn wants(&self, part: usize) -> bool {
        self.shares.iter().any(|shares| shares[part] > 0.0)
    }
}

impl ExactLimits {
    /// A partition within these limits is within the exact ones, in the caller's own weights.
    pub fn for_search(&self, graph: &InputGraph) -> SearchLimits {
        let mut search = SearchLimits::default();
        for (constraint, total) in graph.search_totals().into_iter().enumerate() {
            if self.has_capacities() {
                let limits = self.capacities_for_search(graph, constraint, total);
                search.shares.push(self.shares_within(&limits, constraint));
                search.limits.push(limits);
            } else {
                let is_rounded = graph.has_fractional_vertex_weights();
                search.shares.push(self.real_shares(constraint));
                search.limits.push(self.limits_for_search(constraint, total, is_rounded));
            }
            let least =
                self.least_for_search(constraint, given_total(graph, constraint, total), total);
            search.least.push(least);
        }
        search
    }

    /// The limits that the imbalance gives where the weights of the search sum to `total`.
    /// `is_rounded` says that they stand for fractions.
    pub fn limits_for_search(
        &self,
        constraint: usize,
        total: Weight,
        is_rounded: bool,
    ) -> Vec<Weight> {
        let imbalance = &self.imbalances[constraint];
        let rounded_total = is_rounded.then(|| tolerant(total) * &imbalance.plus_one());
        let limit = |part: usize| {
            let share = self.share(part, constraint);
            let limit = match &rounded_total {
                Some(rounded_total) => (share * rounded_total).floor(),
                None => whole_limit(total.into(), share, imbalance),
            };
            limit.to_i64().map_or(total, |limit| limit.min(total))
        };
        if self.has_targets() { (0..self.k).map(limit).collect() } else { vec![limit(0); self.k] }
    }

    /// The relative sizes of the parts. Only a share of 0 lets a part be empty, so no other may
    /// round to 0.
    pub fn real_shares(&self, constraint: usize) -> Vec<f64> {
        if !self.has_targets() {
            return vec![1.0; self.k];
        }
        let real = |part| match self.share(part, constraint) {
            share if share.is_zero() => 0.0,
            share => share.real().max(f64::MIN_POSITIVE),
        };
        (0..self.k).map(real).collect()
    }

    fn capacities_for_search(
        &self,
        graph: &InputGraph,
        constraint: usize,
        total: Weight,
    ) -> Vec<Weight> {
        let capacities = self.capacities(constraint);
        let Some(real_total) = real_total(graph, constraint) else {
            return capacities
                .map(|capacity| capacity.floor().min(total.into()) as Weight)
                .collect();
        };
        let scale = tolerant(total).real();
        let scaled = |capacity: Number| capacity.real().min(real_total) / real_total * scale;
        capacities.map(|capacity| (scaled(capacity) as Weight).min(total)).collect()
    }

    /// The targets, or else the capacities. A part that can hold nothing aims at nothing.
    fn shares_within(&self, limits: &[Weight], constraint: usize) -> Vec<f64> {
        let has_any = |sizes: &[f64]| sizes.iter().any(|&size| size > 0.0);
        let mut rooms: Vec<f64> = limits.iter().map(|&limit| limit as f64).collect();
        if !has_any(&rooms) {
            // This constraint weighs nothing at all, so only the capacities tell the parts apart.
            let is_open = |capacity: Number| capacity.real() > 0.0;
            let all_closed =
                !(0..self.constraints()).any(|each| self.capacities(each).any(is_open));
            let room = |capacity| f64::from(all_closed || is_open(capacity));
            rooms = self.capacities(constraint).map(room).collect();
        }
        if self.has_targets() {
            let shares = self.real_shares(constraint).into_iter().zip(&rooms);
            let shares: Vec<f64> =
                shares.map(|(share, &room)| share * f64::from(room > 0.0)).collect();
            if has_any(&shares) {
                return shares;
            }
        }
        if has_any(&rooms) { rooms } else { vec![1.0; self.k] }
    }

    /// Refuses capacities or lower bounds that cannot be met, however the vertices are split.
    pub(crate) fn check_room(
        &self,
        graph: &InputGraph,
        search: &SearchLimits,
    ) -> Result<(), Error> {
        self.check_capacities(graph, search)?;
        if !self.requires_lower_bounds() {
            return Ok(());
        }
        let mut totals = graph.search_totals().into_iter().enumerate();
        totals.try_for_each(|(each, total)| {
            self.check_lower_bounds(each, given_total(graph, each, total))
        })
    }

    fn check_capacities(&self, graph: &InputGraph, search: &SearchLimits) -> Result<(), Error> {
        if !self.has_capacities() {
            return Ok(());
        }
        for (constraint, total) in graph.search_totals().into_iter().enumerate() {
            let room: i128 = search.limits[constraint].iter().map(|&limit| i128::from(limit)).sum();
            if room >= total.into() {
                continue;
            }
            let (room, total) = match real_total(graph, constraint) {
                Some(total) => {
                    let rooms = self.capacities(constraint).map(|each| each.real().min(total));
                    (pairwise_sum(&rooms.collect::<Vec<_>>()).into(), total.into())
                }
                None => (Number::Integer(room), total.into()),
            };
            let (room, total) = (in_full(room), in_full(total));
            let which = if self.constraints() > 1 {
                format!(" of constraint {constraint}")
            } else {
                String::new()
            };
            return Err(Error::Request(format!(
                "max_weights hold {room} in all, less than the total vertex weight{which}, {total}"
            )));
        }
        Ok(())
    }
}

/// `total` with half of the tolerance. The other half absorbs the rounding of weights and sums.
fn tolerant(total: Weight) -> Fraction {
    Fraction::new(2 * TOLERANCE_DIVISOR + 1, 2 * TOLERANCE_DIVISOR) * &Fraction::of(total.into())
}

/// The total in the caller's weights, where that of the search is `search_total`.
fn given_total(graph: &InputGraph, constraint: usize, search_total: Weight) -> Number {
    real_total(graph, constraint).map_or(search_total.into(), Number::Real)
}

/// The total in the caller's weights, if those have fractions and it is not 0.
fn real_total(graph: &InputGraph, constraint: usize) -> Option<f64> {
    let weights = graph.vertices().weights.reals()?;
    let column = weights.iter().skip(constraint).step_by(graph.constraints());
    let total = pairwise_sum(&column.copied().collect::<Vec<_>>());
    (total > 0.0).then_some(total.min(f64::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Balance, GraphBuilder};

    fn for_search(balance: Balance, k: usize, graph: &InputGraph) -> SearchLimits {
        ExactLimits::new(&balance, k, 1).unwrap().for_search(graph)
    }

    #[test]
    fn whole_limits_follow_the_formula_and_stop_at_the_total() {
        for (total, k, percent) in [(200, 2, 15), (10, 3, 0), (1000, 7, 3), (9, 2, 500)] {
            let graph = InputGraph::from_edges::<u32>(total, &[]).unwrap();
            let balance = Balance::default().with_imbalance(percent as f64 / 100.0);
            let limit = (total.div_ceil(k) * (100 + percent) / 100).min(total) as Weight;
            assert_eq!(for_search(balance, k, &graph).limits, [vec![limit; k]]);
        }
    }

    #[test]
    fn fractional_weights_that_fill_a_limit_exactly_still_fit() {
        let edgeless = GraphBuilder::from_edges::<u32>(3, &[]);
        let graph = edgeless.vertex_weights(&[0.1, 0.2, 0.3]).build().unwrap();
        let weight = |v| graph.graph().vertex_weight(v);
        for balance in
            [Balance::default().with_imbalance(0), Balance::default().with_max_weight(0.3)]
        {
            let limit = for_search(balance, 2, &graph).limits[0][0];
            assert!((weight(0) + weight(1)).max(weight(2)) <= limit);
            assert!((limit as f64) < weight(2) as f64 * (1.0 + 1e-9));
        }
    }

    #[test]
    fn a_part_without_room_is_not_wanted_and_a_tiny_target_is() {
        let graph = InputGraph::from_edges::<u32>(4, &[]).unwrap();
        let balance = Balance::default().with_targets([1e-300, 1e300, 1.0]);
        let search = for_search(balance.with_max_weights([4.0, 4.0, 0.5]), 3, &graph);
        assert_eq!([0, 1, 2].map(|part| search.wants(part)), [true, true, false]);
    }
}
