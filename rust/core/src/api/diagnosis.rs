//! Finding the constraints that a partition does not meet, and why.

use super::Partition;
use super::task::Task;
use super::violation::{Cause, Kept, Violation};
use crate::balance::{ExactLimits, Load};
use crate::graph::{NO_PART, Part};
use crate::input::{Number, Values};
use crate::measure::sum_of;
use crate::partition::split_parts;

impl Task<'_> {
    /// In the order in which the constraints rank.
    pub(super) fn violations(&self, partition: &Partition) -> Vec<Violation> {
        let (labels, weights) = (partition.labels(), partition.part_weight_values());
        let (kept, limits) = (self.placement.kept(), &self.criteria.limits);
        let mut found = Vec::from_iter(self.placement.first_broken(labels));
        if self.placement.contiguous {
            let parts = split_parts(self.graph.graph(), labels);
            found.extend((!parts.is_empty()).then_some(Violation::Disconnected { parts, kept }));
        }
        let parts = self.empty_parts(labels, weights);
        found.extend((!parts.is_empty()).then_some(Violation::Empty { parts, kept }));
        if let Some(load) = limits.first_excess(weights) {
            found.push(violation(limits, weights, &load, self.cause(labels, &load)));
        }
        found.extend(underweight(limits, weights, self.packing()));
        found
    }

    fn empty_parts(&self, labels: &[Part], weights: &Values) -> Vec<Part> {
        let weighs_nothing = |part: usize| weights.get(part * self.graph.constraints()) == 0;
        if !(0..self.k()).any(weighs_nothing) {
            return Vec::new();
        }
        let mut is_empty = vec![true; self.k()];
        labels.iter().for_each(|&label| is_empty[label as usize] = false);
        let parts =
            (0..self.k()).filter(|&part| is_empty[part] && self.search_limits().wants(part));
        parts.map(|part| part as Part).collect()
    }

    /// What is over the limit by itself among the members of the part, if anything is.
    fn cause(&self, labels: &[Part], load: &Load) -> Cause {
        let (weights, placement) = (&self.graph.vertices().weights, &self.placement);
        let place = |v: usize| v * self.graph.constraints() + load.constraint;
        let is_member = |v: usize| labels[v] as usize == load.part;
        let members = (0..labels.len()).filter(|&v| is_member(v));
        if let Some((v, weight)) =
            heaviest_over(load, members.clone().map(|v| (v, weights.get(place(v)))))
        {
            return Cause::HeavyVertex { vertex: v as u64, weight };
        }
        let mut group_weights = vec![sum_of(weights, 0..0); placement.group_ids.len()];
        for (v, group) in placement.members().filter(|&(v, _)| is_member(v)) {
            group_weights[group] = group_weights[group].plus(weights.get(place(v)));
        }
        if let Some((group, weight)) = heaviest_over(load, group_weights.into_iter().enumerate()) {
            return Cause::HeavyGroup { group: placement.group_ids[group], weight };
        }
        let fixed =
            members.filter(|&v| placement.fixed.get(v).is_some_and(|&part| part != NO_PART));
        let weight = sum_of(weights, fixed.map(place));
        if !load.limit.admits(weight) {
            return Cause::FixedVertices { weight };
        }
        self.packing()
    }

    fn packing(&self) -> Cause {
        let placement = &self.placement;
        Cause::Packing { k: self.k(), contiguous: placement.contiguous, kept: placement.kept() }
    }
}

/// The first of the heaviest items, if it is over the limit.
fn heaviest_over(
    load: &Load,
    items: impl Iterator<Item = (usize, Number)>,
) -> Option<(usize, Number)> {
    let heaviest = items.reduce(|most, item| if item.1 > most.1 { item } else { most });
    heaviest.filter(|&(_, weight)| !load.limit.admits(weight))
}

fn violation(limits: &ExactLimits, part_weights: &Values, load: &Load, cause: Cause) -> Violation {
    Violation::Overweight {
        part: load.part as Part,
        constraint: (limits.constraints() > 1).then_some(load.constraint),
        weight: load.weight,
        limit: load.limit.number(),
        cause,
        imbalance: (!limits.has_capacities()).then(|| limits.least_imbalance(part_weights)),
    }
}

fn underweight(limits: &ExactLimits, part_weights: &Values, cause: Cause) -> Option<Violation> {
    let load = limits.first_shortfall(part_weights)?;
    Some(Violation::Underweight {
        part: load.part as Part,
        constraint: (limits.constraints() > 1).then_some(load.constraint),
        weight: load.weight,
        lower_bound: load.limit.number(),
        cause,
        underload: (!limits.has_min_weights()).then(|| limits.least_underload(part_weights)),
    })
}

/// The verdict on a graph that no one process holds, from its part weights and its heaviest vertex.
pub fn balance_violations(
    limits: &ExactLimits,
    part_weights: &Values,
    vertex: u64,
    weight: Number,
) -> Vec<Violation> {
    let packing = || Cause::Packing { k: limits.k(), contiguous: false, kept: Kept::default() };
    let overweight = limits.first_excess(part_weights).map(|load| {
        let fits = load.limit.admits(weight);
        let cause = if fits { packing() } else { Cause::HeavyVertex { vertex, weight } };
        violation(limits, part_weights, &load, cause)
    });
    overweight.into_iter().chain(underweight(limits, part_weights, packing())).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Balance, InputGraph, NO_PART, Options, evaluate};

    const FREE: u32 = NO_PART;

    fn messages(labels: [u32; 4], options: Options) -> Vec<String> {
        let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]]).unwrap();
        let result = evaluate(&path, &labels, 2, &options).unwrap();
        result.violations().iter().map(ToString::to_string).collect()
    }

    #[test]
    fn an_excess_names_its_cause() {
        let over = |cause| {
            [format!(
                "part 0 weighs 3, over the limit of 2: {cause}; this result meets imbalance=0.5"
            )]
        };
        let fixed = Options { fixed: vec![0, 0, 0, FREE], ..Options::default() };
        assert_eq!(messages([0, 0, 0, 1], fixed), over("the vertices fixed to it weigh 3"));
        let grouped = Options { groups: vec![8, 8, 8, 2], ..Options::default() };
        assert_eq!(messages([0, 0, 0, 1], grouped), over("group 8 alone weighs 3"));
        let packing = "no way was found to pack the vertex weights into 2 such parts";
        assert_eq!(messages([0, 0, 0, 1], Options::default()), over(packing));
    }

    #[test]
    fn broken_placements_are_found() {
        let fixed = Options { fixed: vec![FREE, 1, FREE, FREE], ..Options::default() };
        assert_eq!(
            messages([0, 0, 1, 1], fixed),
            ["vertex 1 is not in part 1, to which it is fixed"]
        );
        let grouped = Options { groups: vec![FREE, 8, 8, FREE], ..Options::default() };
        assert_eq!(messages([0, 0, 1, 1], grouped), ["group 8 lies in several parts"]);
        let contiguous = Options { contiguous: true, ..Options::default() };
        assert_eq!(messages([0, 1, 1, 0], contiguous), ["part 0 is not connected"]);
    }

    #[test]
    fn only_a_part_without_a_target_may_be_empty() {
        let with = |balance| Options { balance, ..Options::default() };
        assert_eq!(
            messages([0; 4], with(Balance::default().with_max_weight(4))),
            ["part 1 is empty"]
        );
        assert!(messages([0; 4], with(Balance::default().with_targets([1, 0]))).is_empty());
    }
}
