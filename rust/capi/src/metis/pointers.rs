//! The caller's memory. All of the stand-in's access to it is here.
//!
//! Only a foreign caller makes an [`Input`] or an [`Output`], and vouches that it is NULL or has the
//! length that METIS's manual gives. Those are the lengths that the other modules ask for.

use std::fmt::LowerExp;

use partita_core::IndexType;

use crate::guest::Failure;

/// `idx_t`
pub trait Idx: IndexType + Copy + Into<i64> + 'static {
    /// The nearest value that fits.
    fn saturated(value: i64) -> Self;
}

impl Idx for i32 {
    fn saturated(value: i64) -> Self {
        value.clamp(Self::MIN.into(), Self::MAX.into()) as Self
    }
}

impl Idx for i64 {
    fn saturated(value: i64) -> Self {
        value
    }
}

/// `real_t`
pub trait Real: Copy + LowerExp + 'static {
    /// The shortest decimal that reads back as this value, so `1.03f` counts as 1.03.
    fn as_written(self) -> f64 {
        format!("{self:e}").parse().unwrap_or(f64::NAN)
    }
}

impl Real for f32 {}
impl Real for f64 {}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Input<T>(*const T);

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Output<T>(*mut T);

impl<T: Copy> Input<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// One entry. A caller with narrower indices may have aligned it for those.
    pub fn at(self, name: &str, place: usize) -> Result<T, Failure> {
        if self.is_null() {
            return Err(missing(name));
        }
        // SAFETY: see the module's comment.
        Ok(unsafe { self.0.add(place).read_unaligned() })
    }

    /// An empty array may be NULL, as an empty `std::vector` is.
    pub fn all(&self, name: &str, length: usize) -> Result<&[T], Failure> {
        if length == 0 {
            return Ok(&[]);
        }
        if self.is_null() {
            return Err(missing(name));
        }
        if !self.0.is_aligned() || length > isize::MAX as usize / size_of::<T>() {
            return Err(Failure::Input(format!("{name} is no array of {length} entries")));
        }
        // SAFETY: see the module's comment. No output is written while a call holds the slice.
        Ok(unsafe { std::slice::from_raw_parts(self.0, length) })
    }

    /// `None` for NULL.
    pub fn optional(&self, name: &str, length: usize) -> Result<Option<&[T]>, Failure> {
        (!self.is_null()).then(|| self.all(name, length)).transpose()
    }
}

impl<R: Real> Input<R> {
    /// No `real_t` is narrower than a float, so the array holds at least as many of those.
    pub fn as_floats(self) -> Input<f32> {
        Input(self.0.cast())
    }
}

impl<T: Copy> Output<T> {
    /// Every output is checked before the work starts, so that a call writes all or nothing.
    pub fn expect(self, name: &str, length: usize) -> Result<(), Failure> {
        if self.0.is_null() && length > 0 { Err(missing(name)) } else { Ok(()) }
    }

    pub fn as_input(self) -> Input<T> {
        Input(self.0)
    }

    pub fn write(self, values: impl IntoIterator<Item = T>) {
        for (place, value) in values.into_iter().enumerate() {
            // SAFETY: see the module's comment.
            unsafe { self.0.add(place).write_unaligned(value) };
        }
    }

    /// Callers release it by `METIS_Free`, and some by `free`.
    pub fn allocated(length: usize) -> Result<Self, Failure> {
        // SAFETY: any size is valid, and the result is checked.
        let block = unsafe { libc::malloc(length.max(1).saturating_mul(size_of::<T>())) };
        let cause = || Failure::Memory(format!("there is no memory for {length} indices"));
        if block.is_null() { Err(cause()) } else { Ok(Self(block.cast())) }
    }

    pub fn free(self) {
        // SAFETY: the manual allows only what the library allocated, or NULL.
        unsafe { libc::free(self.0.cast()) };
    }
}

impl<I: Idx> Output<I> {
    /// Writes numbers that count from 0 as numbers that count from `first`.
    pub fn write_from(self, first: i64, numbers: &[u32]) {
        self.write(numbers.iter().map(|&number| I::saturated(first + i64::from(number))));
    }
}

fn missing(name: &str) -> Failure {
    Failure::Input(format!("{name} is NULL"))
}
