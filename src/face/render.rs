//! Errors for people, with the source line and a caret, and for programs.

use crate::syntax::source::{Located, Place};
use codespan_reporting::diagnostic::{Diagnostic, Label, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{Ansi, NoColor};
use codespan_reporting::term::{self, Config};
use engine::support::{Error, ErrorKind};
use std::ops::Range;

/// A long line is cut to this many characters on each side of the start of the fault.
const CONTEXT: usize = 90;

/// The part of one line that is shown, with its true position.
struct Excerpt<'a> {
    name: &'a str,
    text: String,
    fault: Range<usize>,
    line: usize,
    column: usize,
}

impl<'a> Excerpt<'a> {
    fn new(place: &'a Place) -> Excerpt<'a> {
        let (before, after) = place.source.text.split_at(place.span.start as usize);
        let (before, after) =
            (before.rsplit('\n').next().unwrap_or_default(), after.split('\n').next().unwrap_or_default());
        let start = before.char_indices().rev().nth(CONTEXT).map(|(at, _)| at);
        let end = after.char_indices().nth(CONTEXT).map(|(at, _)| at);
        let before = start.map_or_else(|| before.to_owned(), |start| format!("… {}", &before[start..]));
        let fault = before.len()..before.len() + place.span.range().len().min(end.unwrap_or(after.len()));
        let text = before + &end.map_or_else(|| after.to_owned(), |end| format!("{} …", &after[..end]));
        // Control characters would disturb the terminal; each is replaced by as many bytes.
        let text = text
            .chars()
            .flat_map(|c| {
                if c.is_control() && c != '\t' {
                    std::iter::repeat_n('?', c.len_utf8())
                } else {
                    std::iter::repeat_n(c, 1)
                }
            })
            .collect();
        let (line, column) = place.line_and_column();
        Excerpt { name: &place.source.name, text, fault, line, column }
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _byte: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _index: usize) -> Result<usize, files::Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _index: usize, _byte: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), _index: usize) -> Result<Range<usize>, files::Error> {
        Ok(0..self.text.len())
    }
}

fn located(place: &Place) -> String {
    let (line, column) = place.line_and_column();
    format!("{}:{line}:{column}", place.source.name)
}

pub fn text(error: &Error, has_colour: bool) -> String {
    if error.kind() == ErrorKind::OutOfMemory {
        let place = error.place().map(|place| format!(", at {}", located(place))).unwrap_or_default();
        return format!("error: {error}{place}; {}\n", error.hint().unwrap_or_default());
    }
    diagnostic(Severity::Error, error, has_colour)
}

pub fn diagnostic(severity: Severity, error: &Error, has_colour: bool) -> String {
    let (title, details) =
        error.message().split_once('\n').map_or((error.message(), None), |(title, details)| (title, Some(details)));
    let caller = |place: &Place| format!("called from {}", located(place));
    let notes = details
        .map(str::to_owned)
        .into_iter()
        .chain(error.places().skip(1).map(caller))
        .chain(error.hint().map(|hint| format!("hint: {hint}")));
    let diagnostic = Diagnostic::new(severity).with_message(title).with_notes(notes.collect());
    let (excerpt, diagnostic) = match error.place().map(Excerpt::new) {
        Some(excerpt) => {
            let label = Label::primary((), excerpt.fault.clone());
            (excerpt, diagnostic.with_label(label))
        }
        None => (Excerpt { name: "", text: String::new(), fault: 0..0, line: 0, column: 0 }, diagnostic),
    };
    let (mut bytes, config) = (Vec::new(), Config::default());
    let written = match has_colour {
        true => term::emit_to_write_style(&mut Ansi::new(&mut bytes), &config, &excerpt, &diagnostic),
        false => term::emit_to_write_style(&mut NoColor::new(&mut bytes), &config, &excerpt, &diagnostic),
    };
    written
        .map_or_else(|_| format!("error: {error}\n"), |()| String::from_utf8_lossy(&bytes).trim_end().to_owned() + "\n")
}

pub fn kind_name(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Syntax => "syntax",
        ErrorKind::Timeout => "timeout",
        ErrorKind::Interrupted => "interrupted",
        ErrorKind::OutOfMemory => "memory",
        _ => "runtime",
    }
}

#[cfg(feature = "cli")]
pub fn json(error: &Error) -> String {
    json_object("error", kind_name(error), error)
}

#[cfg(feature = "cli")]
pub fn json_object(key: &str, kind: &str, error: &Error) -> String {
    let (file, (line, column)) =
        (error.place().map(|place| &place.source.name), error.place().map(Place::line_and_column).unzip());
    let (message, hint) = (error.message(), error.hint());
    let object = serde_json::json!({
        "kind": kind, "message": message, "hint": hint, "file": file, "line": line, "column": column
    });
    serde_json::json!({ key: object }).to_string()
}
