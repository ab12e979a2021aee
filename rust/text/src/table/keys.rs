//! The cells that identify vertices: all whole numbers, or else all names.

use std::collections::HashMap;

use crate::scan::Scanner;

/// Beside its letters, a name takes two allocations, and a place in a list and in a map.
const NAME_BYTES: usize = 150;

/// Names in the order of their first use.
pub type KeyNames = Vec<Vec<u8>>;

#[derive(Default)]
pub struct Keys {
    /// A plain number stands for itself, and any other word is `!index` in `words`.
    codes: Vec<i64>,
    words: KeyNames,
    indices: HashMap<Vec<u8>, usize>,
    /// The total length of `words`.
    letters: usize,
    /// How many cells are plain numbers, and the largest of them.
    plain: (usize, i64),
}

impl Keys {
    pub fn push(&mut self, cell: &[u8]) {
        let number = plain_number(cell);
        if let Some(number) = number {
            self.plain = (self.plain.0 + 1, self.plain.1.max(number));
        }
        let code = number.unwrap_or_else(|| {
            let index = self.indices.get(cell).copied().unwrap_or_else(|| {
                self.indices.insert(cell.to_vec(), self.words.len());
                self.words.push(cell.to_vec());
                self.letters += cell.len();
                self.words.len() - 1
            });
            !(index as i64)
        });
        self.codes.push(code);
    }

    /// About the bytes that the words hold, and the further bytes that [`Self::finish`] takes.
    pub fn footprint(&self) -> (usize, usize) {
        let held = NAME_BYTES * self.words.len() + 2 * self.letters;
        // If any key is a word, every number becomes a name too.
        let numbers =
            if self.words.is_empty() { 0 } else { self.plain.0.min(self.plain.1 as usize + 1) };
        (held, held + 3 * NAME_BYTES / 2 * numbers)
    }

    /// The numbers themselves, or indices into the names.
    pub fn finish(self) -> (Vec<i64>, Option<KeyNames>) {
        let Self { mut codes, words, indices, .. } = self;
        if let Some(numbers) = words.iter().map(|word| spelled(word)).collect::<Option<Vec<_>>>() {
            for code in codes.iter_mut().filter(|code| **code < 0) {
                *code = numbers[!*code as usize];
            }
            return (codes, None);
        }
        // A name that comes both with and without the apostrophe of `needs_guard` is one name.
        let bare_twin = |word: &Vec<u8>| {
            let name = unguarded(word);
            let is_guarded = name.len() < word.len() && unguarded(name) == name;
            is_guarded.then(|| indices.get(name)).flatten().map(|&index| !(index as i64))
        };
        let twins: HashMap<i64, i64> = (0..)
            .zip(&words)
            .filter_map(|(index, word)| Some((!index, bare_twin(word)?)))
            .collect();
        drop(indices);
        let (mut names, mut places) = (Vec::new(), HashMap::new());
        for code in &mut codes {
            *code = twins.get(code).copied().unwrap_or(*code);
            *code = *places.entry(*code).or_insert_with(|| {
                names.push(match *code {
                    0.. => code.to_string().into_bytes(),
                    _ => unguarded(&words[!*code as usize]).to_vec(),
                });
                names.len() as i64 - 1
            });
        }
        (codes, Some(names))
    }
}

/// Digits with no zero in front, so that the number gives the text back.
pub fn plain_number(cell: &[u8]) -> Option<i64> {
    if !matches!(cell, [b'0'] | [b'1'..=b'9', ..]) || cell.len() > 18 {
        return None;
    }
    let push =
        |sum: i64, &byte: &u8| byte.is_ascii_digit().then(|| 10 * sum + i64::from(byte - b'0'));
    cell.iter().try_fold(0, push)
}

/// A whole number such as `-3` or `3.0`. Zeros in front make a name, as in a postcode.
fn spelled(word: &[u8]) -> Option<i64> {
    let mut scanner = Scanner::new(word);
    let number = scanner.integer("").ok()?;
    // A no-break space is a blank to the scanner only in UTF-8, so here it is none in any encoding.
    (scanner.is_done() && word.is_ascii() && !matches!(word, [b'0', b'0'..=b'9', ..]))
        .then_some(number)
}

/// Whether a spreadsheet would run `name`, apart from any apostrophes in front. Such a name is
/// written with one more apostrophe, which reading takes off again.
pub fn needs_guard(name: &[u8]) -> bool {
    let start = name.iter().find(|&&byte| !matches!(byte, b'\'' | b' ' | b'\n'));
    matches!(start, Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r'))
}

fn unguarded(word: &[u8]) -> &[u8] {
    word.strip_prefix(b"'").filter(|name| needs_guard(name)).unwrap_or(word)
}
