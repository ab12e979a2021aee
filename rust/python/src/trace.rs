//! Records the parallel steps of a search for `benches/engine/replay.py`.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Instant;

use partita_core::internal::runtime::{Mark, Trace};
use pyo3::prelude::*;

thread_local! {
    static CURRENT: RefCell<Option<Arc<Trace>>> = const { RefCell::new(None) };
}

/// Seconds from the start, the kind of mark, and a fork's threads and place in the source.
type Row = (f64, &'static str, usize, String);

pub fn current() -> Option<Arc<Trace>> {
    CURRENT.with_borrow(Clone::clone)
}

/// Runs `call`, and returns the marks of its searches. The last row is the end of the call.
#[pyfunction]
pub fn traced(call: &Bound<PyAny>) -> PyResult<Vec<Row>> {
    let (trace, started) = (Arc::<Trace>::default(), Instant::now());
    CURRENT.set(Some(trace.clone()));
    let outcome = call.call0();
    let end = (started.elapsed().as_secs_f64(), "end", 0, String::new());
    CURRENT.set(None);
    outcome?;
    let row = |(time, mark): (Instant, Mark)| {
        let seconds = (time - started).as_secs_f64();
        match mark {
            Mark::Fork { threads, place } => {
                (seconds, "fork", threads, format!("{}:{}", place.file(), place.line()))
            }
            Mark::TaskDone => (seconds, "task", 0, String::new()),
            Mark::Join => (seconds, "join", 0, String::new()),
        }
    };
    Ok(trace.take().into_iter().map(row).chain([end]).collect())
}
