//! The public way to a graph.

use super::arrays::{Amounts, Csr, Indices};
use super::{InputGraph, Origin, Repeats, VertexData};
use crate::error::Error;
use crate::graph::MOST_VERTICES;
use crate::memory::Need;
use crate::runtime::{self, Host, Silent, thread_count};

/// A type for vertex numbers and offsets: `i32`, `u32` or `i64`.
pub trait IndexType: Sized {
    #[doc(hidden)]
    fn view(values: &[Self]) -> Indices<'_>;
}

/// A type for weights: `i64` or `f64`. A list of whole-valued floats counts as integers.
pub trait WeightType: Sized {
    #[doc(hidden)]
    fn view(values: &[Self]) -> Amounts<'_>;
}

macro_rules! viewed_as {
    ($trait:ident, $view:ident: $($type:ty => $variant:ident),*) => {$(
        impl $trait for $type {
            fn view(values: &[Self]) -> $view<'_> {
                $view::$variant(values)
            }
        }
    )*};
}
viewed_as!(IndexType, Indices: i32 => Narrow, u32 => Unsigned, i64 => Wide);
viewed_as!(WeightType, Amounts: i64 => Integers, f64 => Reals);

/// The edges, in either of the layouts that a caller may have.
#[derive(Debug, Clone, Copy)]
pub enum Layout<'a> {
    /// Each edge's two ends in turn.
    Edges {
        count: usize,
        ends: Indices<'a>,
    },
    Rows {
        offsets: Indices<'a>,
        neighbors: Indices<'a>,
    },
}

/// The arrays of a graph, which [`Self::build`] copies and checks. Weights that are not given are
/// 1.
///
/// Loops are ignored, an edge that is given twice keeps its largest weight, and the order of the
/// edges changes no result.
#[derive(Clone, Copy)]
#[must_use]
pub struct GraphBuilder<'a> {
    layout: Layout<'a>,
    #[doc(hidden)]
    pub options: BuildOptions<'a>,
}

/// What the methods of a [`GraphBuilder`] set, and what only the bindings may.
#[derive(Clone, Copy)]
pub struct BuildOptions<'a> {
    pub edge_weights: Amounts<'a>,
    pub vertex_weights: Amounts<'a>,
    pub constraints: usize,
    pub vertex_sizes: Amounts<'a>,
    pub repeats: Repeats,
    pub symmetrize: bool,
    /// Whether the rows are those of an earlier graph, whose floats may all be whole and vast.
    pub is_restored: bool,
    pub threads: Option<usize>,
}

impl<'a> GraphBuilder<'a> {
    #[doc(hidden)]
    pub fn new(layout: Layout<'a>) -> Self {
        let options = BuildOptions {
            edge_weights: Amounts::Ones,
            vertex_weights: Amounts::Ones,
            constraints: 1,
            vertex_sizes: Amounts::Ones,
            repeats: Repeats::KeepLargest,
            symmetrize: false,
            is_restored: false,
            threads: None,
        };
        Self { layout, options }
    }

    /// Starts from a list of edges, each in one direction or both.
    ///
    /// ```
    /// let graph = partita_core::GraphBuilder::from_edges(3, &[[0, 1], [1, 0], [1, 2]]).build()?;
    /// assert_eq!(graph.num_edges(), 2);
    /// # Ok::<(), partita_core::Error>(())
    /// ```
    pub fn from_edges<I: IndexType>(num_vertices: usize, edges: &'a [[I; 2]]) -> Self {
        Self::new(Layout::Edges { count: num_vertices, ends: I::view(edges.as_flattened()) })
    }

    /// Starts from rows: vertex v has the neighbours `neighbors[offsets[v]..offsets[v + 1]]`.
    ///
    /// ```
    /// let graph = partita_core::GraphBuilder::from_csr(&[0, 1, 3, 4], &[1, 2, 0, 1]).build()?;
    /// assert_eq!(graph.neighbors(1), [0, 2]);
    /// # Ok::<(), partita_core::Error>(())
    /// ```
    pub fn from_csr<O: IndexType, I: IndexType>(offsets: &'a [O], neighbors: &'a [I]) -> Self {
        Self::new(Layout::Rows { offsets: O::view(offsets), neighbors: I::view(neighbors) })
    }

    /// Sets a weight for each edge, or for each entry of the rows.
    ///
    /// ```
    /// # use partita_core::*;
    /// let graph = GraphBuilder::from_edges(2, &[[0, 1]]).edge_weights(&[0.5]).build()?;
    /// assert_eq!(partition(&graph, 2, &Options::default())?.cut(), 0.5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn edge_weights<W: WeightType>(mut self, weights: &'a [W]) -> Self {
        self.options.edge_weights = W::view(weights);
        self
    }

    /// Sets what the parts balance: the weights of each vertex in turn.
    ///
    /// ```
    /// # use partita_core::*;
    /// let graph = GraphBuilder::from_edges(2, &[[0, 1]]).vertex_weights(&[3, 4]).build()?;
    /// assert_eq!(graph.vertex_weight(1, 0), 4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn vertex_weights<W: WeightType>(mut self, weights: &'a [W]) -> Self {
        self.options.vertex_weights = W::view(weights);
        self
    }

    /// Sets how many weights each vertex has in [`Self::vertex_weights`]. Each is balanced.
    ///
    /// ```
    /// # use partita_core::*;
    /// let pair = GraphBuilder::from_edges(2, &[[0, 1]]);
    /// let graph = pair.vertex_weights(&[1, 20, 3, 40]).constraints(2).build()?;
    /// assert_eq!(graph.vertex_weight(0, 1), 20);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn constraints(mut self, count: usize) -> Self {
        self.options.constraints = count;
        self
    }

    /// Sets the data that each vertex sends, which weights the volume.
    ///
    /// ```
    /// # use partita_core::*;
    /// let graph = GraphBuilder::from_edges(2, &[[0, 1]]).vertex_sizes(&[3, 4]).build()?;
    /// assert_eq!(partition(&graph, 2, &Options::default())?.volume(), 7);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn vertex_sizes<W: WeightType>(mut self, sizes: &'a [W]) -> Self {
        self.options.vertex_sizes = W::view(sizes);
        self
    }

    /// Accepts rows that list an edge at one end only, or with two weights. The larger is kept.
    ///
    /// ```
    /// let one_way = partita_core::GraphBuilder::from_csr(&[0, 1, 1], &[1]);
    /// assert!(one_way.build().is_err() && one_way.symmetrize().build().is_ok());
    /// ```
    pub fn symmetrize(mut self) -> Self {
        self.options.symmetrize = true;
        self
    }

    /// Sets the most threads for building. The default is that of [`thread_count`].
    ///
    /// ```
    /// assert!(partita_core::GraphBuilder::from_edges(2, &[[0, 1]]).threads(1).build().is_ok());
    /// ```
    pub fn threads(mut self, threads: usize) -> Self {
        self.options.threads = Some(threads);
        self
    }

    /// The graph, or an error that names the faulty vertex or edge.
    ///
    /// ```
    /// let error = partita_core::GraphBuilder::from_edges(2, &[[0, 5]]).build().unwrap_err();
    /// assert!(error.to_string().starts_with("edge 0 is (0, 5)"));
    /// ```
    pub fn build(self) -> Result<InputGraph, Error> {
        self.build_with(&Silent)
    }

    pub(crate) fn build_with(self, host: &dyn Host) -> Result<InputGraph, Error> {
        let BuildOptions { edge_weights: weights, repeats, symmetrize, .. } = self.options;
        let threads = self.threads_that_fit(thread_count(self.options.threads)?)?;
        let vertices = VertexData {
            weights: self.options.vertex_weights.to_values(),
            constraints: self.options.constraints,
            sizes: self.options.vertex_sizes.to_values(),
        };
        match self.layout {
            Layout::Edges { count, ends } => {
                runtime::sweep(threads, ends.count(), host, |workers| {
                    InputGraph::from_ends(count, ends, weights, vertices, workers)
                })
            }
            Layout::Rows { offsets, neighbors } => {
                let csr = Csr { offsets, neighbors, weights, repeats, symmetrize };
                let origin =
                    if self.options.is_restored { Origin::Derived } else { Origin::Arrays };
                runtime::sweep(threads, offsets.count() + neighbors.count(), host, |workers| {
                    InputGraph::from_csr_arrays(origin, csr, vertices, workers)
                })
            }
        }
    }

    fn threads_that_fit(self, threads: usize) -> Result<usize, Error> {
        let (count, arcs, copies) = match self.layout {
            Layout::Edges { count, ends } => (count.min(MOST_VERTICES), ends.count(), 2),
            Layout::Rows { offsets, neighbors } => {
                // Symmetrizing holds the rows beside their mirrored copy, which is twice as long.
                let copies = if self.options.symmetrize { 3 } else { 1 };
                (offsets.count().saturating_sub(1), neighbors.count(), copies)
            }
        };
        let values = self.options.vertex_weights.count() + self.options.vertex_sizes.count();
        let fit = |per_arc: usize| {
            let need = Need::of(copies * (5 * count + per_arc * arcs) + 32 * values);
            need.threads_that_fit(threads, format_args!("a graph of {count} vertices"))
        };
        // Weights that are all 1 are never copied, but finding that out takes a pass.
        let weights = self.options.edge_weights;
        let per_arc = match weights {
            Amounts::Ones => return fit(5),
            Amounts::Integers(_) => 22,
            Amounts::Reals(_) => 26,
        };
        fit(per_arc).or_else(|error| if weights.are_ones() { fit(5) } else { Err(error) })
    }
}
