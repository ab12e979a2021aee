//! Splitting rows into cells. A separator of `None` stands for any run of blanks.

use std::borrow::Cow;

use crate::scan::Scanner;

/// The most columns that a spreadsheet has.
pub const MOST_COLUMNS: usize = 1 << 14;
/// A sample ends at this many cells, once it has `LEAST_ROWS`.
const SAMPLE_CELLS: usize = 1 << 16;
const LEAST_ROWS: usize = 3;

pub type Cell<'a> = Cow<'a, [u8]>;

/// What follows a row, and how many lines the row took.
pub struct RowEnd<'a> {
    pub rest: &'a [u8],
    /// More than one if a quoted cell holds line ends.
    pub lines: usize,
}

/// Puts the first row of `text` in `cells`, without the empty cells at its end. `None` means that
/// a quote is still open where the text ends. One cell stands for all past [`MOST_COLUMNS`].
pub fn split<'a>(
    mut text: &'a [u8],
    separator: Option<u8>,
    cells: &mut Vec<Cell<'a>>,
) -> Option<RowEnd<'a>> {
    cells.clear();
    let mut lines = 1;
    loop {
        text = skip_blanks(text, separator);
        if separator.is_none() && matches!(text, [] | [b'\n' | b'#' | b'%', ..]) {
            break;
        }
        let mut cell = None;
        if let [b'"', inside @ ..] = text {
            let (content, after) = quoted(inside)?;
            let next = skip_blanks(after, separator);
            let ends_here = match separator {
                Some(separator) => next.first() == Some(&separator),
                None => next.len() < after.len(),
            };
            // Otherwise the quotes are part of the text, as in `"Doc" Brown`.
            if ends_here || matches!(next, [] | [b'\n', ..]) {
                lines += content.iter().filter(|&&byte| byte == b'\n').count();
                (cell, text) = (Some(Cow::Owned(content)), next);
            }
        }
        let cell = cell.unwrap_or_else(|| Cow::Borrowed(bare(&mut text, separator)));
        if cells.len() <= MOST_COLUMNS {
            cells.push(cell);
        } else if !cell.is_empty() {
            cells[MOST_COLUMNS] = cell;
        }
        match (separator, text) {
            (None, _) => {}
            (_, [] | [b'\n', ..]) => break,
            _ => text = &text[1..],
        }
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Some(RowEnd { rest: after_line(text), lines })
}

pub fn after_line(text: &[u8]) -> &[u8] {
    let mut scanner = Scanner::new(text);
    scanner.next_line();
    scanner.rest()
}

fn skip_blanks(mut text: &[u8], separator: Option<u8>) -> &[u8] {
    loop {
        match text {
            [byte, ..] if Some(*byte) == separator => return text,
            [b' ' | b'\t' | 0x0B | 0x0C, rest @ ..] | [0xC2, 0xA0, rest @ ..] => text = rest,
            _ => return text,
        }
    }
}

/// The text up to the closing quote, in which two quotes stand for one, and what follows it.
fn quoted(mut text: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let mut content = Vec::new();
    loop {
        let end = text.iter().position(|&byte| byte == b'"')?;
        content.extend_from_slice(&text[..end]);
        text = &text[end + 1..];
        let [b'"', rest @ ..] = text else { return Some((content, text)) };
        content.push(b'"');
        text = rest;
    }
}

fn bare<'a>(text: &mut &'a [u8], separator: Option<u8>) -> &'a [u8] {
    let Some(separator) = separator else {
        let mut scanner = Scanner::new(text);
        let word = scanner.word();
        *text = scanner.rest();
        return word;
    };
    let end = text.iter().position(|&byte| byte == separator || byte == b'\n');
    let (mut cell, rest) = text.split_at(end.unwrap_or(text.len()));
    *text = rest;
    while let [start @ .., b' ' | b'\t'] | [start @ .., 0xC2, 0xA0] = cell {
        cell = start;
    }
    cell
}

/// The line and the cells of up to `most` rows, leaving out comments and blank rows.
pub fn first_rows(
    mut text: &[u8],
    separator: Option<u8>,
    most: usize,
) -> Vec<(usize, Vec<Vec<u8>>)> {
    let (mut rows, mut cells, mut line) = (Vec::new(), Vec::new(), 1);
    let mut taken = 0;
    while !text.is_empty() && rows.len() < most && (taken < SAMPLE_CELLS || rows.len() < LEAST_ROWS)
    {
        let is_comment = Scanner::new(text).at_comment();
        match if is_comment { None } else { split(text, separator, &mut cells) } {
            Some(row) => {
                taken += cells.len();
                if !cells.is_empty() {
                    rows.push((line, cells.iter().map(|cell| cell.to_vec()).collect()));
                }
                (text, line) = (row.rest, line + row.lines);
            }
            None => (text, line) = (after_line(text), line + 1),
        }
    }
    rows
}
