//! Nested dissection: a separator is numbered last, and the pieces that it leaves are ordered
//! apart.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::config::DissectionConfig;
use super::dense_rows::postponed_degree;
use super::leaf::LeafOrderer;
use super::reduction::ReducedGraph;
use super::separator::{FoundSeparator, SEPARATOR, SeparatorCriteria, SeparatorScratch};
use crate::error::Error;
use crate::graph::{Graph, Members, Vertex, Weight, induced_subgraph};
use crate::partition::Pieces;
use crate::random::Random;
use crate::runtime::{Workers, split_by_lengths};

/// All threads work on the large pieces, level by level, until there are about this many pieces
/// per thread. From there on, one thread orders a whole piece.
const PIECES_PER_THREAD: usize = 8;

/// A connected piece of the graph that is still to be ordered.
struct Subproblem<'a> {
    /// Its place in the order. Until it is ordered, this names the vertices of `graph`.
    vertices: &'a mut [Vertex],
    /// `None` for a leaf.
    graph: Option<Cow<'a, Graph>>,
    seed: u64,
    /// Whether level sets did well on the piece that it came from.
    may_be_lattice: bool,
}

#[derive(Default)]
struct DissectionScratch {
    separator: SeparatorScratch,
    leaf: LeafOrderer,
}

#[derive(Clone, Copy)]
struct Dissection<'a> {
    reduced: &'a ReducedGraph,
    config: &'a DissectionConfig,
    workers: Workers<'a>,
}

/// The vertices of the reduced graph, in the order of elimination.
pub(super) fn dissect(
    reduced: &ReducedGraph,
    config: &DissectionConfig,
    seed: u64,
    workers: Workers,
) -> Result<Vec<Vertex>, Error> {
    let (graph, dense) = (&reduced.graph, postponed_degree(&reduced.graph));
    // Dense rows are the first separator. So they come last, and count in the halos of the leaves.
    let sides: Vec<u8> =
        graph.vertices().map(|v| SEPARATOR * u8::from(graph.degree(v) > dense)).collect();
    let mut config = config.clone();
    if sides.contains(&SEPARATOR) {
        config.rules = config.rules_beside_dense_rows;
    }
    let config = &config;
    let dissection = Dissection { reduced, config, workers };
    let mut order: Vec<Vertex> = graph.vertices().collect();
    let large = config.largest_leaf.max(order.len() / (PIECES_PER_THREAD * workers.threads()));
    let (mut scratch, mut small) = (Vec::new(), Vec::new());
    let dense_rows = FoundSeparator { sides, level_sets_compete: false };
    let mut pieces =
        dissection.pieces(graph, &mut order, &dense_rows, seed, |_| Cow::Borrowed(graph))?;
    while !pieces.is_empty() {
        pieces.sort_by_key(|piece| Reverse(piece.vertices.len()));
        let end = pieces.partition_point(|piece| piece.vertices.len() > large);
        small.extend(pieces.drain(end..));
        let split = |scratch: &mut DissectionScratch, piece| dissection.split(piece, scratch);
        let parts = workers.map_with(&mut scratch, DissectionScratch::default, pieces, split)?;
        pieces = parts.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    }
    small.sort_by_key(|piece| Reverse(piece.vertices.len()));
    let dissection = Dissection { workers: workers.only_if(false), ..dissection };
    let finish = |scratch: &mut DissectionScratch, piece| dissection.finish(piece, scratch);
    let done = workers.map_with(&mut scratch, DissectionScratch::default, small, finish)?;
    done.into_iter().collect::<Result<(), Error>>()?;
    Ok(order)
}

impl Dissection<'_> {
    /// Orders a whole piece. No side exceeds a fixed share of its piece, so the depth of the
    /// recursion is logarithmic.
    fn finish(self, piece: Subproblem, scratch: &mut DissectionScratch) -> Result<(), Error> {
        self.workers.check()?;
        let Subproblem { vertices, graph, seed, may_be_lattice } = piece;
        let also_as_leaf = graph.is_some() && self.rows(vertices) <= self.config.largest_leaf;
        for part in self.split(Subproblem { vertices, graph, seed, may_be_lattice }, scratch)? {
            self.finish(part, scratch)?;
        }
        if also_as_leaf {
            scratch.leaf.order(self.reduced, vertices, self.config.rules, true);
        }
        Ok(())
    }

    /// Orders a leaf. Of a larger piece it places the separator, and returns what is left.
    fn split<'a>(
        self,
        piece: Subproblem<'a>,
        scratch: &mut DissectionScratch,
    ) -> Result<Vec<Subproblem<'a>>, Error> {
        let Self { reduced, config, workers } = self;
        let Some(graph) = piece.graph else {
            scratch.leaf.order(reduced, piece.vertices, config.rules, false);
            return Ok(Vec::new());
        };
        let limit = (config.largest_side * graph.total_weight() as f64) as Weight;
        let depth =
            (reduced.graph.num_vertices() as f64 / graph.num_vertices() as f64 + 0.5) as u32;
        let random = &mut Random::new(piece.seed);
        let found = config.search_at(depth.ilog2(), piece.may_be_lattice).run(
            &graph,
            SeparatorCriteria { limit, evenness: config.evenness },
            &mut scratch.separator,
            random,
            workers,
        )?;
        self.pieces(&graph, piece.vertices, &found, random.bits(), |all| Cow::Owned(all.clone()))
    }

    /// Sorts `vertices` into the components that the separator leaves, and then the separator.
    fn pieces<'a>(
        self,
        graph: &Graph,
        vertices: &'a mut [Vertex],
        found: &FoundSeparator,
        seed: u64,
        whole: impl Fn(&Graph) -> Cow<'a, Graph>,
    ) -> Result<Vec<Subproblem<'a>>, Error> {
        let inside = |v: Vertex| found.sides[v as usize] != SEPARATOR;
        let Pieces { numbers: mut labels, count } =
            Pieces::new(graph, |v, u| inside(v) & inside(u));
        self.workers.check()?;
        for (v, label) in (0..).zip(&mut labels) {
            *label = if inside(v) { *label } else { count as u32 };
        }
        let members = Members::new(&labels, count + 1);
        self.workers.check()?;
        let sorted: Vec<Vertex> = members.all().iter().map(|&v| vertices[v as usize]).collect();
        vertices.copy_from_slice(&sorted);
        self.workers.check()?;
        let ranks = members.ranks();
        self.workers.check()?;
        let places = split_by_lengths(vertices, (0..count).map(|label| members.of(label).len()));
        let open = places.into_iter().enumerate().filter(|(_, vertices)| vertices.len() > 1);
        open.map(|(label, vertices)| {
            let graph = (self.rows(vertices) > self.config.leaf_size).then(|| {
                if vertices.len() == labels.len() {
                    return whole(graph);
                }
                Cow::Owned(induced_subgraph(graph, members.of(label), &labels, &ranks))
            });
            if graph.is_some() {
                self.workers.check()?;
            }
            let seed = Random::stream(seed, label).bits();
            Ok(Subproblem { vertices, graph, seed, may_be_lattice: found.level_sets_compete })
        })
        .collect()
    }

    fn rows(self, vertices: &[Vertex]) -> usize {
        vertices.iter().map(|&v| LeafOrderer::width(self.reduced, v)).sum()
    }
}
