//! The presets: values of one configuration, fitted to the shape of the graph.

use crate::coarsen::{Clustering, Grouping};
use crate::graph::Graph;
use crate::initial::{Bisection, Portfolio};
use crate::refine::{Fm, Refiner, Route, Ties, Unconstrained};
use crate::t;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Preset {
    Fast,
    Default,
    Strong,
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
    /// Bisections tried at the first split, and at each later one.
    pub attempts: [usize; 2],
    /// On coarse levels a part may exceed its target by this many average vertices.
    pub leeway: f64,
    pub route: Route,
    /// Run in this order on every level.
    pub refiners: Vec<Refiner>,
    /// Further cycles that contract no cut edge.
    pub extra_cycles: usize,
}

impl Config {
    pub fn new(preset: Preset, graph: &Graph, k: usize) -> Self {
        let hubs = has_hubs(graph);
        let clustering = Clustering {
            growth: t!("growth", if hubs { 16.0 } else { 4.0 }),
            damping: t!("damp", 2.0),
            passes: t!("cpass", 1),
            shuffled: t!("shuf", 0) == 1,
            gathers: t!("gather", !hubs as usize) == 1,
        };
        let fm = Fm {
            rounds: t!("rounds", 3),
            patience: t!("pat", 15),
            depth: t!("depth", 1.0),
            promise: t!("promise", 0.4),
            ties: if t!("ties", 1) == 1 { Ties::Random } else { Ties::Fixed },
        };
        let mut refiners = vec![];
        if t!("jet", hubs as usize) == 1 {
            refiners.push(Refiner::Unconstrained(Unconstrained {
                daring: t!("daring", 0.25),
                patience: t!("jpat", 3),
                least_gain: t!("jgain", 0.002),
                most_rounds: t!("jmax", 30),
            }));
        }
        refiners.push(Refiner::Fm(fm));
        let _ = k;
        Self {
            grouping: Grouping::Clusters(clustering),
            vertices_per_block: t!("vpb", 30),
            first_split_share: t!("share", 0.02),
            bisection: Bisection {
                clustering: Clustering {
                    growth: t!("bgrowth", 4.0),
                    damping: t!("bdamp", 2.0),
                    passes: 1,
                    shuffled: true,
                    gathers: t!("bgather", 0) == 1,
                },
                passes: t!("bpass", 3),
                patience: t!("bpat", 50),
            },
            portfolio: Portfolio { tries: t!("tries", 4), coarse_size: t!("csize", 40) },
            attempts: [
                t!("att0", if preset == Preset::Fast { 2 } else { 4 }),
                t!("att", if preset == Preset::Fast { 1 } else { 2 }),
            ],
            leeway: t!("lee", 1.0),
            route: if hubs { Route::Direct } else { Route::Relay },
            refiners,
            extra_cycles: t!("cycles", if preset == Preset::Strong { 3 } else { 0 }),
        }
    }
}

/// Whether the degrees spread more widely than their mean, as in social and web graphs.
fn has_hubs(graph: &Graph) -> bool {
    let squares: u64 =
        graph.offsets().windows(2).map(|ends| u64::from(ends[1] - ends[0]).pow(2)).sum();
    let arcs = 2.0 * graph.num_edges() as f64;
    squares as f64 * graph.num_vertices() as f64 > t!("hubs", 2.0) * arcs * arcs
}
