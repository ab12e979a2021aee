//! The public functions, for a caller that wants to hear from them.

use crate::error::Error;
use crate::input::{GraphBuilder, InputGraph};
use crate::runtime::{Host, Silent};

/// The crate's functions, with a [`Host`] that can follow them, stop them and solve for them.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub(super) host: &'a dyn Host,
}

/// Gives the crate's functions a [`Host`]: `with_host(&host).partition(&graph, k, &options)`.
///
/// ```
/// use partita_core::{Error, Host, InputGraph, Options, Stopped, with_host};
///
/// struct Impatient;
///
/// impl Host for Impatient {
///     fn poll(&self) -> Result<(), Stopped> {
///         Err(Stopped)
///     }
/// }
///
/// let graph = InputGraph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let result = with_host(&Impatient).partition(&graph, 2, &Options::default());
/// assert_eq!(result.unwrap_err(), Error::Stopped);
/// # Ok::<(), Error>(())
/// ```
pub fn with_host(host: &dyn Host) -> Call<'_> {
    Call { host }
}

impl Call<'_> {
    pub(super) const SILENT: Call<'static> = Call { host: &Silent };

    /// As [`GraphBuilder::build`].
    ///
    /// ```
    /// # use partita_core::*;
    /// assert!(with_host(&Silent).build(GraphBuilder::from_edges(2, &[[0, 1]])).is_ok());
    /// ```
    pub fn build(self, builder: GraphBuilder) -> Result<InputGraph, Error> {
        builder.build_with(self.host)
    }
}
