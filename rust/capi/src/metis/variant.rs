//! Which METIS a library stands in for, and the signs that its caller was built for another.

use std::fmt::Display;

use partita_metis::{Release, check_shares};

use crate::guest::{Failure, say};

#[derive(Clone, Copy)]
pub struct Variant {
    pub release: Release,
    pub index_bits: usize,
    pub real_bits: usize,
}

impl Variant {
    /// Tells the user, since a program seldom explains an error code.
    fn mismatch(self, sign: impl Display, cure: Self) -> Failure {
        let (own, other) = (self.description(), cure.description());
        let cause = format!(
            "{sign}. This library stands in for {own}. If the program was built for {other}, {}",
            cure.way_to_choose()
        );
        say(format_args!("{cause}"));
        Failure::Input(cause)
    }

    fn description(self) -> String {
        let (release, index, real) = (self.release.number(), self.index_bits, self.real_bits);
        format!("METIS {release} with a {index}-bit idx_t and a {real}-bit real_t")
    }

    fn way_to_choose(self) -> String {
        let reals = match (self.index_bits, self.real_bits) {
            (32, 64) => return "rebuild it with Partita's metis.h".into(),
            (_, 64) => " --real-bits 64",
            _ => "",
        };
        let flags =
            format!("--metis {} --index-bits {}{reals}", self.release.number(), self.index_bits);
        format!("use `partita run {flags}`, or the library in `partita config --libdir {flags}`")
    }

    pub fn other_release(self, sign: impl Display) -> Failure {
        self.mismatch(sign, Self { release: self.release.other(), ..self })
    }

    /// The error for a count or an offset that is out of range. Two 32-bit numbers make a vast one.
    pub fn bad_number(self, name: impl Display, value: i64) -> Failure {
        if value > u32::MAX.into() || (value < i32::MIN.into() && value as i32 > 0) {
            let sign = format_args!("{name} is {value}, which is more than Partita can hold");
            return self.mismatch(sign, Self { index_bits: 32, real_bits: 32, ..self });
        }
        Failure::Input(format!("{name} cannot be {value}"))
    }

    /// The error for offsets whose last falls. In 64-bit offsets, every second half is 0.
    pub fn falling_offsets(self, name: &str, offsets: &[i64]) -> Failure {
        let place = offsets.len() - 1;
        let has_halves = place % 2 == 1 && offsets.iter().skip(1).step_by(2).all(|&half| half == 0);
        if self.index_bits == 32 && has_halves {
            let sign = format_args!("every second entry of {name} is 0");
            return self.mismatch(sign, Self { index_bits: 64, ..self });
        }
        self.bad_number(format_args!("{name}[{place}]"), offsets[place])
    }

    /// Refuses `tpwgts` whose first bytes, here read as floats, show the other width.
    pub fn check_width_of_shares(self, floats: &[f32], constraints: usize) -> Result<(), Failure> {
        let shares: Vec<f64> = floats.iter().map(|&share| share.into()).collect();
        let are_floats = check_shares(&shares, constraints).is_ok();
        // The upper half of a double from 10⁻⁶ to 1 reads as a float from 0.25 to 1.875.
        let halves = || shares.iter().skip(1).step_by(2);
        let are_doubles = halves().all(|half| (0.25..=1.875).contains(half))
            && halves().sum::<f64>() > constraints as f64;
        let (sign, real_bits) = match self.real_bits {
            64 if are_floats => ("tpwgts holds floats", 32),
            32 if are_doubles && !are_floats => ("tpwgts seems to hold doubles", 64),
            _ => return Ok(()),
        };
        Err(self.mismatch(sign, Self { real_bits, ..self }))
    }
}
