//! The one error type. The engine gives the cause and a hint; the interpreter adds the place.

use super::source::{Place, Source, Span};
use std::fmt;
use std::sync::Arc;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a program; none of it ran.
    Syntax,
    /// An operation or an assertion failed.
    Runtime,
    /// The time limit passed.
    Timeout,
    /// The run was interrupted.
    Interrupted,
    /// The output could not be written because its reader has gone.
    OutputClosed,
}

/// A failure, with its cause in the user's terms, its place and a hint.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    place: Option<Place>,
    callers: Vec<Place>,
}

/// How many calling places an error keeps.
const CALLERS_SHOWN: usize = 4;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Runtime, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details { kind, message: message.into(), hint: None, place: None, callers: Vec::new() }))
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Error {
        self.0.hint = Some(hint.into());
        self
    }

    /// Sets the place unless a more precise one is known.
    pub(crate) fn at(mut self, source: &Arc<Source>, span: Span) -> Error {
        if self.0.place.is_none() && !source.is_standard {
            self.0.place = Some(Place { source: source.clone(), span });
        }
        self
    }

    /// Records a call that the error passes through.
    pub(crate) fn through_call(mut self, source: &Arc<Source>, span: Span) -> Error {
        let Some(place) = &self.0.place else { return self.at(source, span) };
        let last = self.0.callers.last().unwrap_or(place);
        let is_around_last =
            Arc::ptr_eq(&last.source, source) && span.start <= last.span.start && last.span.end <= span.end;
        if !is_around_last && !source.is_standard && self.0.callers.len() < CALLERS_SHOWN {
            self.0.callers.push(Place { source: source.clone(), span });
        }
        self
    }

    pub(crate) fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    pub(crate) fn callers(&self) -> &[Place] {
        &self.0.callers
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, if there is advice.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The line and the column of the failure, both from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place().map(Place::line_and_column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// Returns an error: `bail!("cause {x}"; "hint {y}")`, the hint optional.
macro_rules! bail {
    ($message:literal $(, $argument:expr)* $(; $hint:literal $(, $hint_argument:expr)*)?) => {
        return Err($crate::support::Error::new(format!($message $(, $argument)*))
            $(.with_hint(format!($hint $(, $hint_argument)*)))?)
    };
}

/// Returns an error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)*) => {
        if !$condition {
            $crate::support::bail!($($error)*);
        }
    };
}

pub(crate) use {bail, ensure};
