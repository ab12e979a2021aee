//! The presets of the ordering.

use super::choice::GreedyOrder;
use super::leaf::EliminationRule;
use super::separator::{SeparatorFlows, SeparatorSearch};
use crate::Preset;
use crate::initial::Portfolio;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct DissectionConfig {
    search: SeparatorSearch,
    /// Attempts at the first separator. They halve with each level, since less fill is at stake.
    first_attempts: usize,
    /// The share of a piece's weight that one side may take.
    pub largest_side: f64,
    /// See [`super::separator::SeparatorCriteria`].
    pub evenness: f64,
    /// A piece of at most this many rows is a leaf.
    pub leaf_size: usize,
    /// A larger piece, up to this many rows, is also tried as a leaf, and takes the better order.
    pub largest_leaf: usize,
    /// The rules that are tried on a leaf.
    pub rules: &'static [EliminationRule],
    /// Minimum fill would follow the clique that dense rows make, and drag it through the leaf.
    pub rules_beside_dense_rows: &'static [EliminationRule],
    pub greedy_order: GreedyOrder,
}

impl Default for DissectionConfig {
    fn default() -> Self {
        Self {
            search: SeparatorSearch {
                portfolio: Portfolio { tries: 3, coarse_size: 50 },
                attempts: 1,
                roots: 4,
                shared_shrinkage: 2.5,
                patience: 1000,
                flows: None,
            },
            first_attempts: 4,
            largest_side: 0.7,
            evenness: 1.0,
            leaf_size: 200,
            largest_leaf: 0,
            rules: &[EliminationRule::Fill],
            rules_beside_dense_rows: &[EliminationRule::Degree],
            greedy_order: GreedyOrder::BeyondMeshes,
        }
    }
}

impl DissectionConfig {
    pub fn new(preset: Preset) -> Self {
        let mut config = Self::default();
        match preset {
            Preset::Default => {}
            Preset::Fast => {
                config.search.patience = 100;
                config.search.roots = 2;
                config.first_attempts = 1;
                config.rules = &[EliminationRule::Degree];
            }
            Preset::Strong => {
                config.search.attempts = 3;
                config.search.shared_shrinkage = 1.0;
                config.search.flows = Some(SeparatorFlows { layers: 6, spread: 0.05, rounds: 3 });
                config.search.roots = 8;
                config.greedy_order = GreedyOrder::Always;
                config.first_attempts = 12;
                config.leaf_size = 100;
                config.largest_leaf = 1000;
                config.rules = &[EliminationRule::Degree, EliminationRule::Fill];
                config.rules_beside_dense_rows = config.rules;
            }
        }
        config
    }

    /// The search for a separator by itself, where short passes would save little of the call.
    pub fn lone_search(&self) -> SeparatorSearch {
        SeparatorSearch { patience: Self::default().search.patience, ..self.search_at(0, false) }
    }

    /// The search for a piece that has been halved about `depth` times. Below the first
    /// separator, level sets are tried only on what may be a lattice.
    pub fn search_at(&self, depth: u32, may_be_lattice: bool) -> SeparatorSearch {
        let tries_level_sets = depth == 0 || may_be_lattice;
        SeparatorSearch {
            attempts: self.search.attempts.max(self.first_attempts >> depth),
            roots: if tries_level_sets { self.search.roots } else { 0 },
            ..self.search
        }
    }
}
