//! Making, improving and measuring partitions.

use super::task::{Task, check_labels, check_optional_parts};
use super::{Call, Partition};
use crate::error::Error;
use crate::graph::{MOST_VERTICES, Part};
use crate::input::InputGraph;
use crate::memory::Need;
use crate::multilevel::Start;
use crate::options::{Objective, Options};
use crate::wording::in_full;

/// Splits a graph into `k` non-empty parts of nearly equal weight, with a small cut.
///
/// Where not everything can be met, fixed vertices and groups always hold, contiguity comes next
/// and balance last. What gave way is no error, but is listed in [`Partition::violations`].
///
/// ```
/// use partita_core::{InputGraph, Options, partition};
///
/// let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// let halves = partition(&path, 2, &Options::default())?;
/// assert!(halves.cut() == 1 && halves.violations().is_empty());
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn partition(graph: &InputGraph, k: usize, options: &Options) -> Result<Partition, Error> {
    Call::SILENT.partition(graph, k, options)
}

/// Improves a partition, and repairs the constraints that it breaks.
///
/// If [`evaluate`] finds no violation in `labels`, the cost does not rise.
///
/// ```
/// use partita_core::{InputGraph, Options, refine};
///
/// let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// assert_eq!(refine(&path, &[0, 1, 0, 1], 2, &Options::default())?.cut(), 1);
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn refine(
    graph: &InputGraph,
    labels: &[Part],
    k: usize,
    options: &Options,
) -> Result<Partition, Error> {
    Call::SILENT.refine(graph, labels, k, options)
}

/// Partitions a graph that has changed, and minimises `cost + migration_cost * migrated`.
///
/// `previous` has each vertex's old part, or [`NO_PART`](crate::NO_PART) for a new vertex, which is
/// free to go anywhere. An old part need not be below `k`. `migration_cost` is the price, in edge
/// weight, of moving one unit of vertex weight.
///
/// ```
/// use partita_core::{InputGraph, NO_PART, Options, repartition};
///
/// let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// let result = repartition(&path, &[1, 1, 0, NO_PART], 2, 1.0, &Options::default())?;
/// assert_eq!(result.labels(), [1, 1, 0, 0]);
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn repartition(
    graph: &InputGraph,
    previous: &[Part],
    k: usize,
    migration_cost: f64,
    options: &Options,
) -> Result<Partition, Error> {
    Call::SILENT.repartition(graph, previous, k, migration_cost, options)
}

/// Measures labels as they are, and judges them by the constraints in `options`.
///
/// It searches nothing, so the preset, the seed and the like do not matter, and edge weights may be
/// negative.
///
/// ```
/// use partita_core::{InputGraph, Options, evaluate};
///
/// let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// let lopsided = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
/// assert!(!lopsided.balanced() && lopsided.imbalance() == 0.5);
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn evaluate(
    graph: &InputGraph,
    labels: &[Part],
    k: usize,
    options: &Options,
) -> Result<Partition, Error> {
    let task = Task::new(graph, k, options)?;
    check_labels(labels, graph.num_vertices(), k)?;
    Need::of(8 * labels.len() + 16 * k * graph.constraints()).check("measuring the parts")?;
    task.judge(labels.to_vec())
}

impl Call<'_> {
    /// As [`partition()`].
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, options) = (InputGraph::from_edges(2, &[[0, 1]]).unwrap(), Options::default());
    /// assert!(with_host(&Silent).partition(&graph, 2, &options).is_ok());
    /// ```
    pub fn partition(
        self,
        graph: &InputGraph,
        k: usize,
        options: &Options,
    ) -> Result<Partition, Error> {
        Task::new(graph, k, options)?.search(Start::Fresh, self.host)
    }

    /// As [`refine`].
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, options) = (InputGraph::from_edges(2, &[[0, 1]]).unwrap(), Options::default());
    /// assert!(with_host(&Silent).refine(&graph, &[0, 0], 2, &options).is_ok());
    /// ```
    pub fn refine(
        self,
        graph: &InputGraph,
        labels: &[Part],
        k: usize,
        options: &Options,
    ) -> Result<Partition, Error> {
        let task = Task::new(graph, k, options)?;
        check_labels(labels, graph.num_vertices(), k)?;
        let found = task.search(Start::Refine(labels), self.host)?;
        if task.is_searched_exactly() && found.violations().is_empty() {
            return Ok(found);
        }
        task.no_worse_than(labels, found, 0.0, self.host)
    }

    /// As [`repartition`].
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, options) = (InputGraph::from_edges(2, &[[0, 1]]).unwrap(), Options::default());
    /// assert!(with_host(&Silent).repartition(&graph, &[0, 0], 2, 1.0, &options).is_ok());
    /// ```
    pub fn repartition(
        self,
        graph: &InputGraph,
        previous: &[Part],
        k: usize,
        migration_cost: f64,
        options: &Options,
    ) -> Result<Partition, Error> {
        let task = Task::new(graph, k, options)?;
        check_optional_parts("labels", previous, graph.num_vertices(), MOST_VERTICES)?;
        let prices = &migration_prices(graph, migration_cost, options.objective)?;
        let found = task.search(Start::Repartition { previous, prices }, self.host)?;
        task.no_worse_than(previous, found, migration_cost, self.host)
    }
}

/// What it costs to move each vertex, in the units in which the search counts the objective.
fn migration_prices(
    graph: &InputGraph,
    cost: f64,
    objective: Objective,
) -> Result<Vec<f64>, Error> {
    if !(0.0..f64::INFINITY).contains(&cost) {
        let cost = in_full(cost.into());
        let cause = format!("migration_cost must be finite and at least 0, not {cost}");
        return Err(Error::Request(cause));
    }
    Need::of(8 * graph.num_vertices()).check("the price of moving each vertex")?;
    let step = if objective == Objective::Volume { 1.0 } else { graph.edge_step() };
    let price = |v| graph.vertices().total_of(v).min(f64::MAX) * cost / step;
    Ok((0..graph.num_vertices()).map(price).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Balance, GraphBuilder, NO_PART, Topology};

    const RING: [[u32; 2]; 8] = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 7], [7, 0]];

    #[test]
    fn bad_arguments_are_named() {
        let (ring, options) = (&InputGraph::from_edges(8, &RING).unwrap(), &Options::default());
        let negative = GraphBuilder::from_edges(2, &[[0, 1]]).edge_weights(&[-1]).build().unwrap();
        for (result, words) in [
            (partition(ring, 0, options), "k = 0 is not between 1 and"),
            (partition(ring, 9, options), "n = 8"),
            (partition(&negative, 2, options), "edge (0, 1) has a negative weight"),
            (refine(ring, &[0; 7], 2, options), "there are 7 for 8"),
            (evaluate(ring, &[NO_PART; 8], 2, options), "between 0 and 1, but vertex 0"),
            (repartition(ring, &[], 2, 1.0, options), "there are 0 for 8"),
            (repartition(ring, &[0; 8], 2, f64::NAN, options), "migration_cost"),
        ] {
            let message = result.unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }

    #[test]
    fn leaving_a_part_that_is_gone_counts_as_migration() {
        let ring = InputGraph::from_edges(8, &RING).unwrap();
        let previous = [0, 0, 0, 7, 7, 1, 1, NO_PART];
        let result = repartition(&ring, &previous, 2, 9.0, &Options::default()).unwrap();
        assert_eq!(result.migrated(), Some(2.into()));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn refining_is_never_worse_though_the_search_rounds(
            exponents in prop::array::uniform8(-30..30),
            labels in Just(vec![0, 0, 0, 1, 1, 1, 2, 2]).prop_shuffle(),
        ) {
            let weights = exponents.map(|exponent| 7.3f64.powi(exponent).min(1e15) + 0.1);
            let ring = GraphBuilder::from_edges(8, &RING).edge_weights(&weights).build().unwrap();
            let options = Options {
                balance: Balance::default().with_targets([3, 3, 2]),
                topology: Some(Topology::Matrix(vec![0.0, 1e-9, 1.0, 1e-9, 0.0, 1e-7, 1.0, 1e-7, 0.0])),
                ..Options::default()
            };
            let cost = |result: Partition| result.cost().unwrap().real();
            let refined = refine(&ring, &labels, 3, &options).unwrap();
            prop_assert!(refined.violations().is_empty());
            prop_assert!(cost(refined) <= cost(evaluate(&ring, &labels, 3, &options).unwrap()));
        }
    }
}
