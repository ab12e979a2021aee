//! The distributed engine, whose messages go through `partita.mpi._network.Network`.

use crate::arrays::{
    IndexArray, LabelArray, WeightArray, copy_labels, int32_array, scalar, weight_array,
};
use crate::balance::Limits;
use crate::config::preset_named;
use crate::host::PythonHost;
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use partita_core::Error;
use partita_core::internal::input::Number;
use partita_distributed::{
    self as distributed, DistributedOptions, Network, OwnRows, Parcel, Team, TrafficStage, Word,
};
use pyo3::prelude::*;

type Words<'py> = Bound<'py, PyArray1<Word>>;
type NumberArray<'py> = Bound<'py, PyArray1<i32>>;

struct PythonNetwork<'a> {
    object: &'a Py<PyAny>,
    host: &'a PythonHost<'a>,
    rank: usize,
    size: usize,
}

impl PythonNetwork<'_> {
    fn call<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T, Error> {
        self.host.attach(|py| call(self.object.bind(py))).map_err(|_| Error::Stopped)
    }

    fn reduce(&self, method: &str, words: Vec<Word>) -> Result<Vec<Word>, Error> {
        self.call(|network| {
            copied(network.call_method1(method, (words.into_pyarray(network.py()),))?)
        })
    }
}

fn copied(array: Bound<PyAny>) -> PyResult<Vec<Word>> {
    Ok(array.cast_into::<PyArray1<Word>>()?.to_vec()?)
}

impl Network for PythonNetwork<'_> {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn exchange(&self, parcels: Vec<Parcel>, mutual: bool) -> Result<Vec<Parcel>, Error> {
        self.call(|network| {
            let wrap = |(rank, words): Parcel| (rank, words.into_pyarray(network.py()));
            let parcels: Vec<(usize, Words)> = parcels.into_iter().map(wrap).collect();
            let arrived: Vec<(usize, Bound<PyAny>)> =
                network.call_method1("exchange", (parcels, mutual))?.extract()?;
            arrived.into_iter().map(|(rank, words)| Ok((rank, copied(words)?))).collect()
        })
    }

    fn sum(&self, words: Vec<Word>) -> Result<Vec<Word>, Error> {
        self.reduce("sum", words)
    }

    fn sum_before(&self, words: Vec<Word>) -> Result<Vec<Word>, Error> {
        self.reduce("sum_before", words)
    }

    fn gather(&self, words: Vec<Word>) -> Result<Vec<Vec<Word>>, Error> {
        self.call(|network| {
            let all = network.call_method1("gather", (words.into_pyarray(network.py()),))?;
            all.try_iter()?.map(|words| copied(words?)).collect()
        })
    }

    fn begin(&self, stage: TrafficStage, vertices: Word) {
        let name = match stage {
            TrafficStage::Coarsen => "coarsen",
            TrafficStage::Gather => "gather",
            TrafficStage::Refine => "refine",
            TrafficStage::Move => "move",
        };
        let _ = self.call(|network| network.call_method1("begin", (name, vertices)).map(drop));
    }
}

/// Runs `work` without the GIL, which each message takes back.
fn together<T: Send>(
    network: &Bound<PyAny>,
    work: impl FnOnce(Team) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let number = |name| network.getattr(name)?.extract::<usize>();
    let (rank, size, threads) = (number("rank")?, number("size")?, number("threads")?);
    let object = network.as_unbound();
    PythonHost::default().run(network.py(), |host| {
        work(Team { network: &PythonNetwork { object, host, rank, size }, threads, host })
    })
}

/// The new local rows, their weights, the old ids, each peer's rank with the vertices that it is
/// sent and its number of ghosts, the old vertices for each rank, and the number from each.
type Moved<'py> = (
    (Words<'py>, NumberArray<'py>, Option<Bound<'py, PyAny>>),
    Words<'py>,
    Vec<(usize, NumberArray<'py>, usize)>,
    Vec<NumberArray<'py>>,
    Vec<usize>,
);

#[pyclass(frozen, module = "partita._core")]
pub struct Share(distributed::DistributedGraph);

#[pymethods]
impl Share {
    #[new]
    fn new(
        network: &Bound<PyAny>,
        starts: Vec<Word>,
        arrays: (IndexArray, IndexArray, WeightArray),
        vertex_weights: WeightArray,
        lines: Option<IndexArray>,
    ) -> PyResult<Self> {
        let rows = OwnRows {
            starts: &starts,
            offsets: arrays.0.view()?,
            neighbors: arrays.1.view()?,
            edge_weights: arrays.2.view()?,
            vertex_weights: vertex_weights.view()?,
            lines: lines.as_ref().map(IndexArray::view).transpose()?,
        };
        together(network, |team| distributed::DistributedGraph::new(rows, team).map(Self))
    }

    #[getter]
    fn num_edges(&self) -> Word {
        self.0.num_edges()
    }

    /// The weight and the id of this rank's heaviest vertex, or zeros.
    fn heaviest_vertex<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Word)> {
        let (weight, id) = self.0.heaviest_vertex().unwrap_or((Number::Integer(0), 0));
        Ok((scalar(py, weight)?, id))
    }

    /// The labels of this rank's vertices, the whole cut, and this rank's weight in each part.
    fn partition<'py>(
        &self,
        network: &Bound<'py, PyAny>,
        limits: &Limits,
        preset: &str,
        seed: u64,
        gathered: Word,
    ) -> PyResult<(NumberArray<'py>, Bound<'py, PyAny>, Option<Bound<'py, PyAny>>)> {
        let (total, is_rounded) = (self.0.total_weight(), self.0.has_fractional_vertex_weights());
        let (py, shares) = (network.py(), limits.0.real_shares(0));
        let (exact, preset) = (&limits.0, preset_named(preset)?);
        let ((cut, weights), labels) = together(network, |team| {
            let given_total = self.0.given_total_weight(team)?;
            exact.check_lower_bounds(0, given_total)?;
            let limits = exact.limits_for_search(0, total, is_rounded);
            let least = exact.least_for_search(0, given_total, total);
            let plan = DistributedOptions { shares, limits, least, preset, seed, gathered };
            let labels = distributed::partition(&self.0, &plan, team)?;
            Ok((self.0.measure(&labels, plan.limits.len(), team)?, labels))
        })?;
        Ok((int32_array(py, labels), scalar(py, cut)?, weight_array(py, weights)))
    }

    fn moved<'py>(&self, network: &Bound<'py, PyAny>, ranks: LabelArray) -> PyResult<Moved<'py>> {
        let (py, ranks) = (network.py(), copy_labels(&ranks)?);
        let moved = together(network, |team| self.0.moved(&ranks, team))?;
        let offsets = PyArray1::from_iter(py, moved.offsets.into_iter().map(Word::from));
        let rows =
            (offsets, int32_array(py, moved.neighbors), weight_array(py, moved.edge_weights));
        let peers = moved.halo.peers.into_iter();
        let peers = peers.map(|peer| (peer.rank, int32_array(py, peer.sends), peer.ghosts.len()));
        let (leaving, arrivals) = (moved.transfer.departures, moved.transfer.arrivals);
        let departures = (0..arrivals.len()).map(|rank| int32_array(py, leaving.of(rank).to_vec()));
        Ok((rows, moved.ids.into_pyarray(py), peers.collect(), departures.collect(), arrivals))
    }
}
