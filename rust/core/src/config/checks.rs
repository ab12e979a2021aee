//! The ranges within which a caller may change a config.

use std::ops::RangeInclusive;

use super::Config;
use crate::coarsening::Clustering;
use crate::error::Error;
use crate::refinement::Fm;

/// No count or factor is useful past this, and under it no product of them overflows.
const MOST: f64 = 1e6;
/// The bound on settings for which memory is taken in advance, or that index 16-bit counters.
const MOST_REPEATS: f64 = 10_000.0;

const SHARE: RangeInclusive<f64> = 0.0..=1.0;
const ANY: RangeInclusive<f64> = 0.0..=MOST;
const POSITIVE: RangeInclusive<f64> = 1.0..=MOST;
const REPEATS: RangeInclusive<f64> = 1.0..=MOST_REPEATS;

/// Checks the listed fields of `$section`, whose name is `$prefix`, against their ranges.
macro_rules! check_fields {
    ($prefix:expr, $section:expr, $($field:ident in $range:expr),+) => {
        $(check($prefix, stringify!($field), $section.$field as f64, $range)?;)+
    };
}

impl Config {
    /// Refuses a value outside its range. The error names the field.
    ///
    /// ```
    /// let mut config = partita_core::Config::default();
    /// assert!(config.check().is_ok());
    /// config.starts = 0;
    /// assert!(config.check().unwrap_err().to_string().contains("starts"));
    /// ```
    pub fn check(&self) -> Result<(), Error> {
        let Self { initial, balancing, jet, flow, exchange, .. } = self;
        check_fields!("", self, starts in REPEATS, extra_cycles in 0.0..=MOST_REPEATS);
        check_fields!("", self, exact_steps in 0.0..=MOST * MOST);
        check_clustering("coarsening.", &self.coarsening)?;
        check_fields!("initial.", initial, vertices_per_block in POSITIVE, first_split_share in SHARE);
        check_fields!("initial.", initial, first_attempts in 0.0..=MOST_REPEATS, later_attempts in REPEATS);
        check_clustering("initial.bisection.clustering.", &initial.bisection.clustering)?;
        check_fields!("initial.bisection.", initial.bisection, passes in POSITIVE, patience in POSITIVE);
        check_fields!("initial.portfolio.", initial.portfolio, tries in POSITIVE, coarse_size in POSITIVE);
        check_fields!("balancing.", balancing, coarse_slack in ANY, input_slack in ANY);
        check_fields!("balancing.", balancing, coarse_imbalance in SHARE);
        check_fm("fm.", &self.fm)?;
        check_fm("volume_fm.", &self.volume_fm)?;
        check_fields!("jet.", jet, negative_gain_factor in SHARE, patience in POSITIVE);
        check_fields!("jet.", jet, least_gain in SHARE, most_rounds in REPEATS, least_load in ANY);
        check_fields!("flow.", flow, spread in SHARE, layers in REPEATS, coverage in ANY);
        check_fields!("flow.", flow, rounds in POSITIVE, least_gain in SHARE);
        check_fields!("exchange.", exchange, patience in POSITIVE, layers in REPEATS, coverage in ANY);
        check_fields!("exchange.", exchange, rounds in POSITIVE, least_gain in SHARE);
        check_fields!("negative_cycles.", self.negative_cycles, sweeps in POSITIVE);
        check_fields!("initial.", initial, resplits in 0.0..=MOST_REPEATS);
        check_fields!("annealing.", self.annealing, sweeps in ANY, temperature in ANY);
        Ok(())
    }
}

fn check_clustering(prefix: &str, clustering: &Clustering) -> Result<(), Error> {
    check_fields!(prefix, clustering, growth in 2.0..=MOST, heaviest in POSITIVE);
    check_fields!(prefix, clustering, damping in 1e-3..=MOST, passes in REPEATS, kept_edges in SHARE);
    Ok(())
}

fn check_fm(prefix: &str, fm: &Fm) -> Result<(), Error> {
    check_fields!(prefix, fm, rounds in POSITIVE, least_gain in SHARE, patience in POSITIVE);
    check_fields!(prefix, fm, least_yield in SHARE, coarse_patience in POSITIVE, effort in ANY);
    check_fields!(prefix, fm, max_loss in ANY, seed_threshold in ANY, seeds_per_search in POSITIVE);
    Ok(())
}

fn check(prefix: &str, field: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(Error::Request(format!("{prefix}{field} must be between {least} and {most}, not {value}")))
}
