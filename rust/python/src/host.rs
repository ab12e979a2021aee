//! Runs the core without the GIL, and carries signals and callbacks between the two.

use std::sync::{Arc, OnceLock};

use partita_core::internal::runtime::{self, Trace, Workers};
use partita_core::{CoarseProblem, Error, Event, Host, InputGraph, Part, Stopped};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::arrays::{copy_labels, scalar};
use crate::errors::to_python;
use crate::graph::Graph;
use crate::trace;

/// The attributes of `partita.engine._search.Callbacks`.
#[derive(FromPyObject)]
pub struct Callbacks {
    progress: Option<Py<PyAny>>,
    solver: Option<Py<PyAny>>,
    solver_memory: usize,
}

#[derive(Default)]
pub struct PythonHost<'a> {
    /// The callback, and the graph in whose units it hears the cut.
    progress: Option<(Py<PyAny>, &'a InputGraph)>,
    solver: Option<Py<PyAny>>,
    solver_memory: usize,
    /// The exception that stopped the call.
    raised: OnceLock<PyErr>,
    trace: Option<Arc<Trace>>,
}

impl<'a> PythonHost<'a> {
    pub fn new(graph: &'a InputGraph, callbacks: Callbacks) -> Self {
        let Callbacks { progress, solver, solver_memory } = callbacks;
        let progress = progress.map(|progress| (progress, graph));
        Self { progress, solver, solver_memory, raised: OnceLock::new(), trace: trace::current() }
    }

    /// Runs `work` without the GIL. An exception from a handler or callback comes back as raised.
    pub fn run<T: Send>(
        self,
        py: Python,
        work: impl FnOnce(&Self) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let result = py.detach(|| work(&self));
        // A result despite an exception is the best so far of an interrupted search.
        result.map_err(|error| self.raised.into_inner().unwrap_or_else(|| to_python(error)))
    }

    /// Runs `call` with the GIL. Its exception stops the work, and is raised when that has ended.
    pub fn attach<T>(&self, call: impl FnOnce(Python) -> PyResult<T>) -> Result<T, Stopped> {
        // An interpreter that is shutting down cannot be entered.
        let outcome = Python::try_attach(|py| call(py).map_err(|e| drop(self.raised.set(e))));
        outcome.and_then(Result::ok).ok_or(Stopped)
    }
}

impl Host for PythonHost<'_> {
    fn poll(&self) -> Result<(), Stopped> {
        self.attach(|py| py.check_signals())
    }

    fn listens(&self) -> bool {
        self.progress.is_some()
    }

    fn report(&self, event: &Event) -> Result<(), Stopped> {
        let Some((progress, graph)) = &self.progress else { return Ok(()) };
        self.attach(|py| {
            let cut = event.cut.map(|cut| scalar(py, graph.unscaled(cut))).transpose()?;
            let phase = event.phase.to_string();
            progress
                .call1(py, (phase, event.level, event.num_vertices, event.fraction, cut))
                .map(drop)
        })
    }

    fn takes_best_so_far(&self) -> bool {
        let Some(error) = self.raised.get() else { return false };
        Python::try_attach(|py| error.is_instance_of::<PyKeyboardInterrupt>(py)).unwrap_or(false)
    }

    fn has_solver(&self) -> bool {
        self.solver.is_some()
    }

    fn solver_memory(&self) -> usize {
        self.solver_memory
    }

    fn trace(&self) -> Option<&Trace> {
        self.trace.as_deref()
    }

    fn solve(&self, problem: CoarseProblem) -> Result<Vec<Part>, Stopped> {
        let (solver, graph) = (self.solver.as_ref().ok_or(Stopped)?, problem.graph());
        self.attach(|py| {
            let graph = Graph(graph.map_err(to_python)?);
            let arguments = (graph, problem.shares, problem.limits, problem.seed);
            copy_labels(&solver.bind(py).call1(arguments)?.extract()?)
        })
    }
}

/// Runs a pass or two over `size` items without the GIL, on up to `threads` threads.
pub fn sweep<T: Send>(
    py: Python,
    threads: usize,
    size: usize,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> PyResult<T> {
    PythonHost::default().run(py, |host| runtime::sweep(threads, size, host, work))
}

#[pyfunction]
pub fn thread_count(threads: Option<usize>) -> PyResult<usize> {
    partita_core::thread_count(threads).map_err(to_python)
}
