//! The calls that take a graph and return a result.

use partita_core as core;

use super::graph::{Base, GraphArrays, at_least_zero};
use super::options::NamedValues;
use super::refuse;
use super::request::{ORDERING_OPTIONS, PARTITION_OPTIONS, Request};
use super::result::{Answer, Outcome};
use crate::guest::{self, Failure};

/// The arguments that every call has.
struct Arguments<'a> {
    graph: Option<&'a GraphArrays>,
    options: Option<&'a NamedValues>,
}

impl Arguments<'_> {
    /// Runs the function `name`, which takes the options in `known`.
    unsafe fn answer(
        self,
        name: &str,
        known: &[&str],
        work: impl FnOnce(&Request) -> Result<Answer, Failure>,
    ) -> Box<Outcome> {
        let defaults = NamedValues::default();
        let values = self.options.unwrap_or(&defaults);
        let mut base = Base::default();
        let answer = guest::enter(name, |guest| {
            let Some(arrays) = self.graph else { return refuse("the graph is NULL") };
            base = arrays.base()?;
            values.check(name, known)?;
            let asked = values.whole_number("threads")?;
            let threads = guest.threads(asked.map(|n| n.try_into().unwrap_or(usize::MAX)))?;
            let preset = if values.get("preset").is_none() { guest.preset()? } else { None };
            let graph = unsafe { arrays.build(threads) }?;
            guest.note("vertices", graph.num_vertices());
            guest.note("edges", graph.num_edges());
            work(&Request { graph, base, values, threads, preset: preset.unwrap_or_default() })
        });
        Box::new(Outcome::new(answer, base))
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_partition(
    graph: Option<&GraphArrays>,
    k: i32,
    options: Option<&NamedValues>,
) -> Box<Outcome> {
    let work = |request: &Request| {
        let found = match at_least_zero("k", k)? {
            0 => core::partition_to_fit(&request.graph, &request.options()?),
            k => core::partition(&request.graph, k, &request.options()?),
        };
        Answer::of_partition(found?, request.base)
    };
    unsafe { Arguments { graph, options }.answer("partita_partition", PARTITION_OPTIONS, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_refine(
    graph: Option<&GraphArrays>,
    labels: *const i32,
    k: i32,
    options: Option<&NamedValues>,
) -> Box<Outcome> {
    let work = |request: &Request| {
        let (labels, k) = (unsafe { request.labels(labels) }?, at_least_zero("k", k)?);
        let found = core::refine(&request.graph, &labels, k, &request.options()?)?;
        Answer::of_partition(found, request.base)
    };
    unsafe { Arguments { graph, options }.answer("partita_refine", PARTITION_OPTIONS, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_repartition(
    graph: Option<&GraphArrays>,
    labels: *const i32,
    k: i32,
    migration_cost: f64,
    options: Option<&NamedValues>,
) -> Box<Outcome> {
    let work = |request: &Request| {
        let (labels, k) = (unsafe { request.optional_labels(labels) }?, at_least_zero("k", k)?);
        let options = request.options()?;
        let found = core::repartition(&request.graph, &labels, k, migration_cost, &options)?;
        Answer::of_partition(found, request.base)
    };
    unsafe { Arguments { graph, options }.answer("partita_repartition", PARTITION_OPTIONS, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_evaluate(
    graph: Option<&GraphArrays>,
    labels: *const i32,
    k: i32,
    options: Option<&NamedValues>,
) -> Box<Outcome> {
    let work = |request: &Request| {
        let (labels, k) = (unsafe { request.labels(labels) }?, at_least_zero("k", k)?);
        let judged = core::evaluate(&request.graph, &labels, k, &request.options()?)?;
        Answer::of_partition(judged, request.base)
    };
    unsafe { Arguments { graph, options }.answer("partita_evaluate", PARTITION_OPTIONS, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_nested_dissection(
    graph: Option<&GraphArrays>,
    options: Option<&NamedValues>,
) -> Box<Outcome> {
    let work = |request: &Request| {
        let order = core::nested_dissection(&request.graph, &request.ordering_options()?)?;
        Ok(Answer::of_permutation(request.base.numbers(&order)?))
    };
    let arguments = Arguments { graph, options };
    unsafe { arguments.answer("partita_nested_dissection", ORDERING_OPTIONS, work) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_vertex_separator(
    graph: Option<&GraphArrays>,
    options: Option<&NamedValues>,
) -> Box<Outcome> {
    let work = |request: &Request| {
        let labels = core::vertex_separator(&request.graph, &request.ordering_options()?)?;
        Ok(Answer::of_labels(request.base.numbers(&labels)?))
    };
    let arguments = Arguments { graph, options };
    unsafe { arguments.answer("partita_vertex_separator", ORDERING_OPTIONS, work) }
}
