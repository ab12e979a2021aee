//! Chaco files whose lines start with the vertex's number. A vertex may then go on over several
//! lines, each with its number; its weight is on the first alone. Other Chaco files are METIS files.

use super::header::Header;
use super::read::MetisRows;
use crate::scan::{Scanner, for_each_data_line};
use partita_core::Error;
use partita_core::internal::input::{InputGraph, Origin, check_arc_count};
use partita_core::internal::runtime::Workers;

#[derive(Debug, Default)]
pub struct NumberedChacoReader {
    /// The header, and the number of its line.
    header: Option<(Header, usize)>,
    line: usize,
    /// Each vertex's first line.
    first_lines: Vec<usize>,
    /// Its `ends` are where the rows start.
    lines: MetisRows,
}

impl NumberedChacoReader {
    pub fn feed(&mut self, text: &[u8]) -> Result<(), Error> {
        self.line = for_each_data_line(text, self.line, |scanner, line| self.scan(scanner, line))?;
        Ok(())
    }

    fn scan(&mut self, scanner: &mut Scanner, line: usize) -> Result<(), String> {
        let Some((mut header, _)) = self.header else {
            self.header = Some((Header { has_sizes: false, ..Header::read(scanner)? }, line));
            return Ok(());
        };
        let (number, last) = (scanner.integer("a vertex number")?, self.first_lines.len() as i64);
        if number == last && last > 0 {
            header.constraints = 0;
        } else if last == header.vertices as i64 {
            return Err(format!("the header promises {last} vertices, but there are more lines"));
        } else if number == last + 1 {
            self.first_lines.push(line);
            self.lines.ends.push(self.lines.neighbors.len() as u32);
        } else {
            return Err(format!("expected vertex number {}, but found {number}", last + 1));
        }
        self.lines.scan_row(scanner, header)?;
        check_arc_count(self.lines.neighbors.len() as u64).map_err(|error| error.to_string())
    }

    pub fn finish(mut self, workers: Workers) -> Result<InputGraph, Error> {
        let (header, line) = self.header.unzip();
        let line = line.unwrap_or(1);
        let header = Header::check_rows(header, self.first_lines.len(), line)?;
        self.lines.ends.push(self.lines.neighbors.len() as u32);
        self.lines.into_input(header, line, Origin::File(&|v| self.first_lines[v]), workers)
    }
}
