//! Vertex separators, and orderings that keep a sparse factorisation sparse.

use super::Call;
use crate::balance::{Balance, ExactLimits, Quantity};
use crate::config::Preset;
use crate::error::Error;
use crate::graph::{Part, Vertex};
use crate::input::InputGraph;
use crate::memory::{Holdings, SearchNeed};
use crate::ordering::{self, OrderingEffort};
use crate::runtime::thread_count;

/// In a dense graph, or one without small cuts, the band of a flow holds every edge.
const BYTES_PER_FLOW_EDGE: usize = 240;

/// The options of [`nested_dissection`] and [`vertex_separator`]. Start from the default, since
/// fields may be added.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct OrderingOptions {
    /// The share by which a side of a separator may exceed half of the weight. `None` stands for
    /// 0.03 in a lone separator, and for 0.4 in a dissection, where it must be below 1. With
    /// `None`, minimum degree takes the place of a dissection where it gives less fill.
    pub imbalance: Option<Quantity>,
    pub preset: Preset,
    pub seed: u64,
    /// As in [`Options`](crate::Options).
    pub threads: Option<usize>,
}

impl OrderingOptions {
    fn limits_of_sides(&self) -> Result<ExactLimits, Error> {
        let balance = self.imbalance.clone().map(|given| Balance::default().with_imbalance(given));
        ExactLimits::new(&balance.unwrap_or_default(), 2, 1)
    }

    /// On as many of the threads as fit the memory.
    fn effort(&self, graph: &InputGraph) -> Result<OrderingEffort, Error> {
        let mut need = SearchNeed::new(graph, 2, Holdings::of_levels(90.0, 14.0));
        if self.preset == Preset::Strong {
            need.extra_bytes = BYTES_PER_FLOW_EDGE * graph.num_edges();
            need.has_cycle_per_thread = true;
        }
        let threads = need.threads_that_fit(thread_count(self.threads)?)?;
        Ok(OrderingEffort { preset: self.preset, seed: self.seed, threads })
    }
}

/// Labels 0 and 1 for two sides that share no edge, and 2 for a light separator between them.
///
/// Neither side weighs more than one of two parts of a partition may. Edge weights are not read.
///
/// ```
/// use partita_core::{InputGraph, OrderingOptions, vertex_separator};
///
/// let star = InputGraph::from_edges(5, &[[0, 1], [0, 2], [0, 3], [0, 4]])?;
/// assert_eq!(vertex_separator(&star, &OrderingOptions::default())?[0], 2);
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn vertex_separator(graph: &InputGraph, options: &OrderingOptions) -> Result<Vec<Part>, Error> {
    Call::SILENT.vertex_separator(graph, options)
}

/// The vertices in an order of elimination that gives a sparse Cholesky or LU factor.
///
/// Vertex weights, as the unknowns of each vertex, steer the separators. Edge weights are not read.
///
/// ```
/// use partita_core::{InputGraph, OrderingOptions, nested_dissection};
///
/// let star = InputGraph::from_edges(5, &[[0, 1], [0, 2], [0, 3], [0, 4]])?;
/// let order = nested_dissection(&star, &OrderingOptions::default())?;
/// assert!(order[3..].contains(&0), "an early centre would join the leaves");
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn nested_dissection(
    graph: &InputGraph,
    options: &OrderingOptions,
) -> Result<Vec<Vertex>, Error> {
    Call::SILENT.nested_dissection(graph, options)
}

impl Call<'_> {
    /// As [`vertex_separator`].
    ///
    /// ```
    /// # use partita_core::*;
    /// # let graph = InputGraph::from_edges(2, &[[0, 1]]).unwrap();
    /// assert!(with_host(&Silent).vertex_separator(&graph, &OrderingOptions::default()).is_ok());
    /// ```
    pub fn vertex_separator(
        self,
        graph: &InputGraph,
        options: &OrderingOptions,
    ) -> Result<Vec<Part>, Error> {
        if graph.constraints() > 1 {
            let cause =
                format!("a separator balances one weight per vertex, not {}", graph.constraints());
            return Err(Error::Request(cause));
        }
        let limit = options.limits_of_sides()?.for_search(graph).limits[0][0];
        ordering::vertex_separator(graph.graph(), limit, options.effort(graph)?, self.host)
    }

    /// As [`nested_dissection`].
    ///
    /// ```
    /// # use partita_core::*;
    /// # let graph = InputGraph::from_edges(2, &[[0, 1]]).unwrap();
    /// assert!(with_host(&Silent).nested_dissection(&graph, &OrderingOptions::default()).is_ok());
    /// ```
    pub fn nested_dissection(
        self,
        graph: &InputGraph,
        options: &OrderingOptions,
    ) -> Result<Vec<Vertex>, Error> {
        let imbalance = match options.imbalance {
            Some(_) => Some(options.limits_of_sides()?.imbalance(0).real()),
            None => None,
        };
        ordering::nested_dissection(graph.graph(), imbalance, options.effort(graph)?, self.host)
    }
}
