//! Turns the driver's steps into events for the host.

use crate::coarsening::Hierarchy;
use crate::error::Error;
use crate::graph::Weight;
use crate::runtime::{Event, Phase, Workers};

/// The share of a cycle's time that coarsening typically takes.
const COARSENING_SHARE: f64 = 0.35;

/// One cycle's stretch of the progress bar. `None` is silent, for cycles that run side by side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Progress(Option<(f64, f64)>);

impl Progress {
    pub const WHOLE: Self = Self(Some((0.0, 1.0)));
    pub const SILENT: Self = Self(None);

    /// The `index`th of `count` equal pieces of this stretch.
    pub fn stretch(self, index: usize, count: usize) -> Self {
        Self(self.0.map(|(start, length)| {
            (start + length * index as f64 / count as f64, length / count as f64)
        }))
    }

    pub fn coarsened(self, hierarchy: &Hierarchy, workers: Workers) -> Result<(), Error> {
        let left =
            hierarchy.coarsest().num_vertices() as f64 / hierarchy.graph(0).num_vertices() as f64;
        let done = COARSENING_SHARE * (1.0 - left);
        self.report(event(hierarchy, Phase::Coarsen, hierarchy.depth(), done, None), workers)
    }

    pub fn uncoarsened(
        self,
        hierarchy: &Hierarchy,
        phase: Phase,
        level: usize,
        cut: Option<Weight>,
        workers: Workers,
    ) -> Result<(), Error> {
        let reached =
            hierarchy.graph(level).num_vertices() as f64 / hierarchy.graph(0).num_vertices() as f64;
        let done = COARSENING_SHARE + (0.99 - COARSENING_SHARE) * reached.sqrt();
        self.report(event(hierarchy, phase, level, done, cut), workers)
    }

    /// The event's fraction is of this cycle alone.
    fn report(self, event: Event, workers: Workers) -> Result<(), Error> {
        let Some((start, length)) = self.0 else { return workers.check() };
        workers.report(Event { fraction: start + length * event.fraction, ..event })
    }
}

fn event(
    hierarchy: &Hierarchy,
    phase: Phase,
    level: usize,
    fraction: f64,
    cut: Option<Weight>,
) -> Event {
    Event { phase, level, num_vertices: hierarchy.graph(level).num_vertices(), fraction, cut }
}
