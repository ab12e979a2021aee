//! The connected pieces of parts.

use crate::graph::{Graph, Part, Vertex};

/// The arcs that a probe may read, besides as many for each edge of the vertex. More refuses fewer
/// harmless moves, and is slower.
const PROBE_ARCS: usize = 1000;
const PROBE_ARCS_PER_EDGE: usize = 50;

/// Connected sets of vertices, numbered by their first vertex.
pub struct Pieces {
    /// Each vertex's piece.
    pub numbers: Vec<u32>,
    pub count: usize,
}

impl Pieces {
    /// The components of the graph that has only the edges that `joins` picks.
    pub fn new(graph: &Graph, joins: impl Fn(Vertex, Vertex) -> bool) -> Self {
        let mut sets = UnionFind::new(graph.num_vertices());
        for v in graph.vertices() {
            let mut root = v;
            for &u in graph.neighbors(v) {
                if (u < v) & (sets.0[u as usize] != root) && joins(v, u) {
                    root = sets.unite(root, u);
                }
            }
        }
        sets.numbered()
    }

    pub fn of_parts(graph: &Graph, labels: &[Part]) -> Self {
        Self::new(graph, |v, u| labels[v as usize] == labels[u as usize])
    }

    /// Each piece's component of the whole graph. `border` has every vertex with a cut edge.
    pub fn components(&self, graph: &Graph, border: impl Iterator<Item = Vertex>) -> Vec<u32> {
        let mut sets = UnionFind::new(self.count);
        for v in border {
            let own = self.numbers[v as usize];
            for other in graph.neighbors(v).iter().map(|&u| self.numbers[u as usize]) {
                if other < own {
                    sets.unite(own, other);
                }
            }
        }
        sets.numbered().numbers
    }

    /// Each piece's part.
    pub fn parts(&self, labels: &[Part]) -> Vec<Part> {
        let mut parts = vec![0; self.count];
        self.numbers.iter().zip(labels).for_each(|(&piece, &part)| parts[piece as usize] = part);
        parts
    }
}

/// The parts that have more than one piece within some component.
pub fn split_parts(graph: &Graph, labels: &[Part]) -> Vec<Part> {
    let pieces = Pieces::of_parts(graph, labels);
    let components = pieces.components(graph, graph.vertices());
    let mut places: Vec<(Part, u32)> = pieces.parts(labels).into_iter().zip(components).collect();
    places.sort_unstable();
    let mut split: Vec<Part> =
        places.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0].0).collect();
    split.dedup();
    split
}

/// Union and find. A parent is never above its child.
struct UnionFind(Vec<u32>);

impl UnionFind {
    fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    #[inline(always)]
    fn root(&mut self, mut item: u32) -> u32 {
        while self.0[item as usize] != item {
            self.0[item as usize] = self.0[self.0[item as usize] as usize];
            item = self.0[item as usize];
        }
        item
    }

    #[inline(always)]
    fn unite(&mut self, first: u32, second: u32) -> u32 {
        let (first, second) = (self.root(first), self.root(second));
        self.0[first.max(second) as usize] = first.min(second);
        first.min(second)
    }

    fn numbered(self) -> Pieces {
        let (mut numbers, mut count) = (self.0, 0);
        for item in 0..numbers.len() {
            let parent = numbers[item] as usize;
            numbers[item] = if parent == item { count as u32 } else { numbers[parent] };
            count += usize::from(parent == item);
        }
        Pieces { numbers, count }
    }
}

/// A short search that tells whether a part stays connected without one vertex.
#[derive(Debug)]
pub(super) struct Probe {
    /// All [`Mark::Unseen`] between searches.
    marks: Vec<Mark>,
    queue: Vec<Vertex>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    Sought,
    Seen,
}

impl Probe {
    pub fn new(count: usize) -> Self {
        Self { marks: vec![Mark::Unseen; count], queue: Vec::new() }
    }

    /// Whether the neighbours of `v` in its own part reach each other nearby.
    pub fn spares(&mut self, graph: &Graph, labels: &[Part], v: Vertex) -> bool {
        let (from, row) = (labels[v as usize], graph.neighbors(v));

        let mut own = row.iter().filter(|&&u| labels[u as usize] == from);
        let Some(&first) = own.next() else { return true };
        let mut missing = own.clone().count();
        own.for_each(|&u| self.marks[u as usize] = Mark::Sought);
        self.queue.extend([v, first]);
        self.queue.iter().for_each(|&u| self.marks[u as usize] = Mark::Seen);
        let (mut next, mut arcs) = (1, PROBE_ARCS + PROBE_ARCS_PER_EDGE * row.len());
        while missing > 0 && next < self.queue.len() && arcs > 0 {
            let row = graph.neighbors(self.queue[next]);
            for &u in &row[..arcs.min(row.len())] {
                if labels[u as usize] == from && self.marks[u as usize] != Mark::Seen {
                    missing -= usize::from(self.marks[u as usize] == Mark::Sought);
                    self.marks[u as usize] = Mark::Seen;
                    self.queue.push(u);
                }
            }
            (next, arcs) = (next + 1, arcs.saturating_sub(row.len()));
        }
        for u in self.queue.drain(..).chain(row.iter().copied()) {
            self.marks[u as usize] = Mark::Unseen;
        }
        missing == 0
    }
}
