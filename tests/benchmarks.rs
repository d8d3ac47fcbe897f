//! The solver's answers on the benchmarks that the repository keeps.

#[path = "../benchmarks/generator/families/mod.rs"]
mod families;

use std::fs;
use std::path::{Path, PathBuf};

fn benchmarks() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks")
}

#[test]
fn the_kept_families_are_the_generated_ones() {
    for (name, text) in families::scripts(&[]) {
        assert!(fs::read_to_string(benchmarks().join("families").join(&name)).is_ok_and(|kept| kept == text), "{name}");
    }
}
