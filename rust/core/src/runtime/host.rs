//! What a running call may ask of its caller.

use crate::graph::{Graph, Part, Weight};

/// The caller wants the call to end, and knows why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stopped;

/// The stages of a multilevel cycle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Coarsen,
    Initial,
    Refine,
    /// The timed search has a new best, or has gone on for a while without one.
    Search,
    Done,
}

/// A step that has just ended.
#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    pub phase: Phase,
    /// 0 is the input graph.
    pub level: usize,
    /// The size of that level's graph.
    pub num_vertices: usize,
    /// An estimate of the share of the work that is done. It never falls, and ends at 1.
    pub fraction: f64,
    /// `None` until all k parts exist.
    pub cut: Option<Weight>,
}

/// A small graph for the caller's solver to split into `limits.len()` parts.
#[derive(Debug, Clone)]
pub struct CoarseProblem {
    pub graph: Graph,
    /// Each part's share of the total weight. They sum to 1.
    pub shares: Vec<f64>,
    /// The most that each part should weigh.
    pub limits: Vec<Weight>,
    pub seed: u64,
}

/// The caller's side of a call. Every method runs on the thread that made the call.
pub trait Host: Sync {
    /// Asked every few milliseconds.
    fn poll(&self) -> Result<(), Stopped> {
        Ok(())
    }

    /// Whether [`Self::report`] wants to be called. Asked once.
    fn listens(&self) -> bool {
        false
    }

    fn report(&self, _event: &Event) -> Result<(), Stopped> {
        Ok(())
    }

    /// Asked when the host has stopped a timed search: whether the call should return the best
    /// partition so far, and not an error.
    fn takes_best_so_far(&self) -> bool {
        false
    }

    /// Asked as a result grows whose size is not known beforehand: whether this many more bytes fit.
    fn has_room(&self, _bytes: usize) -> Result<(), Stopped> {
        Ok(())
    }

    /// Whether [`Self::solve`] may be tried without the options naming it.
    fn has_solver(&self) -> bool {
        false
    }

    /// One label per vertex. Only called when the request names the host's solver.
    fn solve(&self, _problem: CoarseProblem) -> Result<Vec<Part>, Stopped> {
        Err(Stopped)
    }
}

/// A host that never interrupts, listens or solves.
#[derive(Debug, Clone, Copy, Default)]
pub struct Silent;

impl Host for Silent {}
