//! Rows of neighbours, as METIS reads them.

use partita_core::internal::input::{Amounts, Repeats};
use partita_core::{Error, GraphBuilder, Host, InputGraph, with_host};

/// The graph in which a repeated neighbour is a parallel edge, and a self-loop is never cut.
///
/// Without edge weights, repeats that the two ends count differently are a mistake, and count once.
/// If the builder may symmetrize, such rows may also be the pattern of an unsymmetric matrix.
pub fn read_graph(mut builder: GraphBuilder, host: &dyn Host) -> Result<InputGraph, Error> {
    let mut as_given = builder;
    (as_given.options.repeats, as_given.options.symmetrize) = (Repeats::Add, false);
    builder.options.repeats = Repeats::KeepLargest;
    let has_edge_weights = !matches!(builder.options.edge_weights, Amounts::Ones);
    let graph = match with_host(host).build(as_given) {
        Err(Error::Graph(_)) if !has_edge_weights => with_host(host).build(builder),
        graph => graph,
    };
    graph.map_err(|error| match error {
        // The core's remedy is an argument that METIS's calls lack.
        Error::Graph(cause) => Error::Graph(match cause.split_once("; symmetrize") {
            Some((fault, _)) => format!("{fault}; list each edge at both ends, with one weight"),
            None => cause,
        }),
        other => other,
    })
}
