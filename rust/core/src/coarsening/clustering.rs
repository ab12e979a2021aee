//! Size-constrained label propagation: each vertex joins the neighbouring cluster that it rates
//! best, under a cap on weight. Ratings only steer, so they are `f32`, which halves their memory
//! traffic.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::groups::Groups;
use super::growing::ClusterGrower;
use super::unit_growing::UnitGrower;
use super::visiting_order::VisitingOrder;
use super::{chunking, two_hop};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, prefetch};
use crate::random::Random;
use crate::runtime::{Workers, chunks};
use crate::tally::Tally;

/// Grown clusters may go this much past their size, to take in the vertices left between them.
const SPARE: f32 = 1.3;

/// How the vertices of a level are clustered.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Clustering {
    /// The cap on a cluster, in average vertices. More gives fewer levels, and so fewer chances to
    /// refine.
    pub growth: f32,
    /// The cap on any level, in average vertices of a graph of the wanted size. Under 2 the last
    /// levels stall. Large values let a hub keep its leaves, but make balance harder.
    pub heaviest: f32,
    /// Added to a cluster's weight, in average vertices, before the rating divides by it. Small
    /// values favour even clusters, large ones heavy edges.
    pub damping: f32,
    /// After the first pass, in which only lone vertices move, any vertex may change cluster.
    pub passes: usize,
    /// Visits nearby vertices in random order, which varies the clusters but is slower.
    pub shuffled: bool,
    /// This many of the finest levels grow whole clusters first, and let only the vertices left
    /// over join one.
    pub grown_levels: usize,
    /// A dense level keeps only its heaviest edges, up to this share of the last level's.
    pub kept_edges: f32,
}

impl Clustering {
    /// As `grown_levels`, this is more than any graph has.
    pub(crate) const EVERY_LEVEL: usize = 100;
}

/// Clusters are grown on a coarse level of up to this mean degree, as a solid mesh has.
const MOST_GROWN_DEGREE: usize = 20;
/// A scattered graph smaller than this is clustered by one thread.
const LEAST_SIZE_FOR_BATCHES: usize = 40_000;
/// Batches per pass. More keep the proposals fresh, but make the threads wait more often.
const BATCHES: usize = 32;
const LONGEST_BATCH: usize = 1 << 14;

/// What is the same for every vertex of a level.
pub(super) struct ClusterLimits<'a> {
    pub graph: &'a Graph,
    /// Vertices of different regions never share a cluster.
    pub regions: Option<&'a [u32]>,
    pub cap: f32,
    /// A cluster of this weight grows no more.
    pub full: f32,
    pub damping: f32,
}

/// The clusters of one chunk. Vertices and clusters count from the chunk's first vertex.
pub(super) struct Clusters<'a> {
    pub limits: &'a ClusterLimits<'a>,
    pub first: Vertex,
    pub labels: &'a mut [u32],
    pub weights: Vec<f32>,
}

/// The clustering of one level.
#[derive(Clone, Copy)]
pub struct LevelClustering<'a> {
    pub graph: &'a Graph,
    /// 0 is the input.
    pub level: usize,
    /// Vertices of different regions never share a cluster.
    pub regions: Option<&'a [u32]>,
    pub settings: Clustering,
    /// The weight of an average vertex of the coarsest graph that is wanted.
    pub coarsest_average: f32,
}

impl LevelClustering<'_> {
    pub fn groups(self, random: &mut Random, workers: Workers) -> Result<Groups, Error> {
        let (labels, chunk_length) = self.label(self.graph.num_vertices(), random, workers)?;
        Groups::from_labels(labels, chunk_length, workers)
    }

    /// Clusters the first `count` vertices among themselves. Each gets a label below `count`.
    pub fn label_first(
        self,
        count: usize,
        random: &mut Random,
        workers: Workers,
    ) -> Result<Vec<u32>, Error> {
        let (mut labels, length) = self.label(count, random, workers)?;
        for (chunk, labels) in labels.chunks_mut(length).enumerate() {
            labels.iter_mut().for_each(|label| *label += (chunk * length) as u32);
        }
        Ok(labels)
    }

    /// A label within its chunk for each of the first `count` vertices, and the chunks' length.
    fn label(
        self,
        count: usize,
        random: &mut Random,
        workers: Workers,
    ) -> Result<(Vec<u32>, usize), Error> {
        let Self { graph, level, regions, settings, coarsest_average } = self;
        // Among the many light edges of a dense coarse level, a grown cluster takes in strangers.
        let is_dense = graph.all_neighbors().len() > MOST_GROWN_DEGREE * graph.num_vertices();
        let grows = level < settings.grown_levels && (level == 0 || !is_dense);
        let average = (graph.total_weight() as f32 / graph.num_vertices() as f32).max(1.0);
        let spare = if grows { SPARE } else { 1.0 };
        let cap = (spare * settings.growth * average).min(settings.heaviest * coarsest_average);
        let full = ((settings.growth - 0.5) * average).min(cap - 0.99);
        let limits =
            &ClusterLimits { graph, regions, cap, full, damping: settings.damping * average };
        let chunk_length = chunking::chunk_length(graph, count);
        let batched = chunk_length.is_none() && graph.size() >= LEAST_SIZE_FOR_BATCHES;
        let chunk_length = chunk_length.unwrap_or(count.max(1));
        let seed = random.bits();
        let mut labels = vec![0; count];
        let pieces = labels.chunks_mut(chunk_length).enumerate();
        let new_tally = || Tally::new(chunk_length + 1);
        let done =
            workers.map_with(&mut Vec::new(), new_tally, pieces, |tally, (chunk, labels)| {
                let mut clusters = Clusters::new(limits, (chunk * chunk_length) as Vertex, labels);
                let order = VisitingOrder::new(
                    graph,
                    clusters.vertices(),
                    settings,
                    &mut Random::stream(seed, chunk),
                );
                let length = clusters.labels.len();
                let batch_length = if batched {
                    length.div_ceil(BATCHES).min(LONGEST_BATCH)
                } else {
                    LONGEST_BATCH
                };
                if grows {
                    clusters.grow(&order, workers)?;
                }
                let mut tallies = Vec::new();
                for pass in 0..settings.passes {
                    for batch in chunks(length, batch_length) {
                        workers.check()?;
                        if batched {
                            clusters.visit_together(
                                &order,
                                batch,
                                pass > 0,
                                &mut tallies,
                                workers,
                            )?;
                        } else {
                            batch.for_each(|step| clusters.visit(order.at(step), pass > 0, tally));
                        }
                    }
                }
                two_hop::group_leftovers(&mut clusters, tally);
                Ok(())
            })?;
        done.into_iter().collect::<Result<(), Error>>()?;
        Ok((labels, chunk_length))
    }
}

impl<'a> Clusters<'a> {
    fn new(limits: &'a ClusterLimits<'a>, first: Vertex, labels: &'a mut [u32]) -> Self {
        (0..).zip(labels.iter_mut()).for_each(|(v, label)| *label = v);
        let mut clusters = Self { limits, first, labels, weights: Vec::new() };
        let weights = (0..clusters.labels.len() as u32).map(|v| clusters.own_weight(v));
        // The last cluster stands for everything outside the chunk, and is always full.
        clusters.weights = weights.chain([f32::INFINITY]).collect();
        clusters
    }

    fn vertices(&self) -> Range<Vertex> {
        self.first..self.first + self.labels.len() as Vertex
    }

    fn grow(&mut self, order: &VisitingOrder, workers: Workers) -> Result<(), Error> {
        let (ClusterLimits { graph, regions, .. }, length) = (self.limits, self.labels.len());
        let mut stretches = chunks(length, LONGEST_BATCH);
        let is_unit = *graph.edge_weights() == EdgeWeights::Unit && graph.heaviest_vertex() <= 1;
        if is_unit && regions.is_none() {
            let mut grower = UnitGrower::new(length);
            stretches
                .try_for_each(|steps| workers.check().map(|()| grower.sweep(self, order, steps)))
        } else {
            let mut grower = ClusterGrower::new(length);
            stretches
                .try_for_each(|steps| workers.check().map(|()| grower.sweep(self, order, steps)))
        }
    }

    /// At least 1, so that weightless vertices cannot pile up without end.
    #[inline(always)]
    pub fn own_weight(&self, v: u32) -> f32 {
        self.limits.graph.vertex_weight(self.first + v).max(1) as f32
    }

    #[inline(always)]
    pub fn is_alone(&self, v: u32) -> bool {
        self.weights[self.labels[v as usize] as usize] <= self.own_weight(v)
    }

    #[inline(always)]
    pub fn same_region(&self, v: u32, u: u32) -> bool {
        let region = |regions: &[u32], v| regions.get((self.first + v) as usize).copied();
        self.limits.regions.is_none_or(|regions| region(regions, v) == region(regions, u))
    }

    #[inline(always)]
    pub fn tally_clusters(&self, v: u32, tally: &mut Tally<f32>) {
        let (labels, first) = (&*self.labels, self.first);
        tally.add_row(self.limits.graph, first + v, |u, _| {
            labels.get(u.wrapping_sub(first) as usize).copied().unwrap_or(labels.len() as u32)
        });
    }

    /// The cluster that `v` rates best, which may be its own.
    #[inline(always)]
    fn choose(&self, v: u32, tally: &mut Tally<f32>) -> u32 {
        self.tally_clusters(v, tally);
        let (own, weight) = (self.labels[v as usize], self.own_weight(v));
        let ClusterLimits { cap, damping, .. } = *self.limits;
        let others = (self.weights[own as usize] - weight).max(0.0);
        // Ratings are at least 0, so their bits sort as they do, and one `max` picks the best.
        let rank =
            |rating: f32, cluster: u32| u64::from(rating.to_bits()) << 32 | u64::from(!cluster);
        let mut best = rank(tally.take(own) / (others + damping), own) | u64::from(u32::MAX);
        let stay = best;
        tally.drain(|cluster, connection| {
            let held = self.weights[cluster as usize];
            let allowed = (held + weight <= cap) & self.same_region(v, cluster);
            best = best.max(rank(connection / (held + damping), cluster) * u64::from(allowed));
        });
        if best == stay { own } else { !(best as u32) }
    }

    #[inline(always)]
    pub fn join(&mut self, v: u32, cluster: u32) {
        let weight = self.own_weight(v);
        self.weights[self.labels[v as usize] as usize] -= weight;
        self.weights[cluster as usize] += weight;
        self.labels[v as usize] = cluster;
    }

    #[inline(always)]
    fn visit(&mut self, v: u32, revisit: bool, tally: &mut Tally<f32>) {
        if revisit || self.is_alone(v) {
            self.join(v, self.choose(v, tally));
        }
    }

    /// In a scattered graph, each of these reads waits for the one before it.
    #[inline(always)]
    fn fetch_ahead(&self, order: &VisitingOrder, step: usize) {
        let (graph, last) = (self.limits.graph, self.labels.len() - 1);
        let ahead = |steps: usize| self.first + order.at(last.min(step + steps));
        prefetch(graph.offsets(), ahead(24) as usize);
        graph.prefetch_row(ahead(12));
        graph.neighbors(ahead(4)).iter().take(16).for_each(|&u| prefetch(self.labels, u as usize));
    }

    /// Threads propose against frozen clusters; one thread then applies the proposals in order, and
    /// chooses again where the cluster has since filled up or emptied.
    fn visit_together(
        &mut self,
        order: &VisitingOrder,
        batch: Range<usize>,
        revisit: bool,
        tallies: &mut Vec<Tally<f32>>,
        workers: Workers,
    ) -> Result<(), Error> {
        let length =
            batch.len().div_ceil(if workers.threads() > 1 { 2 * workers.threads() } else { 1 });
        let tasks = batch.clone().step_by(length).map(|start| start..batch.end.min(start + length));
        let proposals = workers.map_with(
            tallies,
            || Tally::new(self.weights.len()),
            tasks,
            |tally, steps| {
                let mut proposals = Vec::with_capacity(steps.len());
                for step in steps {
                    let v = order.at(step);
                    self.fetch_ahead(order, step);
                    if revisit || self.is_alone(v) {
                        let cluster = self.choose(v, tally);
                        if cluster != self.labels[v as usize] {
                            proposals.push((v, cluster, self.weights[cluster as usize]));
                        }
                    }
                }
                proposals
            },
        )?;
        for (v, cluster, weight_then) in proposals.into_iter().flatten() {
            let held = self.weights[cluster as usize];
            if held < weight_then || held + self.own_weight(v) > self.limits.cap {
                self.visit(v, revisit, &mut tallies[0]);
            } else if revisit || self.is_alone(v) {
                self.join(v, cluster);
            }
        }
        Ok(())
    }
}
