//! A partition and its measures.

use std::sync::{Arc, OnceLock};

use super::Violation;
use crate::balance::ExactLimits;
use crate::config::Config;
use crate::error::Error;
use crate::graph::Part;
use crate::input::{InputGraph, Number, Values};
use crate::measure::{Labelled, PartCosts};
use crate::options::Objective;
use crate::runtime::Silent;
use crate::timings::Timings;

/// A label for each vertex, measured in the graph's own weights.
///
/// The cut, the volume and the cost each take a pass over the edges, so they are computed on first
/// use, and a partition shares its graph. In the examples, `path` is a path of four vertices.
#[derive(Debug, Clone)]
pub struct Partition {
    pub(super) graph: InputGraph,
    labels: Vec<Part>,
    part_weights: Values,
    pub(super) criteria: Arc<Criteria>,
    pub(super) violations: Vec<Violation>,
    pub(super) migrated: Option<Number>,
    pub(super) run: Option<Arc<Run>>,
    pub(super) cut: OnceLock<Number>,
    pub(super) volume: OnceLock<Number>,
    pub(super) mapped_cost: OnceLock<Number>,
}

/// What a partition is measured by.
#[derive(Debug)]
pub(super) struct Criteria {
    pub limits: ExactLimits,
    pub objective: Objective,
    pub costs: Option<PartCosts>,
    pub threads: usize,
}

/// How the search went.
#[derive(Debug)]
pub(super) struct Run {
    pub config: Config,
    pub timings: Timings,
}

impl Partition {
    pub(super) fn new(
        graph: &InputGraph,
        labels: Vec<Part>,
        criteria: Arc<Criteria>,
    ) -> Result<Self, Error> {
        Ok(Self {
            graph: graph.clone(),
            part_weights: Labelled::new(graph, &labels, criteria.limits.k())?.part_weights(),
            labels,
            criteria,
            violations: Vec::new(),
            migrated: None,
            run: None,
            cut: OnceLock::new(),
            volume: OnceLock::new(),
            mapped_cost: OnceLock::new(),
        })
    }

    /// Each vertex's part.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.labels(), [0, 0, 0, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn labels(&self) -> &[Part] {
        &self.labels
    }

    /// The number of parts.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.k(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn k(&self) -> usize {
        self.criteria.limits.k()
    }

    /// For each part in turn, its weight under each constraint.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.part_weights(), [3, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn part_weights(&self) -> Vec<Number> {
        (0..self.k() * self.graph.constraints()).map(|place| self.part_weights.get(place)).collect()
    }

    /// The most that each entry of [`Self::part_weights`] may be.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.limits(), [2, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn limits(&self) -> Vec<Number> {
        let limits = &self.criteria.limits;
        limits.all_limits(&limits.totals(&self.part_weights))
    }

    /// The smallest imbalance that this partition meets. It is infinite if a part whose target is 0
    /// has weight.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.imbalance(), 0.5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn imbalance(&self) -> f64 {
        self.criteria.limits.least_imbalance(&self.part_weights)
    }

    /// The least that each entry of [`Self::part_weights`] should be.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.lower_bounds(), [1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn lower_bounds(&self) -> Vec<Number> {
        let limits = &self.criteria.limits;
        limits.all_lower_bounds(&limits.totals(&self.part_weights))
    }

    /// The smallest underload that this partition meets. A bound on whole weights is rounded down,
    /// so this is the first float past the value that asks for one unit more than a part has.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 0], 2, &Options::default())?;
    /// assert_eq!(result.underload(), 0.5f64.next_up());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn underload(&self) -> f64 {
        self.criteria.limits.least_underload(&self.part_weights)
    }

    /// Whether every part is within its limit, and meets any lower bound that the caller set.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert!(!result.balanced());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn balanced(&self) -> bool {
        !self.violations.iter().any(Violation::is_about_balance)
    }

    /// The constraints that it does not meet, the one of highest rank first.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert!(matches!(result.violations(), [Violation::Overweight { part: 0, .. }]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The total weight of the edges between parts.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.cut(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cut(&self) -> Number {
        self.cut_with(&Silent).expect("only a host can stop a count")
    }

    /// The sum, over the vertices, of size times the number of other parts next to each.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.volume(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn volume(&self) -> Number {
        self.volume_with(&Silent).expect("only a host can stop a count")
    }

    /// The cut or the volume, whichever is the objective, weighted by the topology's costs. With a
    /// topology it takes memory, and can fail for want of that.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.cost()?, result.cut());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cost(&self) -> Result<Number, Error> {
        self.cost_with(&Silent)
    }

    /// After [`repartition`](crate::repartition), the vertex weight that left its old part.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = repartition(&path, &[0, 0, 0, 1], 2, 1.0, &Options::default())?;
    /// assert_eq!(result.migrated().unwrap(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn migrated(&self) -> Option<Number> {
        self.migrated
    }

    /// The graph of the parts. Its weights are the sums of those that it stands for.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert_eq!(result.quotient()?.vertex_weight(0, 0), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn quotient(&self) -> Result<InputGraph, Error> {
        self.quotient_with(&Silent)
    }

    /// The settings that the search used, or `None` after [`evaluate`](crate::evaluate).
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = partition(&path, 2, &Options::default())?;
    /// let mut options = Options::default();
    /// options.config = result.config().cloned();
    /// assert_eq!(partition(&path, 2, &options)?.labels(), result.labels());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn config(&self) -> Option<&Config> {
        self.run.as_ref().map(|run| &run.config)
    }

    /// The seconds of the search by phase and level, or `None` after [`evaluate`](crate::evaluate).
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = partition(&path, 2, &Options::default())?;
    /// assert!(result.timings().unwrap().seconds >= 0.0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn timings(&self) -> Option<&Timings> {
        self.run.as_ref().map(|run| &run.timings)
    }

    #[doc(hidden)]
    pub fn part_weight_values(&self) -> &Values {
        &self.part_weights
    }

    #[doc(hidden)]
    pub fn exact_limits(&self) -> &ExactLimits {
        &self.criteria.limits
    }
}
