//! What all calls share: the return code, the counts and the options.

use std::ffi::c_int;

use partita_core::MOST_VERTICES;
use partita_metis::{OPTION_COUNT, Operation, OptionCodes, Settings, UNSET};

use super::pointers::{Idx, Input};
use super::variant::Variant;
use crate::guest::{self, Failure, Guest};

pub const OK: c_int = 1;
pub const ERROR_INPUT: c_int = -2;
const ERROR_MEMORY: c_int = -3;
const ERROR: c_int = -4;

pub struct MetisCall<'a> {
    pub guest: &'a mut Guest,
    pub variant: Variant,
    /// The return code for bad input.
    refusal: &'a mut c_int,
}

/// The options of a call, both as they came and as its release reads them.
pub struct GivenOptions {
    array: [i64; OPTION_COUNT],
    pub codes: OptionCodes,
}

impl Variant {
    /// Runs the body of the function `name`, and gives its return code.
    pub fn run(self, name: &str, work: impl FnOnce(MetisCall) -> Result<(), Failure>) -> c_int {
        let mut refusal = ERROR_INPUT;
        let body =
            |guest: &mut Guest| work(MetisCall { guest, variant: self, refusal: &mut refusal });
        match guest::enter(name, body) {
            Ok(()) => OK,
            Err(Failure::Input(_)) => refusal,
            Err(Failure::Memory(_)) => ERROR_MEMORY,
            Err(Failure::Internal(_)) => ERROR,
        }
    }
}

impl MetisCall<'_> {
    /// From here on bad input gives `METIS_ERROR`, as it does once METIS has begun its work.
    pub fn begin_work(&mut self) {
        *self.refusal = ERROR;
    }

    /// A number of vertices, elements, nodes or parts.
    pub fn count(&mut self, name: &str, value: impl Idx) -> Result<usize, Failure> {
        let value: i64 = value.into();
        self.guest.note(name, value);
        let count = usize::try_from(value).ok().filter(|&count| count <= MOST_VERTICES);
        count.ok_or_else(|| self.variant.bad_number(name, value))
    }

    pub fn count_at(&mut self, name: &str, given: Input<impl Idx>) -> Result<usize, Failure> {
        self.count(name, given.at(name, 0)?)
    }

    pub fn options(&self, given: Input<impl Idx>) -> Result<GivenOptions, Failure> {
        let mut array = [UNSET; OPTION_COUNT];
        for (place, code) in array.iter_mut().enumerate().filter(|_| !given.is_null()) {
            *code = given.at("options", place)?.into();
        }
        if let Some(place) = self.variant.release.foreign_entry(&array) {
            let sign = format_args!("options[{place}] cannot be {}", array[place]);
            return Err(self.variant.other_release(sign));
        }
        Ok(GivenOptions { codes: self.variant.release.codes(&array), array })
    }

    /// What the arrays count from, if the options agree with the first offset, `start`.
    pub fn first_number(&self, options: &GivenOptions, start: i64) -> Result<i64, Failure> {
        let first = options.codes.first_number()?;
        if first == start {
            return Ok(first);
        }
        let sign = format!("the offsets start at {start}, but the numbering is from {first}");
        let other = self.variant.release.other().codes(&options.array);
        let is_other = start == 1 && other.first_number() == Ok(1);
        Err(if is_other { self.variant.other_release(sign) } else { Failure::Input(sign) })
    }

    pub fn settings(
        &mut self,
        options: &GivenOptions,
        operation: Operation,
    ) -> Result<Settings, Failure> {
        let mut settings = options.codes.for_c_call(operation, self.variant.release)?;
        settings.threads = Some(self.guest.threads(None)?);
        settings.preset = self.guest.preset()?;
        Ok(settings)
    }
}
