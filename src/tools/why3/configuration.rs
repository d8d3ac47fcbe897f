//! Registers the solver with Why3.
//!
//! Invariant: every path that is written is absolute, since Why3 takes a relative one from wherever
//! it is run.

use super::driver::Transformations;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// Each prover's name, and whether it gives counterexamples.
const PROVERS: [(&str, bool); 2] = [("qasolve", false), ("qasolve-ce", true)];

/// Writes the prover entries and their drivers into `folder`, and gives the path of the entries.
pub fn write_configuration(folder: &Path, program: &Path, transformations: &Transformations) -> io::Result<PathBuf> {
    let folder = std::path::absolute(folder)?;
    let file = folder.join("why3.conf");
    let driver = |name| folder.join(format!("{name}.drv"));
    let entries =
        PROVERS.iter().map(|(name, _)| entry(name, program, &driver(name))).collect::<io::Result<Vec<_>>>()?;
    // The folder may be Why3's own, and the user's settings must not be lost.
    if fs::read(&file).is_ok_and(|old| !is_ours(&String::from_utf8_lossy(&old))) {
        return Err(io::Error::other("its why3.conf holds other settings; choose another folder"));
    }
    fs::create_dir_all(&folder)?;
    for (name, gives_counterexamples) in &PROVERS {
        fs::write(driver(name), transformations.driver(*gives_counterexamples))?;
    }
    fs::write(&file, entries.join("\n")).map(|()| file)
}

fn entry(name: &str, program: &Path, driver: &Path) -> io::Result<String> {
    // Why3 splits the command at blanks that no backslash precedes, and expands each percent sign.
    let program = text(program)?.replace('\\', r"\\").replace(' ', r"\ ").replace('%', "%%");
    let program = program.replace('"', "\\\"").replace('\'', r"\'");
    Ok(format!(
        "{}version = {}\ncommand = {}\ndriver = {}\n",
        heading(name),
        quoted(env!("CARGO_PKG_VERSION")),
        quoted(&format!("{program} --why3 --timeout %t --reason-unknown %f")),
        quoted(text(driver)?),
    ))
}

fn heading(name: &str) -> String {
    format!("[prover]\nname = {}\n", quoted(name))
}

/// Whether the file holds nothing but entries of ours.
fn is_ours(entries: &str) -> bool {
    let opens_ours = |start: usize| PROVERS.iter().any(|(name, _)| entries[start..].starts_with(&heading(name)));
    opens_ours(0) && entries.match_indices("\n[").all(|(line_end, _)| opens_ours(line_end + 1))
}

fn text(path: &Path) -> io::Result<&str> {
    path.to_str().ok_or_else(|| io::Error::other(format!("Why3 needs a path in UTF-8, unlike {}", path.display())))
}

fn quoted(value: &str) -> String {
    format!("\"{}\"", value.replace('\\', r"\\").replace('"', "\\\""))
}
