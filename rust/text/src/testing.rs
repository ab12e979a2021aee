//! What the readers' tests share.

use partita_core::internal::input::{InputGraph, Values};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Config::default() }
}

/// The text in blocks of one line each, and as a single block. A reader must treat both alike.
fn blockings(text: &str) -> [Vec<&[u8]>; 2] {
    [text.split_inclusive('\n').map(str::as_bytes).collect(), vec![text.as_bytes()]]
}

/// What `read` gives for both [`blockings`], with an error as its message.
pub fn read_both_ways<T: PartialEq + std::fmt::Debug>(
    text: &str,
    read: impl Fn(Vec<&[u8]>) -> Result<T, partita_core::Error>,
) -> Result<T, String> {
    let [by_lines, whole] = blockings(text).map(|blocks| read(blocks).map_err(|e| e.to_string()));
    assert_eq!(by_lines, whole);
    whole
}

/// Asserts that `read` refuses each text, with a message that starts as given.
pub fn assert_refused<T>(read: impl Fn(&str) -> Result<T, String>, cases: &[(&str, &str)]) {
    for (text, start) in cases {
        let message = read(text).err().unwrap_or_else(|| panic!("{text:?} was accepted"));
        assert!(message.starts_with(start), "{text:?} gave {message:?}");
    }
}

/// A graph in a form that can be compared.
#[derive(Debug, PartialEq)]
pub struct GraphContents {
    pub rows: Vec<Vec<u32>>,
    pub edge_weights: Values,
    pub vertex_weights: Values,
}

impl GraphContents {
    pub fn of(input: &InputGraph) -> Self {
        let graph = input.graph();
        Self {
            rows: graph.vertices().map(|v| graph.neighbors(v).to_vec()).collect(),
            edge_weights: input.edge_weights(),
            vertex_weights: input.vertices().weights.clone(),
        }
    }

    /// A path of three vertices that weigh 4, 5 and 6, whose edges weigh 7 and 8.
    pub fn weighted_path() -> Self {
        Self {
            rows: vec![vec![1], vec![0, 2], vec![1]],
            edge_weights: Values::Integers(vec![7, 7, 8, 8]),
            vertex_weights: Values::Integers(vec![4, 5, 6]),
        }
    }
}
