//! Kernighan and Lin (1970): passes of pair exchanges, and the methods built on them.
//! Section numbers are the paper's.

mod expansion;
mod negative;
mod pairwise;
mod partners;
mod pass;
mod queue;
mod selection;
mod sides;
mod starts;
#[cfg(test)]
mod tests;
mod trials;
mod two_way;

pub use expansion::expand;
pub use trials::partition;

use partita_core::internal::graph::{EdgeWeights, Graph, Part, Weight};
use partita_core::internal::partition::PartWeights;
use partita_core::internal::random::Random;
use partita_core::internal::runtime::Workers;

/// How a pass finds its next pair (§2.4).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PairSelection {
    /// The pair of largest gain.
    Exact,
    /// The best pair among each side's three largest D values.
    TopThree,
}

/// Where a trial begins (§3.2).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TrialStart<'a> {
    Random,
    /// For k = r·s·…, an r-way partition, then an s-way partition of each part, and so on.
    Recursive,
    /// One part at a time is split from the rest.
    BreakOff,
    Labels(&'a [Part]),
}

#[derive(Debug, Clone, Copy)]
pub struct KernighanLinOptions<'a> {
    pub start: TrialStart<'a>,
    pub selection: PairSelection,
    /// Whether each two-way optimisation ends with the recombination of §2.5.
    pub recombine: bool,
    /// Whether to seek the largest cut (§1.1).
    pub maximize: bool,
    pub trials: usize,
    pub seed: u64,
    pub threads: usize,
}

/// The work of one trial, in the units of the paper's experiments.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TrialWork {
    /// Passes, counting those that find no gain.
    pub passes: usize,
    /// The pairs of parts that were optimised.
    pub pairs: usize,
}

/// Lower is better, and meeting the limits comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TrialScore {
    overload: Weight,
    cut: Weight,
}

impl TrialScore {
    fn of(graph: &Graph, labels: &[Part], limits: &[Weight]) -> Self {
        let mut cut = 0;
        for (v, &part) in graph.vertices().zip(labels) {
            graph.for_each_edge(v, |u, cost| {
                if u < v && labels[u as usize] != part {
                    cut += cost;
                }
            });
        }
        Self { overload: overload(graph, labels, limits), cut }
    }
}

fn overload(graph: &Graph, labels: &[Part], limits: &[Weight]) -> Weight {
    PartWeights::count(graph, labels, limits.to_vec()).overload()
}

fn has_negative_cost(graph: &Graph) -> bool {
    match graph.edge_weights() {
        EdgeWeights::Unit => false,
        EdgeWeights::Narrow(costs) => costs.iter().any(|&cost| cost < 0),
        EdgeWeights::Wide(costs) => costs.iter().any(|&cost| cost < 0),
    }
}

/// One run from one start. Its methods are spread over this module's files.
struct Trial<'a> {
    selection: PairSelection,
    recombine: bool,
    /// An expansion lets a part lose its last vertex, and cuts the search short on large parts.
    expands: bool,
    random: Random,
    work: TrialWork,
    workers: Workers<'a>,
}
