//! Partitioning, refining and coarsening.

use std::time::Duration;

use crate::arrays::{LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::PythonHost;
use numpy::{PyArray1, PyReadonlyArray1};
use partita_core::internal::input::Values;
use partita_core::internal::multilevel::{self, Instance, Start};
use partita_core::internal::partition::PartLimits;
use partita_core::internal::runtime::Host;
use partita_core::{CoarseSolver, Objective, Preset, Topology, Weight};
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
    fn for_core(&self) -> PyResult<partita_core::Options> {
        let listed =
            |array: &Option<LabelArray>| array.as_ref().map_or(Ok(Vec::new()), copy_labels);
        let mut options = partita_core::Options::default();
        options.preset = preset_named(&self.preset)?;
        options.coarse_solver = if self.growing { CoarseSolver::Auto } else { CoarseSolver::Host };
        options.seed = self.seed;
        options.search_time =
            self.search_time.map(|s| Duration::try_from_secs_f64(s).unwrap_or(Duration::MAX));
        (options.fixed, options.groups) = (listed(&self.fixed)?, listed(&self.groups)?);
        (options.contiguous, options.fewer_neighbors) = (self.contiguous, self.fewer_neighbors);
        options.objective = if self.volume { Objective::Volume } else { Objective::Cut };
        options.topology = self.topology()?;
        Ok(options)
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
    let (input, core_options) = (&graph.0, &options.for_core()?);
    let (vertices, all) = (input.vertices(), 0..input.graph().num_vertices());
    let vertex_sizes: &Vec<f64> = &match &vertices.sizes {
        sizes if options.volume && *sizes != Values::Ones => {
            all.clone().map(|v| sizes.get(v).real()).collect()
        }
        _ => Vec::new(),
    };
    let step = if options.volume { 1.0 } else { input.edge_step() };
    let price = |v| vertices.total_of(v).min(f64::MAX) * options.migration_cost / step;
    let previous = options.homes.as_ref().map(copy_labels).transpose()?;
    let prices: &Vec<f64> = &all.filter(|_| previous.is_some()).map(price).collect();
    let start = start.as_ref().map(copy_labels).transpose()?;
    let start = match (&start, &previous) {
        (Some(labels), _) => Start::Refine(labels),
        (_, Some(previous)) => Start::Repartition { previous, prices },
        _ => Start::Fresh,
    };
    let (graph, threads) = (input.graph(), options.threads);
    let limits = &PartLimits::new(graph, &options.shares, &options.limits);
    let instance = Instance { graph, limits, options: core_options, threads, start, vertex_sizes };
    let (labels, interrupted) =
        PythonHost::new(input, progress, options.solver).run(py, |host| {
            let labels = multilevel::solve(instance, host)?.labels;
            Ok((labels, core_options.search_time.is_some() && host.takes_best_so_far()))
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
        .run(py, |host| multilevel::coarsen(graph.0.graph(), coarse_size, seed, threads, host))?;
    Ok(levels.into_iter().map(|l| (l.graph.num_vertices(), int32_array(py, l.map))).collect())
}
