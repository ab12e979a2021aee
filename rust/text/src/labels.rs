//! Label files: one label a line, in the order of the vertices.

use super::print::push_number;
use super::scan::{Scanner, unexpected};
use partita_core::Error;
use partita_core::internal::input::Number;

#[derive(Debug, Default)]
pub struct LabelReader {
    labels: Vec<i32>,
    lines: usize,
    /// The first empty line after a label. If another label follows, one is taken to be missing.
    gap: Option<usize>,
}

impl LabelReader {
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
    if scanner.has_data() {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_refused, read_both_ways};

    fn read(text: &str) -> Result<Vec<i32>, String> {
        read_both_ways(text, |blocks| {
            let mut reader = LabelReader::default();
            blocks.into_iter().try_for_each(|block| reader.feed(block))?;
            reader.finish()
        })
    }

    #[test]
    fn labels_are_read_between_comments_and_written_plainly() {
        assert_eq!(read("\n% first\n0\n-1 # none\n2147483647\n\n"), Ok(vec![0, -1, i32::MAX]));
        assert_eq!(write(&[0, -1, i32::MAX]), b"0\n-1\n2147483647\n");
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert_refused(
            read,
            &[
                ("0\n\n1\n", "line 2: expected a label"),
                ("0\n1 2\n", "line 2: expected one label a line"),
                ("-2\n", "line 1: label -2 is not between"),
                ("% only this\n", "line 1: the file has no labels"),
            ],
        );
    }
}
