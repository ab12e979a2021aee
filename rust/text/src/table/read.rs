//! Reading the rows of a table whose layout is known.

use super::cells::{Cell, MOST_COLUMNS, after_line, split};
use super::keys::{KeyNames, Keys};
use super::numbers::{DecimalMarks, NumberParser};
use crate::scan::{Scanner, unexpected};
use partita_core::Error;
use partita_core::internal::input::Values;

/// A quote that is open for more bytes than this is taken to be a mistake.
const LONGEST_ROW: usize = 1 << 20;
/// The bytes that an entry of [`Table::runs`] takes as a pair of numbers in a Python list.
const RUN_BYTES: usize = 136;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ColumnKind {
    Key,
    Number,
}

pub struct TableLayout {
    /// `None` stands for any run of blanks.
    pub separator: Option<u8>,
    /// `None` leaves the decimal mark open: see [`Table::marks`].
    pub decimal: Option<u8>,
    /// Lines before this one are passed over.
    pub first_line: usize,
    /// The number of cells in a full row.
    pub width: usize,
    /// The columns to read.
    pub columns: Vec<(usize, ColumnKind)>,
    /// Whether a full row that starts like `#tag` is data, and no comment.
    pub has_tags: bool,
    /// Whether an empty cell in a column of numbers stands for 0.
    pub has_gaps: bool,
}

#[derive(Debug, PartialEq)]
pub struct Table {
    pub rows: usize,
    /// The key cells, row by row: numbers, or indices into `names`.
    pub keys: Vec<i64>,
    pub names: Option<KeyNames>,
    /// The number cells, row by row.
    pub values: Values,
    pub marks: DecimalMarks,
    /// The row and line at which each run of rows on consecutive lines starts.
    pub runs: Vec<(usize, usize)>,
}

pub struct TableReader {
    layout: TableLayout,
    /// The line that comes next.
    line: usize,
    rows: usize,
    runs: Vec<(usize, usize)>,
    keys: Keys,
    numbers: NumberParser,
    values: Values,
    /// A row whose quote is still open.
    unfinished: Vec<u8>,
}

impl TableReader {
    pub fn new(layout: TableLayout) -> Self {
        Self {
            numbers: NumberParser { decimal: layout.decimal, marks: DecimalMarks::default() },
            layout,
            line: 1,
            rows: 0,
            runs: Vec::new(),
            keys: Keys::default(),
            values: Values::Ones,
            unfinished: Vec::new(),
        }
    }

    pub fn feed(&mut self, block: &[u8]) -> Result<(), Error> {
        let mut joined = std::mem::take(&mut self.unfinished);
        let mut text = block;
        if !joined.is_empty() {
            joined.extend_from_slice(block);
            text = &joined;
        }
        let mut cells = Vec::new();
        while !text.is_empty() {
            if let [b'\n', rest @ ..] = text {
                (text, self.line) = (rest, self.line + 1);
                continue;
            }
            if let Some(code) = spreadsheet_error(text) {
                let cause = format!("the row starts with the spreadsheet error {code}");
                return Err(Error::Format { line: self.line, cause });
            }
            if self.line < self.layout.first_line || self.is_comment(text) {
                (text, self.line) = (after_line(text), self.line + 1);
                continue;
            }
            let Some(row) = split(text, self.layout.separator, &mut cells) else {
                self.unfinished = text.to_vec();
                return if text.len() > LONGEST_ROW { Err(self.open_quote()) } else { Ok(()) };
            };
            if self.layout.separator == Some(b'\t') && cells.len() < self.layout.width {
                self.try_spaces(&text[..text.len() - row.rest.len()], &mut cells);
            }
            if !cells.is_empty() {
                self.push(&cells).map_err(|cause| Error::Format { line: self.line, cause })?;
            }
            (text, self.line) = (row.rest, self.line + row.lines);
        }
        Ok(())
    }

    /// About the bytes that the names hold, and the further bytes that finishing takes, in the core
    /// and as Python's objects. Neither follows from the length of the text.
    pub fn footprint(&self) -> (usize, usize) {
        let (held, finishing) = self.keys.footprint();
        (held, finishing + RUN_BYTES * self.runs.len())
    }

    fn is_comment(&self, text: &[u8]) -> bool {
        let mut scanner = Scanner::new(text);
        if !scanner.at_comment() {
            return false;
        }
        let (line, mut cells) = (&text[..text.len() - after_line(text).len()], Vec::new());
        let is_tag = self.layout.has_tags
            && scanner.word().len() > 1
            && split(line, self.layout.separator, &mut cells).is_some()
            && cells.len() <= self.layout.width
            && self.layout.columns.iter().all(|&(column, _)| column < cells.len());
        !is_tag
    }

    /// A row of numbers that was typed into a file with tabs may have spaces instead.
    fn try_spaces<'a>(&self, row: &'a [u8], cells: &mut Vec<Cell<'a>>) {
        let mut words = Vec::new();
        split(row, None, &mut words);
        let is_number = |word: &Cell| matches!(word[..], [b'0'..=b'9' | b'-' | b'+' | b'.', ..]);
        if words.len() == self.layout.width && words.iter().all(is_number) {
            *cells = words;
        }
    }

    fn push(&mut self, cells: &[Cell]) -> Result<(), String> {
        let (found, width) = (cells.len(), self.layout.width);
        if found > MOST_COLUMNS {
            return Err(format!("the row has more than {MOST_COLUMNS} columns"));
        }
        // Without a separator, nothing tells which cell of a short row is missing.
        if found > width || (found < width && self.layout.separator.is_none()) {
            let plural = if width == 1 { "" } else { "s" };
            return Err(format!("expected {width} column{plural}, but found {found}"));
        }
        for &(column, kind) in &self.layout.columns {
            let Some(cell) = cells.get(column).filter(|cell| !cell.is_empty()) else {
                if self.layout.has_gaps && kind == ColumnKind::Number {
                    self.values.push_integer(0);
                    continue;
                }
                let what = if kind == ColumnKind::Key { "a vertex" } else { "a number" };
                return Err(format!("expected {what}, but column {} is empty", column + 1));
            };
            match kind {
                ColumnKind::Key if cell.contains(&0) => return Err(unexpected("text", cell)),
                ColumnKind::Key => self.keys.push(cell),
                ColumnKind::Number => self.numbers.push(cell, self.line, &mut self.values)?,
            }
        }
        if self.runs.last().is_none_or(|&(row, line)| line + self.rows - row != self.line) {
            self.runs.push((self.rows, self.line));
        }
        self.rows += 1;
        Ok(())
    }

    fn open_quote(&self) -> Error {
        Error::Format { line: self.line, cause: "a quote is opened and never closed".into() }
    }

    pub fn finish(self) -> Result<Table, Error> {
        if !self.unfinished.is_empty() {
            return Err(self.open_quote());
        }
        let (keys, names) = self.keys.finish();
        let (rows, values, marks, runs) = (self.rows, self.values, self.numbers.marks, self.runs);
        Ok(Table { rows, keys, names, values, marks, runs })
    }
}

/// A failed formula at the start of `row`, which would otherwise pass for a comment.
fn spreadsheet_error(row: &[u8]) -> Option<&'static str> {
    const CODES: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    row.strip_prefix(b"#")?;
    CODES.into_iter().find(|code| row.starts_with(code.as_bytes()))
}
