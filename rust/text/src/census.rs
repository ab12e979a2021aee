//! Counting a text's words and lines, from which the caller tells the memory that reading takes.

/// As many bytes as a counter of one byte can take, in whole vectors.
const RUN: usize = 224;

/// At least the numbers of words and of lines. Commas and semicolons part words as blanks do.
pub fn census(text: &[u8]) -> (usize, usize) {
    // 0xA0 ends a no-break space.
    let parts = |byte: u8| (byte <= b' ') | (byte == b',') | (byte == b';') | (byte == 0xA0);
    let (mut words, mut lines) = (1, 1);
    let following = text.get(1..).unwrap_or_default();
    for (bytes, next) in text.chunks(RUN).zip(following.chunks(RUN)) {
        let (mut starts, mut ends) = (0u8, 0u8);
        for (&byte, &next) in bytes.iter().zip(next) {
            starts += u8::from(parts(byte) & !parts(next));
            ends += u8::from(byte == b'\n');
        }
        (words, lines) = (words + usize::from(starts), lines + usize::from(ends));
    }
    (words, lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_go_on_across_runs() {
        assert_eq!(census("12  3,4\n\n".repeat(500).as_bytes()), (1500, 1000));
        assert_eq!(census(&[b'\n'; 1000]), (1, 1000));
    }
}
