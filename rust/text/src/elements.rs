//! METIS's element files: a header, then a line of numbers for each cell.

use super::scan::{Scanner, unexpected};
use partita_core::Error;

/// The numbers as they stand. The header's second number is left to the caller, as it counts the
/// weights in METIS 5 and names the type of cell in METIS 4.
#[derive(Default)]
pub struct Elements {
    pub second_number: i64,
    /// Where each cell's numbers end.
    pub ends: Vec<i64>,
    pub numbers: Vec<i64>,
    /// The first line with no more numbers than `second_number`.
    pub short_line: Option<usize>,
}

#[derive(Default)]
pub struct Reader {
    line: usize,
    /// From the header.
    num_cells: Option<usize>,
    elements: Elements,
}

impl Reader {
    pub fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        let mut scanner = Scanner::new(text);
        while !scanner.is_done() {
            self.line += 1;
            if scanner.has_word() && !scanner.at_comment() {
                let line = self.line;
                self.take_line(&mut scanner).map_err(|cause| Error::Format { line, cause })?;
            }
            scanner.next_line();
        }
        Ok(())
    }

    fn take_line(&mut self, scanner: &mut Scanner) -> Result<(), String> {
        let elements = &mut self.elements;
        let has_number = |scanner: &mut Scanner| scanner.has_word() && !scanner.at_comment();
        let Some(num_cells) = self.num_cells else {
            self.num_cells = Some(natural(scanner, "the number of cells")? as usize);
            if has_number(scanner) {
                elements.second_number = natural(scanner, "the number of weights")?;
            }
            if has_number(scanner) {
                return Err(unexpected("the end of the header", scanner.word()));
            }
            return Ok(());
        };
        if elements.ends.len() == num_cells {
            return Err(format!("the header gives {num_cells} cells, but there are more"));
        }
        let start = elements.numbers.len();
        while has_number(scanner) {
            elements.numbers.push(natural(scanner, "a node or a weight")?);
        }
        if (elements.numbers.len() - start) as i64 <= elements.second_number {
            elements.short_line.get_or_insert(self.line);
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
