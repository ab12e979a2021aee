//! Compressed sparse row storage.

use std::ops::Range;

use super::{MultiWeights, Vertex, VertexAttributes, Weight};

/// The weight of each arc (each edge is two arcs), in the narrowest type that holds their sum.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum EdgeWeights {
    /// Every edge weighs 1.
    Unit,
    /// The edges' absolute weights sum to at most `i32::MAX`, so no contraction can overflow.
    Narrow(Vec<i32>),
    /// The edges' absolute weights sum to at most 2⁶².
    Wide(Vec<Weight>),
}

impl EdgeWeights {
    /// The first arc whose weight `matches`. Unit weights are not looked at.
    pub fn position(&self, matches: impl Fn(Weight) -> bool) -> Option<usize> {
        match self {
            Self::Unit => None,
            Self::Narrow(weights) => weights.iter().position(|&weight| matches(weight.into())),
            Self::Wide(weights) => weights.iter().position(|&weight| matches(weight)),
        }
    }
}

/// An undirected graph with no self-loop and no repeated edge. A row may be in any order.
#[derive(Debug, Clone, PartialEq)]
pub struct Graph {
    offsets: Vec<u32>,
    neighbors: Vec<Vertex>,
    edge_weights: EdgeWeights,
    /// Empty when every vertex weighs 1.
    vertex_weights: Vec<Weight>,
    total_weight: Weight,
    heaviest_vertex: Weight,
    attributes: VertexAttributes,
}

impl Graph {
    /// Wraps arrays that are known to be valid: offsets that rise from 0 to the number of arcs,
    /// neighbours in range, symmetric rows, and vertex weights of at least 0 that sum to at most
    /// 2⁶². The unchecked accessors rely on this.
    pub fn from_valid_parts(
        offsets: Vec<u32>,
        neighbors: Vec<Vertex>,
        edge_weights: EdgeWeights,
        vertex_weights: Vec<Weight>,
    ) -> Self {
        let count = offsets.len() - 1;
        debug_assert_eq!(offsets[count] as usize, neighbors.len());
        debug_assert!(neighbors.iter().all(|&u| (u as usize) < count));
        let (total_weight, heaviest_vertex) = if vertex_weights.is_empty() {
            (count as Weight, 1)
        } else {
            let fold = |(sum, max): (Weight, Weight), &w: &Weight| (sum + w, max.max(w));
            vertex_weights.iter().fold((0, 0), fold)
        };
        let attributes = VertexAttributes::default();
        Self {
            offsets,
            neighbors,
            edge_weights,
            vertex_weights,
            total_weight,
            heaviest_vertex,
            attributes,
        }
    }

    pub fn with_attributes(self, attributes: VertexAttributes) -> Self {
        Self { attributes, ..self }
    }

    /// `edge_weights` must have one for each arc, the same in both directions.
    pub fn set_edge_weights(&mut self, edge_weights: EdgeWeights) {
        self.edge_weights = edge_weights;
    }

    #[inline(always)]
    pub fn attributes(&self) -> &VertexAttributes {
        &self.attributes
    }

    pub fn attributes_mut(&mut self) -> &mut VertexAttributes {
        &mut self.attributes
    }

    #[inline(always)]
    pub fn multi_weights(&self) -> &MultiWeights {
        &self.attributes.multi_weights
    }

    #[inline]
    pub fn num_vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn num_edges(&self) -> usize {
        self.neighbors.len() / 2
    }

    /// Vertices plus arcs: the cost of one sweep over the graph.
    #[inline]
    pub fn size(&self) -> usize {
        self.num_vertices() + self.neighbors.len()
    }

    #[inline]
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.num_vertices() as Vertex
    }

    /// Where `v`'s row lies in [`Self::all_neighbors`].
    #[inline(always)]
    pub fn arcs(&self, v: Vertex) -> Range<usize> {
        let ends = &self.offsets[v as usize..v as usize + 2];
        ends[0] as usize..ends[1] as usize
    }

    #[inline(always)]
    pub fn degree(&self, v: Vertex) -> usize {
        let arcs = self.arcs(v);
        arcs.end - arcs.start
    }

    #[inline(always)]
    pub fn neighbors(&self, v: Vertex) -> &[Vertex] {
        // SAFETY: the offsets rise from 0 to the number of arcs.
        unsafe { self.neighbors.get_unchecked(self.arcs(v)) }
    }

    /// Starts to load `v`'s row, if there is such a vertex.
    #[inline(always)]
    pub fn prefetch_row(&self, v: Vertex) {
        if let Some(&start) = self.offsets.get(v as usize) {
            prefetch(&self.neighbors, start as usize);
            if let EdgeWeights::Narrow(weights) = &self.edge_weights {
                prefetch(weights, start as usize);
            }
        }
    }

    /// Calls `visit(neighbour, weight)` for each edge of `v`. The loop is compiled once per
    /// weight type, so unit weights cost no memory traffic.
    #[inline(always)]
    pub fn for_each_edge(&self, v: Vertex, mut visit: impl FnMut(Vertex, Weight)) {
        let (row, arcs) = (self.neighbors(v), self.arcs(v));
        match &self.edge_weights {
            EdgeWeights::Unit => {
                for &u in row {
                    visit(u, 1);
                }
            }
            EdgeWeights::Narrow(weights) => {
                for (&u, &weight) in row.iter().zip(&weights[arcs]) {
                    visit(u, weight.into());
                }
            }
            EdgeWeights::Wide(weights) => {
                for (&u, &weight) in row.iter().zip(&weights[arcs]) {
                    visit(u, weight);
                }
            }
        }
    }

    /// The total weight of `v`'s edges.
    #[inline]
    pub fn weighted_degree(&self, v: Vertex) -> Weight {
        match &self.edge_weights {
            EdgeWeights::Unit => self.degree(v) as Weight,
            EdgeWeights::Narrow(weights) => weights[self.arcs(v)].iter().sum::<i32>().into(),
            EdgeWeights::Wide(weights) => weights[self.arcs(v)].iter().sum(),
        }
    }

    #[inline(always)]
    pub fn vertex_weight(&self, v: Vertex) -> Weight {
        self.vertex_weights.get(v as usize).copied().unwrap_or(1)
    }

    #[inline]
    pub fn total_weight(&self) -> Weight {
        self.total_weight
    }

    #[inline]
    pub fn heaviest_vertex(&self) -> Weight {
        self.heaviest_vertex
    }

    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    pub fn all_neighbors(&self) -> &[Vertex] {
        &self.neighbors
    }

    pub fn edge_weights(&self) -> &EdgeWeights {
        &self.edge_weights
    }

    /// `None` when every vertex weighs 1.
    pub fn vertex_weights(&self) -> Option<&[Weight]> {
        (!self.vertex_weights.is_empty()).then_some(&self.vertex_weights)
    }
}

/// Starts to load an item that will soon be read. Any index is harmless.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has it.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
}
