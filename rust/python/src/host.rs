//! Runs the core without the GIL, and carries signals and callbacks between the two.

use std::sync::OnceLock;

use crate::arrays::{copy_labels, scalar};
use crate::errors::to_python;
use crate::graph::Graph;
use crate::memory::require;
use partita_core::Error;
use partita_core::internal::graph::Part;
use partita_core::internal::input::InputGraph;
use partita_core::internal::runtime::{
    self, CoarseProblem, Event, Host, Phase, Silent, Stopped, Workers,
};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

/// Copying, counting or scanning an item is about this many times lighter than partitioning it, so
/// threads pay off that much later.
const LIGHT_WORK: usize = 16;

#[derive(Default)]
pub struct PythonHost<'a> {
    /// The callback, and the graph in whose units it hears the cut.
    progress: Option<(Py<PyAny>, &'a InputGraph)>,
    solver: Option<Py<PyAny>>,
    /// The exception that stopped the call.
    raised: OnceLock<PyErr>,
}

impl<'a> PythonHost<'a> {
    pub fn new(
        input: &'a InputGraph,
        progress: Option<Py<PyAny>>,
        solver: Option<Py<PyAny>>,
    ) -> Self {
        let progress = progress.map(|progress| (progress, input));
        Self { progress, solver, raised: OnceLock::new() }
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
        let Some((progress, input)) = &self.progress else { return Ok(()) };
        let phase = match event.phase {
            Phase::Coarsen => "coarsen",
            Phase::Initial => "initial",
            Phase::Refine => "refine",
            Phase::Search => "search",
            Phase::Done => "done",
        };
        self.attach(|py| {
            let cut = event.cut.map(|cut| scalar(py, input.unscaled(cut))).transpose()?;
            let arguments = (phase, event.level, event.num_vertices, event.fraction, cut);
            progress.call1(py, arguments).map(drop)
        })
    }

    fn takes_best_so_far(&self) -> bool {
        let interrupted = |py: Python| {
            self.raised.get().is_some_and(|error| error.is_instance_of::<PyKeyboardInterrupt>(py))
        };
        Python::try_attach(interrupted).unwrap_or(false)
    }

    fn has_room(&self, bytes: usize) -> Result<(), Stopped> {
        self.attach(|py| require(py, bytes, "the result, which is still growing,", 1).map(drop))
    }

    fn has_solver(&self) -> bool {
        self.solver.is_some()
    }

    fn solve(&self, problem: CoarseProblem) -> Result<Vec<Part>, Stopped> {
        let solver = self.solver.as_ref().ok_or(Stopped)?;
        let input = runtime::run(1, 0, &Silent, |w| InputGraph::from_graph(&problem.graph, w));
        self.attach(|py| {
            let graph = Graph(input.map_err(to_python)?);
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
    PythonHost::default().run(py, |host| runtime::run(threads, size / LIGHT_WORK, host, work))
}

/// The cores that this process may use, given its affinity and its container's quota.
#[pyfunction]
pub fn available_threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
