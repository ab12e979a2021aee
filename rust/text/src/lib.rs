//! Text formats. Readers are fed blocks of whole lines, in UTF-8 and ended by `\n`, so a file is
//! never in memory at once and no header decides how much memory is taken.

mod census;
pub mod elements;
pub mod fortran;
pub mod labels;
pub mod metis;
pub mod numbers;
mod print;
mod scan;
pub mod scotch;
pub mod table;
#[cfg(test)]
mod testing;

pub use census::census;
