//! Which vertices must be contracted together, and which never.

use crate::coarsening::Level;
use crate::error::Error;
use crate::graph::{Graph, Members, NO_PART, Part};
use crate::runtime::Workers;

/// One vertex for each group, and for each vertex that is in none.
pub(super) fn contract_groups(
    graph: &Graph,
    groups: &[u32],
    workers: Workers,
) -> Result<Level, Error> {
    let mut leaders = vec![NO_PART; groups.len()];
    let label = |(v, &group): (u32, &u32)| {
        leaders.get_mut(group as usize).map_or(v, |leader| {
            *leader = v.min(*leader);
            *leader
        })
    };
    workers.check()?;
    let level = Level::from_labels(graph, (0..).zip(groups).map(label).collect(), workers)?;
    let torn = graph.vertices().find(|&v| {
        let of_group = level.graph.attributes().fixed_part(level.map[v as usize]);
        graph.attributes().fixed_part(v).is_some_and(|part| Some(part) != of_group)
    });
    match torn {
        Some(v) => Err(Error::Request(format!("the group of vertex {v} is fixed to two parts"))),
        None => Ok(level),
    }
}

/// Vertices share a region if they agree in all of `labellings`, in their fixed part and in their
/// previous part. `None` stands for one region.
pub(super) fn regions(
    graph: &Graph,
    labellings: &[&[Part]],
    workers: Workers,
) -> Result<Option<Vec<u32>>, Error> {
    // This makes room for NO_PART at 0.
    let shifted = |part: Part| part.wrapping_add(1);
    let fixed: Vec<u32> = graph.attributes().fixed.iter().map(|&part| shifted(part)).collect();
    let previous: Vec<u32> =
        graph.attributes().previous.iter().map(|entry| shifted(entry.0)).collect();
    let mut all = labellings
        .iter()
        .copied()
        .chain([&fixed[..], &previous[..]])
        .filter(|labels| !labels.is_empty());
    let Some(first) = all.next() else { return Ok(None) };
    all.try_fold(first.to_vec(), |regions, labels| overlay(&regions, labels, workers)).map(Some)
}

/// A number for each pair of labels that occurs.
fn overlay(first: &[u32], second: &[u32], workers: Workers) -> Result<Vec<u32>, Error> {
    workers.check()?;
    let bound = |labels: &[u32]| labels.iter().max().map_or(0, |&most| most as usize + 1);
    let (members, mut regions) = (Members::new(first, bound(first)), vec![0; first.len()]);
    workers.check()?;
    let (mut seen, mut count) = (vec![(usize::MAX, 0); bound(second)], 0);
    for part in 0..members.num_labels() {
        for &v in members.of(part) {
            let entry = &mut seen[second[v as usize] as usize];
            if entry.0 != part {
                *entry = (part, count);
                count += 1;
            }
            regions[v as usize] = entry.1;
        }
    }
    Ok(regions)
}

/// The previous partition. A new vertex takes the part of the nearest vertex that has one.
pub(super) fn previous_labels(graph: &Graph) -> Vec<Part> {
    let mut labels: Vec<Part> = graph.attributes().previous.iter().map(|entry| entry.0).collect();
    let mut reached: Vec<u32> =
        graph.vertices().filter(|&v| labels[v as usize] != NO_PART).collect();
    let mut next = 0;
    while let Some(&v) = reached.get(next).filter(|_| reached.len() < labels.len()) {
        for &u in graph.neighbors(v) {
            if labels[u as usize] == NO_PART {
                labels[u as usize] = labels[v as usize];
                reached.push(u);
            }
        }
        next += 1;
    }
    labels.into_iter().map(|part| if part == NO_PART { 0 } else { part }).collect()
}
