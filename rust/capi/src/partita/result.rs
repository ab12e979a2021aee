//! `partita_result`: what a call found, or why it failed.

use std::ffi::{CString, c_char, c_int};
use std::ptr::null;

use partita_core::Partition;

use super::graph::Base;
use super::{copied, text};
use crate::guest::{self, Failure};

const OK: c_int = 0;
const ERROR_INPUT: c_int = 1;
const ERROR_MEMORY: c_int = 2;
const ERROR_INTERNAL: c_int = 3;

#[derive(Default)]
pub struct Answer {
    labels: Option<Vec<i32>>,
    permutation: Option<Vec<i32>>,
    part_weights: Option<Vec<f64>>,
    violations: Vec<CString>,
    /// Kept for its figures, which are counted when they are asked for.
    partition: Option<Partition>,
}

impl Answer {
    pub fn of_labels(labels: Vec<i32>) -> Self {
        Self { labels: Some(labels), ..Self::default() }
    }

    pub fn of_permutation(permutation: Vec<i32>) -> Self {
        Self { permutation: Some(permutation), ..Self::default() }
    }

    pub fn of_partition(partition: Partition, base: Base) -> Result<Self, Failure> {
        let weights = partition.part_weights().into_iter().map(|weight| weight.real());
        let sentences = partition.violations().iter().map(|each| base.explained(each.to_string()));
        Ok(Self {
            labels: Some(base.numbers(partition.labels())?),
            permutation: None,
            part_weights: Some(copied("the part weights", weights)?),
            violations: sentences.map(c_text).collect(),
            partition: Some(partition),
        })
    }

    fn figure(&self, name: &str) -> Option<f64> {
        let partition = self.partition.as_ref()?;
        Some(match name {
            "k" => partition.k() as f64,
            "cut" => partition.cut().real(),
            "volume" => partition.volume().real(),
            "cost" => partition.cost().ok()?.real(),
            "imbalance" => partition.imbalance(),
            "underload" => partition.underload(),
            "balanced" => partition.balanced().into(),
            "migrated" => partition.migrated()?.real(),
            _ => return None,
        })
    }
}

pub struct Outcome {
    status: c_int,
    message: CString,
    answer: Answer,
}

impl Outcome {
    pub fn new(answer: Result<Answer, Failure>, base: Base) -> Self {
        let failure = match answer {
            Ok(answer) => return Self { status: OK, message: CString::default(), answer },
            Err(failure) => failure,
        };
        let status = match failure {
            Failure::Input(_) => ERROR_INPUT,
            Failure::Memory(_) => ERROR_MEMORY,
            Failure::Internal(_) => ERROR_INTERNAL,
        };
        let message = c_text(base.explained(failure.to_string()));
        Self { status, message, answer: Answer::default() }
    }
}

fn c_text(text: String) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

fn start_of<T>(values: Option<&[T]>) -> *const T {
    values.map_or(null(), <[T]>::as_ptr)
}

#[unsafe(no_mangle)]
extern "C" fn partita_status(result: Option<&Outcome>) -> c_int {
    result.map_or(ERROR_INPUT, |result| result.status)
}

#[unsafe(no_mangle)]
extern "C" fn partita_message(result: Option<&Outcome>) -> *const c_char {
    result.map_or(c"the result is NULL", |result| &result.message).as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn partita_labels(result: Option<&Outcome>) -> *const i32 {
    start_of(result.and_then(|result| result.answer.labels.as_deref()))
}

#[unsafe(no_mangle)]
extern "C" fn partita_permutation(result: Option<&Outcome>) -> *const i32 {
    start_of(result.and_then(|result| result.answer.permutation.as_deref()))
}

#[unsafe(no_mangle)]
extern "C" fn partita_part_weights(result: Option<&Outcome>) -> *const f64 {
    start_of(result.and_then(|result| result.answer.part_weights.as_deref()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn partita_figure(result: Option<&Outcome>, name: *const c_char) -> f64 {
    let figure = || result?.answer.figure(&unsafe { text(name) }?);
    guest::contain(|| Ok(figure())).ok().flatten().unwrap_or(f64::NAN)
}

#[unsafe(no_mangle)]
extern "C" fn partita_violation(result: Option<&Outcome>, index: i32) -> *const c_char {
    let sentence = || result?.answer.violations.get(usize::try_from(index).ok()?);
    sentence().map_or(null(), |sentence| sentence.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn partita_result_free(_result: Option<Box<Outcome>>) {}
