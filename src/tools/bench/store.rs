//! Results as CSV.
//!
//! Invariant: every row starts with the number of its format, and every format that was ever written
//! stays readable. Columns are found by name, so a later format may add some.

use super::row::{Answer, Notation, Outcome, Row, words};
use super::warn;
use crate::base::input::{NOT_UTF_8, Source, is_undecoded};
use crate::tools::reports::file_error;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

const FORMAT: &str = "1";
const COLUMNS: [&str; 11] = [
    "format",
    "file",
    "solver",
    "notation",
    "expected",
    "answer",
    "outcome",
    "seconds",
    "limit_seconds",
    "peak_kilobytes",
    "detail",
];

pub struct Writer {
    path: PathBuf,
    csv: csv::Writer<File>,
}

impl Writer {
    pub fn create(path: &Path) -> io::Result<Writer> {
        let file = File::create(path).map_err(|error| file_error("write", path, error))?;
        let mut writer = Writer { path: path.to_owned(), csv: csv::Writer::from_writer(file) };
        writer.record(COLUMNS)?;
        Ok(writer)
    }

    /// The row is in the file when this returns.
    pub fn write(&mut self, row: &Row) -> io::Result<()> {
        self.record([
            FORMAT,
            &as_text(&row.file),
            &as_text(&row.solver),
            row.notation.word(),
            &words(&row.expected),
            &words(&row.answers),
            row.outcome.word(),
            &format!("{:.6}", row.seconds),
            &row.limit_seconds.to_string(),
            &row.peak_kilobytes.to_string(),
            &as_text(&row.detail),
        ])
    }

    fn record(&mut self, cells: [&str; COLUMNS.len()]) -> io::Result<()> {
        let written = self.csv.write_record(cells).map_err(io::Error::other).and_then(|()| self.csv.flush());
        written.map_err(|error| file_error("write", &self.path, error))
    }
}

/// Puts an apostrophe before whatever a spreadsheet might take for a formula, a number or a date.
fn as_text(cell: &str) -> String {
    let start = cell.trim_start_matches('.');
    let is_plain = start.chars().next().is_none_or(|first| first.is_alphabetic() || first == '/');
    if is_plain { cell.to_owned() } else { format!("'{cell}") }
}

/// Whether a file that opens so holds results.
pub fn is_results(opening: &str) -> bool {
    records(opening).next().is_some_and(|first| first.is_ok_and(|first| is_header(&first)))
}

pub fn read(path: &Path) -> io::Result<Vec<Row>> {
    let rows = read_text(path).and_then(|text| parse(&text, path).map_err(io::Error::other));
    rows.map_err(|error| file_error("read", path, error))
}

fn read_text(path: &Path) -> io::Result<String> {
    let mut source = Source::new(File::open(path)?);
    let text: String = source.by_ref().collect();
    match text.lines().position(|line| line.contains(is_undecoded)) {
        Some(index) if source.has_invalid_bytes => Err(io::Error::other(format!("line {}: {NOT_UTF_8}", index + 1))),
        _ => source.finish().map(|()| text),
    }
}

/// The records that are not blank, whichever delimiter a spreadsheet has saved them with.
fn records(text: &str) -> impl Iterator<Item = csv::Result<csv::StringRecord>> {
    let delimiter = text.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let is_blank = |record: &csv::StringRecord| record.iter().all(|cell| cell.trim().is_empty());
    reader.into_records().filter(move |record| !record.as_ref().is_ok_and(is_blank))
}

fn is_header(record: &csv::StringRecord) -> bool {
    COLUMNS[..3].iter().all(|&name| record.iter().any(|cell| cell.trim().eq_ignore_ascii_case(name)))
}

/// Also reads files that were joined with `cat`, or whose last row was cut short.
fn parse(text: &str, path: &Path) -> Result<Vec<Row>, String> {
    let mut records = records(text).peekable();
    let mut header = None;
    let mut rows = Vec::new();
    while let Some(record) = records.next() {
        let record = record.map_err(|error| error.to_string())?;
        let line = record.position().map_or(0, csv::Position::line);
        match &header {
            _ if is_header(&record) => header = Some(record),
            None => {}
            Some(header) if record.len() < header.len() && records.peek().is_none() => {
                warn(&format!("line {line} of {} is cut short, and is left out", path.display()))
            }
            Some(header) => {
                let row = Cells { header, record: &record }.row();
                rows.push(row.map_err(|cause| format!("line {line}: {cause}"))?);
            }
        }
    }
    header.map(|_| rows).ok_or_else(|| format!("no line is the header {}", COLUMNS.join(",")))
}

struct Cells<'a> {
    header: &'a csv::StringRecord,
    record: &'a csv::StringRecord,
}

impl Cells<'_> {
    fn row(&self) -> Result<Row, String> {
        let format = self.get("format", |cell| cell.parse::<u32>().ok())?;
        if format.to_string() != FORMAT {
            return Err(format!("the row has format {format}, and this version of qasolve reads format {FORMAT}"));
        }
        let answers = |cell: &str| cell.split_whitespace().map(Answer::parse).collect();
        let seconds = |cell: &str| cell.replace(',', ".").parse().ok().filter(|time| (0.0..1e20).contains(time));
        Ok(Row {
            file: self.text("file")?,
            solver: self.text("solver")?,
            notation: self.get("notation", Notation::parse)?,
            expected: self.get("expected", answers)?,
            answers: self.get("answer", answers)?,
            outcome: self.get("outcome", Outcome::parse)?,
            seconds: self.get("seconds", seconds)?,
            limit_seconds: self.get("limit_seconds", seconds)?,
            peak_kilobytes: self.get("peak_kilobytes", |cell| cell.parse().ok())?,
            detail: self.text("detail")?,
        })
    }

    fn cell(&self, column: &str) -> Result<&str, String> {
        let position = self.header.iter().position(|name| name.trim().eq_ignore_ascii_case(column));
        position.and_then(|position| self.record.get(position)).ok_or_else(|| format!("the {column} cell is missing"))
    }

    fn text(&self, column: &str) -> Result<String, String> {
        self.cell(column).map(str::trim_start).map(|cell| cell.strip_prefix('\'').unwrap_or(cell).to_owned())
    }

    fn get<T>(&self, column: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, String> {
        let cell = self.cell(column)?;
        parse(cell.trim()).ok_or_else(|| format!("{cell:?} is no value for {column}"))
    }
}
