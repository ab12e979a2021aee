//! How a call behaves in another program's process. It lets no panic out, prints nothing unless
//! asked, keeps nothing for the next call, and starts no threads where the cores are taken.

use std::any::Any;
use std::fmt::{self, Display, Write as _};
use std::io::Write as _;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Instant;
use std::{env, fs, io};

use partita_core::{Error, Preset, thread_count};

/// Open MPI, MPICH and its relatives, PMIx, MVAPICH and Cray's launchers each set one of these.
const MPI_VARIABLES: [&str; 6] = [
    "OMPI_COMM_WORLD_SIZE",
    "PMI_RANK",
    "PMIX_RANK",
    "MV2_COMM_WORLD_SIZE",
    "PALS_RANKID",
    "ALPS_APP_PE",
];

pub const PRESETS: [(&str, Preset); 3] =
    [("fast", Preset::Fast), ("default", Preset::Default), ("strong", Preset::Strong)];

/// Why a call gave no result.
#[derive(Debug, Clone, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Memory(String),
    #[error("a fault in Partita itself: {0}")]
    Internal(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Memory(cause) => Self::Memory(cause),
            Error::Graph(mut cause) => {
                // That cure is an argument of Python's.
                cause.truncate(cause.find("; symmetrize=").unwrap_or(cause.len()));
                Self::Input(cause)
            }
            other => Self::Input(other.to_string()),
        }
    }
}

/// One call's view of the process around it.
pub struct Guest {
    /// The line for `PARTITA_LOG`, if that is set.
    log: Option<String>,
}

/// Runs the body of the exported function `name`.
pub fn enter<T>(
    name: &str,
    work: impl FnOnce(&mut Guest) -> Result<T, Failure>,
) -> Result<T, Failure> {
    leave_mark();
    let started = Instant::now();
    let is_logged = variable("PARTITA_LOG").is_some_and(|value| value != "0");
    let mut guest = Guest { log: is_logged.then(String::new) };
    let result = contain(|| work(&mut guest));
    if let Some(notes) = guest.log {
        let _arithmetic = DefaultArithmetic::set();
        let seconds = started.elapsed().as_secs_f64();
        match &result {
            Ok(_) => say(format_args!("{name}{notes} seconds={seconds:.6}")),
            Err(failure) => say(format_args!("{name}{notes} failed: {failure}")),
        }
    }
    result
}

/// As [`enter`], for a function that only reads an earlier result, and so is not logged.
pub fn contain<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    let _arithmetic = DefaultArithmetic::set();
    silence_panics();
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|payload| Err(Failure::Internal(panic_text(&*payload))))
}

impl Guest {
    /// Adds `name=value` to the call's line in the log.
    pub fn note(&mut self, name: &str, value: impl Display) {
        if let Some(line) = &mut self.log {
            let _ = write!(line, " {name}={value}");
        }
    }

    /// The most threads for this call: `asked`, else `PARTITA_THREADS`, else one where the program
    /// is parallel already, else the core's default.
    pub fn threads(&mut self, asked: Option<usize>) -> Result<usize, Failure> {
        let is_open = asked.is_none() && variable("PARTITA_THREADS").is_none();
        let stays_alone = is_open && (is_under_mpi() || is_in_parallel_region());
        let threads = if stays_alone { 1 } else { thread_count(asked)? };
        self.note("threads", threads);
        Ok(threads)
    }

    /// The preset that `PARTITA_PRESET` names, if it is set.
    pub fn preset(&mut self) -> Result<Option<Preset>, Failure> {
        let Some(name) = variable("PARTITA_PRESET") else { return Ok(None) };
        let Some(&(_, preset)) = PRESETS.iter().find(|(word, _)| *word == name) else {
            let cause = format!("PARTITA_PRESET must be fast, default or strong, not '{name}'");
            return Err(Failure::Input(cause));
        };
        self.note("preset", name);
        Ok(Some(preset))
    }
}

/// Prints a line on standard error. It is one write, so that the lines of several ranks stay whole.
pub fn say(line: fmt::Arguments) {
    let _ = io::stderr().write_all(format!("partita: {line}\n").as_bytes());
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<String> {
    let value = env::var_os(name)?.to_string_lossy().trim().to_owned();
    (!value.is_empty()).then_some(value)
}

fn is_under_mpi() -> bool {
    // Slurm starts serial programs too, and those may have the cores.
    let is_slurm_task = variable("SLURM_STEP_NUM_TASKS").is_some_and(|tasks| tasks != "1");
    is_slurm_task || MPI_VARIABLES.iter().any(|name| env::var_os(name).is_some())
}

/// Asks the program's own OpenMP runtime, if it has one.
fn is_in_parallel_region() -> bool {
    // SAFETY: OpenMP's specification declares `int omp_in_parallel(void)`.
    unsafe {
        let found = libc::dlsym(libc::RTLD_DEFAULT, c"omp_in_parallel".as_ptr());
        if found.is_null() {
            // The program must not take this failure for one of its own.
            libc::dlerror();
            return false;
        }
        std::mem::transmute::<*mut libc::c_void, extern "C" fn() -> libc::c_int>(found)() != 0
    }
}

/// `partita run` names a file that does not exist, and looks for it when its command has ended.
fn leave_mark() {
    if let Some(path) = env::var_os("PARTITA_RUN_MARK") {
        let _ = fs::File::create_new(path);
    }
}

/// Each library has a private copy of Rust's runtime, so the hook of a Rust host is not touched.
fn silence_panics() {
    static SILENCED: Once = Once::new();
    if !cfg!(test) {
        SILENCED.call_once(|| panic::set_hook(Box::new(|_| ())));
    }
}

fn panic_text(payload: &(dyn Any + Send)) -> String {
    let literal = payload.downcast_ref::<&str>().map(|text| text.to_string());
    literal.or_else(|| payload.downcast_ref::<String>().cloned()).unwrap_or_default()
}

/// Solvers often trap on division by zero, or flush small numbers to zero. The engine counts on
/// infinities and on the usual rounding, so it gets those until this is dropped.
struct DefaultArithmetic {
    /// Room for any platform's `fenv_t`.
    saved: [u64; 16],
}

unsafe extern "C" {
    fn fegetenv(saved: *mut u64) -> libc::c_int;
    fn fesetenv(saved: *const u64) -> libc::c_int;
}

impl DefaultArithmetic {
    /// `FE_DFL_ENV` is the address -1 in Linux's C libraries. Elsewhere, nothing is changed.
    fn set() -> Self {
        let mut saved = [0; 16];
        // SAFETY: `saved` is larger than an `fenv_t`, and as aligned.
        unsafe {
            fegetenv(saved.as_mut_ptr());
            if cfg!(target_os = "linux") {
                fesetenv(std::ptr::without_provenance(usize::MAX));
            }
        }
        Self { saved }
    }
}

impl Drop for DefaultArithmetic {
    fn drop(&mut self) {
        // SAFETY: `fegetenv` filled it.
        unsafe { fesetenv(self.saved.as_ptr()) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure() {
        let failure = enter::<()>("test", |_| panic!("{} parts", 3)).unwrap_err();
        assert!(matches!(failure, Failure::Internal(text) if text == "3 parts"));
    }
}
