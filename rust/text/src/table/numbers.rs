//! Numbers as spreadsheets spell them, with a decimal point or comma and with grouped thousands.

use super::keys::plain_number;
use crate::scan::{parse, unexpected};
use partita_core::internal::input::Values;

/// The first number that took each mark as its decimal mark, as its line and text. The first index
/// is 0 for a point and 1 for a comma; the second is 1 if the mark could also group thousands.
pub type DecimalMarks = [[Option<(usize, String)>; 2]; 2];

pub struct NumberParser {
    /// With `None`, the last mark in each number is the decimal one, and `marks` keeps the evidence.
    pub decimal: Option<u8>,
    pub marks: DecimalMarks,
}

impl NumberParser {
    pub fn push(&mut self, cell: &[u8], line: usize, values: &mut Values) -> Result<(), String> {
        if let Some(value) = plain_number(cell).or_else(|| parse(cell)) {
            values.push_integer(value);
            return Ok(());
        }
        let last = cell.iter().rfind(|byte| matches!(byte, b'.' | b',')).copied();
        let decimal = self.decimal.or(last).unwrap_or(b'.');
        let direct = if decimal == b'.' { parse::<f64>(cell) } else { None };
        let real = direct.or_else(|| parse(&respelled(cell, decimal)?));
        let real = real.filter(|real| real.is_finite());
        values.push_real(real.ok_or_else(|| unexpected("a number", cell))?);
        if self.decimal.is_none() && last.is_some() {
            let seen = &mut self.marks[usize::from(decimal == b',')];
            seen[usize::from(is_grouped(cell, decimal))]
                .get_or_insert_with(|| (line, String::from_utf8_lossy(cell).into_owned()));
        }
        Ok(())
    }
}

/// Whether `text` is a whole number with `mark` between its thousands.
fn is_grouped(text: &[u8], mark: u8) -> bool {
    let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    let mut groups = digits.split(|&byte| byte == mark);
    groups.next().is_some_and(|first| first.len() <= 3 && plain_number(first) > Some(0))
        && groups.all(|group| group.len() == 3 && group.iter().all(u8::is_ascii_digit))
}

/// `cell` with a decimal point, no grouping, and `e` for Fortran's `D`.
fn respelled(cell: &[u8], decimal: u8) -> Option<Vec<u8>> {
    let cell = String::from_utf8_lossy(cell).replace(['\u{A0}', '\u{202F}'], " ");
    let cell = cell.replace('\u{2212}', "-").into_bytes();
    let end = cell.iter().position(|&byte| byte == decimal).unwrap_or(cell.len());
    let (whole, fraction) = cell.split_at(end);
    let mark = whole.iter().find(|byte| matches!(byte, b'.' | b',' | b' ' | b'\'')).copied();
    if mark.is_some_and(|mark| !is_grouped(whole, mark)) {
        return None;
    }
    let kept = whole.iter().filter(|&&byte| Some(byte) != mark).chain(fraction);
    let standard = |&byte: &u8| match byte {
        b'D' | b'd' => b'e',
        _ if byte == decimal => b'.',
        _ => byte,
    };
    Some(kept.map(standard).collect())
}
