//! Tables: rows of cells, as in edge lists, coordinate files and Matrix Market files. The caller
//! looks at the first rows, and says what each column holds.

mod cells;
mod keys;
mod numbers;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use cells::first_rows;
pub use keys::KeyNames;
pub use numbers::DecimalMarks;
pub use read::{ColumnKind, Table, TableLayout, TableReader};
pub use write::{Column, write_rows};
