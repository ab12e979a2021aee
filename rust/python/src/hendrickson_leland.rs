//! One step of Hendrickson and Leland's recursion.

use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1};
use partita_classic::hendrickson_leland::{self as method, Sets, StoppingRule, Uncoarsening};
use partita_core::Weight;
use partita_core::internal::runtime::Workers;
use pyo3::prelude::*;

use crate::arrays::{Array, LabelArray, copy_labels, int32_array};
use crate::graph::Graph;
use crate::host::sweep;

/// Vertex weights, then the source, neighbour and weight of each arc.
type Arcs<'py> = (Array<'py, f64>, Array<'py, isize>, Array<'py, isize>, Array<'py, f64>);

/// The attributes of `partita.classic._step.Sets`.
#[derive(FromPyObject)]
pub struct SetArrays<'py> {
    goals: Vec<Weight>,
    least_sizes: Vec<u32>,
    costs: PyReadonlyArray1<'py, f64>,
    terminals: PyReadonlyArray1<'py, f64>,
}

/// A graph in the integers of the search, with its coarse levels once it has been coarsened.
#[pyclass(name = "Block", module = "partita._core")]
pub struct PyBlock(method::Block);

#[pymethods]
impl PyBlock {
    #[staticmethod]
    fn of(py: Python, graph: &Graph) -> Self {
        Self(py.detach(|| method::Block::new(graph.0.graph().clone())))
    }

    #[getter]
    fn weight(&self) -> Weight {
        self.0.graph(0).total_weight()
    }

    /// The map into each level, finest first.
    fn coarsen<'py>(
        &mut self,
        py: Python<'py>,
        coarse_size: usize,
        seed: u64,
    ) -> PyResult<Vec<Array<'py, i32>>> {
        sweep(py, 1, 0, |workers| self.0.coarsen(coarse_size, seed, workers))?;
        Ok(self.0.levels().iter().map(|level| int32_array(py, level.map.clone())).collect())
    }

    /// The coarsest graph, without its edges of weight 0.
    fn arcs<'py>(&self, py: Python<'py>) -> Arcs<'py> {
        let graph = self.0.coarsest();
        let (mut vertex_weights, mut weights) = (Vec::new(), Vec::new());
        let (mut sources, mut neighbors) = (Vec::new(), Vec::new());
        py.detach(|| {
            for v in graph.vertices() {
                vertex_weights.push(graph.vertex_weight(v) as f64);
                graph.for_each_edge(v, |u, weight| {
                    if weight > 0 {
                        sources.push(v as isize);
                        neighbors.push(u as isize);
                        weights.push(weight as f64);
                    }
                });
            }
        });
        let (sources, neighbors) = (sources.into_pyarray(py), neighbors.into_pyarray(py));
        (vertex_weights.into_pyarray(py), sources, neighbors, weights.into_pyarray(py))
    }

    fn uncoarsen<'py>(
        &self,
        py: Python<'py>,
        starts: Vec<LabelArray>,
        sets: SetArrays,
        refine_every: usize,
        effort: (f64, usize, usize),
        seed: u64,
    ) -> PyResult<Array<'py, i32>> {
        let starts = starts.iter().map(copy_labels).collect::<PyResult<_>>()?;
        let (costs, terminals) = (sets.costs.to_vec()?, sets.terminals.to_vec()?);
        let sets = Sets { goals: sets.goals, least_sizes: sets.least_sizes, costs, terminals };
        let stopping = StoppingRule { climb: effort.0, moves: effort.1, failures: effort.2 };
        let uncoarsening = Uncoarsening { refine_every, stopping, seed };
        let labels =
            sweep(py, 1, 0, |workers| self.0.uncoarsen(starts, sets, uncoarsening, workers))?;
        Ok(int32_array(py, labels))
    }

    fn split(&self, py: Python, labels: LabelArray, count: usize) -> PyResult<Vec<Self>> {
        let labels = copy_labels(&labels)?;
        let blocks = sweep(py, 1, 0, |workers| self.0.split(&labels, count, workers))?;
        Ok(blocks.into_iter().map(Self).collect())
    }
}

#[pyfunction]
pub fn assign_corners<'py>(
    py: Python<'py>,
    points: PyReadonlyArray1<f64>,
    weights: PyReadonlyArray1<f64>,
    targets: Vec<f64>,
) -> PyResult<Array<'py, i32>> {
    let (points, weights) = (points.to_vec()?, weights.to_vec()?);
    let assign = |workers: Workers| method::assign_corners(&points, &weights, &targets, workers);
    Ok(int32_array(py, sweep(py, 1, 0, assign)?))
}
