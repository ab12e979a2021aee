//! The methods of two papers, as their authors describe them.
