//! Whether a call fits the memory that the process may use.
//!
//! Rust aborts when an allocation fails, and Linux kills a process that outgrows its container. So
//! a call estimates its need before it starts.

mod free;
mod search;

use std::fmt::Display;
use std::path::Path;

pub use search::{Holdings, SearchNeed};

use crate::error::Error;
use crate::wording::grouped;

const MIB: f64 = (1 << 20) as f64;
/// A smaller need is not worth the microseconds of asking.
const SMALL: f64 = 0.25 * MIB;
/// Nor is one under this worth reading the files that tell the free memory.
const MODEST: f64 = 64.0 * MIB;
/// What every call may take besides, in small pieces.
const MARGIN: f64 = 2.0 * MIB;
/// The address space that a thread reserves for its stack and its allocator's arena.
const THREAD_SPACE: f64 = 70.0 * MIB;

/// The bytes that a step is about to take.
#[derive(Debug, Clone, Copy)]
pub struct Need {
    pub bytes: f64,
    /// For each thread after the first.
    pub per_thread: f64,
}

impl Need {
    pub fn of(bytes: usize) -> Self {
        Self { bytes: bytes as f64, per_thread: 0.0 }
    }

    /// Fails unless the need fits. `what` is the subject of the error's message.
    pub fn check(self, what: impl Display) -> Result<(), Error> {
        self.threads_that_fit(1, what).map(drop)
    }

    /// As [`Self::check`], and returns how many of `threads` fit too.
    pub fn threads_that_fit(self, threads: usize, what: impl Display) -> Result<usize, Error> {
        let is_off = || std::env::var_os("PARTITA_CHECK_MEMORY").is_some_and(|value| value == "0");
        let most = self.on(threads);
        if most < SMALL || is_off() {
            return Ok(threads);
        }
        let free = if most < MODEST { f64::INFINITY } else { free::bytes(Path::new("/")) };
        self.fit_within(free, threads, &what)
    }

    fn on(self, threads: usize) -> f64 {
        self.bytes + threads.saturating_sub(1) as f64 * self.per_thread
    }

    fn fit_within(self, free: f64, mut threads: usize, what: &dyn Display) -> Result<usize, Error> {
        loop {
            let total = MARGIN + self.on(threads);
            let reserved = if threads > 1 { threads as f64 * THREAD_SPACE } else { 0.0 };
            if total <= free && can_allocate(total + reserved) {
                return Ok(threads);
            }
            if threads <= 1 {
                let left = if total > free {
                    format!("the {} that are free", shown(free))
                } else {
                    "this process may take".into()
                };
                return Err(Error::Memory(format!(
                    "{what} needs about {}, more than {left} \
                     (an estimate; PARTITA_CHECK_MEMORY=0 skips it)",
                    shown(self.bytes)
                )));
            }
            threads /= 2;
        }
    }
}

/// A trial meets `ulimit -v` and `-d`, and the commit limit. No page is touched.
fn can_allocate(bytes: f64) -> bool {
    memmap2::MmapMut::map_anon(bytes as usize).is_ok()
}

fn shown(bytes: f64) -> String {
    let mebibytes = bytes.max(0.0) / MIB;
    if mebibytes >= 1024.0 {
        grouped(format_args!("{:.1} GiB", mebibytes / 1024.0))
    } else {
        grouped(format_args!("{mebibytes:.0} MiB"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_are_halved_until_they_fit() {
        let need = Need { bytes: 10.0 * MIB, per_thread: 20.0 * MIB };
        assert_eq!(need.fit_within(90.0 * MIB, 16, &"this"), Ok(4));
    }

    #[test]
    fn a_refusal_says_what_is_needed_and_what_is_left() {
        let refusal = |bytes, free| {
            Need { bytes, per_thread: 0.0 }.fit_within(free, 2, &"this").unwrap_err().to_string()
        };
        let message = refusal(1536.0 * MIB, 90.0 * MIB);
        assert!(
            message.starts_with("this needs about 1.5 GiB, more than the 90 MiB that are free")
        );
        assert!(refusal(1e30, f64::INFINITY).contains("more than this process may take"));
    }
}
