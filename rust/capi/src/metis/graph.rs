//! The caller's rows and weights, as a graph of the core.

use partita_core::internal::input::Amounts;
use partita_core::internal::memory::Need;
use partita_core::{GraphBuilder, InputGraph, Silent};

use super::call::MetisCall;
use super::pointers::{Idx, Input};
use crate::guest::Failure;

/// `xadj` and `adjncy`, or `eptr` and `eind`.
#[derive(Clone, Copy)]
pub struct RowPointers<I> {
    pub offsets: Input<I>,
    pub entries: Input<I>,
}

/// Rows whose offsets are known to rise.
pub struct GivenRows<I> {
    /// They start at 0.
    pub offsets: Vec<i64>,
    /// The first of the caller's offsets.
    pub start: i64,
    entries: Input<I>,
    name: &'static str,
}

/// What a graph may have besides its rows.
#[derive(Default)]
pub struct GivenWeights {
    pub vertices: Option<Vec<i64>>,
    /// `None` stands for 1.
    pub constraints: Option<usize>,
    pub sizes: Option<Vec<i64>>,
    pub edges: Option<Vec<i64>>,
}

impl<I: Idx> RowPointers<I> {
    pub fn of_graph(self, call: &MetisCall, count: usize) -> Result<GivenRows<I>, Failure> {
        self.read(call, count, ["xadj", "adjncy"])
    }

    pub fn of_mesh(self, call: &MetisCall, count: usize) -> Result<GivenRows<I>, Failure> {
        self.read(call, count, ["eptr", "eind"])
    }

    /// It stops at the first bad offset, since an array of narrower indices ends sooner.
    fn read(
        self,
        call: &MetisCall,
        count: usize,
        [offsets_name, name]: [&'static str; 2],
    ) -> Result<GivenRows<I>, Failure> {
        let is_absent = count == 0 && self.offsets.is_null();
        let start = if is_absent { 0 } else { self.offsets.at(offsets_name, 0)?.into() };
        if !matches!(start, 0 | 1) {
            return Err(call.variant.bad_number(format_args!("{offsets_name}[0]"), start));
        }
        Need::of(count * size_of::<i64>()).check(offsets_name)?;
        let (mut offsets, mut last) = (Vec::with_capacity(count + 1), start);
        offsets.push(start);
        for row in 1..=count {
            let end = self.offsets.at(offsets_name, row)?.into();
            offsets.push(end);
            if !(last..=u32::MAX.into()).contains(&end) {
                return Err(call.variant.falling_offsets(offsets_name, &offsets));
            }
            last = end;
        }
        offsets.iter_mut().for_each(|offset| *offset -= start);
        Ok(GivenRows { offsets, start, entries: self.entries, name })
    }
}

impl<I: Idx> GivenRows<I> {
    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn num_entries(&self) -> usize {
        self.offsets[self.count()] as usize
    }

    /// The entries, counted from 0. One that does not fit stays out of range.
    pub fn entries_from_zero(&self) -> Result<Vec<i32>, Failure> {
        let entries = self.entries.all(self.name, self.num_entries())?;
        Need::of(entries.len() * size_of::<i32>()).check(self.name)?;
        let lowered = |&entry: &I| i32::saturated(entry.into().saturating_sub(self.start));
        Ok(entries.iter().map(lowered).collect())
    }

    pub fn graph(&self, weights: &GivenWeights, threads: usize) -> Result<InputGraph, Failure> {
        let lowered;
        let builder = if self.start == 0 {
            GraphBuilder::from_csr(&self.offsets, self.entries.all(self.name, self.num_entries())?)
        } else {
            lowered = self.entries_from_zero()?;
            GraphBuilder::from_csr(&self.offsets, &lowered)
        };
        let mut builder = builder.threads(threads).constraints(weights.constraints.unwrap_or(1));
        builder.options.vertex_weights = amounts(&weights.vertices);
        builder.options.vertex_sizes = amounts(&weights.sizes);
        builder.options.edge_weights = amounts(&weights.edges);
        Ok(partita_metis::read_graph(builder.symmetrize(), &Silent)?)
    }
}

fn amounts(weights: &Option<Vec<i64>>) -> Amounts<'_> {
    weights.as_deref().map_or(Amounts::Ones, Amounts::Integers)
}

impl<I: Idx> Input<I> {
    pub fn widened(self, name: &str, length: usize) -> Result<Vec<i64>, Failure> {
        let values = self.all(name, length)?;
        Need::of(length.saturating_mul(size_of::<i64>())).check(name)?;
        Ok(values.iter().map(|&value| value.into()).collect())
    }

    /// `None` for NULL or for weights that are all 1, which many programs spell out.
    pub fn weights(self, name: &str, length: usize) -> Result<Option<Vec<i64>>, Failure> {
        let values = self.optional(name, length)?.unwrap_or_default();
        let are_ones = values.iter().all(|&value| value.into() == 1);
        (!are_ones).then(|| self.widened(name, length)).transpose()
    }
}
