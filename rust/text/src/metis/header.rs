//! The first line.

use crate::scan::{Scanner, unexpected};
use partita_core::Error;
use partita_core::internal::graph::MOST_VERTICES;

#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub vertices: usize,
    pub edges: usize,
    pub has_sizes: bool,
    /// 0 if the vertices have no weights.
    pub constraints: usize,
    pub has_edge_weights: bool,
}

impl Header {
    pub fn read(scanner: &mut Scanner) -> Result<Self, String> {
        let vertices = count(scanner, "the number of vertices")?;
        let edges = count(scanner, "the number of edges")?;
        let fmt = if has_number(scanner) { scanner.integer("the header's fmt")? } else { 0 };
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&fmt) {
            return Err(format!("the header's fmt is {fmt}; it takes up to three digits, 0 or 1"));
        }
        let ncon = if has_number(scanner) { count(scanner, "the header's ncon")? } else { 0 };
        if has_number(scanner) {
            return Err(unexpected("the end of the header", scanner.word()));
        }
        let has_weights = fmt / 10 % 10 == 1;
        if ncon > 0 && !has_weights {
            return Err(format!(
                "the header's ncon is {ncon}, but fmt {fmt:03} has no vertex weights"
            ));
        }
        let constraints = if has_weights { ncon.max(1) } else { 0 };
        Ok(Self {
            vertices,
            edges,
            has_sizes: fmt >= 100,
            constraints,
            has_edge_weights: fmt % 10 == 1,
        })
    }

    /// The header of a file that has ended, if it has one, and as many `rows` as that promises.
    pub fn check_rows(header: Option<Self>, rows: usize, line: usize) -> Result<Self, Error> {
        let cause = match header {
            Some(header) if rows >= header.vertices => return Ok(header),
            Some(Self { vertices, .. }) => {
                format!("the header promises {vertices} vertices, but the file ends after {rows}")
            }
            None => "the file has no header with the numbers of vertices and edges".into(),
        };
        Err(Error::Format { line, cause })
    }

    /// The file's rows list `entries` neighbours, which make `edges` edges.
    pub fn check_edges(self, edges: usize, entries: usize, line: usize) -> Result<(), Error> {
        // Writers count a loop as no edge, half an edge or a whole one.
        if [edges, entries / 2, entries - edges].contains(&self.edges) {
            return Ok(());
        }
        let cause = format!("the header promises {} edges, but the file has {edges}", self.edges);
        Err(Error::Format { line, cause })
    }
}

/// Whether the next word starts as a number does. Any other word starts a remark.
fn has_number(scanner: &mut Scanner) -> bool {
    scanner.has_word()
        && matches!(scanner.rest(), [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..])
}

fn count(scanner: &mut Scanner, what: &str) -> Result<usize, String> {
    let value = scanner.integer(what)?;
    let in_range = usize::try_from(value).ok().filter(|&value| value <= MOST_VERTICES);
    in_range.ok_or_else(|| format!("{what} is {value}; it must be between 0 and {MOST_VERTICES}"))
}
