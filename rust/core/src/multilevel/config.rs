//! The presets: values of one configuration, fitted to the shape of the graph.

use crate::coarsen::{Clustering, Grouping};
use crate::graph::Graph;
use crate::initial::{Bisection, Portfolio};
use crate::refine::{Fm, PairMethod, Pairs, Refiner, Route, Ties, Unconstrained};

/// With less slack than this, single moves rarely fit, and vertices must be exchanged.
const TIGHT_SLACK: f64 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Preset {
    Fast,
    Default,
    Strong,
}

impl Preset {
    fn pick<T>(self, fast: T, default: T, strong: T) -> T {
        match self {
            Self::Fast => fast,
            Self::Default => default,
            Self::Strong => strong,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Config {
    pub grouping: Grouping,
    /// Blocks are split on the first level that gives each half this many vertices.
    pub vertices_per_block: usize,
    /// The first split waits for a level with this share of the input's vertices.
    pub first_split_share: f64,
    pub bisection: Bisection,
    pub portfolio: Portfolio,
    /// Bisections tried at the first split.
    pub first_attempts: usize,
    /// Bisections tried at each later split.
    pub later_attempts: usize,
    /// On coarse levels a part may exceed its target by this many average vertices.
    pub leeway: f64,
    pub route: Route,
    /// Run in this order on every level.
    pub refiners: Vec<Refiner>,
    /// Further cycles that contract no cut edge.
    pub extra_cycles: usize,
}

impl Config {
    /// `slack` is [`Goal::slack`](crate::initial::Goal::slack).
    pub fn new(preset: Preset, graph: &Graph, slack: f64) -> Self {
        let mut config =
            if has_hubs(graph) { Self::for_networks(preset) } else { Self::for_meshes(preset) };
        if slack < TIGHT_SLACK {
            let method = PairMethod::Exchange { patience: preset.pick(20, 50, 100) };
            let exchanges =
                Pairs { method, layers: 3, rounds: preset.pick(1, 3, 6), least_gain: 0.001 };
            config.refiners.push(Refiner::Pairs(exchanges));
        }
        config
    }

    fn for_meshes(preset: Preset) -> Self {
        let clustering = Clustering {
            growth: preset.pick(6.0, 4.0, 3.0),
            damping: 2.0,
            passes: 1,
            shuffled: false,
            gathers: true,
        };
        let fm = Fm {
            rounds: preset.pick(2, 4, 8),
            patience: preset.pick(8, 20, 40),
            depth: 1.0,
            promise: preset.pick(0.5, 0.4, 0.3),
            seeds_per_search: 1,
            ties: Ties::Random,
        };
        let varied = Clustering { growth: 4.0, shuffled: true, gathers: false, ..clustering };
        Self {
            grouping: Grouping::Clusters(clustering),
            vertices_per_block: 30,
            first_split_share: 0.02,
            bisection: Bisection { clustering: varied, passes: 3, patience: 50 },
            portfolio: Portfolio { tries: preset.pick(3, 4, 6), coarse_size: 40 },
            first_attempts: preset.pick(2, 4, 12),
            later_attempts: preset.pick(1, 2, 4),
            leeway: 1.0,
            route: Route::Relay,
            refiners: vec![Refiner::Fm(fm)],
            extra_cycles: preset.pick(0, 0, 3),
        }
    }

    fn for_networks(preset: Preset) -> Self {
        let clustering =
            Clustering { growth: 16.0, damping: 2.0, passes: 2, shuffled: false, gathers: false };
        let unconstrained = Unconstrained {
            daring: 0.25,
            cooling: 1.0,
            patience: preset.pick(1, 3, 6),
            least_gain: preset.pick(0.01, 0.002, 0.001),
            most_rounds: 30,
        };
        let fm = Fm {
            rounds: preset.pick(1, 2, 4),
            patience: preset.pick(5, 15, 25),
            depth: 0.5,
            promise: preset.pick(1.0, 0.7, 0.5),
            seeds_per_search: 8,
            ties: Ties::Random,
        };
        Self {
            grouping: Grouping::Clusters(clustering),
            route: Route::Direct,
            refiners: vec![Refiner::Unconstrained(unconstrained), Refiner::Fm(fm)],
            ..Self::for_meshes(preset)
        }
    }
}

/// Whether the degrees spread more widely than their mean, as in social and web graphs.
fn has_hubs(graph: &Graph) -> bool {
    let squares: u64 =
        graph.offsets().windows(2).map(|ends| u64::from(ends[1] - ends[0]).pow(2)).sum();
    let arcs = 2.0 * graph.num_edges() as f64;
    squares as f64 * graph.num_vertices() as f64 > 2.0 * arcs * arcs
}
