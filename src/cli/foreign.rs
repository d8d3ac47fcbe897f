//! The flags that clients hard-code for z3, cvc5 and Yices.
//!
//! Invariant: a flag that bears on what is printed or on a limit becomes ours, one that only steers
//! another solver's search or turns on what is always on is dropped, and any other is left to clap.

use super::arguments::Tool;
use clap::Subcommand;
use std::ffi::OsString;
use std::path::Path;

const NEEDLESS: &[&str] = &[
    "-in",
    "-smt2",
    "-nw",
    "-i",
    "-m",
    "-q",
    "--quiet",
    "--incremental",
    "--interactive",
    "--no-interactive",
    "--no-strict-parsing",
    "--no-condense-function-values",
    "--produce-models",
    "--produce-assertions",
    "--produce-assignments",
    "--produce-unsat-cores",
    "--produce-unsat-assumptions",
    "--check-models",
    "--finite-model-find",
    "--fmf-bound",
    "--full-saturate-quant",
    "--sets-ext",
    "--sets-exp",
    "--smt2-model-format",
];

/// `arguments`, which start with the program's name, in our own flags.
pub fn translate(mut arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut ours: Vec<OsString> = arguments.next().into_iter().collect();
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some(text) if text == "--" || (ours.len() == 1 && Tool::has_subcommand(text)) => {
                ours.extend([argument].into_iter().chain(&mut arguments));
            }
            Some("--tlimit" | "--tlimit-per") => {
                let value = arguments.next().unwrap_or_default();
                ours.push(timeout(&value.to_string_lossy()).into());
            }
            Some(text) => match equivalent(text) {
                Some(flag) => ours.extend((!flag.is_empty()).then(|| flag.into())),
                None => ours.push(argument),
            },
            None => ours.push(argument),
        }
    }
    ours
}

/// Our flag for another solver's, which is empty if none is needed.
fn equivalent(flag: &str) -> Option<String> {
    Some(match (flag, flag.split_once([':', '='])) {
        _ if NEEDLESS.contains(&flag) => String::new(),
        ("-version", _) => "--version".to_owned(),
        ("-st", _) => "--stats".to_owned(),
        ("-model" | "--dump-models", _) => "--models=1".to_owned(),
        (_, Some(("-v", _))) => String::new(),
        (_, Some(("-T", seconds))) => format!("--timeout={seconds}"),
        (_, Some(("-t" | "--tlimit" | "--tlimit-per", milliseconds))) => timeout(milliseconds),
        (_, Some(("-memory", megabytes))) => format!("--memory={megabytes}"),
        _ => return parameter(flag),
    })
}

/// z3's `name=value`, unless a file is called so.
fn parameter(argument: &str) -> Option<String> {
    let (name, value) = argument.split_once('=')?;
    let is_name = name.chars().all(|character| character.is_ascii_alphanumeric() || matches!(character, '_' | '.'));
    let is_script = value.ends_with(".smt2") || value.ends_with(".slog");
    if !is_name || is_script || Path::new(argument).exists() {
        return None;
    }
    Some(match name.to_ascii_lowercase().as_str() {
        "timeout" => timeout(value),
        "memory_max_size" => format!("--memory={value}"),
        "smt.random_seed" | "sat.random_seed" => format!("--seed={value}"),
        "smtlib2_compliant" if value == "true" => "--print-success".to_owned(),
        _ => String::new(),
    })
}

fn timeout(milliseconds: &str) -> String {
    format!("--timeout={milliseconds}e-3")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translated(call: &str) -> String {
        translate(call.split(' ').map(OsString::from)).join(" ".as_ref()).into_string().unwrap()
    }

    #[test]
    fn limits_keep_their_units() {
        assert_eq!(translated("z3 -smt2 -T:5 -memory:100 a"), "z3 --timeout=5 --memory=100 a");
        assert_eq!(translated("z3 -t:50 TIMEOUT=7 AUTO_CONFIG=false"), "z3 --timeout=50e-3 --timeout=7e-3");
        assert_eq!(translated("cvc5 --tlimit 20 --tlimit-per=30"), "cvc5 --timeout=20e-3 --timeout=30e-3");
    }

    #[test]
    fn files_and_our_own_flags_stay() {
        for call in [
            "qasolve n=3.smt2",
            "qasolve ./a=b",
            "qasolve -v --seed=3 -- -in",
            "qasolve --unheard-of",
            "qasolve bench z3=z3 -m",
        ] {
            assert_eq!(translated(call), call);
        }
    }
}
