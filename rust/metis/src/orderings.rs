//! Orderings and separators, as METIS's calls define them.

use std::cmp::Reverse;

use partita_core::internal::graph::{Members, Renumbered, induced_subgraph};
use partita_core::internal::ordering::{self, Exits, SEPARATOR};
use partita_core::internal::runtime::sweep;
use partita_core::{
    Error, Host, InputGraph, OrderingOptions, Part, Preset, Vertex, Weight, with_host,
};

use crate::Settings;
use crate::settings::{at_least, thousandths};

/// METIS's default `ufactor` for a separator.
const SEPARATOR_UFACTOR: i64 = 200;
/// An ordering needs an imbalance below 1, or one side of a separator could be empty.
const MOST_ORDERING_UFACTOR: i64 = 999;

/// The result of `METIS_NodeNDP`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DomainOrder {
    pub perm: Vec<Vertex>,
    /// The weights of the domains, and then of the separators, level by level up to the first.
    pub sizes: Vec<Weight>,
}

impl Settings {
    /// METIS's `perm`, for `A[perm][:, perm]`. Its `iperm` is the inverse.
    pub fn order(&self, graph: &InputGraph, host: &dyn Host) -> Result<Vec<Vertex>, Error> {
        // Without an imbalance, minimum degree may compete.
        with_host(host)
            .nested_dissection(graph, &self.ordering_options(self.ufactor, Preset::Default)?)
    }

    /// Labels 0 and 1 for the sides, and 2 for the separator.
    pub fn separate(&self, graph: &InputGraph, host: &dyn Host) -> Result<Vec<Part>, Error> {
        // Callers dissect with hundreds of these. Further attempts at each would more than double
        // the time, and save under 1% of the fill.
        let ufactor = self.ufactor.or(Some(SEPARATOR_UFACTOR));
        let options = self.ordering_options(ufactor, Preset::Fast)?;
        with_host(host).vertex_separator(graph, &options)
    }

    /// An order whose first separators leave `domains` domains, one for each process of a solver.
    pub fn order_in_domains(
        &self,
        graph: &InputGraph,
        domains: usize,
        host: &dyn Host,
    ) -> Result<DomainOrder, Error> {
        at_least("npes", domains.min(1) as i64, 1)?;
        let mut sizes = vec![0; 2 * domains - 1];
        let perm = self.order_subtree(graph, 0, &mut sizes, host)?;
        // The tree is numbered from its root, and METIS lists it from the other end.
        sizes.reverse();
        Ok(DomainOrder { perm, sizes })
    }

    /// Orders the piece at `node` of a binary tree, in which i has the children 2i + 2 and 2i + 1.
    fn order_subtree(
        &self,
        piece: &InputGraph,
        node: usize,
        sizes: &mut [Weight],
        host: &dyn Host,
    ) -> Result<Vec<Vertex>, Error> {
        let graph = piece.graph();
        if 2 * node + 1 >= sizes.len() || graph.num_vertices() == 0 {
            sizes[node] = graph.total_weight();
            return self.order(piece, host);
        }
        let labels = self.separate(piece, host)?;
        let members = Members::new(&labels, 3);
        let (ranks, mut perm) = (members.ranks(), Vec::new());
        for (side, child) in [(0, 2 * node + 2), (1, 2 * node + 1)] {
            let vertices = members.of(side);
            let half = induced_subgraph(graph, vertices, &labels, &ranks);
            let half = sweep(1, half.size(), host, |w| InputGraph::from_graph(&half, w))?;
            let order = self.order_subtree(&half, child, sizes, host)?;
            perm.extend(order.into_iter().map(|v| vertices[v as usize]));
        }
        perm.extend(members.of(SEPARATOR.into()));
        sizes[node] = separator_weight(piece, &labels);
        Ok(perm)
    }

    fn ordering_options(
        &self,
        ufactor: Option<i64>,
        usual: Preset,
    ) -> Result<OrderingOptions, Error> {
        self.check()?;
        let mut options = OrderingOptions::default();
        options.imbalance = ufactor.map(|given| thousandths(given.min(MOST_ORDERING_UFACTOR)));
        options.preset = if self.nseps > 1 { Preset::Strong } else { self.preset.unwrap_or(usual) };
        (options.seed, options.threads) = (self.seed_of(0), self.threads);
        Ok(options)
    }
}

pub fn separator_weight(graph: &InputGraph, labels: &[Part]) -> Weight {
    let inside = (0..).zip(labels).filter(|&(_, &label)| label == Part::from(SEPARATOR));
    inside.map(|(v, _)| graph.graph().vertex_weight(v)).sum()
}

/// `METIS_NodeRefine`: a separator that is no heavier than the one in `labels`.
///
/// A vertex may leave the separator for the side that its marker names, or for either if that is
/// -1. A side may grow to `ubfactor` times the heavier of the two that were given.
pub fn refine_separator(
    graph: &InputGraph,
    labels: &[i64],
    markers: &[i64],
    ubfactor: f64,
    host: &dyn Host,
) -> Result<Vec<Part>, Error> {
    if !(0.0..f64::INFINITY).contains(&ubfactor) {
        return Err(Error::Request(format!("ubfactor must be a ratio, not {ubfactor:?}")));
    }
    let (graph, mut weights) = (graph.graph(), [0; 3]);
    for (v, &label) in graph.vertices().zip(labels) {
        let fault = |what| Error::Request(format!("vertex {v} has the label {label}, {what}"));
        let weight = weights.get_mut(label as usize).ok_or_else(|| fault("not 0, 1 or 2"))?;
        *weight += graph.vertex_weight(v);
        if label == 0 && graph.neighbors(v).iter().any(|&u| labels[u as usize] == 1) {
            return Err(fault("and a neighbour on the other side"));
        }
    }
    let limit = (ubfactor * weights[0].max(weights[1]) as f64) as Weight;
    let exits = |&marker: &i64| -> Exits { [0, 1].map(|side| marker == -1 || marker == side) };
    let sides = labels.iter().map(|&label| label as u8).collect();
    ordering::refine_separator(graph, sides, markers.iter().map(exits).collect(), limit, host)
}

/// `METIS_CacheFriendlyReordering`: each vertex's new number. The parts follow each other, and
/// within one the order is that of a breadth-first search, reversed.
pub fn numbers_by_part(
    graph: &InputGraph,
    labels: &[i64],
    host: &dyn Host,
) -> Result<Vec<Vertex>, Error> {
    at_least("each part", labels.iter().copied().min().unwrap_or(0), 0)?;
    let graph = graph.graph();
    let search = sweep(1, graph.size(), host, |workers| Renumbered::new(graph, workers))?;
    let mut order: Vec<Vertex> = graph.vertices().collect();
    let visits = search.to_old(&order);
    order.sort_unstable_by_key(|&v| (labels[v as usize], Reverse(visits[v as usize])));
    Ok(inverse(&order))
}

/// The permutation that undoes this one.
pub fn inverse(permutation: &[Vertex]) -> Vec<Vertex> {
    let mut places = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(place, &v)| places[v as usize] = place);
    places
}
