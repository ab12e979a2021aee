//! The engine, phase by phase. One binary, since each takes long to compile.

mod buckets;
mod coarsening;
mod refinement;
#[path = "../../src/testing.rs"]
mod support;

use partita_core::internal::samples;
use partita_core::{Graph, Weight};
