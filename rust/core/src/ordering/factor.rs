//! The size of a Cholesky factor, in nearly linear time (Gilbert, Ng and Peyton 1994).

use crate::error::Error;
use crate::graph::{Graph, Vertex};
use crate::runtime::Workers;

const NONE: u32 = u32::MAX;
const COLUMNS_PER_CHECK: usize = 1 << 14;

/// The entries below the diagonal in each column, when the vertices are eliminated in `order`.
pub fn column_counts(graph: &Graph, order: &[Vertex], workers: Workers) -> Result<Vec<u32>, Error> {
    EliminationTree::new(graph, order, workers)?.column_counts(|_| 1, workers)
}

/// A column's parent is the first row below the diagonal in which the factor has an entry.
pub(super) struct EliminationTree<'a> {
    graph: &'a Graph,
    pub order: &'a [Vertex],
    /// Each vertex's place in `order`.
    places: Vec<u32>,
    parents: Vec<u32>,
}

impl<'a> EliminationTree<'a> {
    pub fn new(graph: &'a Graph, order: &'a [Vertex], workers: Workers) -> Result<Self, Error> {
        let count = graph.num_vertices();
        let mut places = vec![NONE; count];
        for (place, &v) in (0..).zip(order) {
            if let Some(slot) = places.get_mut(v as usize) {
                *slot = place;
            }
        }
        if order.len() != count || places.contains(&NONE) {
            return Err(Error::Request(format!("expected a permutation of {count} vertices")));
        }

        let (mut parents, mut ancestors) = (vec![NONE; count], vec![NONE; count]);
        for (column, &v) in order.iter().enumerate() {
            if column % COLUMNS_PER_CHECK == 0 {
                workers.check()?;
            }
            for mut earlier in graph.neighbors(v).iter().map(|&u| places[u as usize] as usize) {
                while earlier < column {
                    let next = std::mem::replace(&mut ancestors[earlier], column as u32);
                    if next == NONE {
                        parents[earlier] = column as u32;
                    }
                    earlier = next as usize;
                }
            }
        }
        Ok(Self { graph, order, places, parents })
    }

    /// The vertices in an order with the same factor, in which each subtree is a run.
    pub fn postorder(&self) -> Vec<Vertex> {
        postorder(&self.parents).into_iter().map(|column| self.order[column as usize]).collect()
    }

    /// The entries below the diagonal in each column, if a vertex stands for so many `rows`.
    pub fn column_counts(
        &self,
        rows: impl Fn(Vertex) -> u32,
        workers: Workers,
    ) -> Result<Vec<u32>, Error> {
        let Self { graph, order, places, parents } = self;
        let count = order.len();
        let row =
            |column: usize| graph.neighbors(order[column]).iter().map(|&u| places[u as usize]);
        // A row of the factor is a union of paths up the tree. Each path adds the row where it
        // starts, and takes it away where it meets the path before it, so a sum over a subtree
        // counts a column.
        let mut counts = vec![0i64; count];
        let mut latest = vec![NONE; count];
        let mut ancestors = vec![NONE; count];
        for (step, column) in postorder(parents).into_iter().enumerate() {
            if step % COLUMNS_PER_CHECK == 0 {
                workers.check()?;
            }
            for later in row(column as usize).filter(|&place| place > column).chain([column]) {
                let rows = i64::from(rows(order[later as usize]));
                counts[column as usize] += rows;
                let previous = std::mem::replace(&mut latest[later as usize], column);
                if previous != NONE {
                    counts[root(&mut ancestors, previous)] -= rows;
                }
            }
            // The column's own row ends here, and its diagonal is not counted.
            counts[column as usize] -= i64::from(rows(order[column as usize]));
            let parent = parents[column as usize];
            if parent != NONE {
                counts[parent as usize] += counts[column as usize];
                ancestors[column as usize] = parent;
            }
        }
        Ok(counts.into_iter().map(|entries| entries as u32).collect())
    }
}

/// Each subtree as a run that ends with its root. A parent has a higher number than its children.
fn postorder(parents: &[u32]) -> Vec<u32> {
    // An extra last entry stands for the parent of all the roots.
    let slot = |parent: u32| parents.len().min(parent as usize);
    let mut sizes = vec![1; parents.len() + 1];
    for (node, &parent) in parents.iter().enumerate() {
        sizes[slot(parent)] += sizes[node];
    }
    let (mut ends, mut order) = (vec![parents.len(); parents.len() + 1], vec![0; parents.len()]);
    for (node, &parent) in parents.iter().enumerate().rev() {
        ends[node] = ends[slot(parent)] - 1;
        ends[slot(parent)] -= sizes[node];
        order[ends[node]] = node as u32;
    }
    order
}

fn root(ancestors: &mut [u32], start: u32) -> usize {
    let mut top = start;
    while ancestors[top as usize] != NONE {
        top = ancestors[top as usize];
    }
    let mut node = start;
    while node != top {
        node = std::mem::replace(&mut ancestors[node as usize], top);
    }
    top as usize
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ordering::testing::naive_counts;
    use crate::random::Random;
    use crate::testing::{graphs, on_threads, seeded, triangles};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn counts_match_naive_elimination(graph in graphs(25), seed: u64) {
            let order = Random::new(seed).permutation(graph.num_vertices());
            let counts = on_threads(1, |workers| column_counts(&graph, &order, workers));
            prop_assert_eq!(counts, naive_counts(&graph, &order));
        }
    }

    #[test]
    fn only_a_permutation_is_taken() {
        for order in [&[0, 1, 2][..], &[0, 1, 2, 2], &[0, 1, 2, 4], &[0, 1, 2, 3, 3]] {
            let counts = on_threads(1, |workers| Ok(column_counts(&triangles(2), order, workers)));
            assert_eq!(counts, Err(Error::Request("expected a permutation of 4 vertices".into())));
        }
    }
}
