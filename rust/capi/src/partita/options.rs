//! `partita_options`: values by name, kept as they were given until a call reads them.

use std::collections::BTreeMap;
use std::ffi::c_char;

use super::{array, copied, refuse, text};
use crate::guest::Failure;

pub enum Value {
    Text(String),
    Number(f64),
    Numbers(Vec<f64>),
}

/// A setter has no way to fail, so its failure takes the value's place.
#[derive(Default)]
pub struct NamedValues(BTreeMap<String, Result<Value, Failure>>);

impl NamedValues {
    /// Fails if a value could not be set, or if `call` does not take its name.
    pub fn check(&self, call: &str, known: &[&str]) -> Result<(), Failure> {
        for (name, value) in &self.0 {
            if !known.contains(&name.as_str()) {
                let known = known.join(", ");
                return refuse(format!("{call} has no option '{name}'; it takes {known}"));
            }
            value.as_ref().map_err(Failure::clone)?;
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)?.as_ref().ok()
    }

    pub fn numbers(&self, name: &str) -> Result<Option<&[f64]>, Failure> {
        match self.get(name) {
            None => Ok(None),
            Some(Value::Number(number)) => Ok(Some(std::slice::from_ref(number))),
            Some(Value::Numbers(numbers)) => Ok(Some(numbers)),
            Some(Value::Text(text)) => refuse(format!("{name} takes numbers, not text: '{text}'")),
        }
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>, Failure> {
        match self.numbers(name)? {
            None => Ok(None),
            Some(&[number]) => Ok(Some(number)),
            Some(list) => refuse(format!("{name} takes one number, not {}", list.len())),
        }
    }

    /// The numbers as 32-bit integers of at least `least`. It is empty if the option is not set.
    pub fn integers(&self, name: &str, least: i32) -> Result<Vec<i32>, Failure> {
        let numbers = self.numbers(name)?.unwrap_or_default();
        let fits = |number: f64| f64::from(number as i32) == number && number as i32 >= least;
        if let Some(place) = numbers.iter().position(|&number| !fits(number)) {
            let (most, number) = (i32::MAX, numbers[place]);
            return refuse(format!(
                "{name} takes whole numbers from {least} to {most}, but [{place}] is {number}"
            ));
        }
        copied(name, numbers.iter().map(|&number| number as i32))
    }

    pub fn whole_number(&self, name: &str) -> Result<Option<u64>, Failure> {
        let written = match self.get(name) {
            Some(Value::Text(text)) => Some(text.clone()),
            _ => self.number(name)?.map(|number| number.to_string()),
        };
        let parsed = |written: String| {
            let cause = format!("{name} must be a whole number of at least 0, not {written}");
            written.parse().or(refuse(cause))
        };
        written.map(parsed).transpose()
    }

    pub fn flag(&self, name: &str) -> Result<bool, Failure> {
        match self.number(name)? {
            None | Some(0.0) => Ok(false),
            Some(1.0) => Ok(true),
            Some(other) => refuse(format!("{name} must be 0 or 1, not {other}")),
        }
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>, Failure> {
        let given = match self.get(name) {
            None => return Ok(None),
            Some(Value::Text(text)) => match choices.iter().find(|(word, _)| word == text) {
                Some(&(_, chosen)) => return Ok(Some(chosen)),
                None => format!("'{text}'"),
            },
            Some(_) => "a number".into(),
        };
        let words: Vec<_> = choices.iter().map(|&(word, _)| word).collect();
        refuse(format!("{name} must be one of {}, not {given}", words.join(", ")))
    }
}

/// `value` gets the option's name, and returns `None` to restore the default.
unsafe fn set(
    options: *mut NamedValues,
    name: *const c_char,
    value: impl FnOnce(&str) -> Option<Result<Value, Failure>>,
) {
    let Some(NamedValues(values)) = (unsafe { options.as_mut() }) else { return };
    let name = unsafe { text(name) }.unwrap_or_else(|| "NULL".into());
    match value(&name) {
        Some(value) => values.insert(name, value),
        None => values.remove(&name),
    };
}

unsafe fn list<T>(name: &str, count: i64, start: *const T) -> Result<Value, Failure>
where
    T: Copy + Into<f64>,
{
    let Ok(count) = usize::try_from(count) else {
        return refuse(format!("{name} cannot have {count} entries"));
    };
    let given = unsafe { array(name, start, count) }?;
    copied(name, given.iter().map(|&each| each.into())).map(Value::Numbers)
}

#[unsafe(no_mangle)]
extern "C" fn partita_options_new() -> Box<NamedValues> {
    Box::default()
}

#[unsafe(no_mangle)]
extern "C" fn partita_options_free(_options: Option<Box<NamedValues>>) {}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_set_text(
    options: *mut NamedValues,
    name: *const c_char,
    value: *const c_char,
) {
    unsafe { set(options, name, |_| text(value).map(Value::Text).map(Ok)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_set_number(
    options: *mut NamedValues,
    name: *const c_char,
    value: f64,
) {
    unsafe { set(options, name, |_| Some(Ok(Value::Number(value)))) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_set_numbers(
    options: *mut NamedValues,
    name: *const c_char,
    count: i64,
    numbers: *const f64,
) {
    unsafe { set(options, name, |name| (count != 0).then(|| list(name, count, numbers))) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_set_integers(
    options: *mut NamedValues,
    name: *const c_char,
    count: i64,
    integers: *const i32,
) {
    unsafe { set(options, name, |name| (count != 0).then(|| list(name, count, integers))) }
}
