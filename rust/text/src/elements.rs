//! METIS's element files: a header, then a line of numbers for each cell.

use super::scan::{Scanner, for_each_data_line, unexpected};
use partita_core::Error;

/// The numbers as they stand. The header's second number is left to the caller, as it counts the
/// weights in METIS 5 and names the type of cell in METIS 4.
#[derive(Debug, Default, PartialEq)]
pub struct Elements {
    pub second_number: i64,
    /// Where each cell's numbers end.
    pub ends: Vec<i64>,
    pub numbers: Vec<i64>,
    /// The first line with no more numbers than `second_number`.
    pub short_line: Option<usize>,
}

#[derive(Default)]
pub struct ElementReader {
    line: usize,
    /// From the header.
    num_cells: Option<usize>,
    elements: Elements,
}

impl ElementReader {
    pub fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        self.line = for_each_data_line(text, self.line, |scanner, line| self.scan(scanner, line))?;
        Ok(())
    }

    fn scan(&mut self, scanner: &mut Scanner, line: usize) -> Result<(), String> {
        let elements = &mut self.elements;
        let Some(num_cells) = self.num_cells else {
            self.num_cells = Some(natural(scanner, "the number of cells")? as usize);
            if scanner.has_data() {
                elements.second_number = natural(scanner, "the number of weights")?;
            }
            if scanner.has_data() {
                return Err(unexpected("the end of the header", scanner.word()));
            }
            return Ok(());
        };
        if elements.ends.len() == num_cells {
            return Err(format!("the header gives {num_cells} cells, but there are more"));
        }
        let start = elements.numbers.len();
        while scanner.has_data() {
            elements.numbers.push(natural(scanner, "a node or a weight")?);
        }
        if (elements.numbers.len() - start) as i64 <= elements.second_number {
            elements.short_line.get_or_insert(line);
        }
        elements.ends.push(elements.numbers.len() as i64);
        Ok(())
    }

    pub fn finish(self) -> Result<Elements, Error> {
        let found = self.elements.ends.len();
        let cause = match self.num_cells {
            Some(count) if count == found => return Ok(self.elements),
            Some(count) => {
                format!("the header gives {count} cells, but the file ends after {found}")
            }
            None => "expected the number of cells, but the file ends".into(),
        };
        Err(Error::Format { line: self.line.max(1), cause })
    }
}

fn natural(scanner: &mut Scanner, what: &str) -> Result<i64, String> {
    let value = scanner.integer(what)?;
    if value < 0 {
        Err(format!("expected {what}, but found the negative {value}"))
    } else {
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_refused, read_both_ways};

    fn read(text: &str) -> Result<Elements, String> {
        read_both_ways(text, |blocks| {
            let mut reader = ElementReader::default();
            blocks.into_iter().try_for_each(|block| reader.feed(block))?;
            reader.finish()
        })
    }

    #[test]
    fn cells_may_differ_in_length() {
        let (ends, numbers) = (vec![3, 5], vec![1, 2, 3, 3, 4]);
        let expected = Elements { second_number: 2, ends, numbers, short_line: Some(5) };
        assert_eq!(read("% mesh\n2 2\n1 2 3 % first\n\n3 4\n"), Ok(expected));
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert_refused(
            read,
            &[
                ("", "line 1: expected the number of cells"),
                ("1 1 1\n", "line 1: expected the end of the header"),
                ("1\n1 -2\n", "line 2: expected a node or a weight"),
                ("1\n1 2\n2 3\n", "line 3: the header gives 1 cells, but there are more"),
                ("2\n1 2\n", "line 2: the header gives 2 cells, but the file ends after 1"),
            ],
        );
    }
}
