//! The methods of two papers, as their authors describe them.

pub mod hendrickson_leland;
pub mod kernighan_lin;

use partita_core::internal::graph::Graph;
use partita_core::{Error, Part};

fn check_labels(graph: &Graph, labels: &[Part], count: usize) -> Result<(), Error> {
    let n = graph.num_vertices();
    if labels.len() != n || labels.iter().any(|&label| label as usize >= count) {
        return Err(Error::Request(format!("expected {n} labels below {count}")));
    }
    Ok(())
}
