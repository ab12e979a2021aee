//! What a caller asks for.

use std::time::Duration;

use super::config::Preset;
use crate::error::Error;
use crate::graph::{Graph, NO_PART, Part, Weight};
use crate::mapping::Topology;

/// Who bisects the coarsest graphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Solver {
    /// The built-in portfolio.
    Growing,
    /// [`Host::solve`](crate::runtime::Host::solve).
    Host,
    /// The portfolio, with the host's solver as one more candidate for the first split.
    Both,
}

impl Solver {
    /// The solver for starts after the first, which gain little from the slow candidate.
    pub(super) fn for_repeats(self) -> Self {
        if self == Self::Both { Self::Growing } else { self }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Objective {
    Cut,
    /// The total communication volume, with each vertex's size. No sizes stand for ones.
    Volume(Vec<f64>),
}

/// An earlier partition from which it costs to move away.
#[derive(Debug, Clone, PartialEq)]
pub struct Migration {
    /// Each vertex's old part. One that is not below k stands for none.
    pub previous: Vec<Part>,
    /// What it costs to move each vertex, in the units of the objective.
    pub prices: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Request {
    /// For each weight of a vertex, each part's relative size. A part with none may stay empty.
    pub shares: Vec<Vec<f64>>,
    /// For each weight of a vertex, the most that each part may hold.
    pub limits: Vec<Vec<Weight>>,
    pub preset: Preset,
    pub solver: Solver,
    pub seed: u64,
    pub threads: usize,
    /// Improves the result for this long. The labels then depend on timing.
    pub search_time: Option<Duration>,
    /// Empty, or each vertex's part, with [`NO_PART`] for a free one.
    pub fixed: Vec<Part>,
    /// Empty, or each vertex's group, with [`NO_PART`] for none. Groups are numbered below n.
    pub groups: Vec<u32>,
    /// Whether each part has at most one piece in each component. This comes before balance.
    pub contiguous: bool,
    pub objective: Objective,
    /// Whether to give up a little of the objective so that fewer parts touch.
    pub fewer_neighbors: bool,
    pub topology: Option<Topology>,
    pub migration: Option<Migration>,
}

impl Request {
    /// `k` parts that exceed the average by at most the share `imbalance`, on one thread.
    pub fn equal_parts(graph: &Graph, k: usize, imbalance: f64) -> Self {
        let one = [graph.total_weight()];
        let totals =
            if graph.multi_weights().count() > 0 { graph.multi_weights().totals() } else { &one };
        let limit = |total: Weight| {
            let average = (total as u64).div_ceil(k.max(1) as u64) as Weight;
            average.saturating_add((average as f64 * imbalance) as Weight)
        };
        let limits = totals.iter().map(|&total| vec![limit(total); k]).collect();
        Self::new(vec![vec![1.0; k]; totals.len()], limits)
    }

    /// Parts of these shares and limits, with the default preset on one thread.
    pub fn new(shares: Vec<Vec<f64>>, limits: Vec<Vec<Weight>>) -> Self {
        Self {
            shares,
            limits,
            preset: Preset::Default,
            solver: Solver::Growing,
            seed: 0,
            threads: 1,
            search_time: None,
            fixed: Vec::new(),
            groups: Vec::new(),
            contiguous: false,
            objective: Objective::Cut,
            fewer_neighbors: false,
            topology: None,
            migration: None,
        }
    }

    pub fn k(&self) -> usize {
        self.limits.first().map_or(0, Vec::len)
    }

    /// Whether each part takes one vertex, and it matters to nothing which.
    pub(super) fn any_order_serves(&self, graph: &Graph) -> bool {
        self.k() == graph.num_vertices()
            && self.fixed.len() + self.groups.len() == 0
            && (self.topology.is_none() && self.migration.is_none() && self.search_time.is_none())
            && self.solver != Solver::Host
            && self.shares.iter().flatten().all(|&share| share > 0.0)
            && self.limits.iter().all(|limits| limits.iter().all(|&limit| limit == limits[0]))
    }

    /// For a graph of `count` vertices with `width` weights each.
    pub fn check_parts(&self, count: usize, width: usize) -> Result<(), Error> {
        let k = self.k();
        let lengths = self.shares.iter().map(Vec::len).chain(self.limits.iter().map(Vec::len));
        let cause = if k == 0 || k > count {
            format!("k = {k} is not between 1 and the number of vertices, n = {count}")
        } else if self.shares.len() != width
            || self.limits.len() != width
            || lengths.into_iter().any(|length| length != k)
        {
            format!("the shares and the limits must each be {width} lists of {k}")
        } else if self.shares.iter().any(|shares| {
            shares.iter().any(|&share| share < 0.0) || !shares.iter().sum::<f64>().is_normal()
        }) {
            "the shares must be finite, at least 0, and not all 0".into()
        } else if self.limits.iter().flatten().any(|&limit| limit < 0) {
            "the limits must be at least 0".into()
        } else {
            return Ok(());
        };
        Err(Error::Request(cause))
    }

    pub(super) fn check(&self, graph: &Graph) -> Result<(), Error> {
        let (count, k, width) =
            (graph.num_vertices(), self.k(), graph.multi_weights().count().max(1));
        self.check_parts(count, width)?;
        let fits = |ids: &[u32], below: usize| {
            ids.is_empty()
                || ids.len() == count
                    && ids.iter().all(|&id| id == NO_PART || (id as usize) < below)
        };
        let are_amounts =
            |values: &[f64]| values.len() == count && values.iter().all(|&value| value >= 0.0);
        let cause = if !fits(&self.fixed, k) {
            format!("the fixed parts must be one per vertex, and below {k}")
        } else if !fits(&self.groups, count) {
            format!("the groups must be one per vertex, and below {count}")
        } else if matches!(&self.objective, Objective::Volume(sizes) if !sizes.is_empty() && !are_amounts(sizes))
        {
            "the sizes must be one per vertex, and at least 0".into()
        } else if self
            .migration
            .as_ref()
            .is_some_and(|old| old.previous.len() != count || !are_amounts(&old.prices))
        {
            "each vertex needs a home, and a price of at least 0".into()
        } else {
            return check_edge_weights(graph);
        };
        Err(Error::Request(cause))
    }
}

pub(super) fn check_edge_weights(graph: &Graph) -> Result<(), Error> {
    let negative = graph.edge_weights().position(|weight| weight < 0);
    negative.map_or(Ok(()), |arc| {
        let v = graph.offsets().partition_point(|&start| start as usize <= arc) - 1;
        Err(Error::Graph(format!(
            "edge ({v}, {}) has a negative weight",
            graph.all_neighbors()[arc]
        )))
    })
}
