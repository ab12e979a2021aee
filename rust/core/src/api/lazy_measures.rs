//! The measures of a partition that take a pass over its edges, which a host can stop.

use std::sync::OnceLock;

use super::Partition;
use crate::error::Error;
use crate::input::{InputGraph, Number};
use crate::measure::Labelled;
use crate::memory::Need;
use crate::options::Objective;
use crate::runtime::{self, Host, Workers};
use crate::subdomains::{Subdomain, subdomains};

#[doc(hidden)]
impl Partition {
    pub fn cut_with(&self, host: &dyn Host) -> Result<Number, Error> {
        once(&self.cut, || {
            self.sweep(self.counting_threads(), host, |parts, workers| parts.cut(workers))
        })
    }

    pub fn volume_with(&self, host: &dyn Host) -> Result<Number, Error> {
        once(&self.volume, || {
            self.sweep(self.counting_threads(), host, |parts, workers| parts.volume(workers))
        })
    }

    pub fn cost_with(&self, host: &dyn Host) -> Result<Number, Error> {
        match (&self.criteria.costs, self.criteria.objective) {
            (None, Objective::Cut) => self.cut_with(host),
            (None, Objective::Volume) => self.volume_with(host),
            (Some(costs), Objective::Cut) => once(&self.mapped_cost, || {
                let threads = self.labelled()?.quotient_threads(self.criteria.threads)?;
                self.sweep(threads, host, |parts, workers| costs.mapped_cut(parts, workers))
            }),
            (Some(costs), Objective::Volume) => once(&self.mapped_cost, || {
                self.sweep(1, host, |parts, workers| costs.mapped_volume(parts, workers))
            }),
        }
    }

    pub fn quotient_with(&self, host: &dyn Host) -> Result<InputGraph, Error> {
        self.labelled()?.quotient_within_memory(self.criteria.threads, host)
    }

    /// Each part with its ghosts, which are the other vertices within `overlap` edges of it.
    pub fn subdomains_with(
        &self,
        overlap: usize,
        host: &dyn Host,
    ) -> Result<Vec<Subdomain>, Error> {
        let (count, k) = (self.labels().len(), self.k());
        // Most of a small part is the objects of a binding. The rest asks for room as it grows.
        let need = Need { per_thread: 12.0 * count as f64, ..Need::of(24 * count + 4000 * k) };
        let threads = need.threads_that_fit(self.criteria.threads, "a subdomain for each part")?;
        self.sweep(threads, host, |_, workers| {
            subdomains(&self.graph, self.labels(), k, overlap, workers)
        })
    }

    fn labelled(&self) -> Result<Labelled<'_>, Error> {
        Labelled::new(&self.graph, self.labels(), self.k())
    }

    /// A count needs next to no memory on one thread, but further threads need address space.
    fn counting_threads(&self) -> usize {
        let need = Need::of(4 * self.labels().len());
        need.threads_that_fit(self.criteria.threads, "measuring the parts").unwrap_or(1)
    }

    fn sweep<T: Send>(
        &self,
        threads: usize,
        host: &dyn Host,
        work: impl FnOnce(Labelled, Workers) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        runtime::sweep(threads, self.graph.graph().size(), host, |workers| {
            work(self.labelled()?, workers)
        })
    }
}

/// It holds no lock while it measures, since the host may run code that asks for the same measure.
fn once(
    cell: &OnceLock<Number>,
    measure: impl FnOnce() -> Result<Number, Error>,
) -> Result<Number, Error> {
    match cell.get() {
        Some(&known) => Ok(known),
        None => measure().map(|value| *cell.get_or_init(|| value)),
    }
}
