//! Runs of numbers within a larger text, which are most of every mesh file.

use crate::scan::parse;

/// What to read. A run also ends before the first word that is no number.
#[derive(Debug, Clone, Copy)]
pub struct RunLimits<'a> {
    pub most_values: usize,
    /// Lines without a number do not count.
    pub most_rows: usize,
    /// Whether commas part numbers, as blanks do.
    pub commas: bool,
    /// What starts a comment, which runs to the end of its line. It may be empty.
    pub comment: &'a [u8],
}

#[derive(Debug, Default, PartialEq)]
pub struct NumberRun<T> {
    pub values: Vec<T>,
    /// Where each line's values end among them.
    pub row_ends: Vec<i64>,
    /// The bytes that were read.
    pub length: usize,
}

pub trait Spelled: Sized {
    /// The value of the word with which `text` starts, and that word's length.
    fn read(text: &[u8], commas: bool) -> Option<(Self, usize)>;
}

impl Spelled for i64 {
    #[inline(always)]
    fn read(text: &[u8], commas: bool) -> Option<(Self, usize)> {
        let (mut value, mut length) = (0, 0);
        while let Some(digit @ b'0'..=b'9') = text.get(length).filter(|_| length < 18) {
            (value, length) = (10 * value + Self::from(digit - b'0'), length + 1);
        }
        if length > 0 && text.get(length).is_none_or(|&byte| ends_word(byte, commas)) {
            return Some((value, length));
        }
        let word = first_word(text, commas);
        Some((parse(word)?, word.len()))
    }
}

impl Spelled for f64 {
    #[inline(always)]
    fn read(text: &[u8], commas: bool) -> Option<(Self, usize)> {
        let word = first_word(text, commas);
        Some((parse(word).or_else(|| fortran_real(word))?, word.len()))
    }
}

/// Fortran writes an exponent with D, and one of three digits with no letter at all.
#[cold]
fn fortran_real(word: &[u8]) -> Option<f64> {
    let mark = 1 + word.get(1..)?.iter().position(|byte| b"dD+-".contains(byte))?;
    let exponent = &word[mark + usize::from(word[mark].is_ascii_alphabetic())..];
    if word[mark].is_ascii_punctuation() && !word[..mark].contains(&b'.') {
        return None;
    }
    parse(&[&word[..mark], b"e", exponent].concat())
}

#[inline(always)]
fn ends_word(byte: u8, commas: bool) -> bool {
    byte.is_ascii_whitespace() || byte == b',' && commas
}

#[inline(always)]
fn first_word(text: &[u8], commas: bool) -> &[u8] {
    &text[..text.iter().position(|&byte| ends_word(byte, commas)).unwrap_or(text.len())]
}

/// Reads from the start of `text`. After its last row, a run stops at the start of the next line.
pub fn read_run<T: Spelled>(text: &[u8], limits: RunLimits) -> NumberRun<T> {
    let (mut values, mut row_ends) = (Vec::new(), Vec::new());
    let (mut rest, mut row_start) = (text, 0);
    while values.len() < limits.most_values && row_ends.len() < limits.most_rows {
        let Some(&byte) = rest.first() else { break };
        if ends_word(byte, limits.commas) {
            rest = &rest[1..];
            if byte == b'\n' && values.len() > row_start {
                row_start = values.len();
                row_ends.push(row_start as i64);
            }
        } else if let Some((value, length)) = T::read(rest, limits.commas) {
            values.push(value);
            rest = &rest[length..];
        } else if !limits.comment.is_empty() && rest.starts_with(limits.comment) {
            rest = &rest[rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len())..];
        } else {
            break;
        }
    }
    if values.len() > row_start {
        row_ends.push(values.len() as i64);
    }
    NumberRun { values, row_ends, length: text.len() - rest.len() }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALL: RunLimits =
        RunLimits { most_values: usize::MAX, most_rows: usize::MAX, commas: true, comment: b"**" };

    #[test]
    fn a_run_passes_comments_and_ends_at_a_keyword() {
        let text = b"1, -2,\r\n** 9\n\n+3 4\n*NODE 5";
        let run = read_run::<i64>(text, ALL);
        assert_eq!((run.values, run.row_ends), (vec![1, -2, 3, 4], vec![2, 4]));
        assert_eq!(&text[run.length..], b"*NODE 5");
    }

    #[test]
    fn a_run_keeps_its_limits() {
        let text = b"1 2\n3 4\n5";
        assert_eq!(read_run::<i64>(text, RunLimits { most_rows: 2, ..ALL }).length, 8);
        assert_eq!(read_run::<i64>(text, RunLimits { most_values: 3, ..ALL }).values, [1, 2, 3]);
        assert_eq!(read_run::<i64>(b"1 2.5 99999999999999999999", ALL).values, [1]);
    }

    #[test]
    fn reals_may_be_spelled_as_fortran_does() {
        let run = read_run::<f64>(b"1.5D+1 -2.d0 1.0-300 .5 7 2024-12", ALL);
        assert_eq!(run.values, [15.0, -2.0, 1e-300, 0.5, 7.0]);
    }
}
