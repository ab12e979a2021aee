//! A call's arguments, checked against its graph.

use std::cell::OnceCell;
use std::sync::Arc;

use super::placement::Placement;
use super::result::{Criteria, Partition};
use crate::balance::{ExactLimits, SearchLimits};
use crate::error::Error;
use crate::graph::{NO_PART, Part};
use crate::input::InputGraph;
use crate::measure::PartCosts;
use crate::options::Options;
use crate::runtime::thread_count;

/// What a partition of one graph must meet, and what it is measured by.
pub(super) struct Task<'a> {
    pub graph: &'a InputGraph,
    pub options: &'a Options,
    pub criteria: Arc<Criteria>,
    pub placement: Placement,
    search_limits: OnceCell<SearchLimits>,
}

impl<'a> Task<'a> {
    pub fn new(graph: &'a InputGraph, k: usize, options: &'a Options) -> Result<Self, Error> {
        let threads = thread_count(options.threads)?;
        let count = graph.num_vertices();
        if !(1..=count).contains(&k) {
            let cause = format!("k = {k} is not between 1 and the number of vertices, n = {count}");
            return Err(Error::Request(cause));
        }
        let limits = ExactLimits::new(&options.balance, k, graph.constraints())?;
        let costs =
            options.topology.as_ref().map(|given| PartCosts::new(given, &options.wide.costs, k));
        let costs = costs.transpose()?;
        let placement = Placement::new(graph, options, &limits)?;
        let criteria = Arc::new(Criteria { limits, objective: options.objective, costs, threads });
        Ok(Self { graph, options, criteria, placement, search_limits: OnceCell::new() })
    }

    pub fn k(&self) -> usize {
        self.criteria.limits.k()
    }

    /// They are made on first use, since measuring labels rarely needs them.
    pub fn search_limits(&self) -> &SearchLimits {
        self.search_limits.get_or_init(|| self.criteria.limits.for_search(self.graph))
    }

    /// The labels, which must be below k, with their measures and violations.
    pub fn judge(&self, labels: Vec<Part>) -> Result<Partition, Error> {
        let mut partition = Partition::new(self.graph, labels, Arc::clone(&self.criteria))?;
        partition.violations = self.violations(&partition);
        Ok(partition)
    }
}

pub(super) fn check_length(name: &str, length: usize, count: usize) -> Result<(), Error> {
    if length == count {
        return Ok(());
    }
    Err(Error::Request(format!(
        "{name} must be one per vertex, but there are {length} for {count}"
    )))
}

/// Refuses anything but a part below `k` for each of `count` vertices.
pub(super) fn check_labels(labels: &[Part], count: usize, k: usize) -> Result<(), Error> {
    check_length("labels", labels.len(), count)?;
    let fault = labels.iter().position(|&label| label as usize >= k);
    fault.map_or(Ok(()), |v| Err(out_of_range("labels", v, labels[v], k)))
}

/// As [`check_labels`], and a vertex may have no part.
pub(super) fn check_optional_parts(
    name: &str,
    parts: &[Part],
    count: usize,
    k: usize,
) -> Result<(), Error> {
    check_length(name, parts.len(), count)?;
    let fault = parts.iter().position(|&part| part != NO_PART && part as usize >= k);
    fault.map_or(Ok(()), |v| Err(out_of_range(name, v, parts[v], k)))
}

fn out_of_range(name: &str, v: usize, part: Part, k: usize) -> Error {
    Error::Request(format!("{name} must be between 0 and {}, but vertex {v} has {part}", k - 1))
}
