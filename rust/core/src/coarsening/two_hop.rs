//! Groups the vertices that clustering leaves alone: the leaves and twins around a full hub, and
//! isolated vertices. Without this a star would shrink by one cluster a level.

use super::clustering::Clusters;
use crate::tally::Tally;

/// Leftovers are grouped when they are more than this share of the vertices. Fewer do no harm, and
/// grouping them joins vertices that share no edge.
const TOLERATED_SHARE: f64 = 0.2;
/// That share is estimated from about this many vertices.
const SAMPLED: usize = 500;

pub(super) fn group_leftovers(clusters: &mut Clusters, tally: &mut Tally<f32>) {
    const NONE: u32 = u32::MAX;
    let (count, cap) = (clusters.labels.len(), clusters.limits.cap);
    let is_left =
        |clusters: &Clusters, v| clusters.is_alone(v) & (2.0 * clusters.own_weight(v) <= cap);
    let step = (count / SAMPLED) | 1;
    let leftovers = (0..count as u32).step_by(step).filter(|&v| is_left(clusters, v)).count();
    if leftovers as f64 <= TOLERATED_SHARE * count.div_ceil(step) as f64 {
        return;
    }
    // For each favourite cluster, a leftover whose group still has room. The last is for vertices
    // with no favourite.
    let mut open = vec![NONE; count + 2];
    for v in 0..count as u32 {
        if !is_left(clusters, v) {
            continue;
        }
        clusters.tally_clusters(v, tally);
        let (mut favourite, mut strongest) = (count + 1, 0.0);
        tally.drain(|cluster, connection| {
            if connection > strongest {
                (favourite, strongest) = (cluster as usize, connection);
            }
        });
        // Vertices whose favourite lies outside the chunk may have nothing in common.
        if favourite == count {
            continue;
        }
        let host = open[favourite];
        let fits = |group: u32| clusters.weights[group as usize] + clusters.own_weight(v) <= cap;
        if host != NONE && fits(clusters.labels[host as usize]) && clusters.same_region(v, host) {
            clusters.join(v, clusters.labels[host as usize]);
        } else {
            open[favourite] = v;
        }
    }
}
