//! What a running call may ask of its caller.

use std::fmt::{self, Display};

use super::{Trace, run};
use crate::error::Error;
use crate::graph::{Graph, Part, Weight};
use crate::input::InputGraph;

/// The caller wants the call to end, and knows why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stopped;

/// The stages of a multilevel cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    Coarsen,
    Initial,
    Refine,
    /// The timed search has a new best, or has gone on for a while without one.
    Search,
    Done,
}

impl Display for Phase {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Coarsen => "coarsen",
            Self::Initial => "initial",
            Self::Refine => "refine",
            Self::Search => "search",
            Self::Done => "done",
        })
    }
}

/// A step that has just ended.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Event {
    pub phase: Phase,
    /// 0 is the input graph.
    pub level: usize,
    /// The size of that level's graph.
    pub num_vertices: usize,
    /// An estimate of the share of the work that is done. It never falls, and ends at 1.
    pub fraction: f64,
    /// `None` until all k parts exist. [`InputGraph::unscaled`] gives it in the graph's own weights.
    pub cut: Option<Weight>,
}

/// A small graph for the caller's solver to split into `limits.len()` parts.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CoarseProblem {
    pub(crate) graph: Graph,
    /// Each part's share of the total weight. They sum to 1.
    pub shares: Vec<f64>,
    /// The most that each part should weigh.
    pub limits: Vec<Weight>,
    pub seed: u64,
}

impl CoarseProblem {
    /// A copy of the graph to split. Its weights are the integers of the search.
    ///
    /// ```
    /// use partita_core::*;
    ///
    /// /// Deals the vertices out in turn, and leaves the rest to the refiners.
    /// struct Dealer;
    ///
    /// impl Host for Dealer {
    ///     fn solve(&self, problem: CoarseProblem) -> Result<Vec<Part>, Stopped> {
    ///         let graph = problem.graph().map_err(|_| Stopped)?;
    ///         Ok((0..graph.num_vertices()).map(|v| (v % problem.limits.len()) as Part).collect())
    ///     }
    /// }
    ///
    /// let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let mut options = Options::default();
    /// options.coarse_solver = CoarseSolver::Host;
    /// assert!(with_host(&Dealer).partition(&path, 2, &options)?.balanced());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn graph(&self) -> Result<InputGraph, Error> {
        run(1, 0, &Silent, |workers| InputGraph::from_graph(&self.graph, workers))
    }
}

/// The caller's side of a call, which [`with_host`](crate::with_host) passes in. Every method runs
/// on the thread that made the call, and one that returns [`Stopped`] ends the call.
pub trait Host: Sync {
    /// Asked every few milliseconds.
    fn poll(&self) -> Result<(), Stopped> {
        Ok(())
    }

    /// Whether [`Self::report`] wants to be called. Asked once.
    fn listens(&self) -> bool {
        false
    }

    /// Hears each step as it ends.
    fn report(&self, _event: &Event) -> Result<(), Stopped> {
        Ok(())
    }

    /// Asked when the host has stopped a timed search: whether the call should return the best
    /// partition so far, and not an error.
    fn takes_best_so_far(&self) -> bool {
        false
    }

    /// Whether [`Self::solve`] may be tried without the options naming it.
    fn has_solver(&self) -> bool {
        false
    }

    /// The bytes that [`Self::solve`] may take, for the call's estimate of its memory.
    fn solver_memory(&self) -> usize {
        0
    }

    /// A label for each vertex. [`CoarseSolver`](crate::CoarseSolver) says when it is called.
    fn solve(&self, _problem: CoarseProblem) -> Result<Vec<Part>, Stopped> {
        Err(Stopped)
    }

    #[doc(hidden)]
    fn trace(&self) -> Option<&Trace> {
        None
    }
}

/// A host that never interrupts, listens or solves.
#[derive(Debug, Clone, Copy, Default)]
pub struct Silent;

impl Host for Silent {}
