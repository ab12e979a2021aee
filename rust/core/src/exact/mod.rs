//! The optimum of a tiny graph, by branch and bound.
//!
//! Vertices get their parts one at a time. A branch ends once a lower bound shows that it cannot
//! beat the best partition so far. The search counts steps, never time, so its labels are
//! repeatable.

mod costs;
mod loads;
mod order;
mod search;
#[cfg(test)]
mod tests;

use crate::error::Error;
use crate::graph::{Graph, Part};
use crate::objective::Prices;
use crate::partition::{Bounds, Score};
use crate::runtime::Workers;
use search::{Aim, BranchAndBound};

/// A set of vertices, with one bit for each.
type VertexSet = u64;
pub const MOST_EXACT_VERTICES: usize = VertexSet::BITS as usize;

/// While the limits are not met the bounds prune little, so a search gets only its steps over this.
const UNBALANCED_DIVISOR: usize = 8;

/// A graph of at most [`MOST_EXACT_VERTICES`], and all that ranks its partitions.
#[derive(Clone, Copy)]
pub struct TinyInstance<'a> {
    pub graph: &'a Graph,
    pub bounds: &'a Bounds,
    /// Whether each part must have a vertex. The others are given no new ones.
    pub wanted: &'a [bool],
    /// Contacts must have no price.
    pub prices: Prices<'a>,
    pub contiguous: bool,
}

/// The stray pieces and the score. Lower is better.
pub type Rank = (usize, Score);

/// Labels that rank before `known`, and their rank, if the search finds any. Unless it runs out of
/// `steps`, no labels rank before the result.
pub fn improve(
    instance: TinyInstance,
    known: Rank,
    steps: usize,
    workers: Workers,
) -> Result<Option<(Vec<Part>, Rank)>, Error> {
    let (mut best, mut labels, mut steps) = (known, None, steps);
    // The cost bounds nothing while a better balance may exist, so that is settled first.
    if known.0 > 0 || known.1.imbalance() != (0, 0) {
        let found = BranchAndBound::new(instance, Aim::Balance, best, steps / UNBALANCED_DIVISOR)
            .run(workers)?;
        (best, labels) = (found.rank, found.labels);
        if best.0 > 0 || best.1.overload > 0 {
            steps /= UNBALANCED_DIVISOR;
        }
    }
    let found = BranchAndBound::new(instance, Aim::Cost, best, steps).run(workers)?;
    Ok(found.labels.or(labels).map(|labels| (labels, found.rank)))
}

fn members(mut set: VertexSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}
