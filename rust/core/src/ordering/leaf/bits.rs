//! Bit sets as slices of words. All is inlined, so that the caller's `popcnt` feature applies.

#[inline(always)]
pub(super) fn count(words: &[u64]) -> u32 {
    let mut sum = 0;
    for word in words {
        sum += word.count_ones();
    }
    sum
}

/// The bits that are set in `words` and not in `excluded`.
#[inline(always)]
pub(super) fn count_outside(words: &[u64], excluded: &[u64]) -> u32 {
    let mut sum = 0;
    for (word, excluded) in words.iter().zip(excluded) {
        sum += (word & !excluded).count_ones();
    }
    sum
}

/// The places of the set bits, in rising order.
#[inline(always)]
pub(super) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
