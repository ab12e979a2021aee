//! The constraints that a partition does not meet.

use std::fmt::{self, Display};

use crate::graph::{Part, Vertex};
use crate::input::Number;
use crate::wording::{grouped, in_full, shown};

/// A message names this many parts and counts the rest.
const MOST_NAMED: usize = 5;

/// A constraint that a partition does not meet. It prints as a sentence for the user.
///
/// ```
/// use partita_core::{GraphBuilder, Options, Violation, partition};
///
/// let pair = GraphBuilder::from_edges(2, &[[0, 1]]).vertex_weights(&[9, 1]).build()?;
/// let result = partition(&pair, 2, &Options::default())?;
/// let [violation @ Violation::Overweight { .. }] = result.violations() else { unreachable!() };
/// assert!(violation.to_string().contains("over the limit of 5: vertex 0 alone weighs 9"));
/// # Ok::<(), partita_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Violation {
    /// A vertex is not in the part that it, or its group, is fixed to. No search returns this.
    #[non_exhaustive]
    FixedVertexMoved { vertex: Vertex, part: Part },
    /// A group lies in several parts. No search returns this.
    #[non_exhaustive]
    GroupSplit { group: u64 },
    /// These parts should be contiguous, and are not.
    #[non_exhaustive]
    Disconnected { parts: Vec<Part>, kept: Kept },
    /// These parts have a target, and no vertex.
    #[non_exhaustive]
    Empty { parts: Vec<Part>, kept: Kept },
    /// The part that is furthest over its limit, under the first constraint that is not met.
    #[non_exhaustive]
    Overweight {
        part: Part,
        /// `None` if vertices have one weight each.
        constraint: Option<usize>,
        weight: Number,
        limit: Number,
        cause: Cause,
        /// The least imbalance that the partition meets. `None` if the limits are capacities.
        imbalance: Option<f64>,
    },
    /// The part that is furthest under a lower bound that the caller set, under the first
    /// constraint that is not met.
    #[non_exhaustive]
    Underweight {
        part: Part,
        /// `None` if vertices have one weight each.
        constraint: Option<usize>,
        weight: Number,
        lower_bound: Number,
        cause: Cause,
        /// The least underload that the partition meets. `None` if the bounds are least weights.
        underload: Option<f64>,
    },
}

impl Violation {
    /// Whether a part is too heavy or too light.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let path = InputGraph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
    /// let result = evaluate(&path, &[0, 0, 0, 1], 2, &Options::default())?;
    /// assert!(result.violations()[0].is_about_balance());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_about_balance(&self) -> bool {
        matches!(self, Self::Overweight { .. } | Self::Underweight { .. })
    }
}

/// Why a part is over its limit, or under its lower bound.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// One of its vertices is over the limit by itself.
    #[non_exhaustive]
    HeavyVertex { vertex: u64, weight: Number },
    /// One of its groups is over the limit by itself.
    #[non_exhaustive]
    HeavyGroup { group: u64, weight: Number },
    /// The vertices that are fixed to it are over the limit together.
    #[non_exhaustive]
    FixedVertices { weight: Number },
    /// No way was found to pack the weights into `k` parts, though there may be one.
    #[non_exhaustive]
    Packing { k: usize, contiguous: bool, kept: Kept },
}

/// The constraints of a call that always hold, and to which the others had to give way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kept {
    pub fixed_vertices: bool,
    pub groups: bool,
}

impl Kept {
    fn in_words(self) -> Option<&'static str> {
        match (self.fixed_vertices, self.groups) {
            (true, true) => Some("the fixed vertices and the groups"),
            (true, false) => Some("the fixed vertices"),
            (false, true) => Some("the groups"),
            (false, false) => None,
        }
    }
}

impl Display for Violation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::FixedVertexMoved { vertex, part } => {
                write!(out, "vertex {vertex} is not in part {part}, to which it is fixed")
            }
            Self::GroupSplit { group } => write!(out, "group {group} lies in several parts"),
            Self::Disconnected { parts, kept } => write_parts(out, parts, "not connected", *kept),
            Self::Empty { parts, kept } => write_parts(out, parts, "empty", *kept),
            Self::Overweight { part, constraint, weight, limit, cause, imbalance } => {
                write_weight(out, *part, *constraint, *weight)?;
                write!(out, ", over the limit of {}: {cause}", shown(*limit))?;
                imbalance.map_or(Ok(()), |least| {
                    write!(out, "; this result meets imbalance={}", in_full(least.into()))
                })
            }
            Self::Underweight { part, constraint, weight, lower_bound, cause, underload } => {
                write_weight(out, *part, *constraint, *weight)?;
                write!(out, ", below the lower bound of {}: {cause}", shown(*lower_bound))?;
                underload.map_or(Ok(()), |least| {
                    write!(out, "; this result meets underload={}", in_full(least.into()))
                })
            }
        }
    }
}

fn write_weight(
    out: &mut fmt::Formatter,
    part: Part,
    constraint: Option<usize>,
    weight: Number,
) -> fmt::Result {
    write!(out, "part {part} weighs {}", shown(weight))?;
    constraint.map_or(Ok(()), |constraint| write!(out, " under constraint {constraint}"))
}

fn write_parts(out: &mut fmt::Formatter, parts: &[Part], state: &str, kept: Kept) -> fmt::Result {
    let named: Vec<String> = parts.iter().take(MOST_NAMED).map(Part::to_string).collect();
    let (named, others) = (named.join(", "), parts.len() - named.len());
    match (parts.len(), others) {
        (1, _) => write!(out, "part {named} is {state}")?,
        (_, 0) => write!(out, "parts {named} are {state}")?,
        _ => write!(out, "parts {named} and {} more are {state}", grouped(others))?,
    }
    kept.in_words()
        .map_or(Ok(()), |kept| write!(out, ": no way was found to avoid that and keep {kept}"))
}

impl Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::HeavyVertex { vertex, weight } => {
                write!(out, "vertex {vertex} alone weighs {}", shown(weight))
            }
            Self::HeavyGroup { group, weight } => {
                write!(out, "group {group} alone weighs {}", shown(weight))
            }
            Self::FixedVertices { weight } => {
                write!(out, "the vertices fixed to it weigh {}", shown(weight))
            }
            Self::Packing { k, contiguous, kept } => {
                let kind = if contiguous { "connected parts" } else { "parts" };
                write!(out, "no way was found to pack the vertex weights into {k} such {kind}")?;
                if let Some(kept) = kept.in_words() {
                    write!(out, " and keep {kept}")?;
                }
                out.write_str(if contiguous { ", and contiguity comes first" } else { "" })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_of_parts_is_cut_short() {
        let text = |count| {
            Violation::Empty { parts: (0..count).collect(), kept: Kept::default() }.to_string()
        };
        assert_eq!(text(1), "part 0 is empty");
        assert_eq!(text(5), "parts 0, 1, 2, 3, 4 are empty");
        assert_eq!(text(2000), "parts 0, 1, 2, 3, 4 and 1,995 more are empty");
    }
}
