//! The crate's one error type.

/// Why a call gave no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph is not valid. The text names the vertex or edge.
    #[error("{0}")]
    Graph(String),
    /// A file is not valid. Lines count from 1.
    #[error("line {line}: {cause}")]
    Format { line: usize, cause: String },
    /// The request is not valid for this graph.
    #[error("{0}")]
    Request(String),
    /// The call would need more memory than the process may use.
    #[error("{0}")]
    Memory(String),
    /// The [`Host`](crate::Host) asked for the call to end.
    #[error("stopped by the caller")]
    Stopped,
}
