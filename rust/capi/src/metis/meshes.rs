//! The calls on meshes.

use partita_core::internal::input::{Values, VertexData};
use partita_core::internal::memory::Need;
use partita_core::{NO_PART, Silent};
use partita_metis::{ElementMesh, MeshGraph, Operation, Settings};

use super::call::MetisCall;
use super::graph::{GivenRows, GivenWeights, RowPointers};
use super::partitions::{SplitPointers, check_connected};
use super::pointers::{Idx, Input, Output, Real};
use crate::guest::Failure;

/// METIS's label for a node that no element uses, when the elements are split.
const UNUSED_NODE: i64 = -2;
/// What it takes to find the graph of a mesh, for each node and for each entry of `eind`.
const BYTES_PER_NODE: usize = 32;
const BYTES_PER_ENTRY: usize = 16;

#[derive(Clone, Copy)]
pub struct MeshPointers<I> {
    pub ne: Input<I>,
    pub nn: Input<I>,
    pub rows: RowPointers<I>,
    /// `None` for the nodal graph.
    pub ncommon: Option<Input<I>>,
}

/// `METIS_PartMeshDual` and `METIS_PartMeshNodal`
pub struct PartMesh<I, R> {
    pub mesh: MeshPointers<I>,
    pub split: SplitPointers<I, R>,
    pub epart: Output<I>,
    pub npart: Output<I>,
}

/// `METIS_MeshToDual` and `METIS_MeshToNodal`
pub struct MeshToGraph<I> {
    pub mesh: MeshPointers<I>,
    pub numflag: Input<I>,
    pub xadj: Output<Output<I>>,
    pub adjncy: Output<Output<I>>,
}

struct GivenMesh<I> {
    rows: GivenRows<I>,
    nodes: Vec<i32>,
    num_nodes: usize,
    ncommon: Option<i64>,
}

impl<I: Idx> MeshPointers<I> {
    fn read(self, call: &mut MetisCall) -> Result<GivenMesh<I>, Failure> {
        let count = call.count_at("ne", self.ne)?;
        let rows = self.rows.of_mesh(call, count)?;
        let num_nodes = call.count_at("nn", self.nn)?;
        let ncommon = self.ncommon.map(|given| given.at("ncommon", 0)).transpose()?;
        Need::of(BYTES_PER_NODE * num_nodes + BYTES_PER_ENTRY * rows.num_entries())
            .check("the mesh")?;
        let nodes = rows.entries_from_zero()?;
        if let Some(place) = nodes.iter().position(|&node| node as usize >= num_nodes) {
            return Err(Failure::Input(format!("eind[{place}] is none of the {num_nodes} nodes")));
        }
        Ok(GivenMesh { rows, nodes, num_nodes, ncommon: ncommon.map(Into::into) })
    }
}

impl<I: Idx> GivenMesh<I> {
    fn elements(&self) -> ElementMesh<'_> {
        ElementMesh { offsets: &self.rows.offsets, nodes: &self.nodes, num_nodes: self.num_nodes }
    }

    fn num_vertices(&self) -> usize {
        if self.ncommon.is_some() { self.rows.count() } else { self.num_nodes }
    }

    fn through(&self, given: GivenWeights) -> MeshGraph {
        let values = |given: Option<_>| given.map_or(Values::Ones, Values::Integers);
        let data = VertexData {
            weights: values(given.vertices),
            sizes: values(given.sizes),
            constraints: 1,
        };
        match self.ncommon {
            Some(ncommon) => MeshGraph::Dual { ncommon, cells: data },
            None => MeshGraph::AllNodes(data),
        }
    }
}

impl<I: Idx, R: Real> PartMesh<I, R> {
    pub fn run(self, mut call: MetisCall) -> Result<(), Failure> {
        let mesh = self.mesh.read(&mut call)?;
        self.split.objval.expect("objval", 1)?;
        self.epart.expect("epart", mesh.rows.count())?;
        self.npart.expect("npart", mesh.num_nodes)?;
        let options = call.options(self.split.options)?;
        call.begin_work();
        let first = call.first_number(&options, mesh.rows.start)?;
        let operation = Operation::Partition(options.codes.scheme_for_mesh());
        let settings = call.settings(&options, operation)?;
        let parts = self.split.parts(&mut call, 1)?;

        let through = mesh.through(self.split.weights(&settings, mesh.num_vertices(), 1)?);
        let graphed = settings.graphed(mesh.elements(), through, &Silent)?;
        drop(mesh);
        check_connected(&mut call, &settings, &graphed.graph)?;
        let split = settings.part_graphed(&graphed, &parts, &Silent)?;
        self.epart.write_from(first, &split.cells);
        let label = |part| if part == NO_PART { UNUSED_NODE } else { i64::from(part) };
        self.npart.write(split.nodes.into_iter().map(|part| I::saturated(first + label(part))));
        self.split.report(&mut call, split.cost);
        Ok(())
    }
}

impl<I: Idx> MeshToGraph<I> {
    pub fn run(self, mut call: MetisCall) -> Result<(), Failure> {
        let mesh = self.mesh.read(&mut call)?;
        self.xadj.expect("r_xadj", 1)?;
        self.adjncy.expect("r_adjncy", 1)?;
        let first = i64::from(self.numflag.at("numflag", 0)?.into() == 1);
        if mesh.rows.start != first {
            let start = mesh.rows.start;
            return Err(Failure::Input(format!("eptr starts at {start}, but numflag is {first}")));
        }
        let mut settings = Settings::default();
        settings.threads = Some(call.guest.threads(None)?);
        let through = mesh.through(GivenWeights::default());
        let graph = settings.graphed(mesh.elements(), through, &Silent)?.graph;
        let (offsets, neighbors) = (graph.graph().offsets(), graph.graph().all_neighbors());
        let end = first + neighbors.len() as i64;
        if I::saturated(end).into() != end {
            return Err(Failure::Memory("the graph has more edges than idx_t can count".into()));
        }
        let xadj = Output::allocated(offsets.len())?;
        let adjncy = Output::allocated(neighbors.len()).inspect_err(|_| xadj.free())?;
        xadj.write_from(first, offsets);
        adjncy.write_from(first, neighbors);
        self.xadj.write([xadj]);
        self.adjncy.write([adjncy]);
        Ok(())
    }
}
