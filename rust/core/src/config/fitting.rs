//! Fits a preset to the graph, the limits and the constraints. It is the same for every preset.

use super::presets::Recipe;
use super::{Config, Preset, Refiner};
use crate::coarsening::Clustering;
use crate::graph::Shape;
use crate::refinement::Route;

/// Under this imbalance single moves rarely fit, so vertices must be exchanged.
const TIGHT_IMBALANCE: f64 = 0.01;
/// A graph of this many vertices outgrows the cache, and repays more V-cycles.
const LARGE: u64 = 200_000;
/// Beside parts of this many vertices, further attempts at their splits cost next to nothing.
const LARGE_PART: u64 = 3000;
/// Under this mean degree a graph is mostly chains, as roads are.
const CHAINS_DEGREE: f32 = 2.8;
/// From this mean degree on, searches for the volume are kept short.
const DENSE_FOR_VOLUME: f32 = 8.0;
/// Searches from neighbouring vertices overlap more as the degree rises, so each takes one more
/// seed for every so many edges per vertex.
const DEGREE_PER_SEED: f32 = 4.0;
/// The layers of a flow's band times the mean degree. More finds cuts further away, and is slower.
const BAND_ARCS: f32 = 50.0;
/// The exact search is given time to finish up to these numbers of vertices and of even partitions.
const MOST_VERTICES_TO_FINISH: usize = 24;
const MOST_PARTITIONS_TO_FINISH: f64 = 3e6;
const STEPS_TO_FINISH: usize = 30_000_000;
/// The volume has a weak bound, so a search that has not finished by then seldom will.
const STEPS_FOR_VOLUME: usize = 2_000_000;
/// Up to this many vertices it gets a short try, which often finishes on a sparse graph.
const MOST_VERTICES_FOR_A_TRY: usize = 40;
const STEPS_OF_A_TRY: usize = 40_000;
const MOST_STARTS: usize = 32;
/// If moving a vertex costs this share of cutting its edges, surplus weight is cheaper to send
/// straight to a part with room than to pass from neighbour to neighbour.
const COSTLY_MIGRATION: f64 = 0.25;

/// Parts of fewer vertices are placed on a topology as processes are: a vertex more or less is
/// much.
const SMALL_MAPPED_PART: u64 = 64;
/// From this many vertices in a part, starts differ less and cost more, so there are fewer.
const LARGE_MAPPED_PART: u64 = 600;
/// Refinement between splits sees no distances, so on a topology splits wait for larger blocks.
const MAPPED_BLOCK: usize = 100;
/// However large the graph, annealing makes this many sweeps. However small, it stops at the other.
const SWEEPS: [u64; 2] = [20, 400];
/// The vertices and arcs that one start of a placement counts for, against `mapping_work`.
const WORK_PER_START: u64 = 200;

/// The facts about a call to which a preset is fitted.
#[derive(Debug, Clone, Copy)]
pub struct Profile {
    pub shape: Shape,
    pub k: usize,
    /// How much more than the total weight the parts may hold, as a share of it.
    pub imbalance: f64,
    pub multi_constraint: bool,
    pub has_topology: bool,
    pub minimises_volume: bool,
    /// In a repartition, the price of moving every vertex over that of cutting every arc.
    pub migration_price: Option<f64>,
}

impl Profile {
    /// A call that minimises the cut under one weight.
    pub fn plain(shape: Shape, k: usize, imbalance: f64) -> Self {
        Self {
            shape,
            k,
            imbalance,
            multi_constraint: false,
            has_topology: false,
            minimises_volume: false,
            migration_price: None,
        }
    }
}

pub fn fit(preset: Preset, profile: &Profile) -> Config {
    let mut recipe = preset.recipe();
    if profile.shape.has_hubs() {
        recipe.fit_to_network(profile.shape);
    } else {
        recipe.fit_to_mesh(profile.shape);
    }
    recipe.fit_to_limits(profile);
    recipe.fit_to_size(profile);
    recipe.fit_to_constraints(profile);
    if profile.has_topology {
        recipe.fit_to_topology(profile);
    }
    Config { exact_steps: exact_steps(profile), ..recipe.config }
}

/// Enough steps to finish where the partitions are few, and a short try on a few dozen vertices.
fn exact_steps(&Profile { shape, k, minimises_volume, .. }: &Profile) -> usize {
    let count = shape.vertices as usize;
    if count > MOST_VERTICES_FOR_A_TRY || k > count {
        return 0;
    }
    let factorial = |n: usize| (1..=n).map(|factor| factor as f64).product::<f64>();
    let (size, larger) = (count / k, count % k);
    let within_parts: f64 =
        (0..k).map(|part| factorial(size + usize::from(part < larger))).product();
    let even_partitions =
        factorial(count) / within_parts / factorial(larger) / factorial(k - larger);
    let is_quick = count <= MOST_VERTICES_TO_FINISH && even_partitions <= MOST_PARTITIONS_TO_FINISH;
    match (is_quick, minimises_volume) {
        (true, false) => STEPS_TO_FINISH,
        (true, true) => STEPS_FOR_VOLUME,
        (false, _) => STEPS_OF_A_TRY,
    }
}

impl Recipe {
    /// Large clusters by label propagation, and Jet on every level.
    fn fit_to_network(&mut self, shape: Shape) {
        let config = &mut self.config;
        // Around hubs, a flow's band holds most of the graph.
        config.refiners.retain(|&refiner| refiner != Refiner::Flow);
        config.balancing.route = Route::Direct;
        config.starts = self.network_starts;
        config.extra_cycles = self.network_cycles * if shape.vertices >= LARGE { 2 } else { 1 };
        config.coarsening = Clustering {
            growth: 16.0,
            heaviest: 16.0,
            passes: 2,
            grown_levels: 0,
            ..config.coarsening
        };
        config.jet.least_load = 0.0;
        config.fm = self.network_fm;
    }

    fn fit_to_mesh(&mut self, shape: Shape) {
        let (config, degree) = (&mut self.config, shape.mean_degree());
        config.renumber = shape.vertices >= LARGE;
        config.flow.layers = ((BAND_ARCS / degree) as usize).clamp(2, config.flow.layers);
        let has_chains = degree < CHAINS_DEGREE;
        if has_chains || shape.weighted {
            // Good cuts run through chains or light edges, which label propagation leaves
            // uncontracted. Without weights the first level has little else to contract.
            let growth = if has_chains { self.chain_growth } else { 6.0 };
            let grown_levels = usize::from(!shape.weighted);
            config.coarsening = Clustering { growth, grown_levels, ..config.coarsening };
        } else if shape.vertices >= LARGE {
            // A long flat stretch of boundary gains only once all of it has moved.
            config.fm.coarse_patience = config.fm.patience;
        }
        config.fm.seeds_per_search = (degree / DEGREE_PER_SEED).max(1.0) as usize;
    }

    fn fit_to_limits(&mut self, profile: &Profile) {
        let (config, tight) = (&mut self.config, profile.imbalance < TIGHT_IMBALANCE);
        if tight || profile.shape.vertices < self.small_part * profile.k as u64 {
            config.final_refiners = vec![Refiner::NegativeCycles, Refiner::Exchange];
        }
        if tight {
            config.balancing.coarse_slack = 2.0;
            config.balancing.input_slack = self.tight_slack;
            config.balancing.coarse_imbalance = TIGHT_IMBALANCE;
            config.starts = self.tight_starts;
        }
    }

    fn fit_to_size(&mut self, profile: &Profile) {
        let (config, shape) = (&mut self.config, profile.shape);
        let starts = self.size_of_all_starts / (shape.vertices + shape.arcs).max(1);
        config.starts = (starts as usize).clamp(config.starts, MOST_STARTS);
        if shape.vertices >= LARGE_PART * profile.k as u64 {
            config.initial.later_attempts *= 2;
        }
        if let Some(vertices) = self.vertices_per_attempt.filter(|_| !profile.has_topology) {
            let attempts = (shape.vertices / vertices) as usize;
            config.initial.first_attempts = config.initial.first_attempts.min(attempts);
        }
    }

    fn fit_to_topology(&mut self, profile: &Profile) {
        let (config, Shape { vertices, arcs, .. }) = (&mut self.config, profile.shape);
        if vertices >= SMALL_MAPPED_PART * profile.k as u64 {
            config.initial.vertices_per_block = config.initial.vertices_per_block.max(MAPPED_BLOCK);
            let is_large = vertices >= LARGE_MAPPED_PART * profile.k as u64;
            let starts = if is_large { self.constrained_starts } else { self.mapping_starts };
            config.starts = config.starts.max(starts);
            return;
        }
        // Rebalancing does not see distances, so every split is made on the input and keeps the
        // true limits.
        config.balancing.input_slack = 0.0;
        config.balancing.coarse_slack = config.balancing.coarse_slack.min(1.0);
        config.initial.first_split_share = 1.0;
        config.initial.vertices_per_block = vertices.clamp(1, 1_000_000) as usize;
        let affordable = self.mapping_work / (vertices + arcs).max(1);
        config.annealing.sweeps = affordable.clamp(SWEEPS[0], SWEEPS[1]) as usize;
        let starts = (affordable / WORK_PER_START) as usize;
        config.starts =
            starts.clamp(1 + usize::from(profile.migration_price.is_some()), MOST_STARTS / 2);
        if affordable < SWEEPS[0] {
            config.initial.later_attempts = 1;
            config.negative_cycles.sweeps = 1 + config.negative_cycles.sweeps / 10;
        }
    }

    fn fit_to_constraints(&mut self, profile: &Profile) {
        let config = &mut self.config;
        if profile.multi_constraint || profile.migration_price.is_some() {
            config.starts = config.starts.max(self.constrained_starts);
        }
        if profile.multi_constraint {
            // Few bisections of a coarse graph balance every weight, so they wait for a finer one.
            config.initial.vertices_per_block = self.multi_constraint_block;
        }
        if profile.minimises_volume && profile.shape.mean_degree() > DENSE_FOR_VOLUME {
            config.refine_cut_first = true;
            config.volume_fm = self.dense_volume_fm;
        }
        if let Some(price) = profile.migration_price {
            // One start comes from the previous partition, and one is fresh.
            config.starts = config.starts.max(2);
            if price >= COSTLY_MIGRATION {
                config.balancing.route = Route::Direct;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{build, triangles};

    #[test]
    fn only_a_mesh_gets_flows() {
        let star = build(vec![1; 50], &(1..50).map(|leaf| (0, leaf, 1)).collect::<Vec<_>>());
        let refiners =
            |graph| fit(Preset::Strong, &Profile::plain(Shape::of(graph), 2, 0.03)).refiners;
        assert_eq!(refiners(&star), [Refiner::Jet, Refiner::Fm]);
        assert_eq!(refiners(&triangles(9)), [Refiner::Jet, Refiner::Fm, Refiner::Flow]);
    }

    #[test]
    fn only_a_tight_limit_brings_exchanges() {
        let shape = Shape::of(&triangles(40));
        let config = |imbalance| fit(Preset::Default, &Profile::plain(shape, 4, imbalance));
        assert!(config(0.0).final_refiners.contains(&Refiner::Exchange));
        assert!(config(0.03).final_refiners.is_empty());
    }

    #[test]
    fn every_fitted_config_passes_the_checks() {
        for preset in [Preset::Fast, Preset::Default, Preset::Strong] {
            for (vertices, degree, spread) in
                [(1, 0, 1.0), (900, 2, 1.0), (300_000, 6, 1.0), (900, 30, 1.0), (300_000, 9, 8.0)]
            {
                let squared_degrees = spread * (vertices * degree * degree) as f64;
                let shape =
                    Shape { vertices, arcs: vertices * degree, squared_degrees, weighted: false };
                assert_eq!(fit(preset, &Profile::plain(shape, 1, 0.0)).check(), Ok(()));
            }
        }
    }
}
