//! Nested dissection: a separator is numbered last, and the pieces that it leaves are ordered apart.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::config::Config;
use super::leaf::Leaf;
use super::reduction::Reduced;
use super::separator::{Aim, SEPARATOR, Workspace};
use crate::error::Error;
use crate::graph::{Graph, Members, Vertex, Weight, induced_subgraph};
use crate::partition::Pieces;
use crate::random::Random;
use crate::runtime::{Workers, split_by_lengths};

/// Pieces are split in step until each thread has about this many to finish alone.
const PIECES_PER_THREAD: usize = 8;

/// A connected set of vertices, or several too small to be worth telling apart.
struct Piece<'a> {
    /// Its place in the order. Until it is ordered, this names the vertices of `graph`.
    vertices: &'a mut [Vertex],
    /// `None` for a leaf.
    graph: Option<Cow<'a, Graph>>,
    seed: u64,
}

#[derive(Default)]
struct Scratch {
    workspace: Workspace,
    leaf: Leaf,
}

#[derive(Clone, Copy)]
struct Dissection<'a> {
    reduced: &'a Reduced,
    config: &'a Config,
    workers: Workers<'a>,
}

/// The vertices of the reduced graph, in the order of elimination.
pub(super) fn dissect(
    reduced: &Reduced,
    config: &Config,
    seed: u64,
    workers: Workers,
) -> Result<Vec<Vertex>, Error> {
    let (graph, job) = (&reduced.graph, Dissection { reduced, config, workers });
    let mut order: Vec<Vertex> = graph.vertices().collect();
    let large = config.largest_leaf.max(order.len() / (PIECES_PER_THREAD * workers.threads()));
    let (mut scratch, mut small) = (Vec::new(), Vec::new());
    let mut pieces = job.pieces(graph, &mut order, &vec![0; graph.num_vertices()], seed, |_| {
        Cow::Borrowed(graph)
    })?;
    while !pieces.is_empty() {
        pieces.sort_by_key(|piece| Reverse(piece.vertices.len()));
        let end = pieces.partition_point(|piece| piece.vertices.len() > large);
        small.extend(pieces.drain(end..));
        let split = |scratch: &mut Scratch, piece| job.split(piece, scratch);
        let parts = workers.map_with(&mut scratch, Scratch::default, pieces, split)?;
        pieces = parts.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    }
    small.sort_by_key(|piece| Reverse(piece.vertices.len()));
    let job = Dissection { workers: workers.only_if(false), ..job };
    let finish = |scratch: &mut Scratch, piece| job.finish(piece, scratch);
    let done = workers.map_with(&mut scratch, Scratch::default, small, finish)?;
    done.into_iter().collect::<Result<(), Error>>()?;
    Ok(order)
}

impl Dissection<'_> {
    /// Each side weighs a share of the piece, so the recursion is as deep as a logarithm.
    fn finish(self, piece: Piece, scratch: &mut Scratch) -> Result<(), Error> {
        self.workers.check()?;
        let Piece { vertices, graph, seed } = piece;
        let rivals = graph.is_some() && self.rows(vertices) <= self.config.largest_leaf;
        for part in self.split(Piece { vertices, graph, seed }, scratch)? {
            self.finish(part, scratch)?;
        }
        if rivals {
            scratch.leaf.order(self.reduced, vertices, self.config.rules, true);
        }
        Ok(())
    }

    /// Orders a leaf. Of a larger piece it places the separator, and returns what is left.
    fn split<'a>(self, piece: Piece<'a>, scratch: &mut Scratch) -> Result<Vec<Piece<'a>>, Error> {
        let Self { reduced, config, workers } = self;
        let Some(graph) = piece.graph else {
            scratch.leaf.order(reduced, piece.vertices, config.rules, false);
            return Ok(Vec::new());
        };
        let limit = (config.largest_side * graph.total_weight() as f64) as Weight;
        let depth =
            (reduced.graph.num_vertices() as f64 / graph.num_vertices() as f64 + 0.5) as u32;
        let random = &mut Random::new(piece.seed);
        let sides = config.search_at(depth.ilog2()).run(
            &graph,
            Aim { limit, evenness: config.evenness },
            &mut scratch.workspace,
            random,
            workers,
        )?;
        self.pieces(&graph, piece.vertices, &sides, random.bits(), |all| Cow::Owned(all.clone()))
    }

    /// Sorts `vertices` into the components that the separator leaves, and then the separator.
    fn pieces<'a>(
        self,
        graph: &Graph,
        vertices: &'a mut [Vertex],
        sides: &[u8],
        seed: u64,
        whole: impl Fn(&Graph) -> Cow<'a, Graph>,
    ) -> Result<Vec<Piece<'a>>, Error> {
        let inside = |v: Vertex| sides[v as usize] != SEPARATOR;
        let Pieces { numbers: mut labels, count } =
            Pieces::new(graph, |v, u| inside(v) & inside(u));
        self.workers.check()?;
        for (v, label) in (0..).zip(&mut labels) {
            *label = if inside(v) { *label } else { count as u32 };
        }
        let members = Members::new(&labels, count + 1);
        let sorted: Vec<Vertex> = members.all().iter().map(|&v| vertices[v as usize]).collect();
        vertices.copy_from_slice(&sorted);
        self.workers.check()?;
        let ranks = members.ranks();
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
            Ok(Piece { vertices, graph, seed: Random::stream(seed, label).bits() })
        })
        .collect()
    }

    fn rows(self, vertices: &[Vertex]) -> usize {
        vertices.iter().map(|&v| Leaf::width(self.reduced, v)).sum()
    }
}
