//! Which rows count as dense. Each bound is the highest degree of a row that does not.

use crate::graph::Graph;

/// A row is dense past both this many times the mean degree and this many roots of the rows.
const MEANS: f64 = 6.0;
const ROOTS: f64 = 0.5;
/// Up to this many roots of the rows may be numbered last, which fills a few entries per row.
const MOST_POSTPONED: f64 = 3.0;
/// Where more are dense, they are likely a region of their own, which needs dissection. Then only
/// those past this many times both the mean degree and the root of the rows are numbered last.
const VERY_DENSE: f64 = 10.0;
/// A very dense row is full if it meets this share of the rows. It then fills in whatever the
/// order.
const FULL: f64 = 0.95;

pub(super) fn dense_degree(graph: &Graph) -> usize {
    (MEANS * mean_degree(graph)).max(ROOTS * root_of_rows(graph)) as usize
}

/// Dissection numbers the rows above this degree last.
pub(super) fn postponed_degree(graph: &Graph) -> usize {
    let dense = dense_degree(graph);
    let count = graph.vertices().filter(|&v| graph.degree(v) > dense).count();
    if count as f64 <= MOST_POSTPONED * root_of_rows(graph) {
        dense
    } else {
        very_dense_degree(graph)
    }
}

pub(super) fn full_degree(graph: &Graph) -> usize {
    very_dense_degree(graph).max((FULL * graph.num_vertices() as f64) as usize)
}

fn very_dense_degree(graph: &Graph) -> usize {
    (VERY_DENSE * mean_degree(graph).max(root_of_rows(graph))) as usize
}

fn mean_degree(graph: &Graph) -> f64 {
    2.0 * graph.num_edges() as f64 / graph.num_vertices().max(1) as f64
}

fn root_of_rows(graph: &Graph) -> f64 {
    (graph.num_vertices() as f64).sqrt()
}
