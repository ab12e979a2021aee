//! The engine, phase by phase. One binary, since each takes long to compile.

mod buckets;
mod coarsening;
mod refinement;
mod samples;
mod support;
