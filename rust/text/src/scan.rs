//! A cursor over lines of numbers.

use partita_core::Error;
use partita_core::internal::input::Values;

/// An error quotes at most this many characters of a word.
const LONGEST_QUOTE: usize = 24;
/// Floats hold every integer up to this.
const EXACT_FLOATS: f64 = (1u64 << 53) as f64;

/// Its errors say only what is wrong. The reader adds the number of the line.
pub struct Scanner<'a> {
    rest: &'a [u8],
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { rest: text }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    /// Skips blanks, and tells whether the line has another word.
    #[inline(always)]
    pub fn has_word(&mut self) -> bool {
        loop {
            match self.rest {
                [b'!'..=0x7F, ..] => return true,
                [b' ' | b'\t' | 0x0B | 0x0C, rest @ ..] => self.rest = rest,
                [] | [b'\n', ..] => return false,
                // A no-break space, as text copied from a page has.
                [0xC2, 0xA0, rest @ ..] => self.rest = rest,
                _ => return true,
            }
        }
    }

    /// Whether the next word starts a comment.
    #[inline]
    pub fn at_comment(&mut self) -> bool {
        self.has_word() && matches!(self.rest[0], b'%' | b'#')
    }

    /// Skips blanks, and tells whether the line has another word before any comment.
    #[inline(always)]
    pub fn has_data(&mut self) -> bool {
        self.has_word() && !matches!(self.rest[0], b'%' | b'#')
    }

    /// Moves to the start of the next line.
    #[inline]
    pub fn next_line(&mut self) {
        let end = self.rest.iter().position(|&byte| byte == b'\n');
        self.rest = end.map_or(&[], |end| &self.rest[end + 1..]);
    }

    /// The next word, which is empty at the end of a line.
    pub fn word(&mut self) -> &'a [u8] {
        self.has_word();
        let start = self.rest;
        while !matches!(self.rest, [] | [b' ' | b'\t'..=0x0C, ..] | [0xC2, 0xA0, ..]) {
            self.rest = &self.rest[1..];
        }
        &start[..start.len() - self.rest.len()]
    }

    /// The next word, if it is up to 15 plain digits and not too near the end of the text.
    #[inline(always)]
    fn digits(&mut self) -> Option<i64> {
        let bytes = self.rest.first_chunk::<16>()?;
        let (mut value, mut length) = leading_digits(*bytes.first_chunk()?);
        if length == 8 {
            let (low, more) = leading_digits(*bytes.last_chunk()?);
            (value, length) = (value * 10u64.pow(more as u32) + low, 8 + more);
        }
        if length == 0 || !matches!(bytes.get(length), Some(b' ' | b'\n' | b'\t')) {
            return None;
        }
        self.rest = &self.rest[length..];
        Some(value as i64)
    }

    /// The common case, fast: adds a run of numbers of up to eight digits, from 1 to `most`, to
    /// `indices`, less one each. It stops before anything else, which is left to [`Self::integer`].
    #[inline(always)]
    pub fn plain_indices(&mut self, most: usize, indices: &mut Vec<u32>) {
        let mut rest = self.rest;
        while let Some(&bytes) = rest.first_chunk() {
            let (value, length) = leading_digits(bytes);
            let (index, next) = (value.wrapping_sub(1), rest.get(length));
            if index >= most as u64 || !matches!(next, Some(b' ' | b'\n')) {
                break;
            }
            indices.push(index as u32);
            if next == Some(&b'\n') {
                rest = &rest[length..];
                break;
            }
            rest = &rest[length + 1..];
        }
        self.rest = rest;
    }

    /// A whole number, which may be spelled `3`, `+3`, `3.0` or `3e0`. `what` names it in an error.
    #[inline(always)]
    pub fn integer(&mut self, what: &str) -> Result<i64, String> {
        self.has_word();
        self.digits().map_or_else(|| self.spelled_integer(what), Ok)
    }

    #[cold]
    fn spelled_integer(&mut self, what: &str) -> Result<i64, String> {
        let word = self.word();
        let whole = |real: &f64| real.fract() == 0.0 && real.abs() < EXACT_FLOATS;
        let spelled = || parse::<f64>(word).filter(whole).map(|real| real as i64);
        parse(word).or_else(spelled).ok_or_else(|| unexpected(what, word))
    }

    /// Adds an integer or a finite fraction to `values`.
    #[inline(always)]
    pub fn number(&mut self, what: &str, values: &mut Values) -> Result<(), String> {
        self.has_word();
        if let Some(value) = self.digits() {
            values.push_integer(value);
            return Ok(());
        }
        let word = self.word();
        if let Some(value) = parse(word) {
            values.push_integer(value);
        } else {
            let real = parse::<f64>(word).filter(|real| real.is_finite());
            values.push_real(real.ok_or_else(|| unexpected(what, word))?);
        }
        Ok(())
    }
}

/// Calls `read` on each line that is neither empty nor a comment, with the line's number. `text`
/// follows `lines` lines, and the new count is returned.
pub fn for_each_data_line(
    text: &[u8],
    mut lines: usize,
    mut read: impl FnMut(&mut Scanner, usize) -> Result<(), String>,
) -> Result<usize, Error> {
    let mut scanner = Scanner::new(text);
    while !scanner.is_done() {
        lines += 1;
        if scanner.has_data() {
            read(&mut scanner, lines).map_err(|cause| Error::Format { line: lines, cause })?;
        }
        scanner.next_line();
    }
    Ok(lines)
}

/// The value and the number of the digits that `bytes` starts with, found without a branch.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let digits = u64::from_le_bytes(bytes) ^ (EACH * b'0' as u64);
    // Adding 118 sets the top bit of any byte over 9. A carry only disturbs the bytes after it.
    let others = (digits.wrapping_add(EACH * 118) | digits) & (EACH * 128);
    let length = others.trailing_zeros() / 8;
    // Pad with zeros in front, then join neighbours: digits to pairs, to fours, to all eight.
    let digits = digits.unbounded_shl(64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    ((fours * 10_000 + (fours >> 32)) & 0xFFFF_FFFF, length as usize)
}

pub fn parse<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

/// Says that `word` is not `what`. The word is shortened, and control characters are escaped.
pub fn unexpected(what: &str, word: &[u8]) -> String {
    if word.is_empty() {
        return format!("expected {what}, but the line ends");
    }
    let text = String::from_utf8_lossy(&word[..word.len().min(4 * LONGEST_QUOTE + 1)]);
    let quote: String = text.chars().take(LONGEST_QUOTE).collect();
    let more = if quote.len() < text.len() { "..." } else { "" };
    format!("expected {what}, but found {quote:?}{more}")
}

/// `text` in pieces of whole lines, each of about `length` bytes.
pub fn pieces(mut text: &[u8], length: usize) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let mut scanner = Scanner::new(&text[length.min(text.len())..]);
        scanner.next_line();
        text.split_off(..text.len() - scanner.rest.len()).filter(|piece| !piece.is_empty())
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn whole_numbers_have_several_spellings() {
        let integer = |word: &str| Scanner::new(word.as_bytes()).integer("one");
        for word in ["3", "+3", "3.0", "3e0", "\u{A0}\t3"] {
            assert_eq!(integer(word), Ok(3));
        }
        for word in ["3.5", "1e300", "nan", "0x3"] {
            assert_eq!(integer(word), Err(format!("expected one, but found {word:?}")));
        }
        assert_eq!(integer("\n3").unwrap_err(), "expected one, but the line ends");
    }

    #[test]
    fn a_quoted_word_is_short_and_escaped() {
        let message = unexpected("one", format!("\x1B{}", "a".repeat(99)).as_bytes());
        assert_eq!(message, format!("expected one, but found \"\\u{{1b}}{}\"...", "a".repeat(23)));
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn integers_agree_with_the_standard_library(
            word in "[0-9]{1,18}[/:xé]?",
            tail in "[ \t\n][0-9 ]{0,20}",
        ) {
            let text = format!(" {word}{tail}");
            prop_assert_eq!(Scanner::new(text.as_bytes()).integer("one").ok(), word.parse().ok());
        }

        #[test]
        fn a_run_of_indices_is_read_as_word_by_word(numbers in prop::collection::vec(0..200_000_000u32, 0..8), most in 0..200_000_000u32) {
            let line: Vec<_> = numbers.iter().map(u32::to_string).collect();
            let text = format!("{}\n1 1 1 1 1 1\n", line.join(" "));
            let (mut scanner, mut indices) = (Scanner::new(text.as_bytes()), Vec::new());
            scanner.plain_indices(most as usize, &mut indices);
            let valid = numbers.iter().take_while(|number| (1..=most.min(99_999_999)).contains(number));
            prop_assert_eq!(&indices, &valid.map(|number| number - 1).collect::<Vec<_>>());
            let next = numbers.get(indices.len()).map(|&number| number.into());
            prop_assert_eq!(scanner.integer("one").ok(), next);
        }

        #[test]
        fn pieces_hold_whole_lines(text in "[a\n]{0,40}", length in 0..20usize) {
            let pieces: Vec<_> = pieces(text.as_bytes(), length).collect();
            prop_assert_eq!(pieces.concat(), text.as_bytes());
            prop_assert!(pieces.iter().rev().skip(1).all(|piece| piece.ends_with(b"\n")));
        }
    }
}
