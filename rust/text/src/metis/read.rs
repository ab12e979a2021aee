//! Reading, with the pieces of each block scanned in parallel.

use super::header::Header;
use crate::scan::{Scanner, pieces};
use partita_core::Error;
use partita_core::internal::graph::Vertex;
use partita_core::internal::input::{
    InputGraph, Origin, RawRows, Values, VertexData, check_arc_count,
};
use partita_core::internal::runtime::Workers;

/// Bytes per task. Longer tasks cost less to hand out, and shorter ones keep the threads even.
const PIECE_LENGTH: usize = 1 << 17;

/// The rows of consecutive lines. A row is any line but a comment.
#[derive(Debug, Default)]
pub(super) struct MetisRows {
    /// Where each row ends in `neighbors`.
    pub ends: Vec<u32>,
    pub neighbors: Vec<Vertex>,
    pub edge_weights: Values,
    pub vertex_weights: Values,
    sizes: Values,
    /// For each comment, the number of rows before it.
    comments: Vec<usize>,
}

/// A scanned piece. It does not know its place, so only the reader can tell whether an empty row is
/// a vertex or padding after the last one.
#[derive(Default)]
struct ScannedPiece {
    lines: MetisRows,
    first_empty_row: Option<usize>,
    /// The rows that hold a word, as runs `(first, last)`.
    filled: Vec<(usize, usize)>,
    /// What is wrong with the row after the last one.
    fault: Option<String>,
}

impl ScannedPiece {
    fn scan(text: &[u8], header: Header) -> Self {
        let (mut piece, mut scanner) = (Self::default(), Scanner::new(text));
        piece.lines.neighbors.reserve(text.len() / 4);
        while !scanner.is_done() {
            let row = piece.lines.ends.len();
            if scanner.at_comment() {
                piece.lines.comments.push(row);
                scanner.next_line();
                continue;
            }
            if scanner.has_word() {
                match piece.filled.last_mut() {
                    Some(run) if run.1 + 1 == row => run.1 = row,
                    _ => piece.filled.push((row, row)),
                }
                if let Err(cause) = piece.lines.scan_row(&mut scanner, header) {
                    piece.fault = Some(cause);
                    break;
                }
            } else {
                piece.first_empty_row.get_or_insert(row);
            }
            piece.lines.ends.push(piece.lines.neighbors.len() as u32);
            scanner.next_line();
        }
        piece
    }
}

impl MetisRows {
    #[inline]
    pub fn scan_row(&mut self, scanner: &mut Scanner, header: Header) -> Result<(), String> {
        if header.has_sizes {
            scanner.number("a vertex size", &mut self.sizes)?;
        }
        for _ in 0..header.constraints {
            scanner.number("a vertex weight", &mut self.vertex_weights)?;
        }
        if !header.has_edge_weights && scanner.has_word() {
            scanner.plain_indices(header.vertices, &mut self.neighbors);
        }
        while scanner.has_data() {
            let (neighbor, count) = (scanner.integer("a neighbour")?, header.vertices);
            if neighbor < 1 || neighbor > count as i64 {
                return Err(format!(
                    "neighbour {neighbor} is not among the vertices, 1 to {count}"
                ));
            }
            self.neighbors.push((neighbor - 1) as Vertex);
            if header.has_edge_weights {
                scanner.number("an edge weight", &mut self.edge_weights)?;
            }
        }
        Ok(())
    }

    /// `ends` must be the offsets, from 0.
    pub fn into_input(
        self,
        header: Header,
        header_line: usize,
        origin: Origin,
        workers: Workers,
    ) -> Result<InputGraph, Error> {
        let Self { ends: mut offsets, neighbors, edge_weights, vertex_weights, sizes, .. } = self;
        offsets.shrink_to_fit();
        let entries = neighbors.len();
        let constraints = header.constraints.max(1);
        let vertices = VertexData { weights: vertex_weights, constraints, sizes };
        let rows = RawRows::simple(offsets, neighbors, edge_weights);
        let input = InputGraph::from_rows(rows, vertices, origin, workers)?;
        header.check_edges(input.graph().num_edges(), entries, header_line)?;
        Ok(input)
    }
}

#[derive(Debug, Default)]
pub struct MetisReader {
    header: Option<Header>,
    /// The header's line, or the lines seen while there is none.
    header_line: usize,
    /// Rows so far, with the padding.
    rows: usize,
    /// Its `ends` start with a 0, and so are the offsets.
    lines: MetisRows,
}

impl MetisReader {
    /// For the text after the first `lines` lines of a file, which hold its header and `rows` rows.
    pub(super) fn resume(header: Header, lines: usize, rows: usize) -> Self {
        let ends = MetisRows { ends: vec![0], ..MetisRows::default() };
        Self { header: Some(header), header_line: lines - rows, rows, lines: ends }
    }

    /// The rows that were fed, and the line of each. The first is row `first` of the file.
    pub(super) fn into_rows(self, first: usize) -> (MetisRows, Vec<i64>) {
        let rows = first..first + self.lines.ends.len() - 1;
        let numbers = rows.map(|row| self.line_of(row) as i64).collect();
        (self.lines, numbers)
    }

    pub fn feed(&mut self, text: &[u8], workers: Workers) -> Result<(), Error> {
        let mut scanner = Scanner::new(text);
        while self.header.is_none() && !scanner.is_done() {
            self.header_line += 1;
            if scanner.has_data() {
                let at_line = |cause| Error::Format { line: self.header_line, cause };
                self.header = Some(Header::read(&mut scanner).map_err(at_line)?);
                self.lines.ends.push(0);
            }
            scanner.next_line();
        }
        let Some(header) = self.header else { return Ok(()) };
        let tasks = pieces(scanner.rest(), PIECE_LENGTH);
        let scanned = workers.map(tasks, |text| ScannedPiece::scan(text, header))?;
        scanned.into_iter().try_for_each(|piece| self.append(piece, header))
    }

    fn append(&mut self, piece: ScannedPiece, header: Header) -> Result<(), Error> {
        let (first, lines) = (self.rows, piece.lines);
        self.lines.comments.extend(lines.comments.iter().map(|row| first + row));
        let wanted = header.vertices.saturating_sub(first);
        let error = |row, cause| Err(Error::Format { line: self.line_of(first + row), cause });
        let needs_words = header.has_sizes || header.constraints > 0;
        if let Some(row) = piece.first_empty_row.filter(|&row| needs_words && row < wanted) {
            let missing = if header.has_sizes { "size" } else { "weight" };
            return error(row, format!("expected a vertex {missing}, but the line is empty"));
        }
        if let Some(run) = piece.filled.iter().find(|run| run.1 >= wanted) {
            let cause = format!(
                "the header promises {} vertices, but there are more lines \
                 (an empty line is a vertex with no neighbour)",
                header.vertices
            );
            return error(run.0.max(wanted), cause);
        }
        if let Some(cause) = piece.fault {
            return error(lines.ends.len(), cause);
        }
        let arcs = self.lines.neighbors.len();
        if let Err(too_many) = check_arc_count((arcs + lines.neighbors.len()) as u64) {
            return error(0, too_many.to_string());
        }
        self.rows += lines.ends.len();
        self.lines.ends.extend(lines.ends.iter().take(wanted).map(|end| arcs as u32 + end));
        self.lines.neighbors.extend(lines.neighbors);
        self.lines.edge_weights.append(lines.edge_weights);
        self.lines.vertex_weights.append(lines.vertex_weights);
        self.lines.sizes.append(lines.sizes);
        Ok(())
    }

    fn line_of(&self, row: usize) -> usize {
        self.header_line + 1 + row + self.lines.comments.partition_point(|&before| before <= row)
    }

    pub fn finish(mut self, workers: Workers) -> Result<InputGraph, Error> {
        let header_line = self.header_line.max(1);
        let header = Header::check_rows(self.header, self.rows, header_line)?;
        let comments = std::mem::take(&mut self.lines.comments);
        let lines =
            std::mem::replace(&mut self.lines, MetisRows { comments, ..MetisRows::default() });
        lines.into_input(header, header_line, Origin::File(&|v| self.line_of(v)), workers)
    }
}
