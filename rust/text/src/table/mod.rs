//! Tables: rows of cells, as in edge lists, coordinate files and Matrix Market files. The caller
//! looks at the first rows, and says what each column holds.

mod cells;
mod keys;
mod numbers;
mod read;
mod write;

pub use cells::first_rows;
pub use keys::Words;
pub use numbers::Marks;
pub use read::{Kind, Layout, Reader, Table};
pub use write::{Column, write_rows};
