//! Tables, as people and spreadsheets save them. The usual readers pass over an unclosed quote in silence and
//! cannot tell a separator, so the splitting is our own.

use crate::value::{Dictionary, List, Value, warning};
use engine::domains::Notation;
use engine::support::{Error, Result, bail, cancel, ensure, limits};
use std::borrow::Cow;

const SEPARATORS: [char; 3] = ['\t', ';', ','];
/// The separator is told from this many rows.
const SAMPLE_ROWS: usize = 1000;

/// The rows of a text, each with the line that it starts on.
struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separators: &'a [char],
    /// The separators of the last row.
    met: Vec<char>,
}

impl<'a> Rows<'a> {
    fn new(text: &'a str, line: usize, separators: &'a [char]) -> Rows<'a> {
        Rows { rest: text, line, separators, met: Vec::new() }
    }

    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(|c: char| {
            c.is_whitespace() && c != '\n' && (c == ' ' || !self.separators.contains(&c))
        });
    }

    fn cell(&mut self) -> Result<Cow<'a, str>> {
        self.skip_blanks();
        let Some(quoted) = self.rest.strip_prefix('"') else {
            let (cell, rest) = self
                .rest
                .split_at(self.rest.find(|c| c == '\n' || self.separators.contains(&c)).unwrap_or(self.rest.len()));
            self.rest = rest;
            return Ok(cell.into());
        };
        let mut end = 0;
        loop {
            let Some(next) = quoted[end..].find('"') else {
                bail!("a quote on line {} is never closed", self.line;
                    "close it; a quote inside a quoted cell is written twice");
            };
            end += next + 1;
            if !quoted[end..].starts_with('"') {
                break;
            }
            end += 1;
        }
        let (cell, start) = (&quoted[..end - 1], self.line);
        (self.rest, self.line) = (&quoted[end..], start + cell.matches('\n').count());
        if !self.rest.starts_with(self.separators) {
            self.skip_blanks();
        }
        ensure!(self.rest.is_empty() || self.rest.starts_with('\n') || self.rest.starts_with(self.separators),
            "on line {start}, text follows a closing quote";
            "a quote inside a quoted cell is written twice; or the separator is another one, to be \
             named with `separator =`");
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }

    /// Rows with nothing in them are passed over.
    fn next(&mut self, cells: &mut Vec<Cow<'a, str>>) -> Result<Option<usize>> {
        while !self.rest.is_empty() {
            cancel::poll();
            let line = self.line;
            cells.clear();
            self.met.clear();
            loop {
                limits::LIST_LENGTH.check(cells.len() + 1)?;
                cells.push(self.cell()?);
                let mut after = self.rest.chars();
                let end = after.next();
                self.rest = after.as_str();
                match end {
                    None | Some('\n') => break,
                    Some(separator) => self.met.push(separator),
                }
            }
            self.line += 1;
            if cells.iter().any(|cell| !cell.trim().is_empty()) {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }
}

/// The only one that occurs; or the only one in every row; or the only one that every row has equally often.
fn detect_separator(text: &str) -> Result<char> {
    let (mut rows, mut cells, mut sample) = (Rows::new(text, 1, &SEPARATORS), Vec::new(), Vec::new());
    while let Some(line) = rows.next(&mut cells)?.filter(|_| sample.len() < SAMPLE_ROWS) {
        // Tabs at the end of a line, or beside another separator, are only blanks.
        let is_blank = |(i, c): &(usize, &char)| **c == '\t' && cells[i + 1].trim().is_empty();
        let met = || rows.met.iter().enumerate().filter(|place| !is_blank(place));
        sample.push((line, SEPARATORS.map(|separator| met().filter(|(_, c)| **c == separator).count())));
    }
    sample.retain(|(_, counts)| *counts != [0; 3]);
    let mut candidates: Vec<usize> = (0..3).filter(|&i| sample.iter().any(|(_, counts)| counts[i] > 0)).collect();
    let tests: [fn(usize, usize) -> bool; 2] = [|count, _| count > 0, |count, first| count == first];
    for test in tests {
        let passing: Vec<usize> = candidates
            .iter()
            .copied()
            .filter(|&i| sample.iter().all(|(_, counts)| test(counts[i], sample[0].1[i])))
            .collect();
        if !passing.is_empty() {
            candidates = passing;
        }
    }
    match candidates[..] {
        [] => Ok(','),
        [only] => Ok(SEPARATORS[only]),
        [first, second, ..] => {
            let seen_by = |i: usize| sample.iter().find(|(_, counts)| counts[i] > 0).map_or(1, |(line, _)| *line);
            let [first_name, second_name] = [first, second].map(|i| SEPARATORS[i].escape_default());
            bail!("by line {}, both \"{first_name}\" and \"{second_name}\" could be the separator",
                seen_by(first).max(seen_by(second));
                "name it: read_csv(path, separator = \"{first_name}\")")
        }
    }
}

/// Programs write 12 as 12.0. Three zeros could be thousands.
fn without_zero_fraction(number: &str) -> &str {
    [".0", ".00", ",0", ",00"].iter().find_map(|zeros| number.strip_suffix(zeros)).unwrap_or(number)
}

/// As 1,200 or 1.2E+01 or (7) do.
fn resembles_number(text: &str) -> bool {
    let is_part = |c: char| c.is_numeric() || c.is_whitespace() || ".,'+-−()eE".contains(c);
    text.contains(char::is_numeric) && text.chars().all(is_part)
}

/// Among integers, a number that stays text would silently equal none of them.
fn warn_of_stray_number(table: &[(usize, Vec<Value>)]) {
    let mut has_integers = Vec::new();
    for (_, row) in table {
        has_integers.resize(has_integers.len().max(row.len()), false);
        has_integers.iter_mut().zip(row).for_each(|(has, cell)| *has |= !matches!(cell, Value::Text(_)));
    }
    for (line, row) in table {
        for (cell, _) in row.iter().zip(&has_integers).filter(|(_, has)| **has) {
            if let Value::Text(text) = cell
                && resembles_number(text)
            {
                return warning::raise(|| {
                    Error::new(format!("on line {line}, {} stays text, in a column of integers", cell.brief()))
                        .with_hint("write integers as plain digits; parse(QQ, text) reads a decimal such as 0.5")
                });
            }
        }
    }
}

/// With a zero in front, digits are a label or a word of bits, and stay text.
fn cell_value(cell: &str) -> Result<Value> {
    let cell = cell.trim();
    let (sign, magnitude) = cell
        .strip_prefix(['-', '−'])
        .map_or_else(|| ("", cell.strip_prefix('+').unwrap_or(cell)), |magnitude| ("-", magnitude));
    let (digits, radix) = magnitude
        .strip_prefix("0x")
        .or_else(|| magnitude.strip_prefix("0X"))
        .map_or((without_zero_fraction(magnitude), 10), |digits| (digits, 16));
    if digits.is_empty()
        || !digits.chars().all(|c| c.is_digit(radix))
        || (radix == 10 && digits.len() > 1 && digits.starts_with('0'))
    {
        return Ok(cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell).into());
    }
    if sign.is_empty() { super::integer(digits, radix) } else { super::integer(&[sign, digits].concat(), radix) }
}

pub fn read(text: &str, separator: Option<char>, has_header: bool) -> Result<List> {
    // Excel names the separator on a line of its own.
    let named = text
        .split_once('\n')
        .and_then(|(first, rest)| Some((first.trim_matches('"').strip_prefix("sep=")?.parse::<char>().ok()?, rest)));
    let (text, first_line) = named.map_or((text, 1), |(_, rest)| (rest, 2));
    let separators = [separator.or(named.map(|(named, _)| named)).map_or_else(|| detect_separator(text), Ok)?];
    let (mut rows, mut cells, mut table) = (Rows::new(text, first_line, &separators), Vec::new(), Vec::new());
    // A separator at the end of every line makes no column.
    let mut width = 0;
    while let Some(line) = rows.next(&mut cells)? {
        limits::LIST_LENGTH.check(table.len() + 1)?;
        width = width.max(cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1));
        let mut row = Vec::with_capacity(cells.len());
        cells.iter().try_for_each(|cell| cell_value(cell).map(|value| row.push(value)))?;
        table.push((line, row));
    }
    table.iter_mut().for_each(|(_, row)| row.truncate(width));
    warn_of_stray_number(&table);
    let mut table = table.into_iter();
    let Some((heading_line, heading)) = has_header.then(|| table.next()).flatten() else {
        return Ok(table.map(|(_, row)| row.into()).collect());
    };
    let columns = Dictionary::from_pairs(heading.iter().cloned().map(|name| (name, Value::None)))?;
    ensure!(columns.keys().len() == heading.len(), "the header on line {heading_line} names a column twice";
        "rename one, or leave out `header = true`");
    let entry = |(line, row): (usize, Vec<Value>)| {
        ensure!(row.len() == heading.len(),
            "line {line} has {} cells, but the header on line {heading_line} has {}", row.len(), heading.len();
            "remove any title above the header, and put quotes around cells that hold the separator");
        super::json::object(heading.iter().cloned().zip(row).collect())
    };
    table.map(entry).collect()
}

/// Whether a spreadsheet would take this text for a formula, a number, a date or a truth value, or trim it.
pub fn needs_guard(text: &str) -> bool {
    const MONTHS: &str = "january february march april may june july august september october november december";
    let lower = text.to_lowercase();
    let word = lower.trim_matches(|c: char| !c.is_alphabetic());
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    let is_date = has_digit && word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word));
    let is_number = has_digit
        && !lower.starts_with('e')
        && (lower.starts_with("0x") || ["", "e", "am", "pm"].contains(&word))
        && !text.contains(['*', '^', '[']);
    text.starts_with(['=', '+', '-', '−', '@', '\''])
        || text.starts_with(char::is_whitespace)
        || is_date
        || is_number
        || lower == "true"
        || lower == "false"
}

fn cell_text(value: &Value, notation: &Notation) -> Result<String> {
    let text = if let Value::None = value { String::new() } else { value.text(notation)? };
    let is_integer =
        !matches!(value, Value::Text(_)) && text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    let is_plain = is_integer || matches!(value, Value::True | Value::False) || !needs_guard(&text);
    let text = if is_plain { text } else { format!("'{text}") };
    Ok(if text.contains(['"', '\n', '\r']) || text.contains(SEPARATORS) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    })
}

pub fn write(rows: impl Iterator<Item = Result<List>>, notation: &Notation) -> Result<String> {
    let mut text = String::new();
    for row in rows {
        for (column, cell) in row?.iter().enumerate() {
            text.extend([if column > 0 { "," } else { "" }, &cell_text(&cell, notation)?]);
            limits::SOURCE_BYTES.check(text.len())?;
        }
        text.push('\n');
    }
    // Excel reads UTF-8 only after a byte-order mark.
    Ok(if text.is_ascii() { text } else { format!("\u{FEFF}{text}") })
}
