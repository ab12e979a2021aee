//! Rust aborts when an allocation fails, so large ones are cleared with `partita._memory` first.

use partita_core::internal::input::Amounts;
use pyo3::prelude::*;

/// As `partita._memory.SMALL`. It spares a small call the way through Python.
const SMALL: usize = 1 << 18;

/// Raises `MemoryError` unless `bytes` fit, and returns how many of `threads` fit too.
pub fn require(py: Python, bytes: usize, what: &str, threads: usize) -> PyResult<usize> {
    require_each(py, bytes, what, threads, 0)
}

/// The same, where each further thread takes `per_thread` bytes.
pub fn require_each(
    py: Python,
    bytes: usize,
    what: &str,
    threads: usize,
    per_thread: usize,
) -> PyResult<usize> {
    if bytes < SMALL {
        return Ok(threads);
    }
    let module = py.import("partita._memory")?;
    module.call_method1("require", (bytes, what, threads, per_thread))?.extract()
}

/// Clears the building of a graph of `count` vertices with `values` weights and sizes, from `arcs`
/// of which `copies` exist at a time.
pub fn require_graph(
    py: Python,
    (count, values): (usize, usize),
    (arcs, copies): (usize, usize),
    weights: Amounts,
    threads: usize,
) -> PyResult<usize> {
    let clear = |per_arc: usize| {
        let bytes = copies * (5 * count + per_arc * arcs) + 32 * values;
        require(py, bytes, &format!("a graph of {count} vertices"), threads)
    };
    // Weights that are all 1 are never copied, but finding that out takes a pass.
    match weights {
        Amounts::Ones => clear(5),
        Amounts::Integers(all) => clear(22)
            .or_else(|error| if all.iter().all(|&w| w == 1) { clear(5) } else { Err(error) }),
        Amounts::Reals(all) => clear(26)
            .or_else(|error| if all.iter().all(|&w| w == 1.0) { clear(5) } else { Err(error) }),
    }
}
