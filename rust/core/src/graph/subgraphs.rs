//! The vertices of each part, and the graph that they induce.

use crate::graph::{EdgeWeights, Graph, Vertex};
use crate::tally::Summand;

/// Items listed by label, each list in rising order.
#[derive(Debug, Clone)]
pub struct Members {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Members {
    /// Groups the items `0..labels.len()` by their labels, which are below `count`.
    pub fn new(labels: &[u32], count: usize) -> Self {
        let mut starts = vec![0u32; count + 2];
        for &label in labels {
            starts[label as usize + 2] += 1;
        }
        for label in 2..count + 2 {
            starts[label] += starts[label - 1];
        }
        let mut items = vec![0; labels.len()];
        for (item, &label) in (0..).zip(labels) {
            let next = &mut starts[label as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    pub fn num_labels(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn of(&self, label: usize) -> &[u32] {
        &self.items[self.starts[label] as usize..self.starts[label + 1] as usize]
    }

    /// The items of `label` and of every later label.
    pub fn starting_at(&self, label: usize) -> &[u32] {
        &self.items[self.starts[label] as usize..]
    }

    /// Every item, sorted by label.
    pub fn all(&self) -> &[u32] {
        &self.items
    }

    /// Each item's place in its own list.
    pub fn ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.items.len()];
        for label in 0..self.num_labels() {
            for (rank, &item) in (0..).zip(self.of(label)) {
                ranks[item as usize] = rank;
            }
        }
        ranks
    }
}

/// The graph among `vertices`, which are all the vertices of one label. `ranks` is
/// [`Members::ranks`] of the same labels.
pub fn induced_subgraph(
    graph: &Graph,
    vertices: &[Vertex],
    labels: &[u32],
    ranks: &[u32],
) -> Graph {
    let rows = Selection { graph, vertices, labels, ranks };
    match graph.edge_weights() {
        EdgeWeights::Unit => rows.copy::<i32>(|_| EdgeWeights::Unit),
        EdgeWeights::Narrow(_) => rows.copy(EdgeWeights::Narrow),
        EdgeWeights::Wide(_) => rows.copy(EdgeWeights::Wide),
    }
}

struct Selection<'a> {
    graph: &'a Graph,
    vertices: &'a [Vertex],
    labels: &'a [u32],
    ranks: &'a [u32],
}

impl Selection<'_> {
    fn copy<A: Summand>(&self, wrap: fn(Vec<A>) -> EdgeWeights) -> Graph {
        let &Self { graph, vertices, labels, ranks } = self;
        let most: usize = vertices.iter().map(|&v| graph.degree(v)).sum();
        let weighed = if *graph.edge_weights() == EdgeWeights::Unit { 0 } else { most };
        let (mut neighbors, mut weights) = (vec![0; most], vec![A::default(); weighed]);
        let mut offsets = Vec::with_capacity(vertices.len() + 1);
        offsets.push(0);
        let mut count = 0;
        for &v in vertices {
            let label = labels[v as usize];
            graph.for_each_edge(v, |u, weight| {
                neighbors[count] = ranks[u as usize];
                if let Some(place) = weights.get_mut(count) {
                    *place = A::from_weight(weight);
                }
                count += usize::from(labels[u as usize] == label);
            });
            offsets.push(count as u32);
        }
        neighbors.truncate(count);
        weights.truncate(count);
        let pick = |all: &[_]| vertices.iter().map(|&v| all[v as usize]).collect();
        let vertex_weights = graph.vertex_weights().map_or(Vec::new(), pick);
        Graph::from_valid_parts(offsets, neighbors, wrap(weights), vertex_weights)
            .with_attributes(graph.attributes().picked(vertices))
    }
}
