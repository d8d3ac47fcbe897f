//! Registers the solver with Why3.
//!
//! Invariant: every path that is written is absolute, since Why3 takes a relative one from wherever
//! it is run.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

const DRIVER: &str = include_str!("qasolve.drv");

/// Writes a prover entry and its driver into `folder`, and gives the path of the entry.
pub fn write_configuration(folder: &Path) -> io::Result<PathBuf> {
    let folder = std::path::absolute(folder)?;
    let (driver, entry) = (folder.join("qasolve.drv"), folder.join("why3.conf"));
    // Why3 splits the command at blanks that no backslash precedes, and expands each percent sign.
    let program = text(&std::env::current_exe()?)?.replace('\\', r"\\").replace(' ', r"\ ").replace('%', "%%");
    let program = program.replace('"', "\\\"").replace('\'', r"\'");
    let prover = format!(
        "[prover]\nname = \"qasolve\"\nversion = {}\ncommand = {}\ndriver = {}\n",
        quoted(env!("CARGO_PKG_VERSION")),
        quoted(&format!("{program} --timeout %t --reason-unknown %f")),
        quoted(text(&driver)?),
    );
    // The folder may be Why3's own, and the user's settings must not be lost.
    if fs::read(&entry).is_ok_and(|old| !is_ours(&String::from_utf8_lossy(&old))) {
        return Err(io::Error::other("its why3.conf holds other settings; choose another folder"));
    }
    fs::create_dir_all(&folder)?;
    fs::write(&driver, DRIVER)?;
    fs::write(&entry, prover).map(|()| entry)
}

fn is_ours(entry: &str) -> bool {
    entry.starts_with("[prover]\nname = \"qasolve\"\n") && !entry.contains("\n[")
}

fn text(path: &Path) -> io::Result<&str> {
    path.to_str().ok_or_else(|| io::Error::other(format!("Why3 needs a path in UTF-8, unlike {}", path.display())))
}

fn quoted(value: &str) -> String {
    format!("\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""))
}
