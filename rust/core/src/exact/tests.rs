use proptest::prelude::*;

use super::{Rank, TinyInstance, improve};
use crate::graph::{Graph, Part, Weight};
use crate::mapping::Distances;
use crate::objective::Prices;
use crate::partition::{Bounds, Score};
use crate::runtime::{self, Silent};
use crate::testing::{cut, graphs, part_weights, seeded};

/// `None` if a part is empty.
fn rank(graph: &Graph, labels: &[Part], bounds: &Bounds) -> Option<Rank> {
    let k = bounds.most.len();
    let weights = part_weights(graph, labels, k);
    let excess = |a: &[Weight], b: &[Weight]| a.iter().zip(b).map(|(a, b)| (a - b).max(0)).sum();
    let (overload, underload) = (excess(&weights, &bounds.most), excess(&bounds.least, &weights));
    let score = Score { overload, underload, cost: cut(graph, labels) };
    (0..k as Part).all(|part| labels.contains(&part)).then_some((0, score))
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_labels_rank_before_the_result(graph in graphs(7), k in 2..4usize, width in 0..3i64, tilt in 0..2i64) {
        let count = graph.num_vertices() as u32;
        prop_assume!(k as u32 <= count);
        let shares = (0..k as Weight).map(|part| graph.total_weight() / k as Weight + tilt * part);
        let (least, most) = shares.map(|share| ((share - width - 2 * tilt).max(0), share + width)).unzip();
        let bounds = &Bounds { least, most };
        let ranks = (0..k.pow(count)).filter_map(|code| {
            let labels: Vec<Part> = (0..count).map(|v| (code / k.pow(v) % k) as Part).collect();
            rank(&graph, &labels, bounds)
        });
        let (best, worst) = (ranks.clone().min().unwrap(), ranks.max().unwrap());
        let prices = Prices { distances: Distances(None), edge: 1, volume: 0, contact: 0 };
        let instance = TinyInstance { graph: &graph, bounds, wanted: &vec![true; k], prices, contiguous: false };
        let found = runtime::run(1, 0, &Silent, |workers| improve(instance, worst, 1 << 30, workers)).unwrap();
        prop_assert_eq!(found.map_or(Some(worst), |(labels, _)| rank(&graph, &labels, bounds)), Some(best));
    }
}
