//! Numbers as text.

use std::io::Write;

use partita_core::internal::input::Number;

pub fn push_unsigned(text: &mut Vec<u8>, mut value: u64) {
    let (mut digits, mut start) = ([0; 20], 20);
    loop {
        start -= 1;
        digits[start] = b'0' + (value % 10) as u8;
        value /= 10;
        if value == 0 {
            return text.extend_from_slice(&digits[start..]);
        }
    }
}

pub fn push_number(text: &mut Vec<u8>, number: Number) {
    match number {
        Number::Integer(value @ 0..=0xFFFF_FFFF) => push_unsigned(text, value as u64),
        _ => write!(text, "{number}").expect("writing to memory succeeds"),
    }
}
