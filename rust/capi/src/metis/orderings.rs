//! The calls that order a graph or separate it.

use partita_core::internal::memory::Need;
use partita_core::{InputGraph, Silent, Vertex};
use partita_metis::{Operation, Settings, inverse, separator_weight};

use super::call::MetisCall;
use super::graph::{GivenRows, GivenWeights, RowPointers};
use super::partitions::positive;
use super::pointers::{Idx, Input, Output, Real};
use crate::guest::Failure;

/// `nvtxs`, which some calls take by value.
#[derive(Clone, Copy)]
pub enum VertexCount<I> {
    Value(I),
    Pointer(Input<I>),
}

/// A graph without edge weights.
#[derive(Clone, Copy)]
pub struct PatternPointers<I> {
    pub nvtxs: VertexCount<I>,
    pub rows: RowPointers<I>,
    pub vwgt: Option<Input<I>>,
}

/// `perm` and `iperm`
#[derive(Clone, Copy)]
pub struct Permutations<I>(pub Output<I>, pub Output<I>);

struct OrderingRequest {
    graph: InputGraph,
    settings: Settings,
    first: i64,
}

impl<I: Idx> PatternPointers<I> {
    pub fn node_nd(
        self,
        mut call: MetisCall,
        options: Input<I>,
        result: Permutations<I>,
    ) -> Result<(), Failure> {
        let OrderingRequest { graph, settings, first } = self.request(&mut call, options, true)?;
        result.expect(&graph)?;
        result.write(first, &settings.order(&graph, &Silent)?);
        Ok(())
    }

    pub fn node_ndp(
        self,
        mut call: MetisCall,
        options: Input<I>,
        result: Permutations<I>,
        (npes, sizes): (I, Output<I>),
    ) -> Result<(), Failure> {
        let OrderingRequest { graph, settings, first } = self.request(&mut call, options, false)?;
        let domains = positive("npes", call.count("npes", npes)?)?;
        result.expect(&graph)?;
        sizes.expect("sizes", domains)?;
        Need::of(2 * domains * size_of::<i64>()).check("sizes")?;
        let order = settings.order_in_domains(&graph, domains, &Silent)?;
        result.write(first, &order.perm);
        sizes.write(order.sizes.into_iter().map(I::saturated));
        Ok(())
    }

    pub fn vertex_separator(
        self,
        mut call: MetisCall,
        options: Input<I>,
        sepsize: Output<I>,
        part: Output<I>,
    ) -> Result<(), Failure> {
        let OrderingRequest { graph, settings, .. } = self.request(&mut call, options, false)?;
        sepsize.expect("sepsize", 1)?;
        part.expect("part", graph.num_vertices())?;
        let labels = settings.separate(&graph, &Silent)?;
        let weight = separator_weight(&graph, &labels);
        call.guest.note("sepsize", weight);
        part.write_from(0, &labels);
        sepsize.write([I::saturated(weight)]);
        Ok(())
    }

    pub fn node_refine(
        self,
        mut call: MetisCall,
        sides: Output<I>,
        hmarker: Input<I>,
        ubfactor: impl Real,
    ) -> Result<(), Failure> {
        let graph = self.graph_from_zero(&mut call)?;
        let labels = sides.as_input().widened("where", graph.num_vertices())?;
        let markers = hmarker.widened("hmarker", graph.num_vertices())?;
        let ratio = ubfactor.as_written();
        let labels = partita_metis::refine_separator(&graph, &labels, &markers, ratio, &Silent)?;
        sides.write_from(0, &labels);
        Ok(())
    }

    pub fn cache_friendly_reordering(
        self,
        mut call: MetisCall,
        part: Input<I>,
        old2new: Output<I>,
    ) -> Result<(), Failure> {
        let graph = self.graph_from_zero(&mut call)?;
        let labels = part.widened("part", graph.num_vertices())?;
        old2new.expect("old2new", graph.num_vertices())?;
        old2new.write_from(0, &partita_metis::numbers_by_part(&graph, &labels, &Silent)?);
        Ok(())
    }

    /// Unless `obeys_numbering`, arrays from 0 are read whatever the options say, as METIS does.
    fn request(
        self,
        call: &mut MetisCall,
        options: Input<I>,
        obeys_numbering: bool,
    ) -> Result<OrderingRequest, Failure> {
        let rows = self.rows(call)?;
        let options = call.options(options)?;
        let settings = call.settings(&options, Operation::Ordering)?;
        let is_checked = obeys_numbering || rows.start != 0;
        let first = if is_checked { call.first_number(&options, rows.start)? } else { 0 };
        let graph = self.graph(&rows, settings.threads.unwrap_or(1))?;
        Ok(OrderingRequest { graph, settings, first })
    }

    /// For the calls without options.
    fn graph_from_zero(self, call: &mut MetisCall) -> Result<InputGraph, Failure> {
        let rows = self.rows(call)?;
        if rows.start != 0 {
            return Err(Failure::Input("xadj must start at 0".into()));
        }
        self.graph(&rows, call.guest.threads(None)?)
    }

    fn rows(self, call: &mut MetisCall) -> Result<GivenRows<I>, Failure> {
        let count = match self.nvtxs {
            VertexCount::Value(count) => call.count("nvtxs", count),
            VertexCount::Pointer(count) => call.count_at("nvtxs", count),
        }?;
        self.rows.of_graph(call, count)
    }

    fn graph(self, rows: &GivenRows<I>, threads: usize) -> Result<InputGraph, Failure> {
        let vertices = self.vwgt.map_or(Ok(None), |given| given.weights("vwgt", rows.count()))?;
        rows.graph(&GivenWeights { vertices, ..GivenWeights::default() }, threads)
    }
}

impl<I: Idx> Permutations<I> {
    fn expect(self, graph: &InputGraph) -> Result<(), Failure> {
        self.0.expect("perm", graph.num_vertices())?;
        self.1.expect("iperm", graph.num_vertices())
    }

    fn write(self, first: i64, perm: &[Vertex]) {
        self.0.write_from(first, perm);
        self.1.write_from(first, &inverse(perm));
    }
}
