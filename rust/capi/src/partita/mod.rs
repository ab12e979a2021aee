//! The functions of `libpartita`.
//!
//! # Safety
//!
//! Each pointer is null, or leads to what `include/partita.h` says, for the length of the call.

mod calls;
mod graph;
mod options;
mod request;
mod result;

use std::ffi::{CStr, c_char};

use crate::guest::Failure;

#[unsafe(no_mangle)]
extern "C" fn partita_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

fn refuse<T>(cause: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Input(cause.into()))
}

/// The caller's array, which may be null only if it is empty.
unsafe fn array<'a, T>(name: &str, start: *const T, count: usize) -> Result<&'a [T], Failure> {
    if count == 0 {
        return Ok(&[]);
    }
    if start.is_null() {
        return refuse(format!("{name} is NULL"));
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return refuse(format!("{name} cannot have {count} entries"));
    }
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

unsafe fn text(start: *const c_char) -> Option<String> {
    (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) }.to_string_lossy().into_owned())
}

/// Collects the values, and fails where `collect` would abort the program for want of memory.
fn copied<T>(name: &str, values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Failure> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(values.len())
        .map_err(|_| Failure::Memory(format!("there is no memory for a copy of {name}")))?;
    copy.extend(values);
    Ok(copy)
}
