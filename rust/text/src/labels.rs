//! Label files: one label a line, in the order of the vertices.

use super::print::push_number;
use super::scan::{Scanner, unexpected};
use partita_core::Error;
use partita_core::internal::input::Number;

#[derive(Debug, Default)]
pub struct Reader {
    labels: Vec<i32>,
    lines: usize,
    /// The first empty line after a label. It may be a lost label, unless no other follows.
    gap: Option<usize>,
}

impl Reader {
    pub fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        let mut scanner = Scanner::new(text);
        while !scanner.is_done() {
            self.lines += 1;
            if !scanner.has_word() {
                self.gap = self.gap.or((!self.labels.is_empty()).then_some(self.lines));
            } else if !scanner.at_comment() {
                if let Some(line) = self.gap {
                    return Err(Error::Format { line, cause: unexpected("a label", b"") });
                }
                let at_line = |cause| Error::Format { line: self.lines, cause };
                self.labels.push(read_label(&mut scanner).map_err(at_line)?);
            }
            scanner.next_line();
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<i32>, Error> {
        if self.labels.is_empty() {
            return Err(Error::Format { line: 1, cause: "the file has no labels".into() });
        }
        Ok(self.labels)
    }
}

/// -1 is allowed: it marks a vertex that has no part.
fn read_label(scanner: &mut Scanner) -> Result<i32, String> {
    let label = scanner.integer("a label")?;
    if scanner.has_word() && !scanner.at_comment() {
        return Err(unexpected("one label a line", scanner.word()));
    }
    let in_range = i32::try_from(label).ok().filter(|&label| label >= -1);
    in_range.ok_or_else(|| format!("label {label} is not between -1 and {}", i32::MAX))
}

pub fn write(labels: &[i32]) -> Vec<u8> {
    let mut text = Vec::new();
    for &label in labels {
        push_number(&mut text, Number::Integer(label.into()));
        text.push(b'\n');
    }
    text
}
