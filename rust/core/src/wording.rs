//! Numbers as messages spell them. A message reads the same in every language that calls the core.

use std::fmt::Display;

use crate::input::Number;

/// A number of at least 0 with commas between its thousands, such as `1,234.5`.
pub fn grouped(number: impl Display) -> String {
    let mut text = number.to_string();
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    for place in (1..digits.saturating_sub(2)).rev().step_by(3) {
        text.insert(place, ',');
    }
    text
}

/// A weight for a person to read: grouped, and a float to eight significant digits.
pub fn shown(number: Number) -> String {
    let Number::Real(value) = number else { return grouped(number) };
    let value = value.min(f64::MAX);
    let scientific = format!("{value:.7e}");
    let Some((digits, exponent)) = split_exponent(&scientific) else { return scientific };
    if (-4..8).contains(&exponent) {
        grouped(without_trailing_zeros(&format!("{value:.*}", (7 - exponent) as usize)))
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(digits))
    }
}

/// With all the digits that it takes to pass the number back in.
pub fn in_full(number: Number) -> String {
    let text = number.to_string().to_lowercase();
    match split_exponent(&text) {
        Some((digits, exponent)) => format!("{digits}e{exponent:+03}"),
        None => text,
    }
}

fn split_exponent(text: &str) -> Option<(&str, i32)> {
    let (digits, exponent) = text.split_once('e')?;
    Some((digits, exponent.parse().ok()?))
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped() {
        let texts = ["0", "999", "1000", "123456", "1234567.8912"].map(grouped);
        assert_eq!(texts, ["0", "999", "1,000", "123,456", "1,234,567.8912"]);
    }

    #[test]
    fn a_float_is_shown_to_eight_digits() {
        let values = [0.0, 1200.0, 0.1 + 0.2, 12345.678912, 99999999.6, 0.0001, 0.000015, 1e300];
        let texts = ["0", "1,200", "0.3", "12,345.679", "1e+08", "0.0001", "1.5e-05", "1e+300"];
        assert_eq!(values.map(|value| shown(Number::Real(value))), texts);
    }

    #[test]
    fn a_float_in_full_reads_back_the_same() {
        let values = [2.0, 0.1 + 0.2, 0.0001, 1e-5, 1.5e16, f64::INFINITY, f64::NAN];
        let texts = ["2.0", "0.30000000000000004", "0.0001", "1e-05", "1.5e+16", "inf", "nan"];
        assert_eq!(values.map(|value| in_full(Number::Real(value))), texts);
    }
}
