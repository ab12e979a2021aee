//! Scotch source graphs: the version, the numbers of vertices and arcs, the base and three flags.
//! Then, per vertex: its label, its weight, its degree, and each neighbour after the edge's weight.
//! Line ends mean no more than blanks.

use std::collections::HashMap;
use std::ops::Range;

use super::print::push_number;
use super::scan::Scanner;
use partita_core::Error;
use partita_core::internal::graph::Vertex;
use partita_core::internal::input::{
    InputGraph, Number, Origin, RawRows, Values, VertexData, check_arc_count,
};
use partita_core::internal::runtime::Workers;

#[derive(Debug, Default)]
pub struct ScotchReader {
    numbers: Vec<i64>,
    /// For each line, how many numbers come before it.
    line_starts: Vec<usize>,
}

impl ScotchReader {
    pub fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        let mut scanner = Scanner::new(text);
        while !scanner.is_done() {
            self.line_starts.push(self.numbers.len());
            while scanner.has_data() {
                let at_line = |cause| Error::Format { line: self.line_starts.len(), cause };
                self.numbers.push(scanner.integer("a whole number").map_err(at_line)?);
            }
            scanner.next_line();
        }
        Ok(())
    }

    fn line_of(&self, place: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= place).max(1)
    }

    fn error(&self, place: usize, cause: String) -> Error {
        Error::Format { line: self.line_of(place), cause }
    }

    /// The number at `place`, which moves on. No number in the format is negative.
    fn take(&self, place: &mut usize, what: &str) -> Result<i64, Error> {
        *place += 1;
        let found = match self.numbers.get(*place - 1) {
            Some(&number @ 0..) => return Ok(number),
            Some(number) => format!("found {number}"),
            None => "the file ends".into(),
        };
        Err(self.error(*place - 1, format!("expected {what}, but {found}")))
    }

    /// The graph, and the number by which the file knows each vertex.
    pub fn finish(self, workers: Workers) -> Result<(InputGraph, Vec<i64>), Error> {
        let place = &mut 0;
        let version = self.take(place, "the version")?;
        if version != 0 {
            return Err(self.error(0, format!("the version is {version}; a Scotch graph has 0")));
        }
        let count = self.take(place, "the number of vertices")?;
        let arcs = self.take(place, "the number of arcs")?;
        check_arc_count(arcs.max(count) as u64).map_err(|e| self.error(2, e.to_string()))?;
        let (base, flags) = (self.take(place, "the base")?, self.take(place, "the flags")?);
        if base > 1 || flags > 999 {
            let cause = format!("expected base 0 or 1 and three flags, but found {base} {flags}");
            return Err(self.error(4, cause));
        }
        let [has_labels, has_edge_weights, has_weights] = [100, 10, 1].map(|d| flags / d % 10 != 0);

        let (mut starts, mut labels, mut offsets) = (Vec::new(), Vec::new(), vec![0]);
        let (mut ends, mut edge_weights) = (Vec::new(), Values::Ones);
        let mut vertices = VertexData::default();
        for v in 0..count {
            starts.push(*place);
            labels.push(if has_labels { self.take(place, "a vertex label")? } else { base + v });
            if has_weights {
                vertices.weights.push_integer(self.take(place, "a vertex weight")?);
            }
            for _ in 0..self.take(place, "a degree")? {
                if has_edge_weights {
                    edge_weights.push_integer(self.take(place, "an edge weight")?);
                }
                ends.push(self.take(place, "a neighbour")?);
            }
            offsets.push(ends.len() as u32);
        }
        if *place < self.numbers.len() {
            let cause = format!("the header promises {count} vertices, but more numbers follow");
            return Err(self.error(*place, cause));
        }
        if ends.len() as i64 != arcs {
            let cause = format!("the header promises {arcs} arcs, but the file has {}", ends.len());
            return Err(self.error(2, cause));
        }

        let mut by_label = HashMap::new();
        for (v, &label) in labels.iter().enumerate().filter(|_| has_labels) {
            if by_label.insert(label, v as i64).is_some() {
                return Err(self.error(starts[v], format!("two vertices have the label {label}")));
            }
        }
        let mut neighbors = Vec::with_capacity(ends.len());
        for (arc, end) in ends.into_iter().enumerate() {
            let found = if has_labels { by_label.get(&end).copied() } else { Some(end - base) };
            let Some(neighbor) = found.filter(|found| (0..count).contains(found)) else {
                let v = offsets.partition_point(|&start| start as usize <= arc) - 1;
                let cause = format!("neighbour {end} is not among the vertices");
                return Err(self.error(starts[v], cause));
            };
            neighbors.push(neighbor as Vertex);
        }
        let origin = Origin::Labelled(&|v| (self.line_of(starts[v]), labels[v] as usize));
        let rows = RawRows::simple(offsets, neighbors, edge_weights);
        let input = InputGraph::from_rows(rows, vertices, origin, workers)?;
        Ok((input, labels))
    }
}

/// The lines of `vertices`, after the header if they start at 0. The graph must have whole weights,
/// one per vertex, and `labels` one entry per vertex.
pub fn write(
    input: &InputGraph,
    base: i64,
    labels: Option<&[i64]>,
    vertices: Range<usize>,
) -> Vec<u8> {
    let (graph, weights) = (input.graph(), &input.vertices().weights);
    let flags = [labels.is_some(), input.has_edge_weights(), *weights != Values::Ones];
    let [has_labels, has_edge_weights, has_weights] = flags;
    let mut text = Vec::new();
    if vertices.start == 0 {
        let (count, arcs) = (graph.num_vertices(), 2 * graph.num_edges());
        let flags: String = flags.iter().map(|&flag| if flag { '1' } else { '0' }).collect();
        text = format!("0\n{count} {arcs}\n{base} {flags}\n").into_bytes();
    }
    let label = |v: usize| Number::Integer(labels.map_or(base + v as i64, |all| all[v]).into());
    for v in vertices.start..vertices.end.min(graph.num_vertices()) {
        let mut push = |present: bool, number: Number| {
            if present {
                push_number(&mut text, number);
                text.push(b' ');
            }
        };
        push(has_labels, label(v));
        push(has_weights, weights.get(v));
        push(true, Number::Integer(graph.degree(v as Vertex) as i128));
        for arc in graph.arcs(v as Vertex) {
            push(has_edge_weights, input.arc_weight(arc));
            push(true, label(graph.all_neighbors()[arc] as usize));
        }
        text.pop();
        text.push(b'\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use partita_core::internal::samples::on_threads;

    use super::*;
    use crate::testing::{GraphContents, assert_refused, read_both_ways};

    const LABELLED: &str = "0\n3 4\n1 111\n30 4 1 7 10\n10 5 2 7 30 8 20\n20 6 1 8 10\n";

    fn feed(blocks: Vec<&[u8]>) -> Result<(InputGraph, Vec<i64>), Error> {
        let mut reader = ScotchReader::default();
        blocks.into_iter().try_for_each(|block| reader.feed(block))?;
        on_threads(1, |workers| Ok(reader.finish(workers)))
    }

    fn read(text: &str) -> Result<GraphContents, String> {
        read_both_ways(text, |blocks| Ok(GraphContents::of(&feed(blocks)?.0)))
    }

    #[test]
    fn labels_and_line_ends_do_not_change_the_graph() {
        for text in [LABELLED, "0 3 4 0 011 4 1 7 1 5\n2 7 0 8 2 6 1 8 1\n"] {
            assert_eq!(read(text), Ok(GraphContents::weighted_path()));
        }
    }

    #[test]
    fn a_file_is_written_as_it_was_read() {
        let (input, labels) = feed(vec![LABELLED.as_bytes()]).unwrap();
        let text = [0..1, 1..9].map(|vertices| write(&input, 1, Some(&labels), vertices)).concat();
        assert_eq!(text, LABELLED.as_bytes());
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert_refused(
            read,
            &[
                ("1\n", "line 1: the version is 1"),
                ("0\n2 4\n0 000\n1 1\n1 0\n", "line 2: the header promises 4 arcs"),
                ("0\n2 2\n0 000\n1 1\n1 2\n", "line 5: neighbour 2 is not among"),
                ("0\n2 0\n0 100\n7 0\n7 0\n", "line 5: two vertices have the label 7"),
                ("0\n2 2\n0 000\n1 1\n", "line 4: expected a degree, but the file ends"),
            ],
        );
    }
}
