//! Splits a grid with each preset, and reports the cut and the heaviest part.
//!
//! `cargo run --release -p partita-core --example grid`

use std::thread::available_parallelism;

use partita_core::internal::input::{Amounts, Indices, InputGraph, VertexData};
use partita_core::internal::runtime::{self, Silent};
use partita_core::{Error, Graph, Part, Preset, Request, partition};

const SIDE: i32 = 40;
const PARTS: usize = 4;
const IMBALANCE: f64 = 0.03;

fn main() -> Result<(), Error> {
    let input = grid()?;
    let graph = input.graph();
    println!("{} vertices, {} edges, {PARTS} parts", graph.num_vertices(), graph.num_edges());
    for preset in [Preset::Fast, Preset::Default, Preset::Strong] {
        let labels = split(graph, preset)?;
        let (cut, heaviest) = (cut(graph, &labels), heaviest_part(&labels));
        println!("{preset:?}: cut {cut}, heaviest part {heaviest}");
    }
    Ok(())
}

fn grid() -> Result<InputGraph, Error> {
    let count = SIDE * SIDE;
    let across = (0..count).filter(|v| v % SIDE > 0).flat_map(|v| [v - 1, v]);
    let down = (SIDE..count).flat_map(|v| [v - SIDE, v]);
    let ends: Vec<i32> = across.chain(down).collect();
    runtime::run(1, ends.len(), &Silent, |workers| {
        let ends = Indices::Narrow(&ends);
        InputGraph::from_edges(count as usize, ends, Amounts::Ones, VertexData::default(), workers)
    })
}

fn split(graph: &Graph, preset: Preset) -> Result<Vec<Part>, Error> {
    let mut request = Request::equal_parts(graph, PARTS, IMBALANCE);
    request.preset = preset;
    request.threads = available_parallelism().map_or(1, usize::from);
    partition(graph, &request, &Silent)
}

fn cut(graph: &Graph, labels: &[Part]) -> usize {
    let edges = graph.vertices().flat_map(|v| graph.neighbors(v).iter().map(move |&u| (v, u)));
    edges.filter(|&(v, u)| labels[v as usize] < labels[u as usize]).count()
}

fn heaviest_part(labels: &[Part]) -> usize {
    let mut sizes = [0; PARTS];
    for &label in labels {
        sizes[label as usize] += 1;
    }
    sizes.into_iter().max().unwrap_or(0)
}

#[test]
fn the_example_runs() -> Result<(), Error> {
    main()
}

#[test]
fn the_parts_are_balanced_and_beat_strips() -> Result<(), Error> {
    let (input, side) = (grid()?, SIDE as usize);
    let labels = split(input.graph(), Preset::Default)?;
    assert!(heaviest_part(&labels) as f64 <= (1.0 + IMBALANCE) * (side * side / PARTS) as f64);
    assert!((side..(PARTS - 1) * side).contains(&cut(input.graph(), &labels)));
    Ok(())
}
