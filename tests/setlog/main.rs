//! {log} goals and their solutions, through the command line.

mod binary_search;
mod language;
mod negation;
mod solutions;
mod types;

use std::io::Write;
use std::process::{Command, Stdio};

/// The lines of output, and the exit code.
fn run(arguments: &[&str], input: &str) -> (Vec<String>, i32) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qasolve"));
    let mut child = command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect(), output.status.code().unwrap())
}

fn answers(options: &[&str], goals: &str) -> Vec<String> {
    let (lines, code) = run(&[&["--lang", "setlog"], options].concat(), goals);
    assert_eq!(code, 0, "{goals}: {lines:?}");
    lines
}

/// The goals of a file, without comments, commands and full stops.
fn goals(text: &str) -> Vec<String> {
    let is_goal = |line: &&str| !["%", "add_lib", "groundsol"].iter().any(|start| line.starts_with(start));
    let text = text.lines().filter(is_goal).collect::<Vec<_>>().join(" ");
    text.split_terminator('.').map(str::to_owned).collect()
}

/// Runs a file of goals, and puts each solution back into its goal.
fn check_file(name: &str, is_satisfiable: &[bool]) -> Vec<String> {
    let path = format!("{}/tests/setlog/{name}", env!("CARGO_MANIFEST_DIR"));
    let (lines, code) = run(&[&path], "");
    assert_eq!((lines.iter().map(|line| line != "no").collect::<Vec<_>>(), code), (is_satisfiable.to_vec(), 0));
    for (goal, solution) in goals(&std::fs::read_to_string(path).unwrap()).iter().zip(&lines) {
        if solution != "no" && solution != "yes" {
            let again = answers(&[], &format!("{} & ({goal}).", solution.replace(", ", " & ")));
            assert_eq!(again, std::slice::from_ref(solution), "{goal}");
        }
    }
    lines
}

#[test]
fn the_queries_of_section_6() {
    let lines = check_file("section-6.slog", &[true, true, true, true, false, false]);
    assert_eq!(lines[1], "A = {[1,1],[2,2],[3,3],[4,4],[5,5]}");
    assert!(lines[3].ends_with("N = 5"), "{lines:?}");
}

#[test]
fn the_conditions_of_section_7_1() {
    check_file("binary-search-conditions.slog", &[true, false, true]);
}

#[test]
fn the_specifications_of_section_7_2() {
    check_file("binary-search-cases.slog", &[true; 4]);
}

#[test]
fn a_set_may_need_more_than_its_smallest_size() {
    let lines = answers(&["--format", "json"], "size(A,N) & N >= 1 & M is 2*N & subset(A,int(5,M)).");
    let solution: serde_json::Value = serde_json::from_str(&lines[0]).unwrap();
    let (members, size) = (solution["A"].as_array().unwrap(), solution["N"].as_i64().unwrap());
    assert!(size >= 4 && members.len() as i64 == size && solution["M"] == 2 * size, "{solution}");
    assert!(members.iter().all(|member| (5..=2 * size).contains(&member.as_i64().unwrap())), "{solution}");
}
