//! Splits a weighted grid into unequal parts, and then refines a poor partition of it.
//!
//! `cargo run --release -p partita-core --example weighted_grid`

use std::fmt::Display;

use partita_core::{Balance, Error, GraphBuilder, InputGraph, Options, Partition};
use partita_core::{partition, refine};

const SIDE: u32 = 20;
const TARGETS: [f64; 3] = [0.2, 0.3, 0.5];

fn main() -> Result<(), Error> {
    let (graph, k) = (grid()?, TARGETS.len());
    let mut options = Options::default();
    options.balance = Balance::default().with_imbalance(0.15).with_targets(TARGETS);
    options.seed = 7;
    print("partition", &partition(&graph, k, &options)?);

    let stripes: Vec<u32> = (0..SIDE * SIDE).map(|v| v % k as u32).collect();
    print("refine", &refine(&graph, &stripes, k, &options)?);

    // A limit that cannot be met is no error. The result says what gave way.
    options.balance = Balance::default().with_targets([1, 999, 1000]);
    options.fixed = vec![partita_core::NO_PART; graph.num_vertices()];
    options.fixed[4] = 0;
    print("overloaded", &partition(&graph, k, &options)?);
    Ok(())
}

/// A square grid whose vertices weigh 1 to 5 in turn.
fn grid() -> Result<InputGraph, Error> {
    let count = SIDE * SIDE;
    let across = (0..count).filter(|v| v % SIDE > 0).map(|v| [v - 1, v]);
    let down = (SIDE..count).map(|v| [v - SIDE, v]);
    let edges: Vec<[u32; 2]> = across.chain(down).collect();
    let weights: Vec<i64> = (0..count).map(|v| i64::from(v % 5 + 1)).collect();
    GraphBuilder::from_edges(count as usize, &edges).vertex_weights(&weights).build()
}

fn print(title: &str, result: &Partition) {
    println!("{title}");
    println!("  labels: {}", joined(result.labels()));
    println!("  cut: {}", result.cut());
    println!("  part_weights: {}", joined(&result.part_weights()));
    println!("  limits: {}", joined(&result.limits()));
    println!("  imbalance: {}", result.imbalance());
    println!("  balanced: {}", result.balanced());
    for violation in result.violations() {
        println!("  violation: {violation}");
    }
}

fn joined(values: &[impl Display]) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
