//! The presets of the ordering.

use super::leaf::Rule;
use super::separator::{Flows, Search};
use crate::initial::Portfolio;
use crate::multilevel::Preset;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Config {
    search: Search,
    /// Attempts at the first separator. They halve with each level, since less fill is at stake.
    first_attempts: usize,
    /// The share of a piece's weight that one side may take.
    pub largest_side: f64,
    /// See [`super::separator::Aim`].
    pub evenness: f64,
    /// A piece of at most this many rows is a leaf.
    pub leaf_size: usize,
    /// A larger piece, up to this many rows, is also tried as a leaf, and takes the better order.
    pub largest_leaf: usize,
    /// The rules that are tried on a leaf.
    pub rules: &'static [Rule],
}

impl Config {
    pub fn new(preset: Preset) -> Self {
        let search = Search {
            portfolio: Portfolio { tries: 3, coarse_size: 50 },
            attempts: preset.pick(1, 1, 3),
            shared_shrinkage: preset.pick(2.5, 2.5, 1.0),
            patience: preset.pick(100, 1000, 1000),
            flows: (preset == Preset::Strong).then_some(Flows {
                layers: 6,
                spread: 0.05,
                rounds: 3,
            }),
        };
        Self {
            search,
            first_attempts: preset.pick(1, 4, 12),
            largest_side: 0.7,
            evenness: 1.0,
            leaf_size: preset.pick(200, 200, 100),
            largest_leaf: preset.pick(0, 0, 1000),
            rules: preset.pick(&[Rule::Degree], &[Rule::Fill], &[Rule::Degree, Rule::Fill]),
        }
    }

    /// The search for a piece that has been halved about `depth` times.
    pub fn search_at(&self, depth: u32) -> Search {
        Search { attempts: self.search.attempts.max(self.first_attempts >> depth), ..self.search }
    }
}
