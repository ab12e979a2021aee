//! The one path from a checked call through the engine to its result.

use std::borrow::Cow;
use std::sync::Arc;

use super::Partition;
use super::result::Run;
use super::task::Task;
use crate::balance::{Fraction, SearchLimits};
use crate::config::Preset;
use crate::error::Error;
use crate::graph::Part;
use crate::input::{InputGraph, Number, Values};
use crate::measure::{PartCosts, migrated_weight};
use crate::memory::{Holdings, SearchNeed};
use crate::multilevel::{Instance, Solution, Start};
use crate::options::{CoarseSolver, Objective, Options};
use crate::partition::PartLimits;
use crate::runtime::{Host, Silent};

/// Under limits with less slack than this share of the weight, the search runs further cycles.
const TIGHT_SLACK: f64 = 0.01;
/// The population of a timed search takes this many bytes for each vertex, up to a most.
const POPULATION_BYTES_PER_VERTEX: usize = 200;
const MOST_POPULATION_BYTES: usize = 1 << 30;
/// The search keeps a rounded copy of a topology's costs, and may copy the options.
const BYTES_PER_COST: usize = 12;
/// For each vertex: the slower coarsening, flows and labels of several starts, and given labels.
const BYTES_FOR_STARTS: f64 = 110.0;
const BYTES_FOR_LABELS: f64 = 12.0;
/// Groups make a second graph, and a caller's config may make large levels.
const BYTES_PER_COPIED_ARC: f64 = 12.0;

impl Task<'_> {
    pub(super) fn search(&self, start: Start, host: &dyn Host) -> Result<Partition, Error> {
        let (graph, search_limits) = (self.graph, self.search_limits());
        check_edge_weights(graph)?;
        self.criteria.limits.check_room(graph, search_limits)?;
        if let Some(config) = &self.options.config {
            config.check()?;
        }
        let threads = self.need(start, host).threads_that_fit(self.criteria.threads)?;
        let instance = Instance {
            graph: graph.graph(),
            limits: &self.part_limits(),
            options: &self.options_for_engine(),
            threads,
            start,
            is_reweighed: false,
            vertex_sizes: &self.vertex_sizes(),
        };
        let Solution { labels, config, timings } = self.solve(instance, host)?;
        let mut found = self.judge(labels)?;
        found.run = Some(Arc::new(Run { config, timings }));
        if let Start::Repartition { previous, .. } = start {
            found.migrated = Some(migrated_weight(graph, previous, found.labels()));
        }
        Ok(found)
    }

    fn part_limits(&self) -> PartLimits {
        let SearchLimits { shares, limits, least } = self.search_limits();
        let is_required = self.criteria.limits.requires_lower_bounds();
        PartLimits::new(self.graph.graph(), shares, limits).with_least_weights(least, is_required)
    }

    /// Whether the engine minimises the very cost that is reported, with no rounding. It then keeps
    /// the promise of [`Self::no_worse_than`] by itself.
    pub(super) fn is_searched_exactly(&self) -> bool {
        let (graph, options) = (self.graph, self.options);
        let is_plain_cut = options.objective == Objective::Cut
            && options.topology.is_none()
            && !options.fewer_neighbors;
        let is_unrounded =
            !graph.has_fractional_vertex_weights() && graph.real_edge_weights().is_none();
        let is_plain_balance = self.criteria.limits.has_equal_parts() && graph.constraints() == 1;
        is_plain_cut && is_unrounded && is_plain_balance && self.placement.asks_nothing()
    }

    /// `found`, unless the `given` labels meet every constraint and it does not, or they cost less.
    pub(super) fn no_worse_than(
        &self,
        given: &[Part],
        found: Partition,
        migration_cost: f64,
        host: &dyn Host,
    ) -> Result<Partition, Error> {
        let is_partition = given.iter().all(|&label| (label as usize) < self.k());
        if !is_partition || self.placement.first_broken(given).is_some() {
            return Ok(found);
        }
        let mut before = self.judge(given.to_vec())?;
        if !before.violations().is_empty() {
            return Ok(found);
        }
        if found.violations().is_empty() {
            // A host that has stopped a timed search still wants its result.
            let host = if host.takes_best_so_far() { &Silent } else { host };
            let migrated = Fraction::of(found.migrated.unwrap_or(Number::Integer(0)));
            let price = migrated * &Fraction::of(migration_cost.into());
            if !is_loss(before.cost_with(host)?, found.cost_with(host)?, &price) {
                return Ok(found);
            }
        }
        before.migrated = found.migrated.map(|_| migrated_weight(self.graph, given, given));
        before.run = found.run;
        Ok(before)
    }

    /// The options, with the fixed vertices and the groups in the form that the engine trusts.
    fn options_for_engine(&self) -> Cow<'_, Options> {
        let mut options = Cow::Borrowed(self.options);
        if self.options.fixed != self.placement.fixed
            || self.options.groups != self.placement.groups
        {
            options.to_mut().fixed.clone_from(&self.placement.fixed);
            options.to_mut().groups.clone_from(&self.placement.groups);
        }
        options
    }

    /// Empty if they are ones, or do not count.
    fn vertex_sizes(&self) -> Vec<f64> {
        let sizes = &self.graph.vertices().sizes;
        if self.options.objective != Objective::Volume || *sizes == Values::Ones {
            return Vec::new();
        }
        (0..self.graph.num_vertices()).map(|v| sizes.get(v).real()).collect()
    }

    fn need<'n>(&'n self, start: Start<'n>, host: &dyn Host) -> SearchNeed<'n> {
        let (graph, options) = (self.graph, self.options);
        let is_strong = options.preset == Preset::Strong;
        let (has_starts, tries_solver) = match &options.config {
            Some(config) => (config.starts > 1, config.initial.spectral_attempt),
            None => (is_strong, is_strong),
        };
        let has_cycle_per_thread = has_starts
            || options.search_time.is_some()
            || options.topology.is_some()
            || graph.constraints() > 1
            || matches!(start, Start::Repartition { .. });
        let is_constrained = options.config.is_some()
            || !self.placement.asks_nothing()
            || options.objective == Objective::Volume
            || options.fewer_neighbors
            || self.has_tight_limits();

        let mut extra_bytes =
            BYTES_PER_COST * self.criteria.costs.as_ref().map_or(0, PartCosts::num_listed);
        if options.search_time.is_some() {
            extra_bytes +=
                MOST_POPULATION_BYTES.min(POPULATION_BYTES_PER_VERTEX * graph.num_vertices());
        }
        let solver = options.coarse_solver;
        if solver == CoarseSolver::Host || (solver == CoarseSolver::Auto && tries_solver) {
            extra_bytes += host.solver_memory();
        }
        let (start, is_given) = match start {
            Start::Fresh => (&[][..], false),
            Start::Refine(labels) | Start::Repartition { previous: labels, .. } => (labels, true),
        };
        let holdings = Holdings {
            per_vertex: f64::from(has_cycle_per_thread) * BYTES_FOR_STARTS
                + f64::from(is_given) * BYTES_FOR_LABELS,
            per_arc: f64::from(options.config.is_some() || self.placement.kept().groups)
                * BYTES_PER_COPIED_ARC,
            is_constrained,
            keeps_every_edge: options
                .config
                .as_ref()
                .is_some_and(|config| config.coarsening.kept_edges > 0.5),
        };
        let need = SearchNeed::new(graph, self.k(), holdings);
        SearchNeed { preset: options.preset, start, extra_bytes, has_cycle_per_thread, ..need }
    }

    fn has_tight_limits(&self) -> bool {
        let room: f64 = self.search_limits().limits[0].iter().map(|&limit| limit as f64).sum();
        room <= (1.0 + TIGHT_SLACK) * self.graph.search_totals()[0] as f64
    }
}

/// Whether going from one cost to another saves less than the `price` of the moves.
fn is_loss(before: Number, after: Number, price: &Fraction) -> bool {
    let saving = match (before, after) {
        (Number::Integer(before), Number::Integer(after)) => Number::Integer(before - after),
        _ => Number::Real(before.real() - after.real()),
    };
    before < after || (saving.real().is_finite() && Fraction::of(saving) < *price)
}

pub(super) fn check_edge_weights(graph: &InputGraph) -> Result<(), Error> {
    let refusal = |(v, u)| Err(Error::Graph(format!("edge ({v}, {u}) has a negative weight")));
    graph.negative_edge().map_or(Ok(()), refusal)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saving_must_pay_for_the_moves() {
        let loses = |before: i64, after: i64, price: u8| {
            is_loss(before.into(), after.into(), &Fraction::whole(price))
        };
        assert!(loses(5, 6, 0) && loses(5, 3, 3) && loses(1 << 60, (1 << 60) + 1, 0));
        assert!(!loses(5, 5, 0) && !loses(5, 3, 2));
        assert!(!is_loss(f64::INFINITY.into(), f64::INFINITY.into(), &Fraction::whole(1u8)));
    }
}
