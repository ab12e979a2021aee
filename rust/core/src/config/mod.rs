//! The engine's settings. A [`Preset`] is a few edits of one default, and [`fit`] then adapts it to
//! the graph.

mod checks;
mod fitting;
mod presets;

use serde::{Deserialize, Serialize};

pub use fitting::{Profile, fit};
pub use presets::Preset;

use crate::coarsening::Clustering;
use crate::initial::{Bisection, Portfolio};
use crate::mapping::Annealing;
use crate::random::Random;
use crate::refinement::{Exchange, Flow, Fm, Jet, NegativeCycles, Refinement, Route};

/// The relaxed balance of coarse levels fades over this many last levels, so each repairs a little.
const FADING_LEVELS: f64 = 3.0;

/// Every setting of a run. The fields are tuning: they change the cut and the time but no promise,
/// and a later release may ignore one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Config {
    /// Whether a scattered numbering is replaced by a local one first.
    pub renumber: bool,
    pub coarsening: Clustering,
    pub initial: InitialPartitioning,
    pub balancing: Balancing,
    /// These run in order on every level.
    pub refiners: Vec<Refiner>,
    /// These run on the input alone, before it is rebalanced and again after the refiners.
    pub final_refiners: Vec<Refiner>,
    pub fm: Fm,
    pub jet: Jet,
    pub flow: Flow,
    pub exchange: Exchange,
    pub negative_cycles: NegativeCycles,
    /// This runs on a topology, as soon as all k parts exist.
    #[serde(default)]
    pub annealing: Annealing,
    /// This runs last on the input, if the volume is the objective.
    pub volume_fm: Fm,
    /// Whether the refiners lower the input's cut before `volume_fm` runs.
    pub refine_cut_first: bool,
    /// Independent partitions that are combined into one.
    pub starts: usize,
    /// Further cycles that contract no cut edge (V-cycles).
    pub extra_cycles: usize,
    /// The most steps of the exact search, which runs last on a graph of up to 64 vertices.
    pub exact_steps: usize,
}

/// How blocks of a coarse graph are bisected until there are k parts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct InitialPartitioning {
    /// Blocks are split on the first level that gives each half this many vertices.
    pub vertices_per_block: usize,
    /// Coarsening ends at this share of the input's vertices, or less on a large graph.
    pub first_split_share: f64,
    /// Bisections tried at the first split. The number halves with each further split.
    pub first_attempts: usize,
    /// The fewest bisections tried at any split.
    pub later_attempts: usize,
    /// On a topology, how often the blocks are bisected again once their neighbours are split.
    #[serde(default)]
    pub resplits: usize,
    /// Whether the host's solver, which is spectral in Python, gets one attempt at the first split.
    pub spectral_attempt: bool,
    pub bisection: Bisection,
    pub portfolio: Portfolio,
}

/// How far the balance is relaxed on the way to the input, and how it is restored.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Balancing {
    /// On coarse levels a part may exceed its target by this many average vertices.
    pub coarse_slack: f64,
    /// The same for a first refinement of the input, before the true limits apply.
    pub input_slack: f64,
    /// On coarse levels a part may also exceed its target by this share of it.
    pub coarse_imbalance: f64,
    pub route: Route,
}

/// A method of refinement. Its settings are the field of [`Config`] with the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Refiner {
    Fm,
    Jet,
    Flow,
    Exchange,
    NegativeCycles,
}

impl Config {
    #[doc(hidden)]
    pub fn refinement(&self, refiner: Refiner) -> &dyn Refinement {
        match refiner {
            Refiner::Fm => &self.fm,
            Refiner::Jet => &self.jet,
            Refiner::Flow => &self.flow,
            Refiner::Exchange => &self.exchange,
            Refiner::NegativeCycles => &self.negative_cycles,
        }
    }

    /// The config of a further start: the same effort, on a hierarchy that differs from draw to
    /// draw, and without the slow spectral attempt.
    pub(crate) fn varied(&self, random: &mut Random) -> Self {
        let mut config = self.clone();
        config.coarsening.shuffled = true;
        config.coarsening.growth *= [0.75, 1.0, 1.5][random.below(3)];
        config.coarsening.grown_levels *= usize::from(random.below(2) == 0);
        config.initial.spectral_attempt = false;
        config
    }
}

impl Balancing {
    /// How many average vertices a block of `per_block` may exceed its target by on this level.
    #[doc(hidden)]
    pub fn slack_on(&self, level: usize, per_block: f64) -> f64 {
        let least = if level == 0 { self.input_slack } else { self.coarse_slack };
        least.max(self.coarse_imbalance * (level as f64 / FADING_LEVELS).min(1.0) * per_block)
    }
}
