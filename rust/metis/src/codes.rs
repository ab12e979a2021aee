//! METIS's options as its callers give them: integer codes, each -1 until it is set.

use std::ops::RangeInclusive;

use partita_core::{Error, Objective};

use crate::{Scheme, Settings};

pub const UNSET: i64 = -1;
const KEY_COUNT: usize = OptionKey::Ubvec as usize + 1;

/// The options of METIS 5.2, in its order. Those from `Help` on belong to its programs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OptionKey {
    Ptype,
    Objtype,
    Ctype,
    Iptype,
    Rtype,
    Dbglvl,
    Niparts,
    Niter,
    Ncuts,
    Seed,
    No2hop,
    Ondisk,
    Minconn,
    Contig,
    Compress,
    Ccorder,
    Pfactor,
    Nseps,
    Ufactor,
    Numbering,
    Dropedges,
    Help,
    Tpwgts,
    Ncommon,
    Nooutput,
    Balance,
    Gtype,
    Ubvec,
}

impl OptionKey {
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; KEY_COUNT] = {
        use OptionKey::*;
        [
            Ptype, Objtype, Ctype, Iptype, Rtype, Dbglvl, Niparts, Niter, Ncuts, Seed, No2hop,
            Ondisk, Minconn, Contig, Compress, Ccorder, Pfactor, Nseps, Ufactor, Numbering,
            Dropedges, Help, Tpwgts, Ncommon, Nooutput, Balance, Gtype, Ubvec,
        ]
    };

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The codes that mean something in at least one call, or `None` if no code does.
    pub(crate) fn range(self) -> Option<RangeInclusive<i64>> {
        use OptionKey::*;
        Some(match self {
            Ptype | Ctype | Gtype | Numbering => 0..=1,
            No2hop | Ondisk | Minconn | Contig | Compress | Ccorder | Dropedges => 0..=1,
            Nooutput | Balance => 0..=1,
            Objtype => 0..=2,
            Rtype => 0..=3,
            Iptype => 0..=4,
            Dbglvl | Pfactor => 0..=i64::MAX,
            Niparts | Niter | Ncuts | Nseps | Ufactor | Ncommon => 1..=i64::MAX,
            Seed => i64::MIN..=i64::MAX,
            Help | Tpwgts | Ubvec => return None,
        })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OptionCodes([i64; KEY_COUNT]);

impl Default for OptionCodes {
    fn default() -> Self {
        Self([UNSET; KEY_COUNT])
    }
}

impl OptionCodes {
    /// `code` takes an option's name in lower case, such as "ufactor".
    pub fn by_name(code: impl Fn(&str) -> Option<i64>) -> Self {
        Self(OptionKey::ALL.map(|key| code(&key.name()).unwrap_or(UNSET)))
    }

    /// `None` if the option is not set.
    pub fn get(&self, key: OptionKey) -> Option<i64> {
        Some(self.0[key as usize]).filter(|&code| code != UNSET)
    }

    pub fn set(&mut self, key: OptionKey, code: i64) {
        self.0[key as usize] = code;
    }

    /// What vertices, nodes and parts are counted from.
    pub fn first_number(&self) -> Result<i64, Error> {
        self.choice(OptionKey::Numbering, "0 or 1", [0, 1], 0)
    }

    /// The settings of a partition. The options without a counterpart are not read.
    pub fn for_partition(&self) -> Result<Settings, Error> {
        let schemes = [Scheme::Recursive, Scheme::Kway];
        let objectives = [Objective::Cut, Objective::Volume];
        let is_on = |key| self.get(key).is_some_and(|code| code > 0);
        let settings = Settings {
            ptype: self.choice(OptionKey::Ptype, "0 (RB) or 1 (KWAY)", schemes, 1)?,
            objtype: self.choice(OptionKey::Objtype, "0 (CUT) or 1 (VOL)", objectives, 0)?,
            contig: is_on(OptionKey::Contig),
            minconn: is_on(OptionKey::Minconn),
            ncuts: self.get(OptionKey::Ncuts).unwrap_or(1),
            ..self.for_any_call()
        };
        settings.check().map(|()| settings)
    }

    /// The settings of an ordering or a separator.
    pub fn for_ordering(&self) -> Result<Settings, Error> {
        let nseps = self.get(OptionKey::Nseps).unwrap_or(1);
        let settings = Settings { nseps, ..self.for_any_call() };
        settings.check().map(|()| settings)
    }

    fn for_any_call(&self) -> Settings {
        let seed = self.get(OptionKey::Seed).unwrap_or(UNSET);
        Settings { ufactor: self.get(OptionKey::Ufactor), seed, ..Settings::default() }
    }

    /// The meaning of a code that is 0 or 1. `codes` names the two for an error.
    fn choice<T: Copy>(
        &self,
        key: OptionKey,
        codes: &str,
        meanings: [T; 2],
        default: i64,
    ) -> Result<T, Error> {
        match self.get(key).unwrap_or(default) {
            code @ (0 | 1) => Ok(meanings[code as usize]),
            code => Err(Error::Request(format!("{} must be {codes}, not {code}", key.name()))),
        }
    }
}
