//! Each phase on one to four ranks, which are threads here, judged on the whole graph.

mod channels;
mod coarsening;
mod input;
mod migration;
mod partition;
mod state;

use std::ops::Range;

use partita_core::internal::graph::Graph;
use partita_core::internal::input::{Amounts, Indices};
use partita_core::{Error, Part, Weight};

use self::channels::on_ranks;
use crate::{DistributedGraph, OwnRows, Team, Word};

/// Each rank's first vertex, and then `count`. Of three ranks or more, rank 1 has no vertex.
fn starts(count: usize, ranks: usize) -> Vec<Word> {
    let mut starts: Vec<Word> = (0..=ranks).map(|rank| (count * rank / ranks) as Word).collect();
    if ranks > 2 {
        starts[2] = starts[1];
    }
    starts
}

/// This rank's vertices under [`starts`].
fn owned(graph: &Graph, team: Team) -> Range<usize> {
    let (starts, rank) = (starts(graph.num_vertices(), team.network.size()), team.network.rank());
    starts[rank] as usize..starts[rank + 1] as usize
}

/// The neighbours of `v` with the weights of the edges, sorted.
fn row(graph: &Graph, v: usize) -> Vec<(Word, Weight)> {
    let mut row = Vec::new();
    graph.for_each_edge(v as u32, |u, weight| row.push((u.into(), weight)));
    row.sort_unstable();
    row
}

fn distribute(graph: &Graph, team: Team) -> Result<DistributedGraph, Error> {
    let (mut offsets, mut arcs, mut vertex_weights) = (vec![0], Vec::new(), Vec::new());
    for v in owned(graph, team) {
        arcs.extend(row(graph, v).into_iter().rev());
        offsets.push(arcs.len() as Word);
        vertex_weights.push(graph.vertex_weight(v as u32));
    }
    let (neighbors, edge_weights): (Vec<Word>, Vec<Weight>) = arcs.into_iter().unzip();
    let rows = OwnRows {
        starts: &starts(graph.num_vertices(), team.network.size()),
        offsets: Indices::Wide(&offsets),
        neighbors: Indices::Wide(&neighbors),
        edge_weights: Amounts::Integers(&edge_weights),
        vertex_weights: Amounts::Integers(&vertex_weights),
        lines: None,
    };
    DistributedGraph::new(rows, team)
}

/// The whole graph's labels, from those that `work` gives on each rank.
fn joined(
    graph: &Graph,
    ranks: usize,
    work: impl Fn(&DistributedGraph, Team) -> Result<Vec<Part>, Error> + Sync,
) -> Vec<Part> {
    let labels = on_ranks(ranks, |team| work(&distribute(graph, team)?, team)).concat();
    assert_eq!(labels.len(), graph.num_vertices());
    labels
}

fn striped(vertices: Range<usize>, k: usize) -> Vec<Part> {
    vertices.map(|v| (v % k) as Part).collect()
}
