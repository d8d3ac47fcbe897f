//! The flags that clients hard-code for z3, cvc5 and Yices.
//!
//! Invariant: a flag that bears on what is printed or on a limit becomes ours, one that only steers
//! another solver's search or turns on what is always on is dropped, and any other is a wrong call.

use super::arguments::Tool;
use crate::languages::smtlib::{ForeignOptions, Reception, tuning};
use clap::Subcommand;
use std::ffi::OsString;
use std::io;
use std::path::Path;

const NEEDLESS: &[&str] = &[
    "-smt2",
    "-nw",
    "-i",
    "-m",
    "-q",
    "--produce-models",
    "--produce-assertions",
    "--produce-assignments",
    "--produce-unsat-cores",
    "--produce-unsat-assumptions",
    "--smt2-model-format",
];
/// cvc5's flags whose value may be the next argument.
const WITH_VALUE: &[&str] = &[
    "--tlimit",
    "--tlimit-per",
    "--user-pat",
    "--rlimit",
    "--rlimit-per",
    "--decision",
    "--simplification",
    "--inst-when",
];

/// `arguments`, which start with the program's name, in our own flags. Those that have no flag of ours, but
/// that a session honours, go into `options`.
pub fn translate(
    mut arguments: impl Iterator<Item = OsString>,
    options: &mut ForeignOptions,
) -> io::Result<Vec<OsString>> {
    let mut ours: Vec<OsString> = arguments.next().into_iter().collect();
    while let Some(argument) = arguments.next() {
        let flag = match argument.to_str() {
            Some(text) if text == "--" || (ours.len() == 1 && Tool::has_subcommand(text)) => {
                ours.extend([argument].into_iter().chain(arguments));
                break;
            }
            // Its value would pass for a parameter of z3's.
            Some("--tune") => arguments.next().map(|changes| format!("--tune={}", changes.to_string_lossy())),
            Some(text) if WITH_VALUE.contains(&text) => {
                let value = arguments.next().unwrap_or_default();
                equivalent(&format!("{text}={}", value.to_string_lossy()), options)
            }
            Some(text) => match as_parameter(text) {
                Some((name, value)) => Some(parameter(name, value, options)?),
                None => equivalent(text, options),
            },
            None => None,
        };
        match flag {
            Some(flag) if flag.is_empty() => {}
            Some(flag) => ours.push(flag.into()),
            None => ours.push(argument),
        }
    }
    Ok(ours)
}

/// Our flag for another solver's, which is empty if none is needed.
fn equivalent(flag: &str, options: &mut ForeignOptions) -> Option<String> {
    Some(match (flag, flag.split_once([':', '='])) {
        _ if NEEDLESS.contains(&flag) => String::new(),
        ("-version", _) => "--version".to_owned(),
        ("-in", _) => "--bare-echo".to_owned(),
        ("-st", _) => "--stats".to_owned(),
        ("-model" | "--dump-models", _) => "--models=1".to_owned(),
        (_, Some(("-v", _))) => String::new(),
        (_, Some(("-T", seconds))) => format!("--timeout={seconds}"),
        (_, Some(("-t" | "--tlimit" | "--tlimit-per", milliseconds))) => timeout(milliseconds),
        (_, Some(("-memory", megabytes))) => format!("--memory={megabytes}"),
        _ => return takes_long_flag(flag.strip_prefix("--")?, options).then(String::new),
    })
}

/// Whether cvc5's `--name`, `--no-name` or `--name=value` is honoured or harmless.
fn takes_long_flag(flag: &str, options: &mut ForeignOptions) -> bool {
    let switch = flag.strip_prefix("no-").map_or((flag, "true"), |name| (name, "false"));
    let (name, value) = flag.split_once('=').unwrap_or(switch);
    match options.set(name, value) {
        Reception::Unknown => tuning::tunes_cvc5(name),
        reception => reception == Reception::Honoured,
    }
}

/// The parts of z3's `name=value`, unless a file is called so.
fn as_parameter(argument: &str) -> Option<(&str, &str)> {
    let (name, value) = argument.split_once('=')?;
    let is_name =
        name.chars().all(|character| character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-'));
    let is_script = value.ends_with(".smt2") || value.ends_with(".slog");
    (is_name && !name.starts_with('-') && !is_script && !Path::new(argument).exists()).then_some((name, value))
}

/// Our flag for a parameter of z3's, which is empty if none is needed.
fn parameter(name: &str, value: &str, options: &mut ForeignOptions) -> io::Result<String> {
    let reception = options.set(name, value);
    Ok(match (tuning::key(name).as_str(), value.to_ascii_lowercase().as_str()) {
        ("timeout" | "soft-timeout", _) => timeout(value),
        ("memory-max-size", _) => format!("--memory={value}"),
        ("random-seed" | "sat-random-seed", _) => format!("--seed={value}"),
        ("smtlib2-compliant", "true") => "--print-success".to_owned(),
        ("dump-models", "true") => "--models=1".to_owned(),
        ("stats", "true") => "--stats".to_owned(),
        ("dump-models" | "stats" | "proof", _) => String::new(),
        _ if reception == Reception::Honoured => String::new(),
        _ if reception == Reception::Unknown && tuning::is_tuning(name) => String::new(),
        _ => return Err(io::Error::other(format!("the parameter {name}={value} is not supported"))),
    })
}

fn timeout(milliseconds: &str) -> String {
    format!("--timeout={milliseconds}e-3")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translated(call: &str) -> String {
        translate(call.split(' ').map(OsString::from), &mut ForeignOptions::default())
            .unwrap()
            .join(" ".as_ref())
            .into_string()
            .unwrap()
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
