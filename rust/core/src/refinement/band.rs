//! The vertices near the border of two parts, as a small graph of their own.

use crate::graph::{EdgeWeights, Graph, Part, Vertex, Weight};
use crate::partition::State;

/// The band's first two vertices stand for the rest of each part.
pub(super) const TERMINALS: usize = 2;

/// How far a band reaches into its parts.
#[derive(Debug, Clone, Copy)]
pub(super) struct BandSize {
    /// Layers of vertices; 1 is the border alone.
    pub layers: usize,
    /// The most weight taken from each part.
    pub weights: [Weight; 2],
}

/// The weight of an arc of a directed band, as its head lists it.
pub const AGAINST: Weight = -1;

pub struct Band {
    /// Edges to third parts are left out, since they stay cut.
    pub graph: Graph,
    /// What each vertex after the terminals is in the whole graph.
    pub vertices: Vec<Vertex>,
    /// Each vertex's side, terminals included.
    pub sides: Vec<Part>,
    /// The cut within the band.
    pub cut: Weight,
    pub directed: bool,
}

impl Band {
    /// The graph of the terminals' rows, and then the rows of `arcs` that stop at `ends`.
    pub fn graph_of(
        [first, second]: [Vec<(Vertex, Weight)>; 2],
        (arcs, ends): (&[(Vertex, Weight)], &[u32]),
        vertex_weights: Vec<Weight>,
    ) -> Graph {
        let shift = (first.len() + second.len()) as u32;
        let offsets =
            [0, first.len() as u32, shift].into_iter().chain(ends.iter().map(|end| end + shift));
        let (neighbors, weights) = first.iter().chain(&second).chain(arcs).copied().unzip();
        let weights = EdgeWeights::Wide(weights);
        Graph::from_valid_parts(offsets.collect(), neighbors, weights, vertex_weights)
    }
}

/// Each vertex's number in the band that is being built; all 0 between bands.
#[derive(Default)]
pub(super) struct BandBuilder(Vec<u32>);

impl BandBuilder {
    /// Searches breadth first from `border`, so each side's vertices are in order of distance.
    /// Neither part is taken whole, so neither can be emptied.
    pub fn build(
        &mut self,
        state: &State,
        parts: [Part; 2],
        border: &[Vertex],
        reach: BandSize,
    ) -> Band {
        let graph = state.graph();
        if self.0.len() < graph.num_vertices() {
            self.0 = vec![0; graph.num_vertices()];
        }
        let mut vertices = Vec::with_capacity(border.len() * reach.layers.min(4));
        let mut sides = vec![0, 1];
        let mut weights = parts.map(|part| state.part_weights().weight(part)).to_vec();
        for (side, part) in parts.into_iter().enumerate() {
            let mut room = reach.weights[side];
            let mut layer = vertices.len()..vertices.len();
            let most =
                vertices.len() + (state.part_weights().size(part) as usize).saturating_sub(1);
            let mut offer = |v: Vertex, vertices: &mut Vec<Vertex>| {
                if state.part(v) == part && self.0[v as usize] == 0 {
                    let weight = graph.vertex_weight(v);
                    if weight <= room && vertices.len() < most && state.is_free(v) {
                        room -= weight;
                        self.0[v as usize] = weights.len() as u32;
                        weights[side] -= weight;
                        weights.push(weight);
                        vertices.push(v);
                    }
                }
            };
            border.iter().for_each(|&v| offer(v, &mut vertices));
            for _ in 1..reach.layers {
                layer = layer.end..vertices.len();
                for place in layer.clone() {
                    graph.neighbors(vertices[place]).iter().for_each(|&u| offer(u, &mut vertices));
                }
            }
            sides.resize(TERMINALS + vertices.len(), side as Part);
        }
        let (graph, cut) = self.connect(state, parts, &vertices, &sides, weights);
        vertices.iter().for_each(|&v| self.0[v as usize] = 0);
        Band { graph, vertices, sides, cut, directed: false }
    }

    fn connect(
        &self,
        state: &State,
        parts: [Part; 2],
        vertices: &[Vertex],
        sides: &[Part],
        vertex_weights: Vec<Weight>,
    ) -> (Graph, Weight) {
        let graph = state.graph();
        let most = TERMINALS + vertices.iter().map(|&v| graph.degree(v)).sum::<usize>();
        let mut arcs: Vec<(Vertex, Weight)> = vec![(0, 0); most];
        let mut terminal_rows: [Vec<(Vertex, Weight)>; 2] = Default::default();
        let (mut ends, mut count, mut cut) = (Vec::with_capacity(vertices.len()), 0, 0);
        for (local, &v) in (TERMINALS as Vertex..).zip(vertices) {
            let (side, mut outward) = (sides[local as usize], [0; 2]);
            graph.for_each_edge(v, |u, weight| {
                let (number, part) = (self.0[u as usize], state.part(u));
                let when = |condition: bool| weight * Weight::from(condition);
                arcs[count] = (number, weight);
                count += usize::from((number != 0) & (weight != 0));
                outward[0] += when((number == 0) & (part == parts[0]));
                outward[1] += when((number == 0) & (part == parts[1]));
                cut += when((number != 0) & (side == 0) & (part == parts[1]));
            });
            cut += outward[1 - side as usize];
            for (terminal, weight) in
                outward.into_iter().enumerate().filter(|&(_, weight)| weight > 0)
            {
                arcs[count] = (terminal as Vertex, weight);
                count += 1;
                terminal_rows[terminal].push((local, weight));
            }
            ends.push(count as u32);
        }
        (Band::graph_of(terminal_rows, (&arcs[..count], &ends), vertex_weights), cut)
    }
}
