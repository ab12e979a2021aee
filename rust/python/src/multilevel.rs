//! Partitioning, refining and coarsening.

use std::time::Duration;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::PythonHost;
use numpy::{PyArray1, PyReadonlyArray1};
use partita_core::internal::input::{InputGraph, Values};
use partita_core::internal::runtime::Host;
use partita_core::{Migration, Objective, Preset, Request, Solver, Topology, Weight};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The attributes of `partita._options.Request`.
#[derive(FromPyObject)]
pub struct Options<'py> {
    shares: Vec<Vec<f64>>,
    limits: Vec<Vec<Weight>>,
    preset: String,
    seed: u64,
    threads: usize,
    search_time: Option<f64>,
    /// Whether the built-in portfolio takes part. It does anyway if there is no `solver`.
    growing: bool,
    solver: Option<Py<PyAny>>,
    fixed: Option<LabelArray<'py>>,
    groups: Option<LabelArray<'py>>,
    contiguous: bool,
    volume: bool,
    fewer_neighbors: bool,
    topology: Option<(String, Vec<usize>, PyReadonlyArray1<'py, f64>)>,
    homes: Option<LabelArray<'py>>,
    migration_cost: f64,
}

pub fn preset_named(name: &str) -> PyResult<Preset> {
    match name {
        "fast" => Ok(Preset::Fast),
        "default" => Ok(Preset::Default),
        "strong" => Ok(Preset::Strong),
        other => Err(PyValueError::new_err(format!("unknown preset {other:?}"))),
    }
}

impl Options<'_> {
    fn request(&self, input: &InputGraph) -> PyResult<Request> {
        let solver = match (&self.solver, self.growing) {
            (None, _) => Solver::Growing,
            (Some(_), false) => Solver::Host,
            (Some(_), true) => Solver::Both,
        };
        let seconds = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let listed =
            |array: &Option<LabelArray>| array.as_ref().map_or(Ok(Vec::new()), copy_labels);
        let (vertices, all) = (input.vertices(), 0..input.graph().num_vertices());
        let objective = match &vertices.sizes {
            _ if !self.volume => Objective::Cut,
            Values::Ones => Objective::Volume(Vec::new()),
            sizes => Objective::Volume(all.clone().map(|v| sizes.get(v).real()).collect()),
        };
        let step = if self.volume { 1.0 } else { input.edge_step() };
        let price = |v| vertices.total_of(v).min(f64::MAX) * self.migration_cost / step;
        let homes = self.homes.as_ref().map(copy_labels).transpose()?;
        Ok(Request {
            shares: self.shares.clone(),
            limits: self.limits.clone(),
            preset: preset_named(&self.preset)?,
            solver,
            seed: self.seed,
            threads: self.threads,
            search_time: self.search_time.map(seconds),
            fixed: listed(&self.fixed)?,
            groups: listed(&self.groups)?,
            contiguous: self.contiguous,
            objective,
            fewer_neighbors: self.fewer_neighbors,
            topology: self.topology()?,
            migration: homes
                .map(|homes| Migration { previous: homes, prices: all.map(price).collect() }),
        })
    }

    fn topology(&self) -> PyResult<Option<Topology>> {
        let Some((kind, shape, costs)) = &self.topology else { return Ok(None) };
        Ok(Some(match kind.as_str() {
            "matrix" => Topology::Matrix(costs.as_slice()?.to_vec()),
            "mesh" => Topology::Mesh(shape.clone()),
            "torus" => Topology::Torus(shape.clone()),
            "hierarchy" => Topology::Hierarchy(shape.clone(), costs.as_slice()?.to_vec()),
            other => return Err(PyValueError::new_err(format!("unknown topology {other:?}"))),
        }))
    }
}

/// Partitions the graph, or refines `start`. Also says whether Ctrl-C ended a timed search.
#[pyfunction]
pub fn partition<'py>(
    py: Python<'py>,
    graph: &Graph,
    start: Option<LabelArray>,
    options: Options,
    progress: Option<Py<PyAny>>,
) -> PyResult<(Bound<'py, PyArray1<i32>>, bool)> {
    let request = options.request(&graph.0)?;
    let start = start.as_ref().map(copy_labels).transpose()?;
    let host = PythonHost::new(&graph.0, progress, options.solver);
    let (labels, interrupted) = host.run(py, |host| {
        let labels = match start {
            None => partita_core::partition(graph.0.graph(), &request, host),
            Some(start) => partita_core::refine(graph.0.graph(), &start, &request, host),
        };
        Ok((labels?, request.search_time.is_some() && host.takes_best_so_far()))
    })?;
    Ok((int32_array(py, labels), interrupted))
}

/// The parts that have more than one piece within some component.
#[pyfunction]
pub fn split_parts<'py>(
    py: Python<'py>,
    graph: &Graph,
    labels: LabelArray,
    k: u32,
) -> PyResult<Bound<'py, PyArray1<i32>>> {
    let (graph, labels) = (graph.0.graph(), copy_labels(&labels)?);
    if labels.len() != graph.num_vertices() || labels.iter().any(|&label| label >= k) {
        return Err(PyValueError::new_err(format!("expected a label below {k} for each vertex")));
    }
    Ok(int32_array(
        py,
        py.detach(|| partita_core::internal::partition::split_parts(graph, &labels)),
    ))
}

/// For each level, its number of vertices and the map into it.
#[pyfunction]
pub fn coarsen<'py>(
    py: Python<'py>,
    graph: &Graph,
    coarse_size: usize,
    seed: u64,
    threads: usize,
) -> PyResult<Vec<(usize, Bound<'py, PyArray1<i32>>)>> {
    let levels = PythonHost::default()
        .run(py, |host| partita_core::coarsen(graph.0.graph(), coarse_size, seed, threads, host))?;
    Ok(levels.into_iter().map(|l| (l.graph.num_vertices(), int32_array(py, l.map))).collect())
}
