//! Where a graph came from, so that an error speaks in the terms of its source.

use super::values::{LARGEST_TOTAL, Values};
use crate::error::Error;

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// Arrays, which number the vertices from 0.
    Arrays,
    /// The same, made from another graph: its floats stay floats where integers would overflow.
    Derived,
    /// A file, which numbers them from 1. The function gives a vertex's line.
    File(&'a (dyn Fn(usize) -> usize + Sync)),
    /// A file with numbers of its own. The function gives a vertex's line and number.
    Labelled(&'a (dyn Fn(usize) -> (usize, usize) + Sync)),
}

impl Origin<'_> {
    /// The values in the type in which a graph holds them.
    pub(super) fn settled(self, values: Values) -> Values {
        match (&values, self) {
            (Values::Reals(reals), Self::Derived) if is_vast(reals) => values,
            _ => values.simplified(),
        }
    }

    pub(super) fn name(self, v: usize) -> usize {
        match self {
            Self::Arrays | Self::Derived => v,
            Self::File(_) => v + 1,
            Self::Labelled(place_of) => place_of(v).1,
        }
    }

    pub(super) fn error(self, v: usize, cause: String) -> Error {
        match self {
            Self::Arrays | Self::Derived => Error::Graph(cause),
            Self::File(line_of) => Error::Format { line: line_of(v), cause },
            Self::Labelled(place_of) => Error::Format { line: place_of(v).0, cause },
        }
    }

    pub fn edge_error(self, v: usize, u: usize, fault: &str) -> Error {
        self.error(v, format!("edge ({}, {}) {fault}", self.name(v), self.name(u)))
    }
}

fn is_vast(reals: &[f64]) -> bool {
    reals.iter().map(|real| real.abs()).sum::<f64>() >= (LARGEST_TOTAL / 2) as f64
}
