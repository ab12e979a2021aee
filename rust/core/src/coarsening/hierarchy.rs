//! The sequence of ever smaller graphs.

use super::clustering::{Clustering, LevelClustering};
use super::contraction::contract;
use super::groups::Groups;
use super::matching::random_matching;
use super::sparsification::sparsify;
use crate::error::Error;
use crate::graph::{Graph, Vertex};
use crate::random::Random;
use crate::runtime::Workers;

/// A smaller level is built faster than threads can be woken.
const LEAST_SIZE_FOR_THREADS: usize = 8_000;
/// Coarsening ends when a level keeps more than this share of the vertices.
const STALLED: f64 = 0.95;

/// A level is sparsified only above this mean degree, which no mesh reaches by contraction.
const DENSE_DEGREE: usize = 32;
/// Nor is it worth the pass unless at least this share of its edges goes.
const LEAST_DROPPED: f32 = 0.25;

/// How the vertices of a level are grouped.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Grouping {
    Clusters(Clustering),
    RandomMatching,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Coarsening<'a> {
    pub grouping: Grouping,
    /// Coarsening ends at this many vertices or fewer.
    pub coarse_size: usize,
    /// Vertices of different regions are never merged.
    pub regions: Option<&'a [u32]>,
}

/// A coarse graph, and where each vertex of the next finer graph went.
#[derive(Debug, Clone)]
pub struct Level {
    pub graph: Graph,
    pub map: Vec<Vertex>,
    /// Whether the graph lacks some of the edges between groups.
    pub is_sparsified: bool,
}

impl Level {
    /// One coarse vertex for each label. Labels are below the number of vertices.
    pub fn from_labels(graph: &Graph, labels: Vec<u32>, workers: Workers) -> Result<Self, Error> {
        let groups = Groups::from_labels(labels, graph.num_vertices().max(1), workers)?;
        Self::new(graph, groups, workers)
    }

    fn new(graph: &Graph, groups: Groups, workers: Workers) -> Result<Self, Error> {
        Ok(Self {
            graph: contract(graph, &groups, workers)?,
            map: groups.map,
            is_sparsified: false,
        })
    }

    fn thin_to(&mut self, arcs: usize, random: &mut Random, workers: Workers) -> Result<(), Error> {
        let wanted = arcs.max(DENSE_DEGREE * self.graph.num_vertices());
        if (wanted as f32) < (1.0 - LEAST_DROPPED) * self.graph.all_neighbors().len() as f32 {
            self.graph = sparsify(&self.graph, wanted, random, workers)?;
            self.is_sparsified = true;
        }
        Ok(())
    }

    /// Values of the coarse vertices, handed down to the fine ones.
    pub fn project<T: Copy>(&self, coarse: &[T]) -> Vec<T> {
        self.map.iter().map(|&v| coarse[v as usize]).collect()
    }

    /// Values of the fine vertices, which agree within each group, handed up to the coarse ones.
    pub fn restrict(&self, fine: &[u32]) -> Vec<u32> {
        let mut coarse = vec![0; self.graph.num_vertices()];
        for (&v, &value) in self.map.iter().zip(fine) {
            coarse[v as usize] = value;
        }
        coarse
    }
}

/// Level 0 is the input, and level `depth()` the coarsest graph.
#[derive(Debug)]
pub struct Hierarchy<'g> {
    input: &'g Graph,
    levels: Vec<Level>,
}

impl<'g> Hierarchy<'g> {
    /// `built` hears of each new level.
    pub fn build(
        input: &'g Graph,
        settings: Coarsening,
        random: &mut Random,
        workers: Workers,
        mut built: impl FnMut(&Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let mut hierarchy = Self { input, levels: Vec::new() };
        let mut coarse_regions: Option<Vec<u32>> = None;
        let coarse_size = settings.coarse_size.max(1);
        let total = (input.total_weight() as f32).max(input.num_vertices() as f32);
        let mut coarsest_average = total / coarse_size as f32;
        let mut relaxed = 0;
        while hierarchy.coarsest().num_vertices() > coarse_size {
            let (graph, regions) =
                (hierarchy.coarsest(), coarse_regions.as_deref().or(settings.regions));
            let workers = workers.only_if(graph.size() > LEAST_SIZE_FOR_THREADS);
            let groups = match settings.grouping {
                Grouping::Clusters(settings) => LevelClustering {
                    graph,
                    level: hierarchy.depth(),
                    regions,
                    settings,
                    coarsest_average,
                }
                .groups(random, workers)?,
                Grouping::RandomMatching => random_matching(graph, regions, random, workers)?,
            };
            if groups.count as f64 > STALLED * graph.num_vertices() as f64 {
                relaxed += 1;
                if relaxed > 1 {
                    break;
                }
                coarsest_average *= 2.0;
                continue;
            }
            let mut level = Level::new(graph, groups, workers)?;
            if let Grouping::Clusters(Clustering { kept_edges, .. }) = settings.grouping {
                let arcs = kept_edges * graph.all_neighbors().len() as f32;
                level.thin_to(arcs as usize, random, workers)?;
            }
            workers.check()?;
            coarse_regions = regions.map(|regions| level.restrict(regions));
            hierarchy.levels.push(level);
            built(&hierarchy)?;
        }
        Ok(hierarchy)
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn graph(&self, level: usize) -> &Graph {
        level.checked_sub(1).map_or(self.input, |index| &self.levels[index].graph)
    }

    pub fn coarsest(&self) -> &Graph {
        self.graph(self.depth())
    }

    /// The coarse levels, finest first: `levels()[i].map` sends level `i` to level `i + 1`.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// Frees the coarsest graph, and returns the map that led to it. The input has none.
    pub fn drop_coarsest(&mut self) -> Vec<Vertex> {
        self.levels.pop().map_or(Vec::new(), |level| level.map)
    }

    pub fn into_levels(self) -> Vec<Level> {
        self.levels
    }
}
