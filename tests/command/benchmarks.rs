//! The solver's answers on the benchmarks that the repository keeps.

#[path = "../../benchmarks/generator/families/mod.rs"]
mod families;

use crate::common::replies;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::{NamedTempFile, TempDir};

fn benchmarks() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benchmarks")
}

fn scripts(folder: &str) -> Vec<PathBuf> {
    fs::read_dir(benchmarks().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn bench(paths: &[PathBuf], options: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_qasolve")).arg("bench").args(options).args(paths).output().unwrap()
}

#[test]
fn the_kept_families_are_the_generated_ones() {
    for (name, text) in families::scripts(&[], &[]) {
        assert!(fs::read_to_string(benchmarks().join("families").join(&name)).is_ok_and(|kept| kept == text), "{name}");
    }
}

/// Runs the benchmark runner, and fails unless it finds every script solved and no answer in doubt.
/// The time limit only turns a search that never ends into a failure.
#[track_caller]
fn solves_all(paths: &[PathBuf], options: &[&str]) {
    let csv = NamedTempFile::new().unwrap();
    let common = ["--unsolved", "--timeout", "120", "--jobs", "2", "--csv", csv.path().to_str().unwrap()];
    let output = bench(paths, &[&common, options].concat());
    let report = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    // The list of unsolved files leaves out peers, so their rows are looked at too.
    let rows = fs::read_to_string(csv.path()).unwrap();
    let is_settled =
        |row: &str| row.contains(",skipped,") || (row.contains("sat,answered,") && !row.contains("unknown "));
    assert!(output.status.success() && !report.contains("WRONG") && rows.lines().skip(1).all(is_settled), "{report}");
}

#[test]
fn paper() {
    solves_all(&scripts("paper"), &["--bradley"]);
}

#[test]
fn beyond_the_paper_and_reported_problems() {
    solves_all(&["beyond", "reports"].map(scripts).concat(), &[]);
}

#[test]
fn array_logics_the_file_system_and_test_data() {
    solves_all(&["array-logics", "file-system", "test-data"].map(|folder| benchmarks().join(folder)), &[]);
}

#[test]
fn protocols_and_textbook_lemmas() {
    solves_all(&["protocols", "textbook"].map(scripts).concat(), &[]);
}

#[test]
fn programs_without_their_invariants() {
    solves_all(&scripts("horn"), &[]);
}

#[test]
fn variations() {
    solves_all(&scripts("variations"), &[]);
}

#[test]
fn programs_in_both_notations() {
    solves_all(&[benchmarks().join("programs")], &["--bradley"]);
}

#[test]
fn families_of_sizes() {
    solves_all(&scripts("families/sizes"), &[]);
}

#[test]
fn families_of_data_and_small_domains() {
    solves_all(&scripts("families/finite"), &[]);
}

#[test]
fn families_without_quantifiers() {
    solves_all(&scripts("families/ground"), &[]);
}

#[test]
fn small_families_of_arrays() {
    let mut paths = ["families/set-arrays", "families/standard-arrays"].map(scripts).concat();
    paths.retain(|path| ["-00003.smt2", "-00004.smt2"].iter().any(|end| path.to_string_lossy().ends_with(end)));
    solves_all(&paths, &[]);
}

#[test]
fn a_long_chain_is_followed_through_named_subterms() {
    let (folder, scripts) = (TempDir::new().unwrap(), families::scripts(&["updates"], &[24]));
    let (_, text) = scripts.iter().find(|script| script.0.starts_with("standard-arrays/updates-unsat")).unwrap();
    let path = folder.path().join("updates.smt2");
    fs::write(&path, text).unwrap();
    let mut respell = Command::new(env!("CARGO_BIN_EXE_qasolve"));
    fs::write(&path, respell.args(["respell", "--to", "constants"]).arg(&path).output().unwrap().stdout).unwrap();
    solves_all(&[path], &[]);
}

#[test]
fn exports_keep_their_answers() {
    // Under these names, the solver is given the exports for cvc5 and Z3.
    let [cvc5, z3] = ["cvc5", "z3"].map(|name| format!("{name}='{}'", env!("CARGO_BIN_EXE_qasolve")));
    solves_all(&[benchmarks().join("../tests/export")], &["--bradley", "--peer", &cvc5]);
    solves_all(&[benchmarks().join("../tests/export/symbols.smt2")], &["--peer", &z3]);
}

/// Nearly right conditions are what users mostly have, and each must get an answer. They carry no
/// `:status`, so the runner fails where the two notations differ.
#[test]
fn conditions_without_one_hypothesis_get_one_answer_in_both_notations() {
    let folder = TempDir::new().unwrap();
    for program in ["linear-search", "binary-search", "insertion-sort", "selection-sort", "partition", "merge"] {
        for entry in fs::read_dir(benchmarks().join("programs").join(program)).unwrap().map(Result::unwrap) {
            let text = fs::read_to_string(entry.path()).unwrap();
            let Some((before, after)) = text.split_once("(set-info :status unsat)") else { continue };
            let (hypotheses, goal) = after.split_once("; The goal, negated.").unwrap();
            for (number, dropped) in hypotheses.lines().filter(|line| line.starts_with("(assert ")).enumerate() {
                let name = format!("{program}-without-{number}-{}", entry.file_name().display());
                fs::write(folder.path().join(name), [before, &hypotheses.replacen(dropped, "", 1), goal].concat())
                    .unwrap();
            }
        }
    }
    solves_all(&[folder.path().into()], &["--bradley"]);
}

#[test]
fn a_wrong_answer_fails_the_runner() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.smt2"), "(set-info :status sat)(assert false)(check-sat)").unwrap();
    assert_eq!(bench(&[folder.path().into()], &[]).status.code(), Some(1));
}

#[test]
fn the_last_link_of_a_very_long_chain_needs_only_its_neighbours() {
    let scripts = families::scripts(&["updates"], &[1024]);
    let (_, text) = scripts.iter().find(|script| script.0.starts_with("standard-arrays/updates-unsat")).unwrap();
    assert_eq!(replies(&["--tune", "only=chains"], text).trim(), "unsat");
}
