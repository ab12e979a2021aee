//! Writing, a range of vertices at a time. Weights that are all ones are left out.

use std::ops::Range;

use crate::print::{push_number, push_unsigned};
use partita_core::internal::graph::Vertex;
use partita_core::internal::input::{InputGraph, Values};

pub fn write_header(input: &InputGraph) -> Vec<u8> {
    let (graph, data) = (input.graph(), input.vertices());
    let mut text = format!("{} {}", graph.num_vertices(), graph.num_edges());
    let fmt = [data.sizes != Values::Ones, data.weights != Values::Ones, input.has_edge_weights()];
    if fmt.contains(&true) {
        text.push(' ');
        text.extend(fmt.map(|present| if present { '1' } else { '0' }));
    }
    if data.constraints > 1 {
        text += &format!(" {}", data.constraints);
    }
    (text + "\n").into_bytes()
}

pub fn write_vertices(input: &InputGraph, vertices: Range<usize>) -> Vec<u8> {
    let (graph, data) = (input.graph(), input.vertices());
    let columns = |values: &Values, count| if *values == Values::Ones { 0 } else { count };
    let (sizes, weights) = (columns(&data.sizes, 1), columns(&data.weights, data.constraints));
    let has_edge_weights = input.has_edge_weights();
    let mut text = Vec::new();
    for v in vertices.start..vertices.end.min(graph.num_vertices()) {
        for (values, count) in [(&data.sizes, sizes), (&data.weights, weights)] {
            for column in 0..count {
                push_number(&mut text, values.get(v * count + column));
                text.push(b' ');
            }
        }
        for arc in graph.arcs(v as Vertex) {
            push_unsigned(&mut text, u64::from(graph.all_neighbors()[arc]) + 1);
            text.push(b' ');
            if has_edge_weights {
                push_number(&mut text, input.arc_weight(arc));
                text.push(b' ');
            }
        }
        text.pop_if(|last| *last == b' ');
        text.push(b'\n');
    }
    text
}
