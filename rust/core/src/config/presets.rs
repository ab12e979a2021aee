//! The presets: one default, and the edits of it that make `fast` and `strong`.

use super::{Balancing, Config, InitialPartitioning, Refiner};
use crate::coarsening::Clustering;
use crate::initial::{Bisection, Portfolio};
use crate::mapping::Annealing;
use crate::refinement::{Exchange, Flow, Fm, Jet, NegativeCycles, Route, TieBreaking};

/// How much time to spend for a lower cut.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Preset {
    Fast,
    #[default]
    Default,
    Strong,
}

/// A preset before it is fitted: the config for a mesh, and what takes its place in other cases.
pub(super) struct Recipe {
    pub config: Config,
    pub network_fm: Fm,
    pub network_starts: usize,
    /// V-cycles on a network. A large one gets twice as many.
    pub network_cycles: usize,
    /// The cap on a cluster in a graph of chains.
    pub chain_growth: f32,
    /// FM for the volume where degrees are high, and each gain is slow to count.
    pub dense_volume_fm: Fm,
    /// The input's slack and the starts under a tight limit.
    pub tight_slack: f64,
    pub tight_starts: usize,
    /// Parts of fewer vertices get the refiners for tight limits, whatever the limit.
    pub small_part: u64,
    /// The fewest starts with several weights, a topology or a previous partition.
    pub constrained_starts: usize,
    /// The fewest starts on a topology whose parts are of middling size.
    pub mapping_starts: usize,
    /// Where they are small, the vertices and arcs that annealing may visit in one run.
    pub mapping_work: u64,
    pub multi_constraint_block: usize,
    /// A small graph gets as many starts as fit into this many vertices and arcs.
    pub size_of_all_starts: u64,
    /// A small graph gets one attempt at the first split for this many vertices, if any are named.
    pub vertices_per_attempt: Option<u64>,
}

impl Preset {
    pub(super) fn recipe(self) -> Recipe {
        let mut recipe = Recipe::default();
        match self {
            Self::Fast => fast(&mut recipe),
            Self::Default => {}
            Self::Strong => strong(&mut recipe),
        }
        recipe
    }
}

/// Fewer attempts and shorter searches.
fn fast(recipe: &mut Recipe) {
    let config = &mut recipe.config;
    config.initial.first_attempts = 2;
    config.initial.later_attempts = 1;
    config.initial.portfolio.tries = 3;
    config.fm = Fm {
        rounds: 2,
        least_yield: 0.15,
        patience: 30,
        coarse_patience: 30,
        effort: 4.0,
        max_loss: 0.35,
        seed_threshold: 0.5,
        ..config.fm
    };
    config.jet = Jet { least_gain: 0.01, ..config.jet };
    config.exchange = Exchange { patience: 20, rounds: 1, ..config.exchange };
    config.negative_cycles.sweeps = 8;
    let volume_fm = Fm { least_gain: 0.005, seeds_per_search: 4, ..config.volume_fm };
    config.volume_fm = Fm { rounds: 3, patience: 8, ..volume_fm };

    recipe.dense_volume_fm = Fm { rounds: 1, patience: 4, seed_threshold: 0.5, ..volume_fm };
    recipe.network_fm = Fm { rounds: 1, patience: 5, seed_threshold: 1.0, ..recipe.network_fm };
    recipe.chain_growth = 7.0;
    recipe.tight_slack = 0.0;
    recipe.constrained_starts = 1;
    (recipe.mapping_starts, recipe.mapping_work) = (1, 400_000);
    recipe.multi_constraint_block = 100;
}

/// More levels, flows, and several starts that are combined.
fn strong(recipe: &mut Recipe) {
    let config = &mut recipe.config;
    config.coarsening.growth = 4.0;
    config.initial.spectral_attempt = true;
    config.refiners.push(Refiner::Flow);
    config.starts = 2;
    config.fm = Fm {
        rounds: 4,
        least_gain: 0.0005,
        least_yield: 0.002,
        patience: 30,
        coarse_patience: 30,
        effort: 30.0,
        max_loss: 1.0,
        seed_threshold: 0.4,
        ..config.fm
    };
    config.jet = Jet { patience: 4, least_gain: 0.001, ..config.jet };
    config.exchange = Exchange { patience: 200, rounds: 6, ..config.exchange };
    config.negative_cycles.sweeps = 40;
    config.volume_fm = Fm { rounds: 20, patience: 80, least_gain: 0.0005, ..config.volume_fm };
    config.refine_cut_first = true;

    recipe.dense_volume_fm =
        Fm { rounds: 10, patience: 20, seeds_per_search: 4, ..config.volume_fm };
    recipe.chain_growth = 4.0;
    recipe.network_fm.rounds = 3;
    (recipe.network_starts, recipe.network_cycles) = (6, 1);
    (recipe.tight_starts, recipe.constrained_starts) = (4, 4);
    recipe.small_part = 100;
    (recipe.mapping_starts, recipe.mapping_work) = (6, 10_000_000);
    (recipe.size_of_all_starts, recipe.vertices_per_attempt) = (20_000, None);
}

/// The default preset's settings for a small mesh.
impl Default for Config {
    fn default() -> Self {
        let coarsening = Clustering {
            growth: 6.0,
            heaviest: 2.0,
            damping: 2.0,
            passes: 1,
            shuffled: false,
            grown_levels: Clustering::EVERY_LEVEL,
            kept_edges: 0.5,
        };
        let fm = Fm {
            rounds: 10,
            least_gain: 0.002,
            least_yield: 0.05,
            patience: 80,
            coarse_patience: 25,
            effort: 14.0,
            max_loss: 0.7,
            seed_threshold: 0.3,
            seeds_per_search: 1,
            tie_breaking: TieBreaking::Random,
        };
        Self {
            renumber: false,
            coarsening,
            initial: InitialPartitioning {
                vertices_per_block: 30,
                first_split_share: 0.02,
                first_attempts: 8,
                later_attempts: 2,
                resplits: 1,
                spectral_attempt: false,
                bisection: Bisection {
                    clustering: Clustering {
                        growth: 4.0,
                        shuffled: true,
                        grown_levels: 0,
                        kept_edges: 1.0,
                        ..coarsening
                    },
                    passes: 3,
                    patience: 50,
                },
                portfolio: Portfolio { tries: 4, coarse_size: 40 },
            },
            balancing: Balancing {
                coarse_slack: 1.0,
                input_slack: 0.0,
                coarse_imbalance: 0.0,
                route: Route::Relay,
            },
            refiners: vec![Refiner::Jet, Refiner::Fm],
            final_refiners: Vec::new(),
            fm,
            jet: Jet {
                negative_gain_factor: 0.25,
                patience: 1,
                least_gain: 0.003,
                most_rounds: 30,
                least_load: 0.25,
            },
            flow: Flow { spread: 0.3, layers: 8, coverage: 0.42, rounds: 2, least_gain: 0.002 },
            exchange: Exchange {
                patience: 100,
                layers: 3,
                coverage: 3.0,
                rounds: 3,
                least_gain: 0.001,
            },
            negative_cycles: NegativeCycles { sweeps: 20 },
            annealing: Annealing::default(),
            volume_fm: Fm {
                rounds: 10,
                least_gain: 0.003,
                patience: 35,
                seed_threshold: 0.1,
                seeds_per_search: 2,
                least_yield: 0.0,
                effort: 1e6,
                max_loss: 1.0,
                ..fm
            },
            refine_cut_first: false,
            starts: 1,
            extra_cycles: 0,
            exact_steps: 0,
        }
    }
}

impl Default for Recipe {
    fn default() -> Self {
        let config = Config::default();
        Self {
            network_fm: Fm {
                rounds: 2,
                patience: 15,
                effort: 8.0,
                max_loss: 0.5,
                seed_threshold: 0.7,
                seeds_per_search: 8,
                ..config.fm
            },
            network_starts: 1,
            network_cycles: 0,
            chain_growth: 5.0,
            dense_volume_fm: Fm {
                rounds: 2,
                patience: 8,
                seed_threshold: 0.5,
                seeds_per_search: 4,
                ..config.volume_fm
            },
            tight_slack: 8.0,
            tight_starts: 1,
            small_part: 0,
            constrained_starts: 2,
            mapping_starts: 4,
            mapping_work: 2_000_000,
            multi_constraint_block: 300,
            size_of_all_starts: 0,
            vertices_per_attempt: Some(1000),
            config,
        }
    }
}
