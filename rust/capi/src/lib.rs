//! The functions of Partita's C libraries. `build.sh` links them into each library, under the names
//! that `exports/` lists. They only convert arguments, and each one runs inside [`guest::enter`].

pub mod guest;
mod metis;
mod partita;
