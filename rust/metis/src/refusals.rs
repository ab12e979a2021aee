//! What METIS's C functions refuse. Partita could serve some of it, and does so for Python, but a
//! compiled program may count on the return code.

use partita_core::internal::partition::Pieces;
use partita_core::{Error, InputGraph};

use crate::{OptionCodes, OptionKey, Release, Scheme, Settings};

/// METIS adds this to each ratio of `ubvec`, and wants the sum above 1.
const RATIO_SLACK: f64 = 0.0000499;
/// By how much the targets of one weight may miss a sum of 1.
const TARGET_SLACK: f64 = 0.01;

/// METIS's `optype`, which decides what options a call reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Partition(Scheme),
    Ordering,
}

impl OptionCodes {
    /// The settings of a C call, or an error if METIS refuses the codes.
    pub fn for_c_call(&self, operation: Operation, release: Release) -> Result<Settings, Error> {
        use OptionKey::*;
        const CUT: i64 = 0;
        const NODE: i64 = 2;
        self.expect_in_range(&[Ctype, Niter, Ufactor, Numbering])?;
        let Operation::Partition(scheme) = operation else {
            self.expect_in_range(&[Compress, Ccorder, Pfactor])?;
            self.expect_among(Objtype, &[NODE])?;
            self.expect_among(Iptype, &[2, 3])?;
            self.expect_among(Rtype, &[2, 3])?;
            return self.for_ordering();
        };
        if scheme == Scheme::Recursive {
            self.expect_among(Objtype, &[CUT])?;
            self.expect_among(Iptype, &[0, 1])?;
        } else {
            self.expect_in_range(&[Contig, Minconn])?;
            if release == Release::Metis52 {
                self.expect_among(Iptype, &[0, 4])?;
            }
        }
        // The function's name stands for `ptype`.
        let mut codes = self.clone();
        codes.set(Ptype, i64::from(scheme == Scheme::Kway));
        codes.for_partition()
    }

    /// The method of a C call on a mesh. METIS bisects for any code but that of k-way.
    pub fn scheme_for_mesh(&self) -> Scheme {
        match self.get(OptionKey::Ptype) {
            None | Some(1) => Scheme::Kway,
            Some(_) => Scheme::Recursive,
        }
    }

    fn expect_in_range(&self, keys: &[OptionKey]) -> Result<(), Error> {
        let in_range = |key: OptionKey, code| key.range().is_some_and(|all| all.contains(&code));
        keys.iter().try_for_each(|&key| self.expect(key, |code| in_range(key, code)))
    }

    fn expect_among(&self, key: OptionKey, codes: &[i64]) -> Result<(), Error> {
        self.expect(key, |code| codes.contains(&code))
    }

    fn expect(&self, key: OptionKey, is_valid: impl Fn(i64) -> bool) -> Result<(), Error> {
        match self.get(key) {
            Some(code) if !is_valid(code) => {
                Err(Error::Request(format!("{} cannot be {code} in this call", key.name())))
            }
            _ => Ok(()),
        }
    }
}

impl Settings {
    /// Sets `ubvec`. A ratio that is 1 but for rounding counts as 1.
    pub fn set_rounded_ubvec(&mut self, ratios: &[f64]) -> Result<(), Error> {
        let rounded = |&ratio: &f64| if ratio > 1.0 - RATIO_SLACK { ratio.max(1.0) } else { ratio };
        self.ubvec = Some(ratios.iter().map(rounded).collect());
        self.check()
    }

    /// Whether METIS gives up because its k-way method is to find connected parts in a graph that
    /// is not connected itself.
    pub fn lacks_connected_graph(&self, graph: &InputGraph) -> bool {
        let is_needed = self.contig && self.ptype == Scheme::Kway;
        is_needed && Pieces::new(graph.graph(), |_, _| true).count > 1
    }
}

/// Refuses `tpwgts` unless each share is positive, and those of each weight sum to about 1.
pub fn check_shares(shares: &[f64], constraints: usize) -> Result<(), Error> {
    if let Some(place) = shares.iter().position(|&share| share <= 0.0 || share.is_nan()) {
        let cause = format!("tpwgts must be positive, but [{place}] is {:?}", shares[place]);
        return Err(Error::Request(cause));
    }
    for each in 0..constraints {
        let sum: f64 = shares.iter().skip(each).step_by(constraints).sum();
        // A sum such as 3 × 0.33 passes in METIS's single precision.
        if (sum - 1.0).abs() > TARGET_SLACK + f64::from(f32::EPSILON) {
            return Err(Error::Request(format!("tpwgts must sum to 1, not {sum:?}")));
        }
    }
    Ok(())
}
