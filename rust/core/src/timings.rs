//! Where the time of a call went.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde::{Deserialize, Serialize};

/// The seconds that a step took, and the steps within it. Steps that ran side by side on several
/// threads overlap, so together they may take longer than their parent.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timings {
    pub name: String,
    pub seconds: f64,
    pub children: Vec<Timings>,
}

/// The name of a step, with a number if it is one of a series.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StepName(&'static str, Option<usize>);

impl From<&'static str> for StepName {
    fn from(name: &'static str) -> Self {
        Self(name, None)
    }
}

impl From<(&'static str, usize)> for StepName {
    fn from((name, number): (&'static str, usize)) -> Self {
        Self(name, Some(number))
    }
}

struct Span {
    name: StepName,
    parent: usize,
    seconds: f64,
}

/// The steps of one call. The first is the whole call, and a step comes after its parent.
pub struct TimeLog {
    started: Instant,
    spans: Mutex<Vec<Span>>,
}

impl TimeLog {
    pub fn start() -> Self {
        let whole = Span { name: "total".into(), parent: usize::MAX, seconds: 0.0 };
        Self { started: Instant::now(), spans: Mutex::new(vec![whole]) }
    }

    pub fn timer(&self) -> Timer<'_> {
        Timer { log: Some(self), span: 0 }
    }

    /// The steps so far, as a tree.
    pub fn timings(&self) -> Timings {
        let spans = self.spans();
        let node = |span: &Span| {
            let name = match span.name {
                StepName(name, None) => name.into(),
                StepName(name, Some(number)) => format!("{name} {number}"),
            };
            Timings { name, seconds: span.seconds, children: Vec::new() }
        };
        let mut nodes: Vec<Timings> = spans.iter().map(node).collect();
        for span in spans[1..].iter().rev() {
            let child = nodes.pop().expect("each span has a node");
            nodes[span.parent].children.insert(0, child);
        }
        Timings { seconds: self.started.elapsed().as_secs_f64(), ..nodes.remove(0) }
    }

    fn spans(&self) -> MutexGuard<'_, Vec<Span>> {
        self.spans.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A step that is repeated within one parent shares a span.
    fn span(&self, parent: usize, name: StepName) -> usize {
        let mut spans = self.spans();
        let known = spans[parent..].iter().position(|s| s.parent == parent && s.name == name);
        known.map(|offset| parent + offset).unwrap_or_else(|| {
            spans.push(Span { name, parent, seconds: 0.0 });
            spans.len() - 1
        })
    }
}

/// Records the steps within one step.
#[derive(Clone, Copy)]
pub struct Timer<'a> {
    log: Option<&'a TimeLog>,
    span: usize,
}

impl Timer<'_> {
    /// Records nothing, for work that repeats without bound.
    pub const OFF: Self = Self { log: None, span: 0 };

    /// Runs `work` as a step. It gets the timer for the steps within it.
    pub fn time<T>(self, name: impl Into<StepName>, work: impl FnOnce(Self) -> T) -> T {
        let (step, started) = (self.step(name.into()), Instant::now());
        let result = work(step);
        step.add_since(started);
        result
    }

    /// Records a step that has just ended.
    pub fn record(self, name: impl Into<StepName>, started: Instant) {
        self.step(name.into()).add_since(started);
    }

    fn step(self, name: StepName) -> Self {
        Self { span: self.log.map_or(0, |log| log.span(self.span, name)), ..self }
    }

    fn add_since(self, started: Instant) {
        if let Some(log) = self.log {
            log.spans()[self.span].seconds += started.elapsed().as_secs_f64();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(node: &Timings) -> String {
        assert!(node.children.iter().map(|child| child.seconds).sum::<f64>() <= node.seconds);
        format!("{}({})", node.name, node.children.iter().map(outline).collect::<String>())
    }

    #[test]
    fn steps_nest_in_order_and_repeats_are_joined() {
        let log = TimeLog::start();
        for level in [1, 0] {
            log.timer().time(("level", level), |timer| {
                ["fm", "jet", "fm"].into_iter().for_each(|name| timer.time(name, |_| ()));
                Timer::OFF.time("unseen", |_| ());
            });
        }
        assert_eq!(outline(&log.timings()), "total(level 1(fm()jet())level 0(fm()jet()))");
    }
}
