//! Writing the rows of a table.

use super::keys::needs_guard;
use crate::print::push_number;
use partita_core::internal::input::Values;

pub enum Column {
    Numbers(Values),
    Names(Vec<String>),
}

/// Each column must hold `rows` cells.
pub fn write_rows(columns: &[Column], rows: usize, separator: u8) -> Vec<u8> {
    let mut text = Vec::new();
    for row in 0..rows {
        for column in columns {
            match column {
                Column::Numbers(values) => push_number(&mut text, values.get(row)),
                Column::Names(names) => push_name(&mut text, &names[row], separator),
            }
            text.push(separator);
        }
        text.pop();
        text.push(b'\n');
    }
    text
}

fn push_name(text: &mut Vec<u8>, name: &str, separator: u8) {
    let guard = if needs_guard(name.as_bytes()) { "'" } else { "" };
    // A spreadsheet may split at any of these, and would run a formula that follows one.
    let needs_quotes = name.contains(['"', ',', ';', '|', '\t', '\n', '\r', '\x1A'])
        || name.starts_with(['#', '%'])
        || name.trim() != name
        || (separator == b' ' && name.contains(char::is_whitespace));
    let cell = match needs_quotes {
        true => format!("\"{guard}{}\"", name.replace('"', "\"\"")),
        false => format!("{guard}{name}"),
    };
    text.extend_from_slice(cell.as_bytes());
}
