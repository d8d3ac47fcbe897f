//! `qasolve verify` and `qasolve test-cases`, through the command line.

mod bugs;
mod implementations;
mod machines;
mod projects;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

const BANK: &str = include_str!("bank.slog");
const FILE_SYSTEM: &str = include_str!("../../benchmarks/file-system/specification.slog");

struct Outcome {
    output: String,
    errors: String,
    code: i32,
}

impl Outcome {
    fn lines(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The obligations that have this verdict.
    fn with_verdict(&self, verdict: &str) -> Vec<String> {
        let lines = self.lines().into_iter().filter(|line| line["verdict"] == verdict);
        lines.map(|line| line["obligation"].as_str().unwrap().to_owned()).collect()
    }
}

fn run(arguments: &[&str], path: &Path) -> Outcome {
    let output = Command::new(env!("CARGO_BIN_EXE_qasolve")).args(arguments).arg(path).output().unwrap();
    let [text, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { output: text, errors, code: output.status.code().unwrap() }
}

fn scratch_folder() -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("verify-{}", COUNT.fetch_add(1, Ordering::Relaxed)));
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

fn saved(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = scratch_folder().join(name);
    std::fs::write(&path, content).unwrap();
    path
}

/// Verifies a path with JSON output. The limit is long, since the tests run side by side on a slow build.
fn verify(path: &Path) -> Outcome {
    run(&["verify", "--timeout", "120", "--format", "json"], path)
}

/// `text` with the first `old` replaced.
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}
