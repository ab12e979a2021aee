//! The fewest parts that fit under one capacity. That is bin packing, so the search starts at a
//! lower bound on k, and raises k until a partition fits.

use super::task::Task;
use super::{Call, Partition, Violation};
use crate::error::Error;
use crate::graph::{NO_PART, Part, Vertex, Weight};
use crate::input::{InputGraph, Number};
use crate::options::Options;
use crate::wording::in_full;

/// The search settles k to one part in this many. More takes further runs.
const PRECISION: usize = 200;
/// The lower bound counts the items of which a part holds at most one, two, and so on up to this.
const MOST_ITEMS_COUNTED: Weight = 16;

/// Splits a graph into the fewest parts that it can fit under one capacity, with a small cut.
///
/// The balance must have a [`with_max_weight`](crate::Balance::with_max_weight), which binds each
/// weight of a vertex. With unit weights and no other constraint k is the least possible. Otherwise
/// several k may be tried, and a smaller one may exist.
///
/// ```
/// use partita_core::{Balance, InputGraph, Options, partition_to_fit};
///
/// let path = InputGraph::from_edges(5, &[[0, 1], [1, 2], [2, 3], [3, 4]])?;
/// let mut options = Options::default();
/// options.balance = Balance::default().with_max_weight(2);
/// assert_eq!(partition_to_fit(&path, &options)?.k(), 3);
/// # Ok::<(), partita_core::Error>(())
/// ```
pub fn partition_to_fit(graph: &InputGraph, options: &Options) -> Result<Partition, Error> {
    Call::SILENT.partition_to_fit(graph, options)
}

impl Call<'_> {
    /// As [`partition_to_fit`]. The host sees the progress of each k that is tried.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges(2, &[[0, 1]])?, Options::default());
    /// options.balance = Balance::default().with_max_weight(1);
    /// assert_eq!(with_host(&Silent).partition_to_fit(&graph, &options)?.k(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn partition_to_fit(
        self,
        graph: &InputGraph,
        options: &Options,
    ) -> Result<Partition, Error> {
        let capacity = options.balance.sole_capacity()?;
        if options.topology.is_some() {
            return Err(Error::Request("a topology sets the number of parts, so give k".into()));
        }
        let items = Items::new(graph, options, capacity)?;
        // A timed search is spent on the k that fits, and on no other.
        let untimed = &Options { search_time: None, ..options.clone() };
        let found = items.fewest_parts(|k| self.partition(graph, k, untimed))?;
        match options.search_time {
            Some(_) => self.refine(graph, found.labels(), found.k(), options),
            None => Ok(found),
        }
    }
}

/// What is packed whole: a vertex, a group, or all that is fixed to one part.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Vertex(Vertex),
    Group(u64),
    Fixed(Part),
}

/// The range of k in which the items may fit.
struct Items {
    capacity: Number,
    least_parts: usize,
    /// Each item can then have a part of its own.
    most_parts: usize,
}

impl Items {
    /// Refuses an item that no part can hold.
    fn new(graph: &InputGraph, options: &Options, capacity: Number) -> Result<Self, Error> {
        let fixed = options.fixed.iter().filter(|&&part| part != NO_PART);
        let named_parts = fixed.max().map_or(1, |&part| part as usize + 1);
        let task = Task::new(graph, named_parts.min(graph.num_vertices()).max(1), options)?;
        let mut members: Vec<(Item, Vertex)> =
            graph.graph().vertices().map(|v| (item_of(&task, v), v)).collect();
        members.sort_unstable();
        let items: Vec<_> = members.chunk_by(|a, b| a.0 == b.0).collect();

        let mut least_parts = named_parts;
        for (constraint, limits) in task.search_limits().limits.iter().enumerate() {
            let weight = |&(_, v): &(Item, Vertex)| match graph.graph().multi_weights().of(v) {
                [] => graph.graph().vertex_weight(v),
                weights => weights[constraint],
            };
            let weights: Vec<Weight> =
                items.iter().map(|item| item.iter().map(weight).sum()).collect();
            if let Some(heavy) = weights.iter().position(|&weight| weight > limits[0]) {
                return Err(too_heavy(graph, items[heavy], constraint, capacity));
            }
            least_parts = least_parts.max(least_bins(&weights, limits[0]));
        }
        Ok(Self { capacity, least_parts, most_parts: items.len().max(least_parts) })
    }

    /// Raises k in growing steps until a partition fits, and then halves the last step.
    fn fewest_parts(
        &self,
        partition: impl Fn(usize) -> Result<Partition, Error>,
    ) -> Result<Partition, Error> {
        let precision = (self.least_parts / PRECISION).max(1);
        let (mut too_few, mut step) = (self.least_parts - 1, precision);
        let mut best = partition(self.least_parts)?;
        while is_overweight(&best) {
            if best.k() == self.most_parts {
                return Ok(best);
            }
            (too_few, step) = (best.k(), step.max(self.parts_for_surplus(&best)));
            best = partition((too_few + step).min(self.most_parts))?;
            step *= 2;
        }
        while best.k() - too_few > precision {
            let found = partition(too_few.midpoint(best.k()))?;
            if is_overweight(&found) { too_few = found.k() } else { best = found }
        }
        Ok(best)
    }

    /// How many more parts the weight above the capacity would fill.
    fn parts_for_surplus(&self, partition: &Partition) -> usize {
        let surplus = |weight: Number| (weight.real() / self.capacity.real() - 1.0).max(0.0);
        let parts: f64 = partition.part_weights().into_iter().map(surplus).sum();
        (parts.ceil() as usize).min(self.most_parts)
    }
}

fn is_overweight(partition: &Partition) -> bool {
    partition.violations().iter().any(|each| matches!(each, Violation::Overweight { .. }))
}

fn item_of(task: &Task, v: Vertex) -> Item {
    let named = |list: &[u32]| list.get(v as usize).copied().filter(|&each| each != NO_PART);
    match (named(&task.placement.fixed), named(&task.placement.groups)) {
        (Some(part), _) => Item::Fixed(part),
        (None, Some(group)) => Item::Group(task.placement.group_ids[group as usize]),
        (None, None) => Item::Vertex(v),
    }
}

/// A lower bound on the bins of `capacity` that hold `weights`, none of which is above it.
fn least_bins(weights: &[Weight], capacity: Weight) -> usize {
    let by_count = (1..=MOST_ITEMS_COUNTED).map(|per_bin| {
        let heavy = weights.iter().filter(|&&weight| weight > capacity / (per_bin + 1));
        heavy.count().div_ceil(per_bin as usize)
    });
    let total = weights.iter().sum::<Weight>() as u64;
    by_count.fold(total.div_ceil(capacity.max(1) as u64) as usize, usize::max)
}

fn too_heavy(
    graph: &InputGraph,
    members: &[(Item, Vertex)],
    constraint: usize,
    capacity: Number,
) -> Error {
    let subject = match members[0].0 {
        Item::Vertex(v) => format!("vertex {v} weighs"),
        Item::Group(id) => format!("group {id} weighs"),
        Item::Fixed(part) => format!("the vertices fixed to part {part} weigh"),
    };
    let weights = members.iter().map(|&(_, v)| graph.vertex_weight(v, constraint));
    let weight = in_full(weights.reduce(Number::plus).expect("an item has a vertex"));
    let which = match graph.constraints() {
        1 => String::new(),
        _ => format!(" under constraint {constraint}"),
    };
    Error::Request(format!(
        "{subject} {weight}{which}, more than max_weights = {}, so no number of parts fits",
        in_full(capacity)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_bound_counts_both_weight_and_heavy_items() {
        assert_eq!(least_bins(&[1; 21], 10), 3);
        assert_eq!(least_bins(&[6; 5], 10), 5);
        assert_eq!(least_bins(&[4; 9], 11), 5);
        assert_eq!(least_bins(&[5; 4], 10), 2);
        assert_eq!(least_bins(&[0; 4], 0), 0);
    }
}
