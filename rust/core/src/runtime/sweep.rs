//! Threads for work that is much lighter than a search.

use super::{Host, Workers, run};
use crate::error::Error;

/// Copying, counting or scanning an item is about this many times lighter than partitioning it, so
/// threads pay off that much later.
const LIGHT_WORK: usize = 16;

/// Runs a pass or two over `size` items, on up to `threads` threads.
pub fn sweep<T: Send>(
    threads: usize,
    size: usize,
    host: &dyn Host,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    run(threads, size / LIGHT_WORK, host, work)
}
