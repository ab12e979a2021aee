//! The presets: values of one configuration, fitted to the shape of the graph.

use super::rules::Rules;
use crate::coarsening::{Clustering, Grouping};
use crate::graph::{Graph, Shape};
use crate::initial::{Bisection, Portfolio};
use crate::partition::PartLimits;
use crate::random::Random;
use crate::refinement::{Fm, Jet, NegativeCycles, PairMethod, Pairs, Refiner, Route, TieBreaking};

/// With less slack than this, single moves rarely fit, and vertices must be exchanged.
const TIGHT_SLACK: f64 = 0.01;
/// In parts of fewer vertices the usual slack is a vertex or two, so `strong` exchanges there too.
const SMALL_PART: u64 = 100;
/// A graph of this many vertices outgrows the cache, and repays more refinement.
const LARGE: u64 = 200_000;
/// From this mean degree on, the methods for networks are faster and no worse on meshes too.
const DENSE_DEGREE: f32 = 20.0;
/// Under this mean degree a graph is mostly chains, as roads are.
const CHAINS_DEGREE: f32 = 2.8;
/// Searches from neighbouring vertices overlap more as the degree rises, so each takes one more
/// seed for every so many edges per vertex.
const DEGREE_PER_SEED: f32 = 4.0;
/// The layers of a flow's band times the mean degree: cuts far from the old one against time.
const BAND_ARCS: f32 = 50.0;
/// An attempt at the first split costs about as much as the rest of a run on this many vertices.
const VERTICES_PER_ATTEMPT: u64 = 500;
/// `strong` makes as many starts as fit into this many vertices and arcs, within bounds.
const SIZE_OF_ALL_STARTS: u64 = 20_000;
const MOST_STARTS: usize = 32;
/// From this mean degree on, searches for the volume are kept short.
const DENSE_FOR_VOLUME: f32 = 8.0;
/// When a vertex costs this share of its edges to move, islands are cheaper than relays.
const DEAR_MIGRATION: f64 = 0.25;
/// The slack of coarse levels shrinks over this many last levels, so that each repairs a little.
const FADING_LEVELS: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Preset {
    Fast,
    Default,
    Strong,
}

impl Preset {
    pub fn pick<T>(self, fast: T, default: T, strong: T) -> T {
        match self {
            Self::Fast => fast,
            Self::Default => default,
            Self::Strong => strong,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Config {
    /// Whether a scattered numbering is replaced by a local one first.
    pub renumbers: bool,
    pub grouping: Grouping,
    /// Blocks are split on the first level that gives each half this many vertices.
    pub vertices_per_block: usize,
    /// The first split waits for a level with this share of the input's vertices.
    pub first_split_share: f64,
    pub bisection: Bisection,
    pub portfolio: Portfolio,
    /// Bisections tried at the first split. The number halves with each further split.
    pub first_attempts: usize,
    /// The fewest bisections tried at any split.
    pub later_attempts: usize,
    /// On coarse levels a part may exceed its target by this many average vertices.
    pub slack: f64,
    /// The same for a first refinement of the input, before the true limits apply.
    pub input_slack: f64,
    /// On coarse levels a part may also exceed its target by this share of it.
    pub coarse_imbalance: f64,
    pub route: Route,
    /// Run in this order on every level.
    pub refiners: Vec<Refiner>,
    /// Run on the input alone, before it is rebalanced and again after the refiners.
    pub final_refiners: Vec<Refiner>,
    /// Run last on the input, if the volume is the objective.
    pub volume_fm: Fm,
    /// Whether the refiners then run on the input before it.
    pub refines_cut_first: bool,
    /// Independent partitions that are combined into one.
    pub starts: usize,
    /// Further cycles that contract no cut edge.
    pub extra_cycles: usize,
}

impl Config {
    pub(super) fn new(
        preset: Preset,
        graph: &Graph,
        part_limits: &PartLimits,
        rules: &Rules,
    ) -> Self {
        let shape = Shape::of(graph);
        let mut config = Self::for_limits(preset, shape, part_limits);
        config.fit_to(preset, graph, shape.mean_degree(), rules);
        config
    }

    /// The preset for the plain cut.
    pub fn for_limits(preset: Preset, shape: Shape, part_limits: &PartLimits) -> Self {
        let mut config = Self::for_shape(preset, shape);
        let tight = part_limits.imbalance() < TIGHT_SLACK;
        let small_parts = shape.vertices < SMALL_PART * part_limits.k() as u64;
        if tight || small_parts && preset == Preset::Strong {
            let method = PairMethod::Exchange { patience: preset.pick(20, 100, 200) };
            let exchanges = Pairs {
                method,
                layers: 3,
                coverage: 3.0,
                rounds: preset.pick(1, 3, 6),
                least_gain: 0.001,
            };
            let paths = NegativeCycles { sweeps: preset.pick(8, 20, 40) };
            config.final_refiners = vec![Refiner::NegativeCycles(paths), Refiner::Pairs(exchanges)];
        }
        if tight {
            config = Self {
                slack: 2.0,
                input_slack: preset.pick(0.0, 8.0, 8.0),
                coarse_imbalance: 0.01,
                starts: preset.pick(1, 1, 4),
                ..config
            };
        }
        if preset == Preset::Strong {
            let affordable = SIZE_OF_ALL_STARTS / (shape.vertices + shape.arcs);
            config.starts = (affordable as usize).clamp(config.starts, MOST_STARTS);
        } else {
            let affordable = (shape.vertices / VERTICES_PER_ATTEMPT) as usize;
            config.first_attempts = config.first_attempts.min(affordable);
        }
        config
    }

    fn fit_to(&mut self, preset: Preset, graph: &Graph, degree: f32, rules: &Rules) {
        if graph.multi_weights().count() > 0 {
            // Few bisections of a coarse graph balance every weight, so they wait for a finer one.
            self.vertices_per_block = preset.pick(100, 300, 300);
            self.starts = self.starts.max(preset.pick(1, 2, 4));
        }
        if rules.volume > 0 {
            // A move's volume costs the square of the degree to count.
            let dense = degree > DENSE_FOR_VOLUME;
            self.refines_cut_first = dense || preset == Preset::Strong;
            self.volume_fm = Fm {
                rounds: if dense { preset.pick(1, 2, 10) } else { preset.pick(3, 10, 20) },
                patience: if dense { preset.pick(4, 8, 20) } else { preset.pick(8, 35, 80) },
                seed_threshold: if dense && preset != Preset::Strong { 0.5 } else { 0.1 },
                depth: 1.0,
                least_gain: preset.pick(0.005, 0.003, 0.0005),
                seeds_per_search: if dense { 4 } else { preset.pick(4, 2, 2) },
                tie_breaking: TieBreaking::Random,
            };
        }
        if rules.topology.is_some() {
            self.starts = self.starts.max(preset.pick(1, 2, 4));
        }
        if !graph.attributes().previous.is_empty() {
            // At least one from the old partition, and one afresh.
            self.starts = self.starts.max(preset.pick(2, 2, 4));
            let prices: f64 = graph.attributes().previous.iter().map(|home| home.1 as f64).sum();
            let edges: f64 = graph.vertices().map(|v| graph.weighted_degree(v) as f64).sum();
            if prices >= DEAR_MIGRATION * edges * rules.edge as f64 {
                self.route = Route::Direct;
            }
        }
    }

    /// The preset before it is fitted to the limits.
    pub fn for_shape(preset: Preset, shape: Shape) -> Self {
        let large = shape.vertices >= LARGE;
        if !shape.has_hubs() {
            return Self::without_hubs(preset, shape, large);
        }
        let mut config = Self::for_networks(preset);
        config.extra_cycles += usize::from(large && preset == Preset::Strong);
        config
    }

    fn without_hubs(preset: Preset, shape: Shape, large: bool) -> Self {
        let degree = shape.mean_degree();
        let chains = degree < CHAINS_DEGREE;
        let mut config = Self::for_meshes(preset, degree);
        if degree >= DENSE_DEGREE {
            let Self { route, starts, extra_cycles, .. } = config;
            config = Self { route, starts, extra_cycles, ..Self::for_networks(preset) };
        } else if chains && preset == Preset::Fast {
            // Few vertices are on the boundary, so long searches cost less than careful clusters.
            config.edit_fm(|fm| Fm {
                rounds: 4,
                patience: 30,
                depth: 2.0,
                seed_threshold: 0.3,
                ..fm
            });
        } else if chains || shape.weighted {
            // Chains or weights mark the weak places. A vertex that chooses for itself keeps them.
            let joining =
                Clustering { growth: 6.0, shuffled: false, ..config.bisection.clustering };
            config.grouping = Grouping::Clusters(joining);
        } else if large && preset == Preset::Default {
            // Long borders have long ledges, which gain only when they move whole.
            config.edit_fm(|fm| Fm { rounds: 10, patience: 80, ..fm });
        }
        if preset == Preset::Strong {
            let method = PairMethod::Flow { spread: 0.3 };
            let layers = ((BAND_ARCS / degree) as usize).clamp(2, 8);
            let flows = Pairs { method, layers, coverage: 0.42, rounds: 2, least_gain: 0.002 };
            config.refiners.push(Refiner::Pairs(flows));
        }
        Self { renumbers: large, ..config }
    }

    /// How many average vertices a block of `per_block` may exceed its target by on this level.
    pub fn slack_on(&self, level: usize, per_block: f64) -> f64 {
        let least = if level == 0 { self.input_slack } else { self.slack };
        least.max(self.coarse_imbalance * (level as f64 / FADING_LEVELS).min(1.0) * per_block)
    }

    fn edit_fm(&mut self, edit: fn(Fm) -> Fm) {
        for refiner in &mut self.refiners {
            if let Refiner::Fm(fm) = refiner {
                *fm = edit(*fm);
            }
        }
    }

    /// The same effort, with a hierarchy that differs from draw to draw.
    pub fn varied(&self, random: &mut Random) -> Self {
        let mut config = self.clone();
        if let Grouping::Clusters(clustering) = &mut config.grouping {
            clustering.shuffled = true;
            clustering.growth *= [0.75, 1.0, 1.5][random.below(3)];
            clustering.grows &= random.below(2) == 0;
        }
        config
    }

    fn for_meshes(preset: Preset, degree: f32) -> Self {
        let clustering = Clustering {
            growth: preset.pick(6.0, 6.0, 4.0),
            heaviest: 2.0,
            damping: 2.0,
            passes: 1,
            shuffled: false,
            grows: true,
        };
        let fm = Fm {
            rounds: preset.pick(2, 5, 4),
            patience: preset.pick(8, 25, 30),
            depth: 1.0,
            seed_threshold: preset.pick(0.5, 0.4, 0.4),
            least_gain: 0.0005,
            seeds_per_search: (degree / DEGREE_PER_SEED).max(1.0) as usize,
            tie_breaking: TieBreaking::Random,
        };
        let varied = Clustering { growth: 4.0, shuffled: true, grows: false, ..clustering };
        Self {
            renumbers: false,
            grouping: Grouping::Clusters(clustering),
            vertices_per_block: 30,
            first_split_share: 0.02,
            bisection: Bisection { clustering: varied, passes: 3, patience: 50 },
            portfolio: Portfolio { tries: preset.pick(3, 4, 4), coarse_size: 40 },
            first_attempts: preset.pick(2, 8, 8),
            later_attempts: preset.pick(1, 2, 2),
            slack: 1.0,
            input_slack: 0.0,
            coarse_imbalance: 0.0,
            route: Route::Relay,
            refiners: vec![Refiner::Fm(fm)],
            final_refiners: Vec::new(),
            volume_fm: fm,
            refines_cut_first: true,
            starts: preset.pick(1, 1, 2),
            extra_cycles: 0,
        }
    }

    fn for_networks(preset: Preset) -> Self {
        let clustering = Clustering {
            growth: 16.0,
            heaviest: 16.0,
            damping: 2.0,
            passes: 2,
            shuffled: false,
            grows: false,
        };
        let unconstrained = Jet {
            negative_gain_factor: 0.25,
            patience: preset.pick(1, 3, 4),
            least_gain: preset.pick(0.01, 0.002, 0.001),
            most_rounds: 30,
        };
        let fm = Fm {
            rounds: preset.pick(1, 2, 3),
            patience: preset.pick(5, 15, 15),
            depth: 0.5,
            seed_threshold: preset.pick(1.0, 0.7, 0.7),
            least_gain: 0.0005,
            seeds_per_search: 8,
            tie_breaking: TieBreaking::Random,
        };
        Self {
            grouping: Grouping::Clusters(clustering),
            route: Route::Direct,
            refiners: vec![Refiner::Jet(unconstrained), Refiner::Fm(fm)],
            starts: preset.pick(1, 1, 6),
            extra_cycles: preset.pick(0, 0, 1),
            ..Self::for_meshes(preset, 0.0)
        }
    }
}
