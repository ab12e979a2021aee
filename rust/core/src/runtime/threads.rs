//! How many threads a call uses.

use std::env;
use std::num::{IntErrorKind, NonZeroUsize};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::Error;

/// More threads than this could only exhaust the system; the labels are the same with fewer.
const MOST_THREADS: usize = 1024;

/// The threads that a call may use: `threads`, else `PARTITA_THREADS`, else `OMP_NUM_THREADS`, else
/// the cores that the process may use, given its affinity and its container's quota.
///
/// ```
/// assert_eq!(partita_core::thread_count(Some(3)), Ok(3));
/// assert!(partita_core::thread_count(Some(0)).is_err());
/// ```
pub fn thread_count(threads: Option<usize>) -> Result<usize, Error> {
    match threads {
        Some(0) => return Err(Error::Request("threads must be at least 1, not 0".into())),
        Some(threads) => return Ok(threads.min(MOST_THREADS)),
        None => {}
    }
    let variable = |name| env::var_os(name).unwrap_or_default().to_string_lossy().into_owned();
    let own = variable("PARTITA_THREADS");
    let own = own.trim();
    if !own.is_empty() {
        let cause = || format!("PARTITA_THREADS must be a whole number of at least 1, not '{own}'");
        return parsed(own).ok_or_else(|| Error::Request(cause()));
    }
    // OpenMP takes one count per level of nesting. A bad value there is not Partita's to report.
    let outermost = variable("OMP_NUM_THREADS").split(',').next().and_then(|n| parsed(n.trim()));
    Ok(outermost.unwrap_or_else(usable_cores))
}

fn parsed(text: &str) -> Option<usize> {
    match text.parse::<NonZeroUsize>() {
        _ if !text.bytes().all(|byte| byte.is_ascii_digit()) => None,
        Ok(count) => Some(count.get().min(MOST_THREADS)),
        Err(error) => (*error.kind() == IntErrorKind::PosOverflow).then_some(MOST_THREADS),
    }
}

/// Finding a container's quota reads files, so it is repeated only if the affinity changes.
fn usable_cores() -> usize {
    // The affinity is in the high half, and the answer in the low. A lock would not survive `fork`.
    static KNOWN: AtomicU64 = AtomicU64::new(0);
    let (affinity, known) = (u64::from(cores_in_affinity()), KNOWN.load(Relaxed));
    if known != 0 && known >> 32 == affinity {
        return known as u32 as usize;
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    KNOWN.store(affinity << 32 | cores as u64, Relaxed);
    cores
}

#[cfg(target_os = "linux")]
fn cores_in_affinity() -> u32 {
    rustix::thread::sched_getaffinity(None).map_or(0, |cores| cores.count())
}

#[cfg(not(target_os = "linux"))]
fn cores_in_affinity() -> u32 {
    0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_is_a_whole_number_of_at_least_1() {
        assert_eq!(["7", "99999999999999999999999"].map(parsed), [Some(7), Some(MOST_THREADS)]);
        assert_eq!(["", "0", "-1", "+2", "1.5", "two"].map(parsed), [None; 6]);
    }
}
