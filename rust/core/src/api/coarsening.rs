//! The coarsening hierarchy, on its own.

use super::Call;
use super::search::check_edge_weights;
use crate::error::Error;
use crate::graph::Vertex;
use crate::input::InputGraph;
use crate::measure::Labelled;
use crate::memory::{Holdings, SearchNeed};
use crate::multilevel;
use crate::runtime::thread_count;

/// The options of [`coarsen`]. Start from the default, since fields may be added.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CoarseningOptions {
    /// Coarsening ends at this many vertices or fewer. The default is 200.
    pub coarse_size: usize,
    pub seed: u64,
    /// As in [`Options`](crate::Options).
    pub threads: Option<usize>,
}

impl Default for CoarseningOptions {
    fn default() -> Self {
        Self { coarse_size: 200, seed: 0, threads: None }
    }
}

/// One graph of a hierarchy.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CoarseLevel {
    /// A vertex or edge weighs the sum of those that it stands for.
    pub graph: InputGraph,
    /// For each vertex of the next finer graph, the vertex of this one that holds it.
    pub map: Vec<Vertex>,
}

/// Contracts a graph until it is small enough, or stops shrinking. The finest level comes first.
///
/// ```
/// use partita_core::{CoarseningOptions, InputGraph, coarsen};
///
/// let edges: Vec<[u32; 2]> = (1..1000).map(|v| [v - 1, v]).collect();
/// let levels = coarsen(&InputGraph::from_edges(1000, &edges)?, &CoarseningOptions::default())?;
/// assert_eq!(levels[0].map.len(), 1000);
/// assert!(levels.last().unwrap().graph.num_vertices() <= 200);
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn coarsen(graph: &InputGraph, options: &CoarseningOptions) -> Result<Vec<CoarseLevel>, Error> {
    Call::SILENT.coarsen(graph, options)
}

impl Call<'_> {
    /// As [`coarsen`].
    ///
    /// ```
    /// # use partita_core::*;
    /// # let graph = InputGraph::from_edges(2, &[[0, 1]]).unwrap();
    /// assert!(with_host(&Silent).coarsen(&graph, &CoarseningOptions::default()).is_ok());
    /// ```
    pub fn coarsen(
        self,
        graph: &InputGraph,
        options: &CoarseningOptions,
    ) -> Result<Vec<CoarseLevel>, Error> {
        let CoarseningOptions { coarse_size, seed, threads } = *options;
        check_edge_weights(graph)?;
        if coarse_size == 0 {
            return Err(Error::Request("coarse_size must be at least 1, not 0".into()));
        }
        let threads = SearchNeed::new(graph, 1, Holdings::of_levels(0.0, 10.0))
            .threads_that_fit(thread_count(threads)?)?;
        let rounded = multilevel::coarsen(graph.graph(), coarse_size, seed, threads, self.host)?;
        // The engine's own levels hold rounded weights, so only their maps are kept.
        let maps: Vec<_> =
            rounded.into_iter().map(|level| (level.graph.num_vertices(), level.map)).collect();
        let mut levels: Vec<CoarseLevel> = Vec::new();
        for (count, map) in maps {
            let finer = levels.last().map_or(graph, |level| &level.graph);
            let graph =
                Labelled::new(finer, &map, count)?.quotient_within_memory(threads, self.host)?;
            levels.push(CoarseLevel { graph, map });
        }
        Ok(levels)
    }
}
