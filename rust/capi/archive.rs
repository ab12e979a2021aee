//! The crate's exported functions, as one static library.

extern crate partita_capi;
