//! METIS's options, as those of the core.

use partita_core::internal::balance::Fraction;
use partita_core::{Error, Objective, Options, Preset, Quantity};

use crate::codes::UNSET;

// METIS's defaults for ufactor, in thousandths.
const KWAY_UFACTOR: i64 = 30;
const RECURSIVE_UFACTOR: i64 = 1;
const RECURSIVE_SEVERAL_WEIGHTS_UFACTOR: i64 = 10;
/// METIS's seeds have 32 bits, so with this step no two seeds share a try.
const SEED_STEP: u64 = 1 << 32;

/// METIS's `ptype`. There is one engine, so it only chooses the default of `ufactor`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scheme {
    Recursive,
    Kway,
}

/// The options that have a counterpart, by METIS's names. The others only tune its heuristics.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    pub ptype: Scheme,
    pub objtype: Objective,
    /// By how many thousandths a part may miss its share, on either side.
    pub ufactor: Option<i64>,
    /// A ratio such as 1.03 for each weight of a vertex. It overrides `ufactor`.
    pub ubvec: Option<Vec<f64>>,
    pub contig: bool,
    pub minconn: bool,
    pub ncuts: i64,
    pub nseps: i64,
    /// -1 is METIS's way to leave it unset.
    pub seed: i64,
    /// As [`Options::preset`]. METIS has no such option. `None` lets the call choose.
    pub preset: Option<Preset>,
    /// As [`Options::threads`].
    pub threads: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            ptype: Scheme::Kway,
            objtype: Objective::Cut,
            ufactor: None,
            ubvec: None,
            contig: false,
            minconn: false,
            ncuts: 1,
            nseps: 1,
            seed: UNSET,
            preset: None,
            threads: None,
        }
    }
}

impl Settings {
    /// Refuses values out of range. Every call does this first.
    pub fn check(&self) -> Result<(), Error> {
        at_least("ufactor", self.ufactor.unwrap_or(0), 0)?;
        let mut ratios = self.ubvec.iter().flatten();
        if let Some(ratio) = ratios.find(|ratio| !(1.0..f64::INFINITY).contains(*ratio)) {
            let ratio = format!("{ratio:?}").to_lowercase();
            let cause = format!("ubvec must hold ratios of at least 1, such as 1.03, not {ratio}");
            return Err(Error::Request(cause));
        }
        at_least("ncuts", self.ncuts, 1)?;
        at_least("nseps", self.nseps, 1)
    }

    /// The imbalance that applies if the caller gave no limit.
    pub(crate) fn default_imbalance(&self, constraints: usize) -> Option<f64> {
        let is_given = self.ufactor.is_some() || self.ubvec.is_some();
        (!is_given).then(|| self.default_ufactor(constraints) as f64 / 1000.0)
    }

    fn default_ufactor(&self, constraints: usize) -> i64 {
        match (self.ptype, constraints) {
            (Scheme::Kway, _) => KWAY_UFACTOR,
            (Scheme::Recursive, 1) => RECURSIVE_UFACTOR,
            (Scheme::Recursive, _) => RECURSIVE_SEVERAL_WEIGHTS_UFACTOR,
        }
    }

    /// The core's imbalance for each weight of a vertex. It bounds a part on both sides.
    pub(crate) fn imbalances(&self, constraints: usize) -> Result<Vec<Quantity>, Error> {
        let Some(ratios) = &self.ubvec else {
            let ufactor = self.ufactor.unwrap_or(self.default_ufactor(constraints));
            return Ok(vec![thousandths(ufactor); constraints]);
        };
        if ratios.len() != constraints {
            return Err(Error::Request(format!(
                "ubvec must have a ratio for each weight of a vertex, but there are {} for \
                 {constraints}",
                ratios.len()
            )));
        }
        let exact = ratios.iter().filter_map(|&ratio| Fraction::of_decimal(ratio));
        Ok(exact.map(|ratio| ratio.excess_over_one().to_string().as_str().into()).collect())
    }

    /// The options of one of the `ncuts` attempts, apart from the balance.
    pub(crate) fn options(&self, attempt: u64) -> Options {
        let mut options = Options::default();
        (options.objective, options.contiguous) = (self.objtype, self.contig);
        (options.fewer_neighbors, options.preset) = (self.minconn, self.preset.unwrap_or_default());
        (options.seed, options.threads) = (self.seed_of(attempt), self.threads);
        options
    }

    pub(crate) fn seed_of(&self, attempt: u64) -> u64 {
        let first = if self.seed == UNSET { 0 } else { self.seed as u64 };
        first.wrapping_add(attempt.wrapping_mul(SEED_STEP))
    }
}

pub(crate) fn thousandths(count: i64) -> Quantity {
    format!("{count}/1000").as_str().into()
}

pub(crate) fn at_least(name: &str, value: i64, least: i64) -> Result<(), Error> {
    if value < least {
        return Err(Error::Request(format!("{name} must be at least {least}, not {value}")));
    }
    Ok(())
}
