//! A validated graph together with the caller's own weights.

use std::sync::Arc;

use super::grid::round_edge_weights;
use super::rows::{Repeats, Rows};
use super::values::{Amount, LARGEST_TOTAL, Values};
use super::{Number, Origin, VertexData};
use crate::error::Error;
use crate::graph::{EdgeWeights, Graph, Vertex, VertexAttributes, Weight};
use crate::runtime::Workers;

/// An undirected graph with weights, checked and immutable. A clone shares its memory.
///
/// Weights are integers, which are exact up to a total of 2⁶², or floats, which are rounded to a
/// fine grid for the search. Edge weights may have any range, and past that total become floats.
/// Results are always measured in the weights that were given.
#[derive(Debug, Clone, PartialEq)]
pub struct InputGraph(Arc<Data>);

#[derive(Debug, PartialEq)]
struct Data {
    /// What the search runs on. Rows are sorted, so the order of the given edges changes nothing.
    graph: Graph,
    /// Each arc's weight, if some are fractions.
    real_edge_weights: Option<Vec<f64>>,
    edge_step: f64,
    negative_edge: Option<(Vertex, Vertex)>,
    vertices: VertexData,
}

#[doc(hidden)]
/// Rows that are still to be validated. The offsets must rise from 0 to the number of arcs, and the
/// neighbours be in range.
pub struct RawRows {
    pub offsets: Vec<u32>,
    pub neighbors: Vec<Vertex>,
    pub weights: Values,
    pub repeats: Repeats,
    /// Whether an arc without its reverse is an edge, and not an error.
    pub symmetrize: bool,
}

impl RawRows {
    /// Rows that must list each edge once at each of its ends.
    pub fn simple(offsets: Vec<u32>, neighbors: Vec<Vertex>, weights: Values) -> Self {
        Self { offsets, neighbors, weights, repeats: Repeats::Refuse, symmetrize: false }
    }
}

impl InputGraph {
    pub fn from_rows(
        rows: RawRows,
        vertices: VertexData,
        origin: Origin,
        workers: Workers,
    ) -> Result<Self, Error> {
        let RawRows { offsets, neighbors, weights, repeats, symmetrize } = rows;
        // A sum of repeated integers must not saturate.
        let may_saturate = repeats == Repeats::Add && weights.overflow_as_arcs();
        let weights = if may_saturate { Values::Reals(weights.into_reals()) } else { weights };
        let weights = match weights {
            Values::Ones => Vec::new(),
            Values::Integers(weights) => weights,
            Values::Reals(weights) => {
                let rows = Rows { offsets, neighbors, weights };
                let rows = rows.validated(repeats, symmetrize, origin, workers)?;
                return Self::from_validated(rows, vertices, origin);
            }
        };
        let rows = Rows { offsets, neighbors, weights };
        let rows = rows.validated(repeats, symmetrize, origin, workers)?;
        Self::from_validated(rows, vertices, origin)
    }

    pub(super) fn from_validated<W: Amount>(
        Rows { offsets, neighbors, weights }: Rows<W>,
        vertices: VertexData,
        origin: Origin,
    ) -> Result<Self, Error> {
        let vertices = vertices.validated(offsets.len() - 1, origin)?;
        let tail = |arc: usize| offsets.partition_point(|&start| start as usize <= arc) - 1;
        let negative = weights.iter().position(|&weight| weight < W::default());
        let negative_edge = negative.map(|arc| (tail(arc) as Vertex, neighbors[arc]));
        let weights = match W::wrap(weights) {
            vast if vast.overflow_as_arcs() => Values::Reals(vast.into_reals()),
            weights => origin.settled(weights),
        };
        let (weights, real_edge_weights, edge_step) = match weights {
            Values::Ones => (Vec::new(), None, 1.0),
            Values::Integers(weights) => (weights, None, 1.0),
            Values::Reals(weights) => {
                let mut total = 0.0;
                if let Some(arc) = weights.iter().position(|weight| {
                    total += weight.abs();
                    total == f64::INFINITY
                }) {
                    let fault =
                        "takes the sum of the edge weights past the largest float; scale them down";
                    return Err(origin.edge_error(tail(arc), neighbors[arc] as usize, fault));
                }
                let (rounded, step) = round_edge_weights(&weights, total);
                (rounded, Some(weights), step)
            }
        };
        let weights = narrowest(weights).expect("weights too heavy for integers were rounded");
        let (vertex_weights, columns) = vertices.search_weights();
        let graph =
            Graph::from_valid_parts(offsets, neighbors, weights, vertex_weights).with_attributes(
                VertexAttributes { multi_weights: columns, ..VertexAttributes::default() },
            );
        Ok(Self(Arc::new(Data { graph, real_edge_weights, edge_step, negative_edge, vertices })))
    }

    /// One of the engine's own graphs, such as a coarse level.
    pub fn from_graph(graph: &Graph, workers: Workers) -> Result<Self, Error> {
        let (offsets, neighbors) = (graph.offsets().to_vec(), graph.all_neighbors().to_vec());
        let weights = graph.vertex_weights().map_or(Values::Ones, |w| Values::Integers(w.to_vec()));
        let vertices = VertexData { weights, ..VertexData::default() };
        let rows = RawRows::simple(offsets, neighbors, integer_edge_weights(graph));
        Self::from_rows(rows, vertices, Origin::Arrays, workers)
    }

    pub fn graph(&self) -> &Graph {
        &self.0.graph
    }

    pub fn vertices(&self) -> &VertexData {
        &self.0.vertices
    }

    /// Each arc's weight, if some are fractions. Otherwise the graph's own weights are exact.
    pub fn real_edge_weights(&self) -> Option<&[f64]> {
        self.0.real_edge_weights.as_deref()
    }

    /// A copy of each arc's weight, as given.
    pub fn edge_weights(&self) -> Values {
        let reals = self.0.real_edge_weights.clone();
        reals.map_or_else(|| integer_edge_weights(&self.0.graph), Values::Reals)
    }

    pub fn has_edge_weights(&self) -> bool {
        self.0.real_edge_weights.is_some() || *self.0.graph.edge_weights() != EdgeWeights::Unit
    }

    pub fn arc_weight(&self, arc: usize) -> Number {
        match (&self.0.real_edge_weights, self.0.graph.edge_weights()) {
            (Some(weights), _) => Number::Real(weights[arc]),
            (None, EdgeWeights::Unit) => Number::Integer(1),
            (None, EdgeWeights::Narrow(weights)) => Number::Integer(weights[arc].into()),
            (None, EdgeWeights::Wide(weights)) => Number::Integer(weights[arc].into()),
        }
    }

    /// The first edge that weighs less than 0, if there is one.
    pub fn negative_edge(&self) -> Option<(Vertex, Vertex)> {
        self.0.negative_edge
    }

    /// The value of one unit of the search's edge weights.
    pub fn edge_step(&self) -> f64 {
        self.0.edge_step
    }

    pub fn has_fractional_vertex_weights(&self) -> bool {
        self.0.vertices.weights.reals().is_some()
    }

    /// The total of each vertex weight, in the integers of the search.
    pub fn search_totals(&self) -> Vec<Weight> {
        match self.0.graph.multi_weights().totals() {
            [] => vec![self.0.graph.total_weight()],
            totals => totals.to_vec(),
        }
    }
}

fn integer_edge_weights(graph: &Graph) -> Values {
    match graph.edge_weights() {
        EdgeWeights::Unit => Values::Ones,
        EdgeWeights::Narrow(weights) => {
            Values::Integers(weights.iter().map(|&w| w.into()).collect())
        }
        EdgeWeights::Wide(weights) => Values::Integers(weights.clone()),
    }
}

/// The error is the arc at which the total becomes too large.
pub fn narrowest(weights: Vec<Weight>) -> Result<EdgeWeights, usize> {
    if weights.iter().all(|&weight| weight == 1) {
        return Ok(EdgeWeights::Unit);
    }
    // Each edge is two arcs.
    let mut twice = 0;
    if let Some(arc) = weights.iter().position(|weight| {
        twice += u128::from(weight.unsigned_abs());
        twice > 2 * LARGEST_TOTAL
    }) {
        return Err(arc);
    }
    Ok(if twice / 2 <= i32::MAX as u128 {
        EdgeWeights::Narrow(weights.iter().map(|&weight| weight as i32).collect())
    } else {
        EdgeWeights::Wide(weights)
    })
}
