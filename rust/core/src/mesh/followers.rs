//! Labels for the nodes and for the cells of lower dimension.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::Incidence;
use super::incidence::ROWS_PER_CHECK;
use crate::error::Error;
use crate::graph::{NO_PART, Part};
use crate::runtime::Workers;

/// The labels of the `lower` cells and of the nodes, given the `labels` of `cells`. A node that
/// no cell uses gets [`NO_PART`].
pub fn follow(
    cells: &Incidence,
    labels: &[Part],
    lower: &Incidence,
    workers: Workers,
) -> Result<(Vec<Part>, Vec<Part>), Error> {
    if labels.len() != cells.num_rows() || labels.iter().any(|&l| l as usize >= labels.len()) {
        return Err(Error::Request("the labels do not match the cells".into()));
    }
    let around = cells.transposed(workers)?;
    let mut node_labels = by_majority(&around, labels, workers)?;
    let mut lower_labels = by_bounded_cell(&around, labels, lower, workers)?;
    spread(lower, &mut lower_labels, &mut node_labels, workers)?;
    Ok((lower_labels, node_labels))
}

/// A node joins the part with most of its cells and, among equals, with the fewest nodes so far.
fn by_majority(around: &Incidence, labels: &[Part], workers: Workers) -> Result<Vec<Part>, Error> {
    let mut sizes = vec![0u32; labels.iter().max().map_or(0, |&last| last as usize + 1)];
    let (mut node_labels, mut votes) = (vec![NO_PART; around.num_rows()], Vec::new());
    for (node, label) in node_labels.iter_mut().enumerate() {
        if node % ROWS_PER_CHECK == 0 {
            workers.check()?;
        }
        votes.clear();
        votes.extend(around.row(node as u32).iter().map(|&cell| labels[cell as usize]));
        votes.sort_unstable();
        let runs = votes.chunk_by(u32::eq);
        if let Some(run) = runs.min_by_key(|run| (Reverse(run.len()), sizes[run[0] as usize])) {
            *label = run[0];
            sizes[run[0] as usize] += 1;
        }
    }
    Ok(node_labels)
}

/// A lower cell joins the first of the cells that hold most of its nodes.
fn by_bounded_cell(
    around: &Incidence,
    labels: &[Part],
    lower: &Incidence,
    workers: Workers,
) -> Result<Vec<Part>, Error> {
    let (mut lower_labels, mut met) = (vec![NO_PART; lower.num_rows()], Vec::new());
    for (cell, label) in lower_labels.iter_mut().enumerate() {
        if cell % ROWS_PER_CHECK == 0 || met.len() > ROWS_PER_CHECK {
            workers.check()?;
        }
        met.clear();
        met.extend(lower.row(cell as u32).iter().flat_map(|&node| around.row(node)));
        met.sort_unstable();
        if let Some(run) = met.chunk_by(u32::eq).min_by_key(|run| Reverse(run.len())) {
            *label = labels[run[0] as usize];
        }
    }
    Ok(lower_labels)
}

/// Spreads labels along the lower cells that touch no cell, such as a beam that leaves a solid.
/// Lower cells that are not connected to any cell join part 0.
fn spread(
    lower: &Incidence,
    lower_labels: &mut [Part],
    node_labels: &mut [Part],
    workers: Workers,
) -> Result<(), Error> {
    let around = lower.transposed(workers)?;
    let all = 0..lower.num_rows() as u32;
    let mut queue: VecDeque<u32> =
        all.clone().filter(|&cell| lower_labels[cell as usize] != NO_PART).collect();
    let mut unvisited = all;
    loop {
        while let Some(cell) = queue.pop_front() {
            let label = lower_labels[cell as usize];
            for &node in lower.row(cell) {
                if node_labels[node as usize] != NO_PART {
                    continue;
                }
                node_labels[node as usize] = label;
                for &next in around.row(node) {
                    if lower_labels[next as usize] == NO_PART {
                        lower_labels[next as usize] = label;
                        queue.push_back(next);
                    }
                }
            }
        }
        let Some(cell) = unvisited.find(|&cell| lower_labels[cell as usize] == NO_PART) else {
            return Ok(());
        };
        lower_labels[cell as usize] = 0;
        queue.push_back(cell);
    }
}
