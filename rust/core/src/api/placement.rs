//! Where vertices may go: fixed vertices, groups and contiguous parts.

use super::task::{check_length, check_optional_parts};
use super::violation::{Kept, Violation};
use crate::balance::ExactLimits;
use crate::error::Error;
use crate::graph::{NO_PART, Part, Vertex};
use crate::input::InputGraph;
use crate::memory::Need;
use crate::options::Options;
use crate::wording::in_full;

/// A list is empty where it would ask nothing.
#[derive(Debug, Default)]
pub(super) struct Placement {
    /// Each vertex's part or [`NO_PART`]. A vertex counts as fixed if another of its group is.
    pub fixed: Vec<Part>,
    /// Each vertex's group, numbered from 0 in the order of their ids, or [`NO_PART`].
    pub groups: Vec<u32>,
    /// The caller's id of each group.
    pub group_ids: Vec<u64>,
    pub contiguous: bool,
}

impl Placement {
    pub fn new(graph: &InputGraph, options: &Options, limits: &ExactLimits) -> Result<Self, Error> {
        let mut placement = Self { contiguous: options.contiguous, ..Self::default() };
        let (fixed, groups, count) = (&options.fixed, &options.groups, graph.num_vertices());
        Need::of(8 * fixed.len() + 24 * groups.len())
            .check("checking the fixed vertices and groups")?;
        if !fixed.is_empty() {
            check_optional_parts("fixed", fixed, count, limits.k())?;
        }
        if !groups.is_empty() {
            check_length("groups", groups.len(), count)?;
            placement.number_groups(groups, &options.wide.group_ids);
        }
        if fixed.iter().any(|&part| part != NO_PART) {
            placement.fixed = placement.with_their_groups(fixed)?;
            placement.check_targets(graph, limits)?;
        }
        Ok(placement)
    }

    pub fn kept(&self) -> Kept {
        Kept { fixed_vertices: !self.fixed.is_empty(), groups: !self.groups.is_empty() }
    }

    pub fn asks_nothing(&self) -> bool {
        self.fixed.is_empty() && self.groups.is_empty() && !self.contiguous
    }

    /// The vertices that are in a group, each with its group.
    pub fn members(&self) -> impl Iterator<Item = (usize, usize)> {
        let members = self.groups.iter().enumerate().filter(|&(_, &group)| group != NO_PART);
        members.map(|(v, &group)| (v, group as usize))
    }

    /// The first fixed vertex that is out of its part, or else the first group that is split.
    pub fn first_broken(&self, labels: &[Part]) -> Option<Violation> {
        let is_moved = |(&part, &label): (&Part, &Part)| part != NO_PART && part != label;
        if let Some(v) = self.fixed.iter().zip(labels).position(is_moved) {
            return Some(Violation::FixedVertexMoved { vertex: v as Vertex, part: self.fixed[v] });
        }
        let mut parts = vec![None; self.group_ids.len()];
        let (_, group) = self
            .members()
            .find(|&(v, group)| *parts[group].get_or_insert(labels[v]) != labels[v])?;
        Some(Violation::GroupSplit { group: self.group_ids[group] })
    }

    fn number_groups(&mut self, groups: &[u32], wide_ids: &[u64]) {
        let mut ids: Vec<u32> = groups.iter().copied().filter(|&id| id != NO_PART).collect();
        if ids.is_empty() {
            return;
        }
        ids.sort_unstable();
        ids.dedup();
        let number = |id: &u32| ids.binary_search(id).map_or(NO_PART, |place| place as u32);
        self.groups = groups.iter().map(number).collect();
        let shown = |&id: &u32| wide_ids.get(id as usize).copied().unwrap_or(id.into());
        self.group_ids = ids.iter().map(shown).collect();
    }

    fn with_their_groups(&self, fixed: &[Part]) -> Result<Vec<Part>, Error> {
        let mut last_fixed = vec![None; self.group_ids.len()];
        for (v, group) in self.members().filter(|&(v, _)| fixed[v] != NO_PART) {
            last_fixed[group] = Some(v);
        }
        let mut parts = fixed.to_vec();
        for (v, group) in self.members() {
            let Some(other) = last_fixed[group] else { continue };
            if fixed[v] != NO_PART && fixed[v] != fixed[other] {
                return Err(Error::Request(format!(
                    "group {} is fixed to two parts: vertex {v} to part {}, and vertex {other} to part {}",
                    self.group_ids[group], fixed[v], fixed[other]
                )));
            }
            parts[v] = fixed[other];
        }
        Ok(parts)
    }

    /// Refuses weight that is fixed to a part whose target is 0.
    fn check_targets(&self, graph: &InputGraph, limits: &ExactLimits) -> Result<(), Error> {
        let constraints = graph.constraints();
        for (v, &part) in self.fixed.iter().enumerate().filter(|&(_, &part)| part != NO_PART) {
            let weight = |constraint| graph.vertex_weight(v as Vertex, constraint);
            let is_barred =
                |&each: &usize| limits.is_closed(part as usize, each) && weight(each).real() > 0.0;
            let Some(constraint) = (0..constraints).find(is_barred) else { continue };
            let which = if constraints > 1 {
                format!(" under constraint {constraint}")
            } else {
                String::new()
            };
            return Err(Error::Request(format!(
                "vertex {v} weighs {}{which}, but it or its group is fixed to part {part}, \
                 whose entry in targets is 0",
                in_full(weight(constraint))
            )));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Balance;

    const FREE: u32 = NO_PART;

    fn placement(fixed: &[Part], groups: &[u32], balance: &Balance) -> Result<Placement, Error> {
        let options =
            Options { fixed: fixed.to_vec(), groups: groups.to_vec(), ..Options::default() };
        let graph = InputGraph::from_edges::<u32>(4, &[])?;
        Placement::new(&graph, &options, &ExactLimits::new(balance, 2, 1)?)
    }

    #[test]
    fn groups_are_numbered_by_their_ids_and_follow_a_fixed_member() {
        let found =
            placement(&[FREE, FREE, FREE, 1], &[900, FREE, 7, 900], &Balance::default()).unwrap();
        assert_eq!(
            (&found.groups[..], &found.group_ids[..]),
            (&[1, FREE, 0, 1][..], &[7, 900][..])
        );
        assert_eq!(found.fixed, [1, FREE, FREE, 1]);
    }

    #[test]
    fn lists_that_name_nothing_ask_nothing() {
        assert!(placement(&[FREE; 4], &[FREE; 4], &Balance::default()).unwrap().asks_nothing());
    }

    #[test]
    fn contradictions_are_named() {
        let balance = &Balance::default().with_targets([1, 0]);
        for (result, words) in [
            (placement(&[0], &[], balance), "fixed must be one per vertex"),
            (placement(&[], &[0], balance), "groups must be one per vertex"),
            (placement(&[0, 0, 2, 0], &[], balance), "vertex 2 has 2"),
            (placement(&[0, FREE, 1, FREE], &[5; 4], balance), "group 5 is fixed to two parts"),
            (placement(&[FREE, 1, FREE, FREE], &[], balance), "vertex 1 weighs 1, but"),
        ] {
            let message = result.unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
