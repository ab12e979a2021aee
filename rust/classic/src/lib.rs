//! The methods of two papers, as their authors describe them.

pub mod hendrickson_leland;
pub mod kernighan_lin;
