//! The caller's graph, and its way of numbering.

use partita_core::{GraphBuilder, IndexType, InputGraph, NO_PART, Part};

use super::{array, copied, refuse};
use crate::guest::Failure;

/// `PARTITA_NONE`
const NONE: i32 = -1;

/// `partita_graph`
#[repr(C)]
pub struct GraphArrays {
    num_vertices: i32,
    base: i32,
    constraints: i32,
    offsets: *const i32,
    offsets64: *const i64,
    neighbors: *const i32,
    edge_weights: *const f64,
    vertex_weights: *const f64,
    vertex_sizes: *const f64,
}

/// The number of the first vertex and of the first part.
#[derive(Clone, Copy, Default)]
pub struct Base(i32);

impl Base {
    /// The core's labels for the caller's. The core checks the upper end of their range.
    pub fn parts(self, name: &str, labels: &[i32]) -> Result<Vec<Part>, Failure> {
        let Self(base) = self;
        if let Some(v) = labels.iter().position(|&label| label < base && label != NONE) {
            return refuse(format!("{name} start at {base}, but vertex {v} has {}", labels[v]));
        }
        let part = |&label: &i32| if label == NONE { NO_PART } else { (label - base) as Part };
        copied(name, labels.iter().map(part))
    }

    /// The caller's numbers for the core's parts or vertices.
    pub fn numbers(self, numbers: &[u32]) -> Result<Vec<i32>, Failure> {
        copied("the result", numbers.iter().map(|&number| number as i32 + self.0))
    }

    /// The core's messages count from 0, which a caller who counts from 1 must be told.
    pub fn explained(self, message: String) -> String {
        let names_place = ["vertex ", "edge (", "part "].iter().any(|word| message.contains(word));
        if self.0 == 1 && names_place { message + " (this message counts from 0)" } else { message }
    }
}

impl GraphArrays {
    pub fn base(&self) -> Result<Base, Failure> {
        match self.base {
            0 | 1 => Ok(Base(self.base)),
            other => refuse(format!("base must be 0 or 1, not {other}")),
        }
    }

    pub unsafe fn build(&self, threads: usize) -> Result<InputGraph, Failure> {
        let count = at_least_zero("num_vertices", self.num_vertices)?;
        unsafe {
            match (self.offsets.is_null(), self.offsets64.is_null()) {
                (_, true) => self.with_rows(array("offsets", self.offsets, count + 1)?, threads),
                (true, _) => self.with_rows(array("offsets", self.offsets64, count + 1)?, threads),
                _ => refuse("give offsets or offsets64, not both"),
            }
        }
    }

    unsafe fn with_rows<O>(&self, offsets: &[O], threads: usize) -> Result<InputGraph, Failure>
    where
        O: IndexType + Copy + Into<i64>,
    {
        let arcs = self.count_arcs(offsets)?;
        let neighbors = unsafe { array("neighbors", self.neighbors, arcs) }?;
        let from_zero: (Vec<i64>, Vec<i32>);
        let mut builder = if self.base == 0 {
            GraphBuilder::from_csr(offsets, neighbors)
        } else {
            from_zero = (
                copied("offsets", offsets.iter().map(|&offset| offset.into() - 1))?,
                copied("neighbors", neighbors.iter().map(|v| v.saturating_sub(1)))?,
            );
            GraphBuilder::from_csr(&from_zero.0, &from_zero.1)
        };
        let count = offsets.len() - 1;
        let constraints = at_least_zero("constraints", self.constraints)?.max(1);
        if !self.edge_weights.is_null() {
            let weights = unsafe { array("edge_weights", self.edge_weights, arcs) }?;
            builder = builder.edge_weights(weights);
        }
        if !self.vertex_weights.is_null() || constraints > 1 {
            let length = count.saturating_mul(constraints);
            let weights = unsafe { array("vertex_weights", self.vertex_weights, length) }?;
            builder = builder.vertex_weights(weights).constraints(constraints);
        }
        if !self.vertex_sizes.is_null() {
            let sizes = unsafe { array("vertex_sizes", self.vertex_sizes, count) }?;
            builder = builder.vertex_sizes(sizes);
        }
        Ok(builder.threads(threads).build()?)
    }

    /// The last offset says how much of the other arrays is read, so it is checked here first.
    fn count_arcs<O: Copy + Into<i64>>(&self, offsets: &[O]) -> Result<usize, Failure> {
        let (base, at) = (i64::from(self.base), |v: usize| offsets[v].into());
        if at(0) != base {
            return refuse(format!("the offsets must start at base = {base}, not at {}", at(0)));
        }
        if let Some(v) = (1..offsets.len()).find(|&v| at(v) < at(v - 1)) {
            let (start, end) = (at(v - 1), at(v));
            return refuse(format!("the offsets of vertex {} fall from {start} to {end}", v - 1));
        }
        Ok(usize::try_from(at(offsets.len() - 1) - base).unwrap_or(usize::MAX))
    }
}

pub fn at_least_zero(name: &str, value: i32) -> Result<usize, Failure> {
    usize::try_from(value).or_else(|_| refuse(format!("{name} cannot be negative, but is {value}")))
}
