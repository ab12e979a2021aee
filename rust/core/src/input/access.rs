//! What a caller can do with a graph besides passing it on.

use super::{GraphBuilder, IndexType, InputGraph, Number};
use crate::error::Error;
use crate::graph::{Vertex, Weight};

impl InputGraph {
    /// The graph of a list of edges, with all weights 1. A [`GraphBuilder`] takes other weights.
    ///
    /// ```
    /// let path = partita_core::InputGraph::from_edges(3, &[[0, 1], [1, 2]])?;
    /// # Ok::<(), partita_core::Error>(())
    /// ```
    pub fn from_edges<I: IndexType>(num_vertices: usize, edges: &[[I; 2]]) -> Result<Self, Error> {
        GraphBuilder::from_edges(num_vertices, edges).build()
    }

    /// The graph in which v has the neighbours `neighbors[offsets[v]..offsets[v + 1]]`, with all
    /// weights 1. Each edge is listed at both of its ends.
    ///
    /// ```
    /// # use partita_core::InputGraph;
    /// let path = InputGraph::from_csr(&[0, 1, 3, 4], &[1, 0, 2, 1])?;
    /// assert_eq!(path, InputGraph::from_edges(3, &[[0, 1], [1, 2]])?);
    /// # Ok::<(), partita_core::Error>(())
    /// ```
    pub fn from_csr<O: IndexType, I: IndexType>(
        offsets: &[O],
        neighbors: &[I],
    ) -> Result<Self, Error> {
        GraphBuilder::from_csr(offsets, neighbors).build()
    }

    /// The vertices are numbered from 0 to below this.
    ///
    /// ```
    /// assert_eq!(partita_core::InputGraph::from_edges(5, &[[0, 1]]).unwrap().num_vertices(), 5);
    /// ```
    pub fn num_vertices(&self) -> usize {
        self.graph().num_vertices()
    }

    /// Each edge counts once.
    ///
    /// ```
    /// assert_eq!(partita_core::InputGraph::from_edges(2, &[[0, 1], [1, 0]]).unwrap().num_edges(), 1);
    /// ```
    pub fn num_edges(&self) -> usize {
        self.graph().num_edges()
    }

    /// The number of weights that each vertex has.
    ///
    /// ```
    /// assert_eq!(partita_core::InputGraph::from_edges(2, &[[0, 1]]).unwrap().constraints(), 1);
    /// ```
    pub fn constraints(&self) -> usize {
        self.vertices().constraints
    }

    /// The neighbours of `v`, in rising order. It panics if there is no such vertex.
    ///
    /// ```
    /// let path = partita_core::InputGraph::from_edges(3, &[[1, 2], [0, 1]]).unwrap();
    /// assert_eq!(path.neighbors(1), [0, 2]);
    /// ```
    pub fn neighbors(&self, v: Vertex) -> &[Vertex] {
        assert!((v as usize) < self.num_vertices(), "the graph has no vertex {v}");
        self.graph().neighbors(v)
    }

    /// The neighbours of `v`, each with the weight of its edge. It panics as [`Self::neighbors`]
    /// does.
    ///
    /// ```
    /// # use partita_core::{GraphBuilder, Number};
    /// let pair = GraphBuilder::from_edges(2, &[[0, 1]]).edge_weights(&[7]).build().unwrap();
    /// assert!(pair.edges(0).eq([(1, Number::Integer(7))]));
    /// ```
    pub fn edges(&self, v: Vertex) -> impl Iterator<Item = (Vertex, Number)> {
        self.neighbors(v)
            .iter()
            .zip(self.graph().arcs(v))
            .map(|(&u, arc)| (u, self.arc_weight(arc)))
    }

    /// One of the weights of `v`. It panics if there is no such vertex or constraint.
    ///
    /// ```
    /// assert_eq!(partita_core::InputGraph::from_edges(2, &[[0, 1]]).unwrap().vertex_weight(1, 0), 1);
    /// ```
    pub fn vertex_weight(&self, v: Vertex, constraint: usize) -> Number {
        let exists = (v as usize) < self.num_vertices() && constraint < self.constraints();
        assert!(exists, "the graph has no weight {constraint} of vertex {v}");
        self.vertices().weights.get(v as usize * self.constraints() + constraint)
    }

    /// The cut of an [`Event`](crate::Event) in the graph's own weights. The search rounds
    /// fractions to integers, so for those it is not exact.
    ///
    /// ```
    /// assert_eq!(partita_core::InputGraph::from_edges(2, &[[0, 1]]).unwrap().unscaled(1), 1);
    /// ```
    pub fn unscaled(&self, weight: Weight) -> Number {
        match self.real_edge_weights() {
            None => weight.into(),
            Some(_) => Number::Real(weight as f64 * self.edge_step()),
        }
    }
}
