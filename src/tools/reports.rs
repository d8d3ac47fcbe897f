//! What the tools that write reports share.

use indicatif::{ProgressBar, ProgressStyle};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Each kind of report shows what it is within so many bytes.
const OPENING_BYTES: u64 = 4096;

/// `text` without characters that would steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// `text` as it must be written in HTML and SVG, in an element or in an attribute.
pub fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn file_error(verb: &str, path: &Path, error: io::Error) -> io::Error {
    io::Error::other(format!("cannot {verb} {}: {error}", path.display()))
}

/// Refuses an output that would replace anything but an earlier report of its kind, which `is_report` knows by its opening.
pub fn check_replaceable(path: Option<&Path>, kind: &str, is_report: fn(&str) -> bool) -> io::Result<()> {
    let has_content = |path: &&Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    let Some(path) = path.filter(has_content) else { return Ok(()) };
    let opening = File::open(path).and_then(|file| crate::base::input::read(file.take(OPENING_BYTES)));
    if opening.is_ok_and(|opening| is_report(&opening)) {
        return Ok(());
    }
    Err(file_error("write", path, io::Error::other(format!("it exists, and is no {kind} report of qasolve"))))
}

pub fn create(path: Option<&Path>) -> io::Result<Option<File>> {
    path.map(|path| File::create(path).map_err(|error| file_error("write", path, error))).transpose()
}

/// A bar for so many `things`, which shows only on a terminal.
pub fn progress_bar(count: usize, things: &str) -> io::Result<ProgressBar> {
    let style = ProgressStyle::with_template(&format!("{{bar:30}} {{pos}}/{{len}} {things}, {{elapsed}} {{wide_msg}}"));
    Ok(ProgressBar::new(count as u64).with_style(style.map_err(io::Error::other)?))
}
