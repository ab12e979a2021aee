//! The stand-in for libmetis. It reads and writes the caller's arrays, and `partita-metis` says what
//! the calls mean. The code is generic, and `exports.rs` names each variant of it.

mod call;
mod exports;
mod graph;
mod meshes;
mod orderings;
mod partitions;
mod pointers;
mod variant;
