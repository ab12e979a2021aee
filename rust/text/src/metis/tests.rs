use partita_core::Error;
use partita_core::internal::input::{InputGraph, Values};
use partita_core::internal::samples::{on_threads, random_graph};

use super::*;
use crate::testing::{GraphContents, assert_refused, read_both_ways};

fn feed(blocks: Vec<&[u8]>, threads: usize) -> Result<InputGraph, Error> {
    on_threads(threads, |workers| {
        let mut reader = MetisReader::default();
        let fed = blocks.into_iter().try_for_each(|block| reader.feed(block, workers));
        Ok(fed.and_then(|()| reader.finish(workers)))
    })
}

fn read(text: &str) -> Result<GraphContents, String> {
    read_both_ways(text, |blocks| Ok(GraphContents::of(&feed(blocks, 1)?)))
}

fn read_chaco(text: &str) -> Result<GraphContents, String> {
    read_both_ways(text, |blocks| {
        let mut reader = NumberedChacoReader::default();
        blocks.into_iter().try_for_each(|block| reader.feed(block))?;
        Ok(GraphContents::of(&on_threads(1, |workers| Ok(reader.finish(workers)))?))
    })
}

fn write(input: &InputGraph) -> String {
    let rows = [0..2, 2..usize::MAX].map(|vertices| write_vertices(input, vertices));
    String::from_utf8([write_header(input), rows.concat()].concat()).unwrap()
}

#[test]
fn weights_are_read_between_comments_and_padding() {
    let text = "% a path\n\n3 2 11\n4 2 7\n% the middle\n5 3 8 1 7 % unsorted\n6\t2 8\n\n\n";
    assert_eq!(read(text), Ok(GraphContents::weighted_path()));
}

#[test]
fn remarks_may_follow_the_header_and_the_last_vertex() {
    let text = "3 2 11 a path of 3\n4 2 7\n5 3 8 1 7\n6 2 8\n\n2 edges\n1 2 3\n";
    assert_eq!(read(text), Ok(GraphContents::weighted_path()));
}

#[test]
fn parallel_edges_that_the_header_counts_add_up() {
    let text = "3 3 11\n4 2 3 2 4\n5 1 4 3 8 1 3\n6 2 8\n";
    assert_eq!(read(text), Ok(GraphContents::weighted_path()));
}

#[test]
fn a_file_is_written_as_it_was_read() {
    for text in ["3 1\n3\n\n1\n", "2 1 001\n2 0.5\n1 0.5\n", "2 1 110 2\n9 1 2 2\n8 3 4 1\n"] {
        assert_eq!(write(&feed(vec![text.as_bytes()], 1).unwrap()), text);
    }
}

#[test]
fn a_file_of_several_pieces_gives_the_same_graph_and_lines() {
    let graph = random_graph(6000, 20_000, 9, 1);
    let input = on_threads(1, |workers| InputGraph::from_graph(&graph, workers));
    let text = write(&input).replace('\n', "\n% comment\n");
    assert!(text.len() > 2 << 17);
    let found = feed(vec![text.as_bytes()], 3).unwrap();
    assert_eq!(GraphContents::of(&found), GraphContents::of(&input));
    let message = feed(vec![format!("{text}1\n").as_bytes()], 3).err().unwrap().to_string();
    assert!(message.starts_with("line 12003: the header promises 6000 vertices"), "{message}");
}

#[test]
fn a_fault_is_named_with_its_line() {
    assert_refused(
        read,
        &[
            ("% nothing\n", "line 1: the file has no header"),
            ("2 1 2\n", "line 1: the header's fmt is 2"),
            ("2 1\n2\n", "line 1: the header promises 2 vertices"),
            ("2 5\n2\n1\n", "line 1: the header promises 5 edges"),
            ("2 1\n2\n% comment\n3\n", "line 4: neighbour 3 is not among"),
            ("2 1 1\n2 1\n1\n", "line 3: expected an edge weight"),
            ("2 0 10\n1\n\n", "line 3: expected a vertex weight"),
            ("2 1\n2\n\n", "line 2: "),
        ],
    );
}

#[test]
fn a_stretch_knows_the_lines_of_its_rows() {
    let header = header_in(b"3 2 11\n", 1).unwrap().unwrap();
    let text = b"5 1 7 3 8\n% comment\n6 2 8\n";
    assert_eq!(count_rows(text), (3, 2));
    let mut reader = StretchReader::new(header, 2, 1);
    on_threads(1, |workers| reader.feed(text, workers));
    let stretch = reader.finish();
    assert_eq!((stretch.offsets, stretch.neighbors), (vec![0, 2, 3], vec![0, 2, 1]));
    assert_eq!((stretch.vertex_weights, stretch.lines), (Values::Integers(vec![5, 6]), vec![3, 5]));
}

#[test]
fn a_numbered_chaco_vertex_may_take_several_lines() {
    let text = "3 2 111\n1 4 2 7\n2 5 1 7\n2 3 8\n3 6 2 8\n";
    assert_eq!(read_chaco(text), Ok(GraphContents::weighted_path()));
    assert_refused(read_chaco, &[("3 0 100\n1\n3\n", "line 3: expected vertex number 2")]);
}
