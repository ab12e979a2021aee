//! Reading, with the pieces of each block scanned in parallel.

use super::header::Header;
use crate::scan::{Scanner, parse, pieces};
use partita_core::Error;
use partita_core::internal::graph::Vertex;
use partita_core::internal::input::{
    InputGraph, Origin, RawRows, Repeats, Values, VertexData, check_arc_count,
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
    last_filled_row: Option<usize>,
    /// Whether the scan stopped at a row of numbers alone, which may be meant as a vertex.
    has_surplus_row: bool,
    /// What is wrong with the row after the last one.
    fault: Option<String>,
}

impl ScannedPiece {
    /// Stops at the first row after `wanted` rows that holds a word.
    fn scan(text: &[u8], header: Header, wanted: usize) -> Self {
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
                piece.last_filled_row = Some(row);
                if row >= wanted {
                    piece.has_surplus_row = is_numbers(&mut scanner);
                    break;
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

fn is_numbers(scanner: &mut Scanner) -> bool {
    std::iter::from_fn(|| scanner.has_data().then(|| scanner.word()))
        .all(|word| parse::<f64>(word).is_some())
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
        let mut rows = RawRows::simple(offsets, neighbors, edge_weights);
        // A header that counts every repeat announces parallel edges, and METIS cuts each of them.
        if entries == 2 * header.edges {
            rows.repeats = Repeats::Add;
        }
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
    /// Whether text has followed the last vertex. The rest of the file is then passed over.
    has_ended: bool,
}

impl MetisReader {
    /// For the text after the first `lines` lines of a file, which hold its header and `rows` rows.
    pub(super) fn resume(header: Header, lines: usize, rows: usize) -> Self {
        let ends = MetisRows { ends: vec![0], ..MetisRows::default() };
        Self {
            header: Some(header),
            header_line: lines - rows,
            rows,
            lines: ends,
            has_ended: false,
        }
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
        let Some(header) = self.header.filter(|_| !self.has_ended) else { return Ok(()) };
        let tasks = pieces(scanner.rest(), PIECE_LENGTH);
        let scanned =
            workers.map(tasks, |text| (text, ScannedPiece::scan(text, header, usize::MAX)))?;
        for (text, piece) in scanned {
            let wanted = header.vertices.saturating_sub(self.rows);
            if piece.last_filled_row.is_some_and(|row| row >= wanted) {
                self.has_ended = true;
                return self.append(ScannedPiece::scan(text, header, wanted), header);
            }
            self.append(piece, header)?;
        }
        Ok(())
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
        if piece.has_surplus_row {
            let cause = format!(
                "the header promises {} vertices, but there are more lines \
                 (an empty line is a vertex with no neighbour)",
                header.vertices
            );
            return error(lines.ends.len(), cause);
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
