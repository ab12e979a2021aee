//! METIS graph files: a header `n m [fmt [ncon]]`, then a line per vertex with its size, its
//! weights, and its neighbours from 1, each followed by the edge's weight.

mod chaco;
mod header;
mod read;
mod stretch;
#[cfg(test)]
mod tests;
mod write;

pub use chaco::NumberedChacoReader;
pub use header::Header;
pub use read::MetisReader;
pub use stretch::{Stretch, StretchReader, count_rows, header_in};
pub use write::{write_header, write_vertices};
