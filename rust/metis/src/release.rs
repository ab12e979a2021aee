//! The array of options, whose layout differs between METIS's releases.

use crate::codes::UNSET;
use crate::{OptionCodes, OptionKey};

/// `METIS_NOPTIONS`.
pub const OPTION_COUNT: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Release {
    Metis51,
    /// It inserts three options, which shifts all from `niter` on.
    Metis52,
}

impl Release {
    pub fn other(self) -> Self {
        match self {
            Self::Metis51 => Self::Metis52,
            Self::Metis52 => Self::Metis51,
        }
    }

    pub fn number(self) -> &'static str {
        match self {
            Self::Metis51 => "5.1",
            Self::Metis52 => "5.2",
        }
    }

    pub fn codes(self, array: &[i64; OPTION_COUNT]) -> OptionCodes {
        let mut codes = OptionCodes::default();
        self.keys().zip(array).for_each(|(key, &code)| codes.set(key, code));
        codes
    }

    /// If the array makes sense only in the other release, the place of an entry that shows it.
    ///
    /// It must have started from `METIS_SetDefaultOptions`. In any other array, the entries that a
    /// call does not read may hold anything.
    pub fn foreign_entry(self, array: &[i64; OPTION_COUNT]) -> Option<usize> {
        let is_from_defaults = array[OptionKey::ALL.len()..].iter().all(|&code| code == UNSET);
        let fits_other = is_from_defaults && self.other().senseless_entry(array).is_none();
        self.senseless_entry(array).filter(|_| fits_other)
    }

    fn senseless_entry(self, array: &[i64; OPTION_COUNT]) -> Option<usize> {
        let has_sense = |key: OptionKey, code| key.range().is_some_and(|all| all.contains(&code));
        self.keys().zip(array).position(|(key, &code)| code != UNSET && !has_sense(key, code))
    }

    fn keys(self) -> impl Iterator<Item = OptionKey> {
        let is_new =
            |key| matches!(key, OptionKey::Niparts | OptionKey::Ondisk | OptionKey::Dropedges);
        OptionKey::ALL.into_iter().filter(move |&key| self == Self::Metis52 || !is_new(key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn array(entries: &[(usize, i64)]) -> [i64; OPTION_COUNT] {
        let mut array = [UNSET; OPTION_COUNT];
        entries.iter().for_each(|&(place, code)| array[place] = code);
        array
    }

    #[test]
    fn each_release_has_its_places() {
        use OptionKey::*;
        let places = std::array::from_fn(|place| place as i64);
        let of = |release: Release| {
            [Niter, Seed, Contig, Ufactor, Numbering].map(|key| release.codes(&places).get(key))
        };
        assert_eq!(of(Release::Metis51), [6, 8, 11, 16, 17].map(Some));
        assert_eq!(of(Release::Metis52), [7, 9, 13, 18, 19].map(Some));
    }

    #[test]
    fn an_entry_of_the_other_release_is_found() {
        for (place, code) in [(9, 42), (18, 30), (19, 0), (20, 0)] {
            assert_eq!(Release::Metis51.foreign_entry(&array(&[(place, code)])), Some(place));
            assert_eq!(Release::Metis52.foreign_entry(&array(&[(place, code)])), None);
        }
        assert_eq!(Release::Metis52.foreign_entry(&array(&[(17, 0)])), Some(17));
        assert_eq!(Release::Metis51.foreign_entry(&array(&[(18, 30), (39, 0)])), None);
    }
}
