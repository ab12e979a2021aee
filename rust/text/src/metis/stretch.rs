//! Reading a stretch of lines from the middle of a file, as each of several ranks does.

use super::header::Header;
use super::read::MetisReader;
use crate::scan::Scanner;
use partita_core::Error;
use partita_core::internal::graph::Vertex;
use partita_core::internal::input::Values;
use partita_core::internal::runtime::Workers;

/// The header, unless the text of this line is empty or a comment.
pub fn header_in(text: &[u8], line: usize) -> Result<Option<Header>, Error> {
    let mut scanner = Scanner::new(text);
    let header = scanner.has_data().then(|| Header::read(&mut scanner));
    header.transpose().map_err(|cause| Error::Format { line, cause })
}

/// The number of lines, and of rows: the lines that are not comments.
pub fn count_rows(text: &[u8]) -> (usize, usize) {
    let (mut scanner, mut lines, mut rows) = (Scanner::new(text), 0, 0);
    while !scanner.is_done() {
        lines += 1;
        rows += usize::from(!scanner.at_comment());
        scanner.next_line();
    }
    (lines, rows)
}

/// Rows that are not yet checked against each other.
#[derive(Debug)]
pub struct Stretch {
    pub offsets: Vec<u32>,
    pub neighbors: Vec<Vertex>,
    pub edge_weights: Values,
    pub vertex_weights: Values,
    /// Each row's line.
    pub lines: Vec<i64>,
}

#[derive(Debug)]
pub struct StretchReader {
    reader: MetisReader,
    first_row: usize,
}

impl StretchReader {
    /// For the text after the first `lines` lines of a file, which hold its header and `rows` rows.
    pub fn new(header: Header, lines: usize, rows: usize) -> Self {
        Self { reader: MetisReader::resume(header, lines.max(rows), rows), first_row: rows }
    }

    pub fn feed(&mut self, text: &[u8], workers: Workers) -> Result<(), Error> {
        self.reader.feed(text, workers)
    }

    pub fn finish(self) -> Stretch {
        let (rows, lines) = self.reader.into_rows(self.first_row);
        let (edge_weights, vertex_weights) = (rows.edge_weights, rows.vertex_weights);
        Stretch {
            offsets: rows.ends,
            neighbors: rows.neighbors,
            edge_weights,
            vertex_weights,
            lines,
        }
    }
}
