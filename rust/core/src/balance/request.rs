//! The balance that a caller asks for.

use super::Quantity;
use crate::error::Error;
use crate::input::Number;

/// What each part may weigh. The default is equal parts, with an imbalance of 0.03.
///
/// A part weighs at most `floor((1 + imbalance) * ceil(total * share))`, and at least
/// `floor((1 - underload) * floor(total * share))`, computed exactly. Weights with fractions get no
/// floor or ceiling, and a relative tolerance of 10⁻⁹.
///
/// By default the underload equals the imbalance, and capacities come with no lower bound. A search
/// seeks the default bound, but only a bound that the caller sets can be violated.
///
/// Each weight of a vertex is a constraint of its own. A list by part has k entries, or, for c
/// constraints, the c entries of each part in turn. The call that uses a balance checks it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Balance {
    pub(super) imbalances: Option<Vec<Quantity>>,
    pub(super) targets: Option<Vec<Quantity>>,
    pub(super) max_weights: Option<PerPart>,
    pub(super) underloads: Option<Vec<Quantity>>,
    pub(super) min_weights: Option<PerPart>,
}

/// Absolute weights.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum PerPart {
    Same(Number),
    Listed(Vec<Number>),
}

impl PerPart {
    /// A list must have been checked for `k` parts.
    pub(super) fn of(&self, part: usize, constraint: usize, k: usize) -> Number {
        match self {
            Self::Same(weight) => *weight,
            Self::Listed(all) if all.len() == k => all[part],
            Self::Listed(all) => all[part * (all.len() / k) + constraint],
        }
    }
}

impl Balance {
    /// The capacity of every part, for a call that chooses the number of parts.
    pub(crate) fn sole_capacity(&self) -> Result<Number, Error> {
        let cause = match &self.max_weights {
            _ if self.targets.is_some() => "targets set the number of parts, so give k",
            _ if matches!(self.min_weights, Some(PerPart::Listed(_))) => {
                "without k, min_weights must be one number"
            }
            Some(PerPart::Same(capacity)) => return Ok(*capacity),
            _ => "without k, max_weights must be one number: the capacity of every part",
        };
        Err(Error::Request(cause.into()))
    }

    /// Sets the share by which a part may exceed its target, under every constraint.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(200, &[])?, Options::default());
    /// options.balance = Balance::default().with_imbalance(0.15);
    /// assert_eq!(partition(&graph, 2, &options)?.limits(), [115, 115]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_imbalance(self, imbalance: impl Into<Quantity>) -> Self {
        self.with_imbalances([imbalance])
    }

    /// Sets an imbalance for each constraint.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let mut options = Options::default();
    /// let pair = GraphBuilder::from_edges(2, &[[0, 1]]);
    /// let graph = pair.vertex_weights(&[10, 100, 10, 100]).constraints(2).build()?;
    /// options.balance = Balance::default().with_imbalances([0.0, 0.5]);
    /// assert_eq!(partition(&graph, 2, &options)?.limits(), [10, 150, 10, 150]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_imbalances(self, imbalances: impl IntoIterator<Item: Into<Quantity>>) -> Self {
        Self { imbalances: Some(imbalances.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets the relative sizes of the parts. A part whose target is 0 may stay empty.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(12, &[])?, Options::default());
    /// options.balance = Balance::default().with_targets([1, 3]);
    /// assert_eq!(partition(&graph, 2, &options)?.part_weights(), [3, 9]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_targets(self, targets: impl IntoIterator<Item: Into<Quantity>>) -> Self {
        Self { targets: Some(targets.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets one capacity for all parts, in place of an imbalance.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(12, &[])?, Options::default());
    /// options.balance = Balance::default().with_max_weight(5);
    /// assert!(partition(&graph, 3, &options)?.balanced());
    /// assert!(partition(&graph, 2, &options).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_max_weight(self, capacity: impl Into<Number>) -> Self {
        Self { max_weights: Some(PerPart::Same(capacity.into())), ..self }
    }

    /// Sets each part's capacity, in place of an imbalance.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(12, &[])?, Options::default());
    /// options.balance = Balance::default().with_max_weights([2, 10]);
    /// assert_eq!(partition(&graph, 2, &options)?.part_weights(), [2, 10]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_max_weights(self, capacities: impl IntoIterator<Item: Into<Number>>) -> Self {
        let capacities = capacities.into_iter().map(Into::into).collect();
        Self { max_weights: Some(PerPart::Listed(capacities)), ..self }
    }

    /// Sets the share by which a part may fall short of its target, under every constraint. With 1
    /// there is no lower bound.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(200, &[])?, Options::default());
    /// options.balance = Balance::default().with_underload(0.15);
    /// assert_eq!(partition(&graph, 2, &options)?.lower_bounds(), [85, 85]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_underload(self, underload: impl Into<Quantity>) -> Self {
        self.with_underloads([underload])
    }

    /// Sets an underload for each constraint.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let mut options = Options::default();
    /// let pair = GraphBuilder::from_edges(2, &[[0, 1]]);
    /// let graph = pair.vertex_weights(&[10, 100, 10, 100]).constraints(2).build()?;
    /// options.balance = Balance::default().with_underloads([0.0, 0.5]);
    /// assert_eq!(partition(&graph, 2, &options)?.lower_bounds(), [10, 50, 10, 50]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_underloads(self, underloads: impl IntoIterator<Item: Into<Quantity>>) -> Self {
        Self { underloads: Some(underloads.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets one least weight for all parts, in place of an underload.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(12, &[])?, Options::default());
    /// options.balance = Balance::default().with_max_weight(12).with_min_weight(4);
    /// assert_eq!(partition(&graph, 3, &options)?.part_weights(), [4, 4, 4]);
    /// assert!(partition(&graph, 4, &options).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_min_weight(self, weight: impl Into<Number>) -> Self {
        Self { min_weights: Some(PerPart::Same(weight.into())), ..self }
    }

    /// Sets each part's least weight, in place of an underload.
    ///
    /// ```
    /// # use partita_core::*;
    /// # let (graph, mut options) = (InputGraph::from_edges::<u32>(12, &[])?, Options::default());
    /// options.balance = Balance::default().with_max_weight(12).with_min_weights([2, 10]);
    /// assert_eq!(partition(&graph, 2, &options)?.part_weights(), [2, 10]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_min_weights(self, weights: impl IntoIterator<Item: Into<Number>>) -> Self {
        let weights = weights.into_iter().map(Into::into).collect();
        Self { min_weights: Some(PerPart::Listed(weights)), ..self }
    }
}
