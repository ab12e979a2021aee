//! `METIS_PartGraphRecursive` and `METIS_PartGraphKway`, and what the calls on meshes share with them.

use std::collections::HashMap;

use partita_core::internal::memory::Need;
use partita_core::{InputGraph, Number, Objective, Quantity, Silent};
use partita_metis::{Operation, Parts, Scheme, Settings, check_shares};

use super::call::MetisCall;
use super::graph::{GivenWeights, RowPointers};
use super::pointers::{Idx, Input, Output, Real};
use crate::guest::Failure;

/// What is to be split, and into what.
#[derive(Clone, Copy)]
pub struct SplitPointers<I, R> {
    pub vwgt: Input<I>,
    pub vsize: Input<I>,
    pub nparts: Input<I>,
    pub tpwgts: Input<R>,
    pub options: Input<I>,
    pub objval: Output<I>,
}

pub struct PartGraph<I, R> {
    pub nvtxs: Input<I>,
    pub ncon: Input<I>,
    pub rows: RowPointers<I>,
    pub adjwgt: Input<I>,
    pub ubvec: Input<R>,
    pub split: SplitPointers<I, R>,
    pub part: Output<I>,
}

impl<I: Idx, R: Real> PartGraph<I, R> {
    pub fn run(self, mut call: MetisCall, scheme: Scheme) -> Result<(), Failure> {
        let count = call.count_at("nvtxs", self.nvtxs)?;
        let rows = self.rows.of_graph(&call, count)?;
        let options = call.options(self.split.options)?;
        let first = call.first_number(&options, rows.start)?;
        let mut settings = call.settings(&options, Operation::Partition(scheme))?;
        let constraints = positive("ncon", call.count_at("ncon", self.ncon)?)?;
        let parts = self.split.parts(&mut call, constraints)?;
        if let Some(ratios) = self.ubvec.optional("ubvec", constraints)? {
            settings.set_rounded_ubvec(&as_written(ratios))?;
        }
        self.split.objval.expect("objval", 1)?;
        self.part.expect("part", count)?;

        let mut weights = self.split.weights(&settings, count, constraints)?;
        weights.edges = self.adjwgt.weights("adjwgt", rows.num_entries())?;
        let graph = rows.graph(&weights, settings.threads.unwrap_or(1))?;
        drop((rows, weights));
        check_connected(&mut call, &settings, &graph)?;
        let split = settings.part_graph(&graph, &parts, &Silent)?;
        self.part.write_from(first, &split.labels);
        self.split.report(&mut call, split.cost);
        Ok(())
    }
}

impl<I: Idx, R: Real> SplitPointers<I, R> {
    pub fn parts(self, call: &mut MetisCall, constraints: usize) -> Result<Parts, Failure> {
        let k = positive("nparts", call.count_at("nparts", self.nparts)?)?;
        if self.tpwgts.is_null() {
            return Ok(Parts::equal(k));
        }
        let (length, floats) = (k * constraints, self.tpwgts.as_floats());
        call.variant.check_width_of_shares(floats.all("tpwgts", length)?, constraints)?;
        let shares = as_written(self.tpwgts.all("tpwgts", length)?);
        check_shares(&shares, constraints)?;
        Ok(Parts { k, targets: Some(shares.into_iter().map(Quantity::from).collect()) })
    }

    /// The weights and sizes of `count` vertices. As in METIS, only the volume reads the sizes.
    pub fn weights(
        self,
        settings: &Settings,
        count: usize,
        constraints: usize,
    ) -> Result<GivenWeights, Failure> {
        let length = count * constraints;
        let mut weights = GivenWeights { constraints: Some(constraints), ..Default::default() };
        weights.vertices = self.vwgt.weights("vwgt", length)?;
        if constraints > 1 && weights.vertices.is_none() {
            // Each weight still has its own targets and ratio.
            Need::of(length.saturating_mul(size_of::<i64>())).check("vwgt")?;
            weights.vertices = Some(vec![1; length]);
        }
        if settings.objtype == Objective::Volume {
            weights.sizes = self.vsize.weights("vsize", count)?;
        }
        Ok(weights)
    }

    pub fn report(self, call: &mut MetisCall, cost: Number) {
        call.guest.note("objval", cost);
        let cost = match cost {
            Number::Integer(cost) => i64::try_from(cost).unwrap_or(i64::MAX),
            Number::Real(cost) => cost as i64,
        };
        self.objval.write([I::saturated(cost)]);
    }
}

pub fn check_connected(
    call: &mut MetisCall,
    settings: &Settings,
    graph: &InputGraph,
) -> Result<(), Failure> {
    if settings.lacks_connected_graph(graph) {
        call.begin_work();
        return Err(Failure::Input("contig needs a connected graph".into()));
    }
    Ok(())
}

pub fn positive(name: &str, count: usize) -> Result<usize, Failure> {
    if count == 0 { Err(Failure::Input(format!("{name} cannot be 0"))) } else { Ok(count) }
}

fn as_written(values: &[impl Real]) -> Vec<f64> {
    values.iter().map(|value| value.as_written()).collect()
}

/// `libmetis__ComputeElementBalance`: the size of the largest part over the mean, or 0 if there is
/// no such thing.
pub fn element_balance<I: Idx>(count: I, k: I, part: Input<I>) -> f64 {
    let count = usize::try_from(count.into()).unwrap_or(0);
    let mut sizes = HashMap::new();
    for &label in part.all("part", count).unwrap_or_default() {
        *sizes.entry(label.into()).or_insert(0) += 1;
    }
    let largest = sizes.into_values().max().unwrap_or(0usize);
    largest as f64 * k.into() as f64 / count.max(1) as f64
}
