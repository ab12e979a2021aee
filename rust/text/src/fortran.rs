//! Numbers in the fixed columns of a Fortran format, as Harwell-Boeing files hold them.

use super::scan::{Scanner, parse, unexpected};
use partita_core::Error;
use partita_core::internal::input::Values;

/// A format such as `(16I5)` or `(1P3D24.15)`.
#[derive(Debug, Clone, Copy)]
pub struct Fields {
    pub per_line: usize,
    pub width: usize,
    /// `None` for integers. For reals, the digits after a point that is left out, and the power of
    /// ten that divides a number with no exponent.
    pub real: Option<(i32, i32)>,
}

/// Reads `count` numbers from `text`, starting at `first_line`.
pub fn read(text: &[u8], first_line: usize, fields: Fields, count: usize) -> Result<Values, Error> {
    let mut lines = text.split(|&byte| byte == b'\n').skip(first_line.saturating_sub(1));
    let (mut values, mut left, mut line) = (Values::Ones, count, first_line);
    let mut words = Vec::new();
    while left > 0 {
        let at_line = |cause| Error::Format { line, cause };
        let Some(card) = lines.next().filter(|card| !card.trim_ascii().is_empty()) else {
            return Err(at_line(format!("{left} of the {count} numbers promised are missing")));
        };
        let wanted = left.min(fields.per_line.max(1));
        // Where blanks set the numbers apart, the columns do not matter. Some writers miss them.
        let mut scanner = Scanner::new(card);
        words.clear();
        while words.len() <= wanted && scanner.has_word() {
            words.push(scanner.word());
        }
        if words.len() != wanted {
            words.clear();
            words.extend(card.chunks(fields.width.max(1)).take(wanted).map(<[u8]>::trim_ascii));
        }
        for index in 0..wanted {
            let word = words.get(index).copied().unwrap_or_default();
            let fault = |what| at_line(unexpected(what, word));
            match fields.real {
                None => values.push_integer(parse(word).ok_or_else(|| fault("a whole number"))?),
                Some(rule) => values.push_real(real(word, rule).ok_or_else(|| fault("a number"))?),
            }
        }
        (left, line) = (left - wanted, line + 1);
    }
    Ok(values)
}

/// An exponent starts with `E` or `D`, or with its sign alone.
fn real(word: &[u8], (decimals, scale): (i32, i32)) -> Option<f64> {
    let word = std::str::from_utf8(word).ok().filter(|word| word.is_ascii())?;
    let start = word.get(1..)?.find(['E', 'e', 'D', 'd', '+', '-']);
    let (digits, exponent) = word.split_at(start.map_or(word.len(), |start| start + 1));
    let exponent: i64 = match exponent {
        "" => -i64::from(scale),
        _ => exponent.trim_start_matches(char::is_alphabetic).trim().parse::<i32>().ok()?.into(),
    };
    let shift = if digits.contains('.') { 0 } else { i64::from(decimals) };
    format!("{digits}e{}", exponent - shift).parse().ok().filter(|real: &f64| real.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTEGERS: Fields = Fields { per_line: 3, width: 2, real: None };

    #[test]
    fn numbers_that_touch_are_parted_by_their_columns() {
        let values = read(b"title\n101112\n 4 5\n", 2, INTEGERS, 5);
        assert_eq!(values, Ok(Values::Integers(vec![10, 11, 12, 4, 5])));
    }

    #[test]
    fn reals_follow_the_rules_of_fortran() {
        // As under `1PF8.2`: two implied decimals, and a tenth where there is no exponent.
        for (word, value) in [("1.5D2", 150.0), ("-1.5-1", -0.15), ("125E0", 1.25), ("2.5", 0.25)] {
            assert_eq!(real(word.as_bytes(), (2, 1)), Some(value));
        }
        assert_eq!(real(b"1.0E999", (0, 0)), None);
    }

    #[test]
    fn missing_numbers_are_counted() {
        let message = read(b" 1 2 3\n", 1, INTEGERS, 5).unwrap_err().to_string();
        assert_eq!(message, "line 2: 2 of the 5 numbers promised are missing");
    }
}
